//! Search on all cores. Whenever a thread is idle, a busy solver hands it the shallowest branches it has left.

use std::boxed::Box;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::stepping::{Solver, Step};
use crate::base::Primitives;
use crate::drivers::{Phase, divide, fork};
use crate::model::{Error, Model};

/// Units of work between two looks at the other threads.
const SLICE: u32 = 4096;
/// Units that one thread works alone, restarts and all, before the tree is divided. Easy models end within them.
const HEAD_START: u32 = 1 << 14;
/// The undivided search gets one slice in so many.
const LEADER_SHARE: usize = 4;

/// Counts all solutions.
#[doc(hidden)]
pub fn count<M: Model<Memory: Send> + Send>(model: M) -> Result<u64, Error> {
    let (mut solver, total) = (Box::new(Solver::new()), AtomicU64::new(0));
    solver.load(model)?;
    solver.start_counting();
    share(solver, &AtomicBool::new(false), &|solver| {
        let mut count = 0;
        let has_more = solver.count_for(SLICE, &mut count);
        total.fetch_add(count, Relaxed);
        has_more
    })?;
    Ok(total.into_inner())
}

/// Finds a solution, or the optimum.
///
/// A part of a divided tree can neither restart nor leap towards the optimum, and some models are hopeless without. So
/// the search that `solve` would run goes on beside the parts, as the leader, and whichever side ends first decides.
#[doc(hidden)]
pub fn solve<M: Model<Memory: Send, Solution: Send> + Send>(model: M) -> Result<M::Solution, Error> {
    let mut leader = Box::new(Solver::new());
    leader.load(model)?;
    if rayon::current_num_threads() == 1 {
        return leader.solve();
    }
    let (best, optimizes) = (Best::<M>(Mutex::new(None)), leader.has_objective());
    let stop = AtomicBool::new(false);
    let work = |solver: &mut Solver<M>, mut budget: u32| {
        while best.advance(solver, &mut budget) {
            if !optimizes {
                stop.store(true, Relaxed);
                break;
            }
        }
        !matches!(solver.control.phase, Phase::Done | Phase::Broken)
    };
    if work(&mut leader, HEAD_START) && !stop.load(Relaxed) {
        let mut root = leader.clone();
        root.with_search(|search, _, _| search.incumbent.iter_mut().for_each(|incumbent| incumbent.stop_leaping()));
        (root.control.phase, root.control.may_restart) = (Phase::Start, false);
        let (leader, slices) = (Mutex::new(&mut *leader), AtomicUsize::new(1));
        share(root, &stop, &|solver| {
            if slices.fetch_add(1, Relaxed).is_multiple_of(LEADER_SHARE - 1)
                && let Ok(mut leader) = leader.try_lock()
                && !work(&mut leader, SLICE)
            {
                stop.store(true, Relaxed);
            }
            work(solver, SLICE)
        })?;
    }
    leader.intact()?;
    best.lock().take().map(|(solution, _)| solution).ok_or(Error::Unsatisfiable)
}

type Found<M> = (<M as Model>::Solution, Option<<<M as Model>::Shape as Primitives>::Int>);

/// The best solution of any thread, with the value that was minimised.
struct Best<M: Model>(Mutex<Option<Found<M>>>);

impl<M: Model> Best<M> {
    fn lock(&self) -> MutexGuard<'_, Option<Found<M>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Tells a solver the best value, and lets it work. True if it found a solution.
    fn advance(&self, solver: &mut Solver<M>, budget: &mut u32) -> bool {
        let known = self.lock().as_ref().and_then(|&(_, value)| value);
        solver.with_search(|search, _, _| {
            search.incumbent.as_mut().zip(known).map(|(incumbent, known)| incumbent.tighten(known))
        });
        let Step::Found(solution) = solver.spend(budget) else { return false };
        let value = solver
            .with_search(|search, _, _| {
                search.store.tables().objective.map(|objective| search.store.min(objective.var))
            })
            .flatten();
        let mut best = self.lock();
        if best.as_ref().is_none_or(|&(_, known)| value < known) {
            *best = Some((solution, value));
        }
        true
    }
}

/// Calls `work` on parts of the solver's tree until it returns false for each, or `stop` is set.
fn share<M: Model<Memory: Send> + Send>(
    solver: Box<Solver<M>>,
    stop: &AtomicBool,
    work: &(impl Fn(&mut Solver<M>) -> bool + Sync),
) -> Result<(), Error> {
    let team = Team { work, stop, parts: AtomicUsize::new(1), is_broken: AtomicBool::new(false) };
    rayon::scope(|scope| team.search(scope, solver));
    if team.is_broken.into_inner() { Err(Error::Internal) } else { Ok(()) }
}

struct Team<'a, W> {
    work: &'a W,
    stop: &'a AtomicBool,
    /// Parts of the tree that are not finished.
    parts: AtomicUsize,
    is_broken: AtomicBool,
}

impl<W: Sync> Team<'_, W> {
    fn search<'s, M: Model<Memory: Send> + Send + 's>(&'s self, scope: &rayon::Scope<'s>, mut solver: Box<Solver<M>>)
    where
        W: Fn(&mut Solver<M>) -> bool,
    {
        let alarm = StopOnPanic(self.stop);
        while !self.stop.load(Relaxed) && (self.work)(&mut solver) {
            let is_wanted = self.parts.load(Relaxed) < rayon::current_num_threads();
            if is_wanted && solver.with_search(|search, _, _| fork(search)).flatten().is_some() {
                let mut other = solver.clone();
                solver.with_search(|search, _, _| divide(search, true));
                other.with_search(|search, _, _| divide(search, false));
                self.parts.fetch_add(1, Relaxed);
                scope.spawn(move |scope| self.search(scope, other));
            }
        }
        core::mem::forget(alarm);
        self.is_broken.fetch_or(solver.intact().is_err(), Relaxed);
        self.parts.fetch_sub(1, Relaxed);
    }
}

/// Stops the other threads if it is dropped, as when a `check` panics. Rayon hands the panic on once they have ended.
struct StopOnPanic<'a>(&'a AtomicBool);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}
