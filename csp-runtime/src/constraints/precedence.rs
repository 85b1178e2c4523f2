//! One variable before another.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{Number, OnBounds, Var, View};
use super::support::inequality::Inequalities;
use super::support::needs::{Facts, Needs};
use crate::base::{Int, hot, large};
use crate::state::{Outcome, Past, Shape, Status, Store};

constraint! {
    /// `x <= y + c`, arc consistent.
    Precedence { x: Var<OnBounds>, y: Var<OnBounds>, c: Number }
}

impl<S: Shape> Propagate<S> for Precedence<View<'_, S>> {
    #[inline(always)]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        at_most(store, self.x, self.y, self.c)
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        cite_above(past, self.x, self.y, self.c)
    }

    fn linearize(self, _: &Store<'_, S>, to: &mut Inequalities<'_, S>) {
        to.precedes(self.x, self.y, self.c);
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}

hot!(
    /// `x <= y + c`, for two different variables.
    pub fn at_most<S: Shape>(store: &mut Store<'_, S>, x: S::Id, y: S::Id, c: S::Int) -> Outcome {
        let ([x_min, x_max], [y_min, y_max]) = (store.bounds(x), store.bounds(y));
        store.set_max(x, y_max + c)?;
        store.set_min(y, x_min - c)?;
        Status::Fixpoint.or_entailed(x_max <= y_min + c || x_min == x_max || y_min == y_max)
    }
);

large!(
    /// Cites that `x > y + c`, if that is so.
    pub fn cite_above<S: Shape>(past: &mut Past<'_, '_, S>, x: S::Id, y: S::Id, c: S::Int) -> bool {
        let (x_min, y_max) = (past.min(x), past.max(y));
        let slack = x_min - y_max - c - Int::ONE;
        if slack >= Int::ZERO {
            // A bound that is assumed costs nothing, so the other one is weakened.
            let least = if past.is_assumed(x) { x_min } else { x_min - slack };
            past.cite_min(x, least);
            past.cite_max(y, least - c - Int::ONE);
        }
        slack >= Int::ZERO
    }
);
