//! Search on all cores. Whenever a thread is idle, a busy solver hands it the shallowest branches it has left.

use core::borrow::Borrow;
use std::boxed::Box;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::vec::Vec;

use super::shared_best::{Best, lock};
use super::stepping::Solver;
use crate::base::Slot;
use crate::drivers::{Driver, Phase, divide, fork};
use crate::model::{Error, Memory, Model, Storage};
use crate::state::Shape;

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
    solver.load_with(model, false)?;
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
/// the search that `solve` would run goes on beside the parts, as the leader, and whichever side ends first decides. With a
/// portfolio, each other thread has a leader too, which favours one driver.
#[doc(hidden)]
pub fn solve<M: Model<Memory: Send, Solution: Send> + Send>(model: M) -> Result<M::Solution, Error> {
    let mut leader = Box::new(Solver::new());
    leader.load(model)?;
    // A part of a divided tree cannot tell when a stage of a ranked objective is over.
    if rayon::current_num_threads() == 1 || leader.memory.incumbents().len() > 1 {
        return leader.solve();
    }
    let (best, optimizes) = (Best::<M>::new(), leader.has_objective());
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
        let (root, leaders) = (whole_tree(leader.clone()), with_followers(leader));
        share(root, &stop, &|solver| {
            let slice = best.slices.fetch_add(1, Relaxed);
            // Other drivers get the most of the time for as long as they find better solutions.
            let pays = leaders.len() > 1 && slice < 2 * best.last_found.load(Relaxed) + LEADER_SHARE * leaders.len();
            let turns = if pays { LEADER_SHARE - 1 } else { slice.is_multiple_of(LEADER_SHARE - 1).into() };
            if let Ok(mut leader) = leaders[rayon::current_thread_index().unwrap_or(0) % leaders.len()].try_lock()
                && !(0..turns).all(|_| work(&mut leader, SLICE))
            {
                stop.store(true, Relaxed);
            }
            work(solver, SLICE)
        })?;
        leaders.iter().try_for_each(|leader| lock(leader).intact())?;
    } else {
        leader.intact()?;
    }
    best.into_solution().ok_or(Error::Unsatisfiable)
}

/// Makes a solver search the whole tree once, by itself, so that it can be divided.
fn whole_tree<M: Model>(mut root: Box<Solver<M>>) -> Box<Solver<M>> {
    root.with_search(|search, _, _| search.incumbent.iter_mut().for_each(|incumbent| incumbent.stop_leaping()));
    root.extra.rewind();
    root.extra.shed_notebook();
    (root.control.phase, root.control.may_restart, root.control.reserved) = (Phase::Start, false, 0);
    root
}

/// The leader, and if it has a portfolio, another for each further thread.
fn with_followers<M: Model>(leader: Box<Solver<M>>) -> Vec<Mutex<Box<Solver<M>>>> {
    let learns = M::Shape::LEARNING
        && matches!(&leader.model, Slot::Loaded(model) if model.tables().borrow().notebook.trail > 0);
    let drivers = Driver::ALL.into_iter().take(if learns { Driver::Parts } else { Driver::Learning } as usize);
    let drivers = drivers.cycle().zip(0..).take(rayon::current_num_threads()).skip(1);
    let followers = drivers.map_while(|(driver, seed)| {
        let mut follower = leader.extra.portfolio.scalars().map(|_| leader.clone())?;
        follower.favour(driver, seed).then_some(follower)
    });
    let followers: Vec<_> = followers.collect();
    [leader].into_iter().chain(followers).map(Mutex::new).collect()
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
