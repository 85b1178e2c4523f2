//! A strategy that keeps hints.

use super::hints::{Hint, Hints, hint_lengths};
use super::parts::{Search, Strategy};
use super::sealed::Sealed;
use crate::base::bits;
use crate::model::{Model, Storage, Workspace};

/// A strategy, with room for a value for each variable of `M`. [`Solver::warm_start`](crate::Solver::warm_start) makes one.
///
/// ```
/// use csp_dsl::strategy::WarmStart;
/// use csp_dsl::{Solver, Strategy, csp};
/// use std::sync::Mutex;
///
/// csp! { model M { var a in 1..=9; } }
/// static SOLVER: Mutex<Solver<M, WarmStart<M>>> = Mutex::new(Solver::with(WarmStart::new(Strategy::new())));
///
/// let mut solver = SOLVER.lock().unwrap();
/// solver.load(M)?;
/// assert_eq!(solver.hint(M::vars().a, 7).solve()?.a, 7);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone)]
pub struct WarmStart<M: Model, T = Strategy> {
    strategy: T,
    memory: <M::Hints as Workspace>::With<()>,
}

impl<M: Model, T> WarmStart<M, T> {
    /// With nothing hinted or fixed.
    pub const fn new(strategy: T) -> Self {
        WarmStart { strategy, memory: Storage::EMPTY }
    }

    pub(crate) fn set(&mut self, position: usize, hint: Option<Hint>) {
        let Some(((), values, kinds)) = self.memory.parts() else { return };
        let Some(value) = values.get_mut(position) else { return };
        *value = hint.and_then(Hint::value).unwrap_or(0);
        bits::set(kinds, 2 * position, hint.and_then(Hint::value).is_some());
        bits::set(kinds, 2 * position + 1, matches!(hint, Some(Hint::Fix(_) | Hint::Impossible)));
    }
}

impl<M: Model, T: core::fmt::Debug> core::fmt::Debug for WarmStart<M, T> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("WarmStart").field("strategy", &self.strategy).finish_non_exhaustive()
    }
}

impl<M: Model, T> Sealed for WarmStart<M, T> {}

impl<M: Model, T: Search> Search for WarmStart<M, T> {
    type Variables = T::Variables;
    type Values = T::Values;
    type Inference = T::Inference;
    type Restarts = T::Restarts;
    type Observer = T::Observer;
    type Cold = T::Cold;

    const IS_WARM: bool = true;

    fn variable_order(&mut self) -> &mut T::Variables {
        self.strategy.variable_order()
    }

    fn value_order(&mut self) -> &mut T::Values {
        self.strategy.value_order()
    }

    fn restart_policy(&mut self) -> &mut T::Restarts {
        self.strategy.restart_policy()
    }

    fn watcher(&mut self) -> &mut T::Observer {
        self.strategy.watcher()
    }

    fn reserve(&mut self, variables: impl FnOnce() -> usize) {
        self.memory.reserve(|| Some(hint_lengths(variables())));
    }

    fn split(&mut self) -> (&mut T::Cold, Hints<'_>) {
        (
            self.strategy.split().0,
            self.memory.parts().map_or(Hints::NONE, |((), values, kinds)| Hints { values, kinds }),
        )
    }
}
