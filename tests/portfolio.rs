//! What the portfolio costs, and that it keeps the promises of depth-first search.

use csp_dsl::builder::Builder;
use csp_dsl::strategy::NoRestarts;
use csp_dsl::{Solver, Step, Strategy, csp};
use fastrand::Rng;

/// The size of a solver with and without a portfolio.
macro_rules! sizes {
    ([$($setting:tt)*] $($body:tt)*) => {{
        csp! { #[csp($($setting)*)] model With { $($body)* } }
        csp! { #[csp(depth_first, $($setting)*)] model Without { $($body)* } }
        [size_of::<Solver<With>>(), size_of::<Solver<Without>>()]
    }};
}

#[test]
fn a_solver_grows_by_a_tenth_or_at_most_doubles() {
    let [with, without] =
        sizes!([] var x: [u8; 22] in 0..22; circuit(x); minimize sum(for i in 0..22 { x[i] * (i + 3) % 41 }););
    assert!(without <= 4096 && with != without && with <= without + without / 10, "{with} and {without}");
    let [with, without] =
        sizes!([] var x: [u8; 40] in 0..40; circuit(x); minimize sum(for i in 0..40 { x[i] * (i + 3) % 41 }););
    assert!(without > 4096 && with > without && with <= 2 * without, "{with} and {without}");
    let [with, _] = sizes!([max_ram = 2600] var x: [u8; 40] in 0..40; circuit(x); minimize x[3] + x[9];);
    assert!(with <= 2600);
    let [with, without] = sizes!([] var x: [u8; 20] in 0..20; all_different(x););
    assert_eq!(with, without);
}

csp! {
    const N: usize = 12;

    #[csp(const_solution)]
    model Pick {
        var x: [u8; N] in 0..8;
        for i in 1..N { x[i - 1] != x[i]; }
        minimize sum(for i in 0..N { [5, 3, 9, 1, 7, 2, 8, 4][(x[i] + i) % 8] });
    }

    #[csp(depth_first)]
    model PlainPick {
        var x: [u8; N] in 0..8;
        for i in 1..N { x[i - 1] != x[i]; }
        minimize sum(for i in 0..N { [5, 3, 9, 1, 7, 2, 8, 4][(x[i] + i) % 8] });
    }
}

#[test]
fn the_solution_at_compile_time_is_that_of_solve() {
    assert_eq!((Pick.solve(), Pick::SOLUTION.objective()), (Ok(Pick::SOLUTION), N as i64));
}

#[test]
fn an_own_strategy_searches_as_it_would_without_a_portfolio() {
    let strategy = Strategy::new().restarts(NoRestarts);
    let (with, without) = (Pick.solver_with(strategy).unwrap(), PlainPick.solver_with(strategy).unwrap());
    assert!(with.map(|found| found.x).eq(without.map(|found| found.x)));
}

/// A model whose search outlasts the head start, and its optimum by dynamic programming.
fn chain() -> (Builder, i64) {
    let (model, mut random) = (Builder::new("Chain"), Rng::with_seed(5));
    let x = model.ints("x", 15, 0..32);
    let prices: Vec<Vec<i64>> = (0..15).map(|_| (0..32).map(|_| random.i64(0..1000)).collect()).collect();
    x.windows(2).for_each(|pair| model.require((pair[0] - pair[1]).abs().le(2)));
    model.minimize(model.sum(x.iter().zip(&prices).map(|(x, prices)| model.element(prices, x))));
    let least = prices.iter().fold(vec![0; 32], |before, prices| {
        let best_near = |value: usize| *before[value.saturating_sub(2)..32.min(value + 3)].iter().min().unwrap();
        (0..32).map(|value| prices[value] + best_near(value)).collect()
    });
    (model, least.into_iter().min().unwrap())
}

#[test]
fn turns_do_not_depend_on_the_budget_and_end_in_a_proof() {
    let (model, least) = chain();
    let compiled = model.build().unwrap();
    let [whole, in_steps] = [u32::MAX, 7].map(|budget| {
        let mut solver = compiled.solver().unwrap();
        let steps = std::iter::repeat_with(|| solver.step(budget)).take_while(|step| *step != Step::Done);
        let found: Vec<_> = steps.filter(|step| *step != Step::Paused).collect();
        assert_eq!(solver.bound(), Some(least));
        (found, solver.stats())
    });
    assert_eq!(whole, in_steps);
}

#[test]
fn drivers_on_several_cores_prove_the_optimum() {
    let (model, least) = chain();
    let compiled = model.build().unwrap();
    for threads in [2, 3, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert_eq!(pool.install(|| compiled.par_solve()).unwrap().objective(), least);
    }
}
