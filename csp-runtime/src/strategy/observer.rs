//! Watching a search.

use super::variable::Variable;

/// One step of a search. Values are numbered as in [`Variable`].
///
/// ```
/// use csp_dsl::strategy::Event;
/// use csp_dsl::{Strategy, csp};
///
/// csp! { model M { var a, b in 1..=2; a != b; } }
/// let mut log = Vec::new();
/// let strategy = Strategy::new().on_event(|event| match event {
///     Event::Decision { variable, min, .. } => log.push(format!("{variable} = {min}")),
///     Event::Removal { variable, min, .. } => log.push(format!("{variable} != {min}")),
///     _ => {}
/// });
/// M.solver_with(strategy)?.solve()?;
/// assert_eq!(log, ["a = 1", "b != 1"]);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Search narrows a variable to one value, or to a part of its domain.
    #[non_exhaustive]
    Decision {
        /// The variable, as it is before.
        variable: Variable<'a>,
        /// The least value kept.
        min: i64,
        /// The greatest value kept.
        max: i64,
        /// How many decisions are open, this one included.
        depth: usize,
    },
    /// Search decides which of two tasks goes first.
    #[non_exhaustive]
    Ordering {
        /// How many decisions are open, this one included.
        depth: usize,
    },
    /// Propagation has removed a run of values. Reported once it has ended, in the order of declaration.
    #[non_exhaustive]
    Removal {
        /// The variable, as it is afterwards.
        variable: Variable<'a>,
        /// The least value removed.
        min: i64,
        /// The greatest value removed.
        max: i64,
    },
    /// A decision is undone, with the removals that followed from it.
    #[non_exhaustive]
    Backtrack {
        /// The depth of that decision.
        depth: usize,
    },
    /// Every decision is undone, and the search starts over.
    Restart,
}

/// Is told of each [`Event`]. A closure is one too.
///
/// ```
/// use csp_dsl::strategy::{Event, Observer};
/// use csp_dsl::{Strategy, csp};
///
/// struct Backtracks(u32);
///
/// impl Observer for Backtracks {
///     fn observe(&mut self, event: Event<'_>) {
///         self.0 += u32::from(matches!(event, Event::Backtrack { .. }));
///     }
/// }
///
/// csp! { model M { var a in 1..=3; } }
/// let mut solver = M.solver_with(Strategy::new().observer(Backtracks(0)))?;
/// solver.count_solutions()?;
/// assert_eq!(solver.observer().0, 3);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
pub trait Observer {
    #[doc(hidden)]
    const IS_ACTIVE: bool = true;

    /// Called for each step, in order.
    fn observe(&mut self, event: Event<'_>);
}

impl<F: FnMut(Event<'_>)> Observer for F {
    fn observe(&mut self, event: Event<'_>) {
        self(event);
    }
}

/// Nobody watches, and no event is worked out. The default; [`Strategy::of`](super::Strategy::of) has an example.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoObserver;

impl Observer for NoObserver {
    const IS_ACTIVE: bool = false;

    #[inline(always)]
    fn observe(&mut self, _: Event<'_>) {}
}
