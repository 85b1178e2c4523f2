//! Search on all cores. Whenever a thread is idle, a busy solver hands it the shallowest branches it has left.

use alloc::boxed::Box;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::search::Phase;
use crate::shape::Shape;
use crate::{Error, Model, Solver, Step};

/// Units of work between two looks at the other threads.
const SLICE: u32 = 4096;
/// Units that one thread works alone, restarts and all, before the tree is divided. Easy models end within them.
const HEAD_START: u32 = 1 << 17;
/// So many improvements mean that the objective is creeping, which one thread cures by leaping.
const CREEPING: u64 = 64;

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
#[doc(hidden)]
pub fn solve<M: Model<Memory: Send, Solution: Send> + Send>(model: M) -> Result<M::Solution, Error> {
    let mut leader = Box::new(Solver::new());
    leader.load(model)?;
    let (best, optimizes) = (Best::<M>(Mutex::new(None)), leader.has_objective());
    loop {
        let mut budget = HEAD_START;
        while best.advance(&mut leader, &mut budget) && optimizes {}
        leader.intact()?;
        if leader.is_complete() || !optimizes && best.lock().is_some() {
            break;
        }

        let mut root = leader.clone();
        root.engine(|engine, _, _| engine.goal.iter_mut().for_each(|goal| goal.stop_leaping()));
        (root.control.phase, root.control.may_restart) = (Phase::Start, false);
        let (stop, improvements) = (AtomicBool::new(false), AtomicU64::new(0));
        share(root, &stop, &|solver| {
            if best.advance(solver, &mut { SLICE }) && (!optimizes || improvements.fetch_add(1, Relaxed) >= CREEPING) {
                stop.store(true, Relaxed);
            }
            !matches!(solver.control.phase, Phase::Done | Phase::Broken)
        })?;
        if !optimizes || !stop.into_inner() {
            break;
        }
    }
    best.lock().take().map(|(solution, _)| solution).ok_or(Error::Unsatisfiable)
}

type Found<M> = (<M as Model>::Solution, Option<<<M as Model>::Shape as Shape>::Int>);

/// The best solution of any thread, with the value that was minimised.
struct Best<M: Model>(Mutex<Option<Found<M>>>);

impl<M: Model> Best<M> {
    fn lock(&self) -> MutexGuard<'_, Option<Found<M>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Tells a solver the best value, and lets it work. True if it found a solution.
    fn advance(&self, solver: &mut Solver<M>, budget: &mut u32) -> bool {
        let known = self.lock().as_ref().and_then(|&(_, value)| value);
        solver.engine(|engine, _, _| engine.goal.as_mut().zip(known).map(|(goal, known)| goal.tighten(known)));
        let Step::Found(solution) = solver.spend(budget) else { return false };
        let value =
            solver.engine(|engine, _, _| engine.store.tables.objective.map(|(var, _)| engine.store.min(var))).flatten();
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
        while !self.stop.load(Relaxed) && (self.work)(&mut solver) {
            let is_wanted = self.parts.load(Relaxed) < rayon::current_num_threads();
            if is_wanted && solver.engine(|engine, _, _| engine.fork()).flatten().is_some() {
                let mut other = solver.clone();
                solver.engine(|engine, _, _| engine.divide(true));
                other.engine(|engine, _, _| engine.divide(false));
                self.parts.fetch_add(1, Relaxed);
                scope.spawn(move |scope| self.search(scope, other));
            }
        }
        self.is_broken.fetch_or(solver.intact().is_err(), Relaxed);
        self.parts.fetch_sub(1, Relaxed);
    }
}
