//! Ranks, penalties, hidden variables and `connected`, through each call that rustc generates for them.

use csp_dsl::builder::{BuildError, Builder};
use csp_dsl::strategy::Random;
use csp_dsl::{MinConflicts, Strategy, csp};

csp! {
    /// Its ranks do not fit one `i64` together.
    model Staged {
        var a, b, c: u8 in 0..=9;
        a + b + c == 12;
        maximize (1_000_000_000_000 * (a % 4), -1_000_000_000_000 * b, 1_000_000_000_000 * (c % 3));
    }

    #[csp(explain)]
    model Composite {
        given most: u8 in 2..=5;
        var n: u8 in 2..=20;
        #[csp(hidden)] var factor: [u8; most] in 2..=10;
        n == factor.iter().product();
    }
}

fn staged_optimum() -> [i64; 3] {
    let all = (0..=9).flat_map(|a| (0..=9).map(move |b| [a, b, 12 - a - b]));
    let ranks = all.filter(|[.., c]| (0..=9).contains(c)).map(|[a, b, c]| [a % 4, -b, c % 3]);
    ranks.max().unwrap().map(|rank| 1_000_000_000_000 * rank)
}

#[test]
fn ranks_in_stages() {
    let mut solver = Staged.solver().unwrap();
    let found: Vec<_> = solver.by_ref().map(|solution| solution.objectives()).collect();
    assert!(found.is_sorted_by(|worse, better| worse < better));
    assert_eq!((found.last(), solver.bound()), (Some(&staged_optimum()), Some(staged_optimum()[0])));
    assert_eq!(Staged.par_solve().unwrap().objectives(), staged_optimum());
    let settings = MinConflicts::new().optimize().max_steps(2_000);
    assert_eq!(Staged.min_conflicts(settings).unwrap().objectives(), staged_optimum());
}

#[test]
fn ranks_are_stored_with_a_solution() {
    let best = Staged.solve().unwrap();
    let stored = serde_json::to_string(&best).unwrap();
    assert_eq!(serde_json::from_str::<StagedSolution>(&stored).unwrap().objectives(), staged_optimum());
}

#[test]
fn wishes_are_solved_at_compile_time() {
    csp! {
        #[csp(const_solution)]
        model Ranked { var m, n: u8 in 1..=20; minimize ((1000 * n / m).abs_diff(1500), -n); }

        #[csp(const_solution, unique)]
        model Six { var n: u8 in 5..=7; #[csp(hidden)] var a, b: u8 in 2..=3; n == a * b; }
    }
    assert_eq!((Ranked::SOLUTION.objectives(), Six::SOLUTION), ([0, -18], SixSolution { n: 6 }));
}

#[test]
fn hidden_variables_need_a_witness() {
    let model = Composite { most: 3 };
    // 8, 12, 16, 18 and 20.
    assert_eq!((model.count(), model.par_count()), (Ok(5), Ok(5)));
    assert!(model.verify(&CompositeSolution { n: 18 }).is_ok());
    assert!(model.verify(&CompositeSolution { n: 10 }).is_err());
    assert!(model.verify(&model.min_conflicts(MinConflicts::new()).unwrap()).is_ok());
    assert!(model.to_dot().to_string().contains("dashed"));
}

#[test]
fn an_explanation_names_the_call() {
    csp! {
        fn rises(row: &[u8]) { for pair in row.windows(2) { pair[0] < pair[1]; } }

        #[csp(explain)]
        model M { given last: u8; var x: [u8; 3]; rises(&x); x[2] == last; }
    }
    let conflict = M { last: 1 }.explain().unwrap().unwrap();
    let texts: Vec<_> = conflict.statements().map(|statement| statement.text).collect();
    assert_eq!(texts, ["rises(&x): for pair in row.windows(2) { pair[0] < pair[1] }", "x[2] == last"]);
}

#[test]
fn the_builder_refuses_a_penalty_beside_ranks() {
    let model = Builder::new("M");
    let x = model.int("x", 0..5);
    model.minimize((x, -x));
    model.penalize(x);
    assert_eq!(model.build().err(), Some(BuildError::PenaltyWithRanks));
}

/// With its cells picked all over the grid, a seeded search would spend its floor on islands and never end.
#[test]
fn a_level_of_exact_size_is_grown() {
    const SIDE: usize = 12;
    let edges = || {
        (0..SIDE * SIDE)
            .flat_map(|at| [(at, at + 1), (at, at + SIDE)])
            .filter(|&(a, b)| b < SIDE * SIDE && (b - a == SIDE || b % SIDE > 0))
    };
    let model = Builder::new("Level");
    let is_wall = model.bools("is_wall", SIDE * SIDE);
    let floor: Vec<_> = is_wall.iter().map(|&wall| !wall).collect();
    model.require(floor[0] & floor[SIDE * SIDE - 1] & model.connected(&floor, edges()) & model.count(&floor).eq(58));
    let compiled = model.build().unwrap();
    for seed in 0..5 {
        let mut solver = compiled.solver_with(Strategy::new().values(Random::new(seed))).unwrap();
        let csp_dsl::Step::Found(level) = solver.step(100_000) else { panic!("no level for the seed {seed}") };
        let mut reached = vec![0];
        while let Some(next) = edges()
            .flat_map(|(a, b)| [(a, b), (b, a)])
            .find_map(|(a, b)| (reached.contains(&a) && !reached.contains(&b) && !level[is_wall[b]]).then_some(b))
        {
            reached.push(next);
        }
        assert!(reached.len() == 58 && reached.contains(&(SIDE * SIDE - 1)));
    }
}
