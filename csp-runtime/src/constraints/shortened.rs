//! A constraint on a list of varying length.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{Index, Never, Numbers, Var, Vars, View};
use super::support::needs::{Facts, Needs};
use crate::base::Int;
use crate::state::{Outcome, Past, Shape, Store};

constraint! {
    /// Another constraint, which has one list of variables and no others, sees only the first `length` of them. That one is
    /// packed after it, in place of `vars` and `numbers`.
    Shortened { length: Var<Never>, kind: Index, vars: Vars<Never>, numbers: Numbers }
}

impl<S: Shape> Propagate<S> for Shortened<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Shortened { length, kind, vars, numbers } = self;
        match (vars.get(..store.min(length).index()), store.kernels.by_kind.get(kind)) {
            (Some(vars), Some(kernel)) => kernel(store, vars, numbers),
            _ => store.malformed(),
        }
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let Shortened { length, kind, vars, numbers } = self;
        let inner = vars.get(..past.min(length).index()).zip(past.explainers.get(kind));
        inner.is_some_and(|(vars, explain)| explain(past, vars, numbers))
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        // The compiler asks the other constraint.
        facts.needs(0)
    }
}
