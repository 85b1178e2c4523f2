//! The main workloads of `../compare/models`, where each module gives the layout of its data.

use crate::instance::Data;
use crate::problem::Relation::{AtMost, Equal, NotEqual};
use crate::problem::{Constraint, Problem};

pub fn named(model: &str) -> Option<fn(Data) -> Problem> {
    Some(match model {
        "queens" => queens,
        "queens_pairwise" => queens_pairwise,
        "sudoku" => sudoku,
        "send_more_money" => send_more_money,
        "golomb" => golomb,
        "magic_square" => magic_square,
        "latin_square" => |mut data| latin_square(data.size()),
        "coloring" => coloring,
        "job_shop" => job_shop,
        "random_binary" => random_binary,
        _ => return None,
    })
}

fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(move |i| (i + 1..n).map(move |j| (i, j)))
}

fn queens(mut data: Data) -> Problem {
    let n = data.size();
    let mut problem = Problem::new(n, 1..=n as i32);
    let lines = |slope| Constraint::AllDifferent((0..n).map(|i| (i, slope * i as i32)).collect());
    problem.constraints.extend([0, 1, -1].map(lines));
    problem
}

fn queens_pairwise(mut data: Data) -> Problem {
    let n = data.size();
    let mut problem = Problem::new(n, 1..=n as i32);
    for (i, j) in pairs(n) {
        for slope in [0, 1, -1] {
            problem.difference(i, j, NotEqual, slope * (j - i) as i32);
        }
    }
    problem
}

fn latin_square(n: usize) -> Problem {
    let mut problem = Problem::new(n * n, 1..=n as i32);
    for i in 0..n {
        problem.all_different((0..n).map(|k| i * n + k));
        problem.all_different((0..n).map(|k| k * n + i));
    }
    problem
}

fn sudoku(mut data: Data) -> Problem {
    let mut problem = latin_square(9);
    for i in 0..9 {
        problem.all_different((0..9).map(|k| (i / 3 * 3 + k / 3) * 9 + i % 3 * 3 + k % 3));
    }
    for (domain, &clue) in problem.domains.iter_mut().zip(data.list(81)).filter(|(_, clue)| **clue != 0) {
        *domain = clue..=clue;
    }
    problem
}

/// The variables are S, E, N, D, M, O, R and Y.
fn send_more_money(_: Data) -> Problem {
    let mut problem = Problem::new(8, 0..=9);
    problem.domains[0] = 1..=9;
    problem.domains[4] = 1..=9;
    problem.all_different(0..8);
    problem.linear((0..8).zip([1000, 91, -90, 1, -9000, -900, 10, -1]), Equal, 0);
    problem
}

fn golomb(mut data: Data) -> Problem {
    let n = data.size();
    let longest = (n * n) as i32;
    let mut problem = Problem::new(n, 0..=longest);
    problem.domains[0] = 0..=0;
    let mut distances = Vec::new();
    // Positive distances also put the marks in order.
    for (i, j) in pairs(n) {
        let distance = problem.var(1..=longest);
        problem.linear([(j, 1), (i, -1), (distance, -1)], Equal, 0);
        distances.push(distance);
    }
    problem.difference(distances[0], distances[distances.len() - 1], AtMost, -1);
    problem.all_different(distances);
    Problem { minimize: Some(n - 1), ..problem }
}

fn magic_square(mut data: Data) -> Problem {
    let n = data.size();
    let mut problem = Problem::new(n * n, 1..=(n * n) as i32);
    problem.all_different(0..n * n);
    for (first, step) in (0..n).flat_map(|i| [(i * n, 1), (i, n)]).chain([(0, n + 1), (n - 1, n - 1)]) {
        problem.linear((0..n).map(|k| (first + k * step, 1)), Equal, (n * (n * n + 1) / 2) as i32);
    }
    problem
}

fn coloring(mut data: Data) -> Problem {
    let mut problem = Problem::new(data.size(), 1..=data.size() as i32);
    for &[a, b] in data.remaining_pairs() {
        problem.difference(a as usize, b as usize, NotEqual, 0);
    }
    problem
}

fn job_shop(mut data: Data) -> Problem {
    let (jobs, machines) = (data.size(), data.size());
    let tasks = jobs * machines;
    let (machine, duration) = (data.list(tasks), data.list(tasks));
    let horizon = duration.iter().sum();
    let mut problem = Problem::new(tasks, 0..=horizon);
    let end = problem.var(0..=horizon);
    for (task, length) in duration.iter().enumerate() {
        let next = if (task + 1) % machines == 0 { end } else { task + 1 };
        problem.difference(task, next, AtMost, -length);
    }
    for m in 0..machines as i32 {
        let queue = (0..tasks).filter(|&task| machine[task] == m).map(|task| (task, duration[task]));
        problem.constraints.push(Constraint::NoOverlap(queue.collect()));
    }
    Problem { minimize: Some(end), ..problem }
}

fn random_binary(mut data: Data) -> Problem {
    let mut problem = Problem::new(data.size(), 0..=data.size() as i32 - 1);
    while !data.0.is_empty() {
        let (scope, rows) = ([data.size(), data.size()], data.size());
        problem.constraints.push(Constraint::Table(scope, data.pairs(rows).to_vec()));
    }
    problem
}
