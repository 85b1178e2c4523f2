//! Large models from the builder. Each job checks its own solution, in plain Rust.

use csp_dsl::builder::{Builder, IntVar};
use fastrand::Rng;

pub struct Job {
    pub name: &'static str,
    pub run: fn(&Builder, usize),
    pub size: usize,
    /// The most seconds and megabytes that it may take at that size.
    pub targets: [f64; 2],
}

pub const JOBS: [Job; 16] = [
    Job { name: "colouring a path", run: path, size: 100_000, targets: [1.0, 400.0] },
    Job { name: "a path, with the fewest colours", run: fewest_colours, size: 100_000, targets: [3.0, 400.0] },
    Job { name: "a path, with the least sum", run: least_sum, size: 100_000, targets: [3.0, 400.0] },
    Job { name: "a path, with a bound on its sum", run: bounded_sum, size: 100_000, targets: [3.0, 400.0] },
    Job { name: "a path, with a count of one colour", run: counted, size: 100_000, targets: [3.0, 400.0] },
    Job { name: "colouring a shuffled tree", run: tree, size: 100_000, targets: [2.0, 400.0] },
    Job { name: "a chain of sums", run: chain, size: 100_000, targets: [2.0, 400.0] },
    Job { name: "a chain of `<`", run: ascending, size: 100_000, targets: [2.0, 400.0] },
    Job { name: "`no_overlap`", run: machine, size: 10_000, targets: [5.0, 200.0] },
    Job { name: "`no_overlap`, with a makespan", run: makespan, size: 10_000, targets: [5.0, 200.0] },
    Job { name: "`no_overlap`, with windows", run: windows, size: 10_000, targets: [5.0, 200.0] },
    Job { name: "`inverse`", run: inverse, size: 1000, targets: [1.0, 200.0] },
    Job { name: "`circuit`", run: circuit, size: 1000, targets: [1.0, 200.0] },
    Job { name: "`all_different`", run: permutation, size: 1000, targets: [1.0, 200.0] },
    Job { name: "MiniZinc of sums of 50", run: export_sums, size: 20_000, targets: [2.0, 400.0] },
    Job { name: "MiniZinc of `all_different`s of 50", run: export_groups, size: 5000, targets: [2.0, 400.0] },
];

/// The values of some variables in the first solution.
fn first(model: &Builder, variables: &[IntVar<'_>]) -> Vec<usize> {
    let model = model.build().expect("the model builds");
    let solution = model.solver().expect("it has no givens").next().expect("it has a solution");
    variables.iter().map(|&variable| solution[variable] as usize).collect()
}

/// The colours of a graph, with whatever `more` asks of them all.
fn colour<'m>(
    model: &'m Builder,
    vertices: usize,
    edges: &[[usize; 2]],
    more: impl FnOnce(&[IntVar<'m>]),
) -> Vec<usize> {
    let colours = model.ints("colour", vertices, 0..3);
    edges.iter().for_each(|&[a, b]| model.require(colours[a].ne(colours[b])));
    more(&colours);
    let colours = first(model, &colours);
    assert!(edges.iter().all(|&[a, b]| colours[a] != colours[b]));
    colours
}

fn path_with<'m>(model: &'m Builder, n: usize, more: impl FnOnce(&[IntVar<'m>])) -> Vec<usize> {
    colour(model, n, &Vec::from_iter((1..n).map(|vertex| [vertex - 1, vertex])), more)
}

fn path(model: &Builder, n: usize) {
    path_with(model, n, |_| ());
}

fn fewest_colours(model: &Builder, n: usize) {
    path_with(model, n, |colours| model.minimize(model.max(colours)));
}

fn least_sum(model: &Builder, n: usize) {
    path_with(model, n, |colours| model.minimize(model.sum(colours)));
}

fn bounded_sum(model: &Builder, n: usize) {
    assert!(path_with(model, n, |colours| model.require(model.sum(colours).le(n))).iter().sum::<usize>() <= n);
}

fn counted(model: &Builder, n: usize) {
    let colours = path_with(model, n, |colours| model.require(model.count(colours.iter().map(|c| c.eq(0))).le(n / 4)));
    assert!(colours.iter().filter(|&&colour| colour == 0).count() <= n / 4);
}

fn tree(model: &Builder, n: usize) {
    let (mut random, mut names) = (Rng::with_seed(1), Vec::from_iter(0..n));
    random.shuffle(&mut names);
    colour(model, n, &Vec::from_iter((1..n).map(|vertex| [names[random.usize(..vertex)], names[vertex]])), |_| ());
}

fn chain(model: &Builder, n: usize) {
    let x = model.ints("x", n, 0..10);
    x.windows(3).for_each(|three| model.require(model.sum(three).ge(12)));
    assert!(first(model, &x).windows(3).all(|three| three.iter().sum::<usize>() >= 12));
}

fn ascending(model: &Builder, n: usize) {
    let x = model.ints("x", n, 0..2 * n);
    x.windows(2).for_each(|pair| model.require(pair[0].lt(pair[1])));
    assert!(first(model, &x).is_sorted_by(|a, b| a < b));
}

/// Tasks that fit one machine with a tenth to spare. In a shuffled order, each may start within `slack` of its turn.
fn tasks(model: &Builder, n: usize, slack: usize, has_makespan: bool) {
    let mut random = Rng::with_seed(1);
    let (lengths, mut order) = (Vec::from_iter((0..n).map(|_| random.usize(1..=9))), Vec::from_iter(0..n));
    random.shuffle(&mut order);
    let (horizon, mut work) = (lengths.iter().sum::<usize>() * 11 / 10, 0);
    let starts = model.ints("start", n, 0..=horizon);
    for &task in &order {
        let turn: usize = work * 11 / 10;
        model.require(starts[task].is_in(turn.saturating_sub(slack)..=horizon.min(turn.saturating_add(slack))));
        work += lengths[task];
    }
    model.require(model.no_overlap(&starts, &lengths));
    if has_makespan {
        model.minimize(model.max(starts.iter().zip(&lengths).map(|(start, &length)| start + length)));
    }
    let starts = first(model, &starts);
    order.sort_by_key(|&task| starts[task]);
    assert!(order.windows(2).all(|pair| starts[pair[0]] + lengths[pair[0]] <= starts[pair[1]]));
}

fn machine(model: &Builder, n: usize) {
    tasks(model, n, usize::MAX, false);
}

fn makespan(model: &Builder, n: usize) {
    tasks(model, n, usize::MAX, true);
}

fn windows(model: &Builder, n: usize) {
    tasks(model, n, 50, false);
}

fn inverse(model: &Builder, n: usize) {
    let (a, b) = (model.ints("a", n, 0..n), model.ints("b", n, 0..n));
    model.require(model.inverse(&a, &b));
    (0..n).for_each(|i| model.require(a[i].ne(i)));
    let both = first(model, &[a, b].concat());
    assert!((0..n).all(|i| both[i] != i && both[n + both[i]] == i));
}

fn circuit(model: &Builder, n: usize) {
    let next = model.ints("next", n, 0..n);
    model.require(model.circuit(&next));
    let next = first(model, &next);
    assert_eq!(std::iter::successors(Some(next[0]), |&at| Some(next[at])).take(n).position(|at| at == 0), Some(n - 1));
}

fn permutation(model: &Builder, n: usize) {
    let x = model.ints("x", n, 0..n);
    model.require(model.all_different(&x));
    let mut x = first(model, &x);
    x.sort_unstable();
    assert!(x.into_iter().eq(0..n));
}

fn export(model: &Builder, constraints: usize) {
    let text = model.build().expect("the model builds").to_minizinc().expect("it has no check").to_string();
    assert_eq!(text.lines().filter(|line| line.starts_with("constraint")).count(), constraints);
}

fn export_sums(model: &Builder, n: usize) {
    let x = Vec::from_iter((0..n + 49).map(|i| model.int(&format!("x{i}"), 0..10)));
    x.windows(50).for_each(|some| model.require(model.sum(some).le(200)));
    export(model, n);
}

fn export_groups(model: &Builder, n: usize) {
    model.ints("x", n + 49, 0..200).windows(50).for_each(|some| model.require(model.all_different(some)));
    export(model, n);
}
