//! The absolute value, on its bounds.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{OnBounds, Var, View};
use super::support::inequality::Inequalities;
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

    fn linearize(self, store: &Store<'_, S>, to: &mut Inequalities<'_, S>) {
        let Abs { x, z } = self;
        let ([min, max], one) = (store.bounds(x), S::Int::ONE);
        if min >= Int::ZERO || max <= Int::ZERO {
            return to.equal(&[x, z], &[if min >= Int::ZERO { one } else { -one }, -one], Int::ZERO);
        }
        for sign in [one, -one] {
            to.at_most(&[x, z], &[sign, -one], Int::ZERO);
        }
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}
