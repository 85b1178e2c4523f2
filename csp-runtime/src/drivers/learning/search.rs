//! The main loop of learning: propagate; on a conflict learn a clause and backjump; otherwise decide.

use super::clauses::Usage;
use super::explain::Question;
use super::propagate::Ending;
use super::state::{Aids, Learner, Learning, Phase, Restarts};
use crate::base::{Id, Int, fill};
use crate::drivers::depth_first::state::DepthFirst;
use crate::model::{Pages, UNUSED};
use crate::state::{Reason, Shape};

/// The conflicts between two restarts are this many times a term of Luby's sequence.
const RESTART_SCALE: u32 = 50;

/// Why [`run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The domains hold one.
    Solution,
    /// The root has none within the limit.
    Exhausted,
    Budget,
    /// The turn is over, and the domains are the root's.
    Interrupted,
    /// The same, because the trail was full.
    Overflow,
}

/// What a turn is to do.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    /// Whether there is a best solution, whose values are then tried first.
    pub has_best: bool,
    /// The turn ends at the first restart after so much effort, or else at this much.
    pub last_efforts: [u64; 2],
    pub last_failure: u64,
    pub seed: u32,
}

/// Searches for a solution whose objective is at most `limit`. `best` is the snapshot of the best so far.
/// `None` if an invariant is broken.
#[inline(never)]
pub fn run<S: Shape>(
    search: &mut DepthFirst<'_, S>,
    (own, pages): (&mut Learning, Pages<'_>),
    aids: &Aids<'_, S>,
    (goal, limit, best): (Goal, Option<S::Int>, u8),
    effort: &mut u64,
    budget: &mut u32,
) -> Option<Stop> {
    let (mut trail, desk) = own.open(pages, &search.store.tables().notebook)?;
    if desk.place.phase == Phase::Restart && goal.has_best && core::mem::take(&mut desk.place.has_news) {
        for (var, ledger) in desk.activity.ledgers.iter_mut().enumerate() {
            ledger.phase = search.saved(best, Id::new(var)).to_i64();
        }
        *effort += 4 * desk.activity.ledgers.len() as u64;
    }
    let (store, stats) = (search.store.recorded(&mut trail), &mut search.control.stats);
    let mut learner = Learner { store, desk, aids, stats, effort: *effort, saves_phases: !goal.has_best };
    let stop = learner.advance(goal, limit, budget).filter(|_| !learner.store.is_broken());
    let (cursor, head) = (learner.store.agenda.cursor, *learner.head()?);
    (*effort, search.store.agenda.cursor, own.head) = (learner.effort, cursor, head);
    stop
}

impl<S: Shape> Learner<'_, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, goal: Goal, limit: Option<S::Int>, budget: &mut u32) -> Option<Stop> {
        while *budget > 0 {
            let phase = self.desk.place.phase;
            // Propagation pays for each revision, and any other step is one unit.
            *budget -= u32::from(phase != Phase::Propagate);
            self.desk.place.phase = match phase {
                Phase::Begin => {
                    self.begin(goal.seed)?;
                    // The caller comes back with the phases.
                    self.desk.place.phase = Phase::Restart;
                    break;
                }
                Phase::Restart if self.restart(limit)? => Phase::Propagate,
                Phase::Restart => return self.leave(Stop::Exhausted),
                Phase::Propagate => match self.propagate(budget)? {
                    Ending::Budget => break,
                    Ending::Fixpoint => self.audit_level().map(|()| Phase::Decide)?,
                    Ending::Conflict(_) if self.head()?.is_full => return self.leave(Stop::Overflow),
                    Ending::Conflict(_) if self.head()?.level == 0 => return self.leave(Stop::Exhausted),
                    Ending::Conflict(reason) => self.take_up(reason).map(|()| Phase::Resolve)?,
                },
                Phase::Decide => match self.decide(goal)? {
                    Ok(phase) => phase,
                    Err(stop) => return Some(stop),
                },
                // The conflict follows from the root alone.
                Phase::Resolve if self.desk.cut.tally.open == 0 => return self.leave(Stop::Exhausted),
                Phase::Resolve => self.resolve()?,
                Phase::Minimize => self.minimize()?,
                Phase::Learn => self.learn()?,
            };
            self.effort += u64::from(self.trail()?.effort.take());
        }
        Some(Stop::Budget)
    }

    #[inline]
    fn begin(&mut self, seed: u32) -> Option<()> {
        (*self.desk.clauses.usage, *self.desk.restarts) = (Usage::ZERO, Restarts { count: 0, conflicts: 0 });
        self.desk.place.has_news = true;
        self.rank_variables(seed)
    }

    /// False if the limit refutes the root.
    #[inline]
    fn restart(&mut self, limit: Option<S::Int>) -> Option<bool> {
        self.backjump(0)?;
        *self.desk.restarts = Restarts { count: self.desk.restarts.count.wrapping_add(1), conflicts: 0 };
        if self.desk.clauses.is_full() {
            self.desk.clauses.evict(&self.store, self.desk.activity.ledgers, &mut self.effort)?;
        }
        let objective = self.store.tables().objective.zip(limit);
        let is_open = objective.is_none_or(|(objective, limit)| self.store.set_max(objective.var, limit).is_ok());
        self.audit_root().map(|()| is_open)
    }

    /// Begins the analysis of a conflict.
    #[inline]
    fn take_up(&mut self, reason: Reason) -> Option<()> {
        self.stats.failures = self.stats.failures.wrapping_add(1);
        self.desk.restarts.conflicts += 1;
        self.audit_level()?;
        let moment = self.head()?.length;
        self.cite(Question { reason, moment, assumed: None })
    }

    /// Takes the next decision, unless it is time to restart or to stop.
    #[inline]
    fn decide(&mut self, goal: Goal) -> Option<Result<Phase, Stop>> {
        let Restarts { count, conflicts } = *self.desk.restarts;
        let is_due = conflicts >= RESTART_SCALE.saturating_mul(luby(count));
        let is_over =
            self.effort >= goal.last_efforts[usize::from(!is_due)] || self.stats.failures >= goal.last_failure;
        if is_over {
            return self.leave(Stop::Interrupted).map(Err);
        } else if is_due || self.desk.clauses.is_full() {
            return Some(Ok(Phase::Restart));
        } else if self.head()?.level == 0 {
            self.forget_root()?;
        }
        let Some(decision) = self.next_decision()? else {
            self.desk.place.phase = Phase::Restart;
            return Some(Err(Stop::Solution));
        };
        self.act_for(Reason::Decision)?;
        self.head()?.level += 1;
        let (level, stats) = (self.head()?.level, &mut *self.stats);
        (stats.nodes, stats.values_tried) = (stats.nodes.wrapping_add(1), stats.values_tried.wrapping_add(1));
        stats.depth = stats.depth.max(level);
        if self.store.enforce(decision).is_ok() {
            Some(Ok(Phase::Propagate))
        } else {
            self.leave(Stop::Overflow).map(Err)
        }
    }

    /// What holds at the root is never undone or explained.
    #[inline]
    fn forget_root(&mut self) -> Option<()> {
        while self.store.trail.as_mut()?.pop().is_some() {}
        self.desk.place.seen = 0;
        Some(())
    }

    /// Ends the turn, with the trail empty for the next.
    #[inline]
    fn leave(&mut self, stop: Stop) -> Option<Stop> {
        self.backjump(0)?;
        self.desk.cut.clear()?;
        self.forget_root().map(|()| stop)
    }
}

/// 1, 1, 2, 1, 1, 2, 4, … from the first term on.
fn luby(mut term: u32) -> u32 {
    while let Some(log) = term.checked_ilog2() {
        if term & term.wrapping_add(1) == 0 {
            return 1 << log;
        }
        term -= (1 << log) - 1;
    }
    1
}

/// Clears what a search that was broken off has left in the memory.
pub fn wipe(pages: Pages<'_>) {
    fill(pages.marks, UNUSED.1);
    fill(pages.counters, 0);
}
