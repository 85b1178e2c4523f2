//! Two variables at a fixed distance.

use super::support::constraint::{Propagate, constraint};
use super::support::equal::{are_disjoint, cite_disjoint, make_equal};
use super::support::field::{Number, OnAny, Var, View};
use super::support::inequality::Inequalities;
use super::support::needs::{Facts, Needs};
use crate::state::{Outcome, Past, Shape, Status, Store};

constraint! {
    /// `x == y + c`, arc consistent.
    Equality { x: Var<OnAny>, y: Var<OnAny>, c: Number }
}

impl<S: Shape> Propagate<S> for Equality<View<'_, S>> {
    #[inline(always)]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Equality { x, y, c } = self;
        make_equal(store, x, y, c)?;
        // Where only one of the two keeps holes, its new bounds may be news to the other.
        Ok(if store.as_word(x).is_some() && store.as_word(y).is_some() { Status::Fixpoint } else { Status::Unsettled })
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let Equality { x, y, c } = self;
        are_disjoint(past, x, y, c) && cite_disjoint(past, x, y, c)
    }

    fn linearize(self, _: &Store<'_, S>, to: &mut Inequalities<'_, S>) {
        to.same(self.x, self.y, self.c);
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}
