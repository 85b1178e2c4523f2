//! Models so large that search selects by a tournament, and that constraints get other propagators.

use csp_dsl::builder::Builder;
use fastrand::Rng;

/// More than a tournament takes.
const VAST: usize = 4200;

/// Fewest values first never fails on a tree, so a failure would show a stale winner.
#[test]
fn a_shuffled_tree_is_coloured_without_a_failure() {
    let (model, mut random, mut names) = (Builder::new("Tree"), Rng::with_seed(1), Vec::from_iter(0..VAST));
    random.shuffle(&mut names);
    let colour = model.ints("colour", VAST, 0..3);
    let edges =
        Vec::from_iter((1..VAST).map(|vertex| [random.usize(..vertex.min(900)), vertex].map(|end| colour[names[end]])));
    edges.iter().for_each(|&[a, b]| model.require(a.ne(b)));

    let model = model.build().unwrap();
    let mut solver = model.solver().unwrap();
    let solution = solver.next().unwrap();
    assert!(edges.iter().all(|&[a, b]| solution[a] != solution[b]));
    assert_eq!(solver.stats().failures, 0);
}

#[test]
fn the_extremes_of_thousands_are_those_of_the_list() {
    let model = Builder::new("Ramp");
    let x = model.ints("x", VAST, 0..100);
    let floor = |i: usize| if i == VAST - 1 { 77 } else { 3 + i as i64 * 7 % 50 };
    x.iter().enumerate().for_each(|(i, x)| model.require(x.is_in(floor(i)..=floor(i) + 1)));
    model.minimize(model.max(&x) - model.min(&x));
    assert_eq!(model.build().unwrap().solve().unwrap().objective(), 77 - 4);
}

#[test]
fn queens_among_thousands_of_other_variables_are_all_counted() {
    let model = Builder::new("Crowd");
    let (before, q, after) =
        (model.bools("before", VAST / 2), model.ints("q", 6, 0..6), model.bools("after", VAST / 2));
    for flags in [before, after] {
        flags.windows(2).for_each(|pair| model.require(pair[0].eq(pair[1])));
    }
    for slope in [-1, 0, 1] {
        model.require(model.all_different(q.iter().zip(0..).map(|(row, column)| row + slope * column)));
    }
    let model = model.build().unwrap();
    assert_eq!([model.count().unwrap(), model.par_count().unwrap()], [2 * 4 * 2; 2]);
}

/// Among Booleans alone, search goes by activity.
#[test]
fn eight_queens_on_boolean_squares_stand_in_92_ways() {
    let model = Builder::new("Board");
    let square = model.bools("square", 64);
    let lines: [fn(usize, usize) -> usize; 4] =
        [|row, _| row, |_, file| file, |row, file| row + file, |row, file| 7 + row - file];
    for (line, number) in lines.iter().flat_map(|line| (0..15).map(move |number| (line, number))) {
        model.require(model.count((0..64).filter(|at| line(at / 8, at % 8) == number).map(|at| square[at])).le(1));
    }
    square.chunks(8).for_each(|row| model.require(model.any(row)));
    assert_eq!(model.build().unwrap().count(), Ok(92));
}

#[test]
fn a_failure_after_a_long_descent_is_recomputed() {
    let model = Builder::new("Pigeons");
    let (free, pigeons) = (model.bools("free", VAST), model.ints("pigeon", 4, 0..3));
    // Nothing is wrong with the first value of the last flag until the pigeons, who go last, find too few holes.
    for (a, b) in (0..4).flat_map(|a| (0..a).map(move |b| (a, b))) {
        model.require(pigeons[a].ne(pigeons[b]) | free[VAST - 1]);
    }
    free.windows(2).step_by(2).for_each(|pair| model.require(pair[1].implies(pair[0])));
    assert!(model.build().unwrap().solve().unwrap()[free[VAST - 1]]);
}

#[test]
fn a_thousand_tasks_fill_a_machine() {
    let (model, lengths) = (Builder::new("Machine"), Vec::from_iter((0..1000).map(|task| 1 + task * 7 % 9)));
    let horizon: i64 = lengths.iter().sum();
    let start = model.ints("start", lengths.len(), 0..horizon);
    start.iter().zip(&lengths).for_each(|(start, length)| model.require((start + length).le(horizon)));
    model.require(model.no_overlap(&start, &lengths));

    let solution = model.build().unwrap().solve().unwrap();
    let mut tasks = Vec::from_iter(start.iter().map(|&start| solution[start]).zip(lengths));
    tasks.sort_unstable();
    assert_eq!(tasks.iter().try_fold(0, |end, &(start, length)| (start == end).then_some(end + length)), Some(horizon));
}

#[test]
fn a_gap_on_one_side_of_a_long_inverse_shows_on_the_other() {
    let model = Builder::new("Inverse");
    let (a, b) = (model.ints("a", 150, 0..150), model.ints("b", 150, 0..150));
    model.require(model.inverse(&a, &b) & a[3].ne(140) & b[70].ne(5) & a[9].eq(20));

    let model = model.build().unwrap();
    let mut state = model.propagate().unwrap();
    assert!(state.values(b[140]).eq((0..150).filter(|i| ![3, 9].contains(i))));
    assert!(state.values(a[5]).eq((0..150).filter(|j| ![20, 70].contains(j))));
    assert_eq!(state.value(b[20]), Some(9));
}
