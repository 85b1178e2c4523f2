//! The absolute value, on its bounds.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{OnBounds, Var, View};
use super::support::needs::{Facts, Needs};
use crate::base::Int;
use crate::state::{Outcome, Shape, Status, Store};

constraint! {
    /// `x.abs() == z`
    Abs { x: Var<OnBounds>, z: Var<OnBounds> }
}

impl<S: Shape> Propagate<S> for Abs<View<'_, S>> {
    #[inline(always)]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Abs { x, z } = self;
        let [min, max] = store.bounds(x);
        store.restrict(z, [min.max(-max).max(Int::ZERO), max.max(-min)])?;
        let [least, most] = store.bounds(z);
        store.restrict(x, [if min > -least { least } else { -most }, if max < least { -least } else { most }])?;
        Ok(Status::Unsettled)
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}
