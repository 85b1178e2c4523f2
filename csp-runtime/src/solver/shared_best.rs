//! What the threads of a parallel search tell each other: the best solution, and the bound.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::vec::Vec;

use super::stepping::{Solver, Step};
use crate::base::Primitives;
use crate::drivers::Phase;
use crate::model::{Model, Storage};

type Int<M> = <<M as Model>::Shape as Primitives>::Int;

struct Found<M: Model> {
    solution: M::Solution,
    /// The value that was minimised.
    value: Option<Int<M>>,
    /// Its domains, for the other portfolios to go on from.
    words: Vec<<M::Shape as Primitives>::Word>,
    bounds: Vec<[Int<M>; 2]>,
}

pub struct Best<M: Model> {
    found: Mutex<Option<Found<M>>>,
    lower_bound: Mutex<Option<Int<M>>>,
    /// How many slices of work the parts of the tree have begun, and how many they had at the last better solution.
    pub slices: AtomicUsize,
    pub last_found: AtomicUsize,
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<M: Model> Best<M> {
    pub fn new() -> Self {
        Best { found: Mutex::new(None), lower_bound: Mutex::new(None), slices: 0.into(), last_found: 0.into() }
    }

    pub fn into_solution(self) -> Option<M::Solution> {
        lock(&self.found).take().map(|found| found.solution)
    }

    /// Brings a solver up to date, and lets it work. True if it found a solution.
    pub fn advance(&self, solver: &mut Solver<M>, budget: &mut u32) -> bool {
        if solver.control.phase != Phase::Load {
            self.exchange(solver);
        }
        let Step::Found(solution) = solver.spend(budget) else { return false };
        solver.with_search(|search, _, _| {
            let (store, mut best) = (&search.store, lock(&self.found));
            let value = store.tables().objective.map(|objective| store.min(objective.var));
            if best.as_ref().is_none_or(|known| value < known.value) {
                *best = Some(Found { solution, value, words: store.words.to_vec(), bounds: store.bounds.to_vec() });
                self.last_found.store(self.slices.load(Relaxed), Relaxed);
            }
        });
        true
    }

    fn exchange(&self, solver: &mut Solver<M>) {
        solver.with_search(|search, crew, _| {
            let (Some(incumbent), mut bound) = (&mut search.incumbent, lock(&self.lower_bound)) else { return };
            bound.iter().for_each(|&known| incumbent.bound_below(known));
            *bound = Some(incumbent.lower_bound()).max(*bound);
            if let Some(Found { value: Some(value), words, bounds, .. }) = &*lock(&self.found)
                && *value < incumbent.best()
            {
                incumbent.tighten(*value);
                crew.extra
                    .portfolio
                    .parts()
                    .into_iter()
                    .for_each(|(portfolio, ..)| portfolio.own.adopt(search, words, bounds));
            }
        });
    }
}
