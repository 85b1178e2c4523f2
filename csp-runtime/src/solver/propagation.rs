//! Propagation without search.

use super::stepping::Solver;
use crate::base::Slot;
use crate::drivers::{Phase, assume, propagate_root, retract, view};
use crate::model::{Error, Handle, Model};
use crate::strategy::{Hint, Inspect, Strategy, WarmStart};

/// A model whose variables are fixed by hand, with AC-3 after each: a configurator, or a hint button.
///
/// A value that is gone is in no solution. A value that is left need not be in one. An element past the length of its array
/// has no values.
///
/// ```
/// csp_dsl::csp! { model M { var a, b in 1..=3; a < b; } }
///
/// let vars = M::vars();
/// let mut state = M.propagate()?;
/// assert!(state.values(vars.a).eq([1, 2]));
/// assert!(state.values(vars.b).eq([2, 3]));
///
/// state.fix(vars.a, 2)?;
/// assert_eq!((state.value(vars.b), state.size(vars.b)), (Some(3), 1));
/// assert_eq!(state.solution(), Some(MSolution { a: 2, b: 3 }));
/// assert!(state.fix(vars.b, 2).is_err());
///
/// assert!(state.undo());
/// assert!(state.contains(vars.b, 2));
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone)]
pub struct Propagation<M: Model>(Solver<M>);

impl<M: Model> Propagation<M> {
    /// A state with no model yet, for a `static`. Until a `load` succeeds, every variable shows no values.
    #[must_use]
    pub const fn new() -> Self {
        Propagation(Solver::new())
    }

    /// Starts afresh on `model`, and runs AC-3.
    ///
    /// # Errors
    /// Those of [`Solver::load`], and [`Error::Unsatisfiable`] if a domain becomes empty.
    pub fn load(&mut self, model: M) -> Result<(), Error> {
        self.0.load_with(model, false)?;
        self.0.control.optimizes = false;
        let consistent = self.0.with_search(|search, _, _| propagate_root(search, None) == Some(Ok(())));
        self.0.control.phase = if consistent == Some(true) { Phase::Select } else { Phase::Done };
        verdict(consistent)
    }

    /// Gives a variable a value and propagates. Doing the same again is not a second step to undo.
    ///
    /// # Errors
    /// [`Error::Unsatisfiable`] if that empties a domain. The state is then as it was.
    pub fn fix<H: Handle<M>>(&mut self, variable: H, value: H::Value) -> Result<(), Error> {
        let value =
            variable.encode(value).filter(|_| self.0.control.phase == Phase::Select).ok_or(Error::Unsatisfiable)?;
        verdict(self.0.with_search(|search, _, _| {
            let (view, position) = (view::<_, Strategy>(search, None), variable.number());
            position < view.count() && view.exists(position) && {
                let [below, above] = view.inward(position, value);
                below == above && assume(search, position, above).is_ok()
            }
        }))
    }

    /// Takes back the last [`fix`](Self::fix). False if there is none.
    pub fn undo(&mut self) -> bool {
        self.0.with_search(|search, _, _| retract(search)) == Some(true)
    }

    /// The values that a variable has left, ascending; listed values in order of first mention.
    pub fn values<H: Handle<M>>(&mut self, variable: H) -> impl Iterator<Item = H::Value> {
        let mut from = Some(i64::MIN);
        core::iter::from_fn(move || {
            let value = self.inspect(variable, |state, position| state.next(position, from?))?;
            from = value.checked_add(1);
            Some(variable.decode(value))
        })
    }

    /// Whether a variable has this value left.
    pub fn contains<H: Handle<M>>(&mut self, variable: H, value: H::Value) -> bool {
        variable
            .encode(value)
            .is_some_and(|value| self.inspect(variable, |state, position| state.next(position, value)) == Some(value))
    }

    /// How many values a variable has left.
    pub fn size(&mut self, variable: impl Handle<M>) -> u64 {
        self.inspect(variable, |state, position| Some(state.size(position))).unwrap_or(0)
    }

    /// The least and the greatest value that a variable has left.
    pub fn bounds<H: Handle<M>>(&mut self, variable: H) -> Option<(H::Value, H::Value)> {
        let (min, max) =
            self.inspect(variable, |state, at| state.next(at, i64::MIN).zip(state.previous(at, i64::MAX)))?;
        Some((variable.decode(min), variable.decode(max)))
    }

    /// The value of a variable, if it has only one left.
    pub fn value<H: Handle<M>>(&mut self, variable: H) -> Option<H::Value> {
        self.inspect(variable, |state, position| state.decided(position)).map(|value| variable.decode(value))
    }

    /// The solution, if every variable has only one value left.
    pub fn solution(&mut self) -> Option<M::Solution> {
        let is_consistent = self.0.control.phase == Phase::Select;
        self.0.with_search(|search, _, model| {
            let is_solved = search.store.tables().declared().iter().all(|branch| search.store.is_fixed(branch.var));
            (is_consistent && is_solved).then(|| search.solution(model))
        })?
    }

    /// A solver for what is left, with each variable [fixed](Solver::fix) that has only one value here.
    ///
    /// ```
    /// csp_dsl::csp! { model M { var a, b in 1..=9; a + b <= 10; maximize a * b; } }
    /// let mut state = M.propagate()?;
    /// state.fix(M::vars().a, 3)?;
    /// assert_eq!(state.solver().solve()?.b, 7);
    /// # Ok::<(), csp_dsl::Error>(())
    /// ```
    #[must_use]
    pub fn solver(&mut self) -> Solver<M, WarmStart<M>> {
        let mut solver = const { Solver::with(WarmStart::new(Strategy::new())) };
        if let (&Slot::Loaded(model), Phase::Select) = (&self.0.model, self.0.control.phase)
            && solver.load(model).is_ok()
        {
            self.0.with_search(|search, _, _| {
                let view = view::<_, Strategy>(search, None);
                (0..view.count())
                    .filter(|&position| view.exists(position))
                    .for_each(|position| solver.strategy.set(position, view.decided(position).map(Hint::Fix)));
            });
        }
        solver
    }

    fn inspect<R>(
        &mut self,
        variable: impl Handle<M>,
        read: impl FnOnce(&dyn Inspect, usize) -> Option<R>,
    ) -> Option<R> {
        let is_consistent = self.0.control.phase == Phase::Select;
        self.0.with_search(|search, _, _| {
            let view = view::<_, Strategy>(search, None);
            let position = variable.number();
            if is_consistent && position < view.count() && view.exists(position) { read(&view, position) } else { None }
        })?
    }
}

fn verdict(consistent: Option<bool>) -> Result<(), Error> {
    if consistent.ok_or(Error::Internal)? { Ok(()) } else { Err(Error::Unsatisfiable) }
}

impl<M: Model> Default for Propagation<M> {
    fn default() -> Self {
        Self::new()
    }
}

impl<M: Model> core::fmt::Debug for Propagation<M> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("Propagation").field(&self.0).finish()
    }
}
