//! How the comparison talks to a solver, which always runs as a process of its own.
//!
//! The solver is started as `PROGRAM NAME SECONDS`, reads one instance a line as integers, solves them all again and
//! again for that many seconds, and prints `ANSWER NODES SECONDS` for its median run. This file is the solver's side.

use std::hint::black_box;
use std::iter::Sum;
use std::time::Instant;

/// What a solver found, and how much it searched.
pub struct Outcome {
    /// The number of solutions, or the optimum.
    pub answer: i64,
    /// Search nodes, as that solver counts them.
    pub nodes: u64,
}

impl Sum for Outcome {
    fn sum<I: Iterator<Item = Self>>(outcomes: I) -> Self {
        outcomes
            .fold(Self { answer: 0, nodes: 0 }, |a, b| Self { answer: a.answer + b.answer, nodes: a.nodes + b.nodes })
    }
}

/// Calls `run` at least once and until `seconds` have passed, then prints the result with the median time.
pub fn report(seconds: f64, run: impl Fn() -> Outcome) {
    let mut times = Vec::new();
    let begun = Instant::now();
    let Outcome { answer, nodes } = loop {
        let start = Instant::now();
        let outcome = black_box(run());
        times.push(start.elapsed());
        if begun.elapsed().as_secs_f64() >= seconds {
            break outcome;
        }
    };
    times.sort();
    println!("{answer} {nodes} {}", times[times.len() / 2].as_secs_f64());
}
