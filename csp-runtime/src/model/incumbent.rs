//! The bounds of branch and bound. The objective is always minimised here.

use crate::base::{Int, large};

/// After this many small improvements in a row, the bound starts to leap ahead.
const PATIENCE: u8 = 8;
/// The same after a climb, where the bound goes halfway at once.
const CLIMBING_PATIENCE: u8 = 3;
/// An improvement is small if this many like it would not close the gap.
const SMALL: u32 = 64;
/// Each rung of a climb is so many times as high as the last.
const RISE: u32 = 64;
/// The rung after a climb, which is above any gap.
const HALVING: u8 = u8::MAX;

/// The value of the best solution so far, and what else is known of the optimum.
///
/// Asking only for "better than the last" would walk through a wide objective value by value. So when improvements stay
/// small the bound leaps, twice as far each time; if it overshoots, that raises the lower bound and the search starts over.
///
/// Where arithmetic refutes a bound quickly, the search *climbs* instead: it asks for the lower bound, and then for values ever
/// further above it.
#[derive(Clone, Copy, Debug)]
pub struct Incumbent<I> {
    /// No solution is below this.
    lower_bound: I,
    /// The value of the last solution; before the first, more than any.
    best: I,
    /// How far below `best - 1` the next solution has to be.
    leap: I,
    /// How many improvements in a row were small.
    streak: u8,
    /// Zero unless it climbs; then one more than the number of bounds that were refuted.
    rung: u8,
    has_solution: bool,
}

impl<I: Int> Incumbent<I> {
    /// What fills unused memory.
    pub const ZERO: Self =
        Incumbent { lower_bound: I::ZERO, best: I::ZERO, leap: I::ZERO, streak: 0, rung: 0, has_solution: false };

    pub(crate) fn new([lower_bound, max]: [I; 2]) -> Self {
        Incumbent { lower_bound, best: max + I::ONE, ..Self::ZERO }
    }

    /// The bounds of a stage that has this value in the best solution, and may have a better one.
    pub(crate) fn reached(best: I) -> Self {
        Incumbent { lower_bound: best - I::ONE, best, has_solution: true, ..Self::ZERO }
    }

    /// The value of the best solution, if none can be better.
    pub(crate) fn optimum(&self) -> Option<I> {
        (self.has_solution && self.lower_bound >= self.best).then_some(self.best)
    }

    pub(crate) fn has_solution(&self) -> bool {
        self.has_solution
    }

    /// The bounds for a search that is to find a solution of at most `limit`, and then better ones.
    pub(crate) fn up_to(&self, limit: I) -> Self {
        Incumbent { best: limit + I::ONE, leap: I::ZERO, streak: 0, rung: 0, ..*self }
    }

    /// The value of the best solution; before the first, one more than any.
    pub(crate) fn best(&self) -> I {
        self.best
    }

    pub(crate) fn lower_bound(&self) -> I {
        self.lower_bound.min(self.best)
    }

    /// Learns that no solution is below `bound`.
    #[inline(always)]
    pub(crate) fn bound_below(&mut self, bound: I) {
        self.lower_bound = self.lower_bound.max(bound);
    }

    /// The most that the next solution may be; `None` if no value is left.
    #[inline(always)]
    pub(crate) fn upper_bound(&self) -> Option<I> {
        Some(self.limit()).filter(|&limit| limit >= self.lower_bound)
    }

    fn limit(&self) -> I {
        self.best - I::ONE - self.leap
    }

    large!(
        pub(crate) fn improve(&mut self, value: I, may_leap: bool) {
            let (gain, gap) = (self.best - value, value - self.lower_bound);
            let is_small = gain < gap.max(I::ZERO).quotient(I::from_u32(SMALL));
            self.streak = if is_small || self.leap > I::ZERO { self.streak.saturating_add(1) } else { 0 };
            let leaps = may_leap && self.streak >= PATIENCE && gap > I::from_u32(SMALL);
            self.leap = if leaps { (gain + gain).min(gap.half()) } else { I::ZERO };
            (self.best, self.has_solution) = (value, true);
        }
    );

    /// Takes the place of `improve` in a search that climbs. True if the bound has leapt, so that the search had better start over.
    pub(crate) fn improve_by_climbing(&mut self, value: I) -> bool {
        let (gain, gap) = (self.best - value, value - self.lower_bound);
        let was_halving = self.rung == HALVING && self.leap > I::ZERO;
        self.streak = if was_halving || gain < gap.half().half().half() { self.streak.saturating_add(1) } else { 0 };
        (self.leap, self.rung) = match self.streak {
            _ if !self.has_solution && gap > I::from_u32(SMALL) => (gap - I::ONE, 1),
            ..CLIMBING_PATIENCE => (I::ZERO, HALVING),
            _ => (gap.max(I::ZERO).half(), HALVING),
        };
        (self.best, self.has_solution) = (value, true);
        self.leap > I::ZERO
    }

    /// Learns that nothing is within the limit. True if that leaves values to look at.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn raise_lower_bound(&mut self, may_climb: bool) -> bool {
        self.bound_below(self.limit() + I::ONE);
        let gap = self.best - self.lower_bound;
        self.leap = if gap > I::from_u32(SMALL) { gap.half() } else { I::ZERO };
        if may_climb && self.rung > 0 {
            let rise = (0..self.rung).try_fold(I::ONE, |rise, _| I::ZERO.plus_product(rise, I::from_u32(RISE)));
            // Past the top, the best so far may well be the optimum, which one proof shows sooner than many halvings.
            (self.leap, self.rung) = match rise.filter(|&rise| rise < gap) {
                Some(rise) => (gap - rise, self.rung + 1),
                None => (I::ZERO, HALVING),
            };
        }
        gap > I::ZERO
    }

    /// False if it was not ahead of the best solution on a climb.
    pub(crate) fn stop_climbing(&mut self) -> bool {
        let was_ahead = self.rung > 0 && self.leap > I::ZERO;
        if was_ahead {
            self.stop_leaping();
        }
        was_ahead
    }

    pub(crate) fn stop_leaping(&mut self) {
        (self.leap, self.streak, self.rung) = (I::ZERO, 0, 0);
    }

    /// Takes note of a solution found elsewhere.
    pub(crate) fn tighten(&mut self, best: I) {
        // The search may yet come to a worse one, which must not start a leap.
        (self.best, self.has_solution, self.streak) = (self.best.min(best), true, 0);
        self.leap = self.leap.min(self.best - self.lower_bound).max(I::ZERO);
    }
}
