//! Stopping on time, or on request.

use std::borrow::Borrow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::stepping::{Solver, Step};
use crate::base::Slot;
use crate::constraints::MAX_RUN;
use crate::model::{Error, Model};
use crate::strategy::Search;

/// When to stop searching: at a deadline, when a flag is raised, both or never.
///
/// ```
/// use csp_dsl::{Limit, Step, csp};
/// use std::sync::atomic::AtomicBool;
/// use std::time::Duration;
///
/// csp! { model M { var x, y in 0..=20; x * y == 36; minimize x + y; } }
/// let cancel = AtomicBool::new(false);
/// let limit = Limit::new().time(Duration::from_secs(60)).cancel(&cancel);
///
/// let mut solver = M.solver()?;
/// let mut best = None;
/// while let Step::Found(better) = solver.step_until(limit) {
///     best = Some(better.objective());
/// }
/// assert_eq!((best, solver.is_complete()), (Some(12), true));
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Limit<'a> {
    deadline: Option<Instant>,
    cancel: Option<&'a AtomicBool>,
}

impl<'a> Limit<'a> {
    /// No limit.
    pub const fn new() -> Self {
        Limit { deadline: None, cancel: None }
    }

    /// Stops this long from now. The clock starts with this call, not with the search, and all copies share the deadline.
    pub fn time(self, duration: Duration) -> Self {
        Limit { deadline: Instant::now().checked_add(duration), ..self }
    }

    /// Stops once `flag` is true.
    pub const fn cancel(self, flag: &'a AtomicBool) -> Self {
        Limit { cancel: Some(flag), ..self }
    }

    /// Whether it is time to stop.
    #[must_use]
    pub fn is_reached(&self) -> bool {
        self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed))
            || self.deadline.is_some_and(|at| Instant::now() >= at)
    }
}

/// Stops this long from now.
impl From<Duration> for Limit<'_> {
    fn from(duration: Duration) -> Self {
        Limit::new().time(duration)
    }
}

/// The best that a search has found within a limit. [`Solver::solve_within`] has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Answer<T> {
    /// The solution.
    pub solution: T,
    /// Whether none is better. Without an objective, none is.
    pub is_proven: bool,
    /// A value that no objective can beat, if the model has an objective.
    pub bound: Option<i64>,
}

impl<M: Model, T: Search> Solver<M, T> {
    /// Like [`solve`](Self::solve), but stops after a [`Duration`] or at a [`Limit`] with the best so far. A second call goes
    /// on from there, and answers only with a further solution.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// csp_dsl::csp! { model M { var x, y in 0..=20; x * y == 36; minimize x + y; } }
    /// let answer = M.solver()?.solve_within(Duration::from_secs(60))?;
    /// assert_eq!((answer.solution.objective(), answer.is_proven, answer.bound), (12, true, Some(12)));
    /// # Ok::<(), csp_dsl::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::GaveUp`] if nothing was found in time, and [`Error::Unsatisfiable`] if there is nothing, or nothing left.
    pub fn solve_within<'a>(&mut self, limit: impl Into<Limit<'a>>) -> Result<Answer<M::Solution>, Error> {
        let (limit, has_objective, mut best) = (limit.into(), self.has_objective(), None);
        while let Step::Found(better) = self.step_until(limit) {
            best = Some(better);
            if !has_objective {
                break;
            }
        }
        self.intact()?;
        let is_over = self.is_complete() || matches!(self.model, Slot::Empty);
        let solution = best.ok_or(if is_over { Error::Unsatisfiable } else { Error::GaveUp })?;
        Ok(Answer { solution, is_proven: is_over || !has_objective, bound: self.bound() })
    }

    /// Like [`step`](Self::step), but pauses at a [`Limit`], which has an example.
    pub fn step_until(&mut self, limit: Limit<'_>) -> Step<M::Solution> {
        let slice = self.slice();
        while !limit.is_reached() {
            match self.step(slice) {
                Step::Paused => {}
                step => return step,
            }
        }
        self.step(0)
    }

    /// How many units of work take a few milliseconds at most. Up to 1,024, which hide the cost of reading the clock.
    fn slice(&self) -> u32 {
        const STEPS: u32 = if cfg!(debug_assertions) { MAX_RUN / 4 } else { 2 * MAX_RUN };
        match &self.model {
            // Nothing is known of the time that a user's heuristic or observer takes.
            Slot::Loaded(model) if !T::READS_NETWORK => {
                (STEPS / model.tables().borrow().longest_unit.max(1)).clamp(1, 1024)
            }
            _ => 1,
        }
    }
}
