//! What must hold of any complete search.

use std::fmt::Display;

use csp_compiler::internal::{Found, Runner, Sense};
use csp_runtime::internal::Shape;
use csp_runtime::{Solver, Stats, Step, strategy};

use crate::{Solution, Subject};

/// A search that takes more units than this is taken to hang.
const MAX_WORK: u32 = 20_000_000;

/// A solver of any shape and strategy, with its model.
pub trait Search {
    /// Starts afresh; on every solution, or on ever better ones.
    fn start(&mut self, optimizes: bool);
    fn step(&mut self, budget: u32) -> Step<Found>;
    fn count(&mut self) -> u64;
    fn is_complete(&self) -> bool;
    fn stats(&self) -> Stats;
    fn bound(&self) -> Option<i64>;
}

impl<'a, S: Shape, T: strategy::Search> Search for (Solver<Runner<'a, S>, T>, Runner<'a, S>) {
    fn start(&mut self, optimizes: bool) {
        self.0.load(self.1).unwrap();
        if !optimizes {
            self.0.start_counting();
        }
    }

    fn step(&mut self, budget: u32) -> Step<Found> {
        self.0.step(budget)
    }

    fn count(&mut self) -> u64 {
        self.0.count_solutions().unwrap()
    }

    fn is_complete(&self) -> bool {
        self.0.is_complete()
    }

    fn stats(&self) -> Stats {
        self.0.stats()
    }

    fn bound(&self) -> Option<i64> {
        self.0.bound()
    }
}

/// All that a search yields from its start, in its order.
pub fn drain(search: &mut dyn Search, optimizes: bool, budget: u32) -> Vec<Solution> {
    search.start(optimizes);
    let (mut solutions, mut pauses) = (Vec::new(), 0);
    loop {
        match search.step(budget.min(MAX_WORK)) {
            Step::Found(found) => solutions.push(found),
            Step::Paused => pauses += 1,
            Step::Done => break,
        }
        assert!(pauses < MAX_WORK.div_ceil(budget) && solutions.len() < 1 << 20, "the search does not end");
    }
    assert!(search.is_complete(), "the solver stopped on a broken invariant");
    solutions
}

/// Asserts that the default solver finds the `expected` solutions, whatever its budget.
pub fn assert_solves(subject: &Subject, givens: &[i64], expected: &[Solution]) {
    subject.with_solver(&subject.all_givens(givens), &mut |search| subject.assert_search(search, givens, expected));
}

impl Subject {
    /// Asserts that a search is sound and complete, repeats nothing, ends on the optimum, and can pause anywhere.
    pub fn assert_search(&self, search: &mut dyn Search, givens: &[i64], expected: &[Solution]) {
        let _note = (Note(format!("givens {givens:?}")), Note(self));
        let found = drain(search, true, u32::MAX);
        for solution in &found {
            assert!(expected.binary_search(solution).is_ok(), "{solution:?} is no solution");
        }
        assert!(found == drain(search, true, 1), "the solutions depend on the budget");
        let mut distinct = self.all_visible(givens, expected);
        distinct.dedup();
        if let Some(sense) = self.sense {
            let cost = |found: &Solution| self.cost(found);
            assert!(found.is_sorted_by(|a, b| cost(a) > cost(b)), "{found:?} do not improve");
            assert_eq!(found.last().map(cost), expected.iter().map(cost).min(), "the last is not the optimum");
            assert_bounds(search, found.last().map(|best| best.objective), sense);
        } else {
            let found = self.all_visible(givens, &found);
            assert_eq!(distinct.iter().find(|wanted| found.binary_search(wanted).is_err()), None, "one is missing");
            assert_eq!(found.windows(2).find(|pair| pair[0] == pair[1]), None, "one comes twice");
        }
        assert_eq!(search.count(), distinct.len() as u64, "the count is wrong");
    }
}

/// Asserts that the bound never passes the optimum, never falls back, and ends on it.
fn assert_bounds(search: &mut dyn Search, optimum: Option<i64>, sense: Sense) {
    search.start(true);
    let mut bounds = vec![search.bound()];
    while search.step(16) != Step::Done {
        bounds.push(search.bound());
        bounds.dedup();
    }
    assert_eq!(search.bound(), optimum, "the last bound");
    bounds.push(optimum);
    let is_tighter =
        |a: &Option<i64>, b: &Option<i64>| a.is_some() && if sense == Sense::Minimize { a <= b } else { a >= b };
    assert!(optimum.is_none() || bounds.is_sorted_by(is_tighter), "the bounds are {bounds:?}");
}

/// Is printed if a panic passes by, be it from an assertion or from the solver.
pub struct Note<T: Display>(pub T);

impl<T: Display> Drop for Note<T> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.0);
        }
    }
}
