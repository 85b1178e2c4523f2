//! Any constraint, under a condition.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{Index, Never, Numbers, OnFixed, Var, Vars, View};
use super::support::needs::{Facts, Needs};
use crate::base::Int;
use crate::state::{Outcome, Past, Shape, Status, Store};

constraint! {
    /// Another constraint applies once `guard` is true. That one is packed after it, in place of `vars` and `numbers`.
    Guarded { guard: Var<OnFixed>, kind: Index, vars: Vars<Never>, numbers: Numbers }
}

impl<S: Shape> Propagate<S> for Guarded<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Guarded { guard, kind, vars, numbers } = self;
        match (store.value(guard), store.kernels.by_kind.get(kind)) {
            (None, _) => Ok(Status::Fixpoint),
            (Some(value), _) if value == Int::ZERO => Ok(Status::Entailed),
            (_, Some(kernel)) => kernel(store, vars, numbers),
            (_, None) => store.malformed(),
        }
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let Guarded { guard, kind, vars, numbers } = self;
        past.cite_domain(guard);
        past.min(guard) > Int::ZERO && past.explainers.get(kind).is_some_and(|explain| explain(past, vars, numbers))
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        // The compiler asks the other constraint.
        facts.needs(0)
    }
}
