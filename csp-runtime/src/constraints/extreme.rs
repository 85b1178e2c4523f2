//! `min` and `max`, on their bounds.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{Boolean, OnBounds, Var, Vars, View};
use super::support::needs::{Facts, Needs};
use super::support::side::Side;
use crate::base::Int;
use crate::state::{Outcome, Shape, Status, Store};

constraint! {
    /// `z` is the greatest of the items, or the least.
    Extreme { z: Var<OnBounds>, items: Vars<OnBounds>, is_max: Boolean }
}

impl<S: Shape> Propagate<S> for Extreme<View<'_, S>> {
    #[inline(always)]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Extreme { z, items, is_max } = self;
        let (side, zero) = (if is_max { Side::Forward } else { Side::Mirrored }, S::Int::ZERO);
        let bounds = items.iter().map(|&item| side.bounds(store, item, zero));
        let Some([least, most]) = bounds.reduce(|[a, b], [c, d]| [a.max(c), b.max(d)]) else {
            return store.malformed();
        };
        side.raise(store, z, zero, least)?;
        side.opposite().raise(store, z, zero, -most)?;
        let [min, max] = side.bounds(store, z, zero);
        let (mut candidates, mut candidate) = (0_usize, z);
        for &item in items {
            side.opposite().raise(store, item, zero, -max)?;
            if side.bounds(store, item, zero)[1] >= min {
                (candidates, candidate) = (candidates + 1, item);
            }
        }
        if candidates == 1 {
            side.raise(store, candidate, zero, min)?;
        }
        Ok(Status::Unsettled)
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}
