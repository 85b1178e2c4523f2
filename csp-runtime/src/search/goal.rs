//! Branch and bound. The objective is always minimised here.

use super::{Engine, Phase};
use crate::shape::{Int, Shape};
use crate::state::{Failure, bits};
use crate::strategy::{Inference, Level, Search};

/// After this many small improvements in a row, the bound starts to leap ahead.
const PATIENCE: u8 = 8;
/// An improvement is small if this many like it would not close the gap.
const SMALL: u32 = 64;

/// What is known of the optimum.
///
/// Asking only for "better than the last" would walk through a wide objective value by value. So when improvements stay
/// small the bound leaps, twice as far each time; if it overshoots, that raises the floor and the search starts over.
#[derive(Clone, Copy, Debug)]
pub struct Goal<I> {
    /// No solution is below this.
    floor: I,
    /// The value of the last solution; before the first, more than any.
    best: I,
    /// How far below `best - 1` the next solution has to be.
    leap: I,
    streak: u8,
    has_solution: bool,
}

impl<I: Int> Goal<I> {
    /// What fills unused memory.
    pub const ZERO: Self = Goal { floor: I::ZERO, best: I::ZERO, leap: I::ZERO, streak: 0, has_solution: false };

    pub(super) fn new([floor, max]: [I; 2]) -> Self {
        Goal { floor, best: max + I::ONE, ..Self::ZERO }
    }

    pub(super) fn has_solution(&self) -> bool {
        self.has_solution
    }

    fn limit(&self) -> I {
        self.best - I::ONE - self.leap
    }

    fn improve(&mut self, value: I, may_leap: bool) {
        let (gain, gap) = (self.best - value, value - self.floor);
        let is_small = gain < gap.max(I::ZERO).quotient(I::from_u32(SMALL));
        self.streak = if is_small || self.leap > I::ZERO { self.streak.saturating_add(1) } else { 0 };
        let leaps = may_leap && self.streak >= PATIENCE && gap > I::from_u32(SMALL);
        self.leap = if leaps { (gain + gain).min(gap.half()) } else { I::ZERO };
        (self.best, self.has_solution) = (value, true);
    }

    /// Learns that nothing is within the limit. True if that leaves values to look at.
    fn overshoot(&mut self) -> bool {
        self.floor = self.limit() + I::ONE;
        let gap = self.best - self.floor;
        self.leap = if gap > I::from_u32(SMALL) { gap.half() } else { I::ZERO };
        gap > I::ZERO
    }

    pub(crate) fn stop_leaping(&mut self) {
        (self.leap, self.streak) = (I::ZERO, 0);
    }

    /// Takes note of a solution found elsewhere.
    #[cfg(feature = "rayon")]
    pub(crate) fn tighten(&mut self, best: I) {
        self.best = self.best.min(best);
    }
}

impl<S: Shape> Engine<'_, S> {
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn demand_improvement(&mut self) -> Result<(), Failure> {
        match (&self.goal, self.store.tables().objective) {
            (Some(goal), Some((objective, _))) if S::OBJECTIVE && self.control.optimizes => {
                if goal.limit() < goal.floor { Err(Failure) } else { self.store.set_max(objective, goal.limit()) }
            }
            _ => Ok(()),
        }
    }

    /// Takes note of a full assignment. False if it is no improvement after all.
    #[inline(always)]
    pub(super) fn accept<T: Search>(&mut self) -> bool {
        let tables = self.store.tables();
        let (true, Some((objective, is_negated))) = (S::OBJECTIVE && self.control.optimizes, tables.objective) else {
            self.control.may_restart = false;
            return true;
        };
        if T::Inference::LEVEL == Level::Backtracking {
            // Nothing has propagated, so the objective has to be worked out.
            let Some(value) = self.view::<T>(None).objective().map(S::Int::from_i64) else {
                return self.store.broken(false);
            };
            if self.store.assign(objective, if is_negated { -value } else { value }).is_err() {
                return false;
            }
        }
        debug_assert!(self.store.is_fixed(objective));
        let Some(goal) = &mut self.goal else { return self.store.broken(false) };
        goal.improve(self.store.min(objective), self.control.may_restart);
        for (pair, branch) in tables.branches.iter().skip(tables.declared().len()).enumerate() {
            bits::set(self.phases, pair, self.store.min(branch.0) == Int::ONE);
        }
        true
    }

    /// The tree has no branch left.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn exhaust(&mut self) -> Phase {
        match &mut self.goal {
            Some(goal) if S::OBJECTIVE && self.control.optimizes && self.control.may_restart => {
                if goal.overshoot() {
                    Phase::Start
                } else {
                    Phase::Done
                }
            }
            _ => Phase::Done,
        }
    }

    /// The objective of the solution just found, as the user wrote it.
    #[inline(always)]
    pub fn objective(&self) -> i64 {
        match self.store.tables().objective {
            Some((objective, true)) if S::OBJECTIVE => (-self.store.min(objective)).to_i64(),
            Some((objective, false)) if S::OBJECTIVE => self.store.min(objective).to_i64(),
            _ => 0,
        }
    }
}
