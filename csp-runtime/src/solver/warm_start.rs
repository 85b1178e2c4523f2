//! Hinting and fixing variables before a search.

use core::borrow::Borrow;

use super::stepping::Solver;
use crate::base::Slot;
use crate::model::{Handle, Model};
use crate::strategy::{Hint, Search, WarmStart};

impl<M: Model, T: Search> Solver<M, T> {
    /// The same solver, started afresh, with room to [`hint`](Solver::hint) or [`fix`](Solver::fix) each variable. That
    /// takes a little over 8 bytes for each.
    ///
    /// ```
    /// csp_dsl::csp! { model M { var a, b, c in 1..=9; all_different([a, b, c]); } }
    /// let (mut solver, vars) = (M.solver()?.warm_start(), M::vars());
    ///
    /// let first = solver.fix(vars.a, 5).hint(vars.b, 7).hint(vars.c, 5).solve()?;
    /// assert!(first.a == 5 && first.b == 7 && first.c != 5);
    /// assert_eq!(solver.count_solutions(), Ok(8 * 7));
    ///
    /// let earlier = MSolution { a: 9, b: 2, c: 4 };
    /// assert_eq!(solver.release(vars.a).hint_solution(&earlier).solve(), Ok(earlier));
    /// # Ok::<(), csp_dsl::Error>(())
    /// ```
    #[must_use]
    pub fn warm_start(self) -> Solver<M, WarmStart<M, T>> {
        let Solver { control, model, strategy, .. } = self;
        // Names for the large fields would be copies of them in a debug build.
        let mut solver =
            Solver { memory: self.memory, extra: self.extra, control, model, strategy: WarmStart::new(strategy) };
        if let Slot::Loaded(model) = &solver.model {
            solver.strategy.reserve(|| model.tables().borrow().declared().len());
        }
        solver.rewind(true);
        solver
    }
}

/// Each of these needs a loaded model, and starts the search afresh. What they ask for outlasts the next `load`. [`warm_start`](Solver::warm_start) has an
/// example.
impl<M: Model, T: Search> Solver<M, WarmStart<M, T>> {
    /// Tries this value first. It rules nothing out, and is passed over if it does not fit.
    pub fn hint<H: Handle<M>>(&mut self, variable: H, value: H::Value) -> &mut Self {
        self.set(variable, variable.encode(value).map(Hint::Try))
    }

    /// Hints each variable that is not fixed with its value in a solution, which may be one for other givens.
    pub fn hint_solution(&mut self, solution: &M::Solution) -> &mut Self {
        let mut position = 0;
        M::values(solution, &mut |value| {
            if matches!(self.strategy.split().1.get(position), None | Some(Hint::Try(_))) {
                self.strategy.set(position, value.map(Hint::Try));
            }
            position += 1;
        });
        self.rewind(true);
        self
    }

    /// Keeps only the solutions in which the variable has this value. Counts, optima and bounds are then of those.
    pub fn fix<H: Handle<M>>(&mut self, variable: H, value: H::Value) -> &mut Self {
        self.set(variable, Some(variable.encode(value).map_or(Hint::Impossible, Hint::Fix)))
    }

    /// Takes back a [`hint`](Self::hint) or a [`fix`](Self::fix).
    pub fn release(&mut self, variable: impl Handle<M>) -> &mut Self {
        self.set(variable, None)
    }

    fn set(&mut self, variable: impl Handle<M>, hint: Option<Hint>) -> &mut Self {
        self.strategy.set(variable.number(), hint);
        self.rewind(true);
        self
    }
}
