//! Stopping on time, or on request.

use std::borrow::Borrow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::stepping::{Solver, Step};
use crate::base::Slot;
use crate::constraints::MAX_RUN;
use crate::model::Model;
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

impl<M: Model, T: Search> Solver<M, T> {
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
