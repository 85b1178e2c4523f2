//! The built-ins in plain Rust, written for clarity alone. Sums saturate only in random blocks that the compiler rejects.

use std::collections::BTreeSet;

pub fn at<T: Clone>(list: &[T], index: i128) -> Option<T> {
    list.get(usize::try_from(index).ok()?).cloned()
}

pub fn all_different<T: Ord>(list: &[T]) -> bool {
    list.iter().collect::<BTreeSet<_>>().len() == list.len()
}

pub fn cardinality(list: &[i128], values: &[i128], counts: &[i128]) -> bool {
    values.iter().zip(counts).all(|(value, &count)| list.iter().filter(|&item| item == value).count() as i128 == count)
}

pub fn inverse(a: &[i128], b: &[i128]) -> bool {
    let points_back = |from: &[i128], to| from.iter().zip(0..).all(|(&j, i)| at(to, j) == Some(i));
    points_back(a, b) && points_back(b, a)
}

pub fn circuit(next: &[i128]) -> bool {
    let tour = std::iter::successors(at(next, 0), |&node| at(next, node)).take(next.len());
    tour.collect::<BTreeSet<_>>().into_iter().eq(0..next.len() as i128) && all_different(next)
}

/// The automaton need not be deterministic.
pub fn regular(word: &[i128], transitions: &[[i128; 3]], start: i128, accepting: &[i128]) -> bool {
    let Some((&letter, rest)) = word.split_first() else { return accepting.contains(&start) };
    transitions.iter().any(|&[from, on, to]| (from, on) == (start, letter) && regular(rest, transitions, to, accepting))
}

fn covers(start: i128, length: i128, instant: i128) -> bool {
    start <= instant && instant < start.saturating_add(length)
}

fn share(starts: &[i128], lengths: &[i128], i: usize, j: usize) -> bool {
    let later = starts[i].max(starts[j]);
    covers(starts[i], lengths[i], later) && covers(starts[j], lengths[j], later)
}

pub fn no_overlap(starts: &[i128], durations: &[i128]) -> bool {
    (0..starts.len()).all(|i| (0..i).all(|j| !share(starts, durations, i, j)))
}

pub fn no_overlap_2d(xs: &[i128], ys: &[i128], widths: &[i128], heights: &[i128]) -> bool {
    (0..xs.len()).all(|i| (0..i).all(|j| !(share(xs, widths, i, j) && share(ys, heights, i, j))))
}

/// The load changes only where a task starts or ends, and is zero before the first.
pub fn cumulative(starts: &[i128], durations: &[i128], demands: &[i128], capacity: i128) -> bool {
    let tasks = 0..starts.len();
    let load = |instant| tasks.clone().filter(move |&i| covers(starts[i], durations[i], instant)).map(|i| demands[i]);
    let mut instants = tasks.clone().flat_map(|i| [starts[i], starts[i].saturating_add(durations[i])]);
    capacity >= 0 && instants.all(|instant| load(instant).fold(0, i128::saturating_add) <= capacity)
}

pub fn count_distinct<T: Ord>(list: &[T]) -> i128 {
    list.iter().collect::<BTreeSet<_>>().len() as i128
}

pub fn connected(nodes: &[i128], edges: &[(usize, usize)]) -> bool {
    let is_true = |node: usize| nodes.get(node) == Some(&1);
    let mut piece = BTreeSet::from_iter((0..nodes.len()).find(|&node| is_true(node)));
    for _ in nodes {
        let within =
            edges.iter().filter(|&&(a, b)| is_true(a) && is_true(b) && (piece.contains(&a) || piece.contains(&b)));
        piece.extend(Vec::from_iter(within.flat_map(|&(a, b)| [a, b])));
    }
    piece.len() as i128 == nodes.iter().sum()
}
