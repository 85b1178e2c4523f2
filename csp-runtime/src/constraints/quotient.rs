//! Division whose remainder nobody asks for, on its bounds.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{OnBounds, Var, View};
use super::support::inequality::Inequalities;
use super::support::needs::{Facts, Needs};
use crate::base::Int;
use crate::state::{Outcome, Shape, Status, Store};

constraint! {
    /// `x / y == z`, where `x` and `z` are not negative and `y` is positive.
    Quotient { x: Var<OnBounds>, y: Var<OnBounds>, z: Var<OnBounds> }
}

impl<S: Shape> Propagate<S> for Quotient<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let (Quotient { x, y, z }, one) = (self, S::Int::ONE);
        let ([x_min, x_max], [y_min, y_max]) = (store.bounds(x), store.bounds(y));
        let [least, most] = [x_min.quotient(y_max), x_max.quotient(y_min)];
        store.restrict(z, [least, most])?;
        let [z_min, z_max] = store.bounds(z);
        if [z_min, z_max] == [least, most] {
            return Status::Fixpoint.or_entailed(least == most);
        }
        let greatest = if z_min > Int::ZERO { x_max.quotient(z_min) } else { y_max };
        store.restrict(y, [x_min.quotient(z_max + one) + one, greatest])?;
        let [y_min, y_max] = store.bounds(y);
        store.restrict(x, [z_min * y_min, (z_max + one) * y_max - one])?;
        Ok(Status::Unsettled)
    }

    fn linearize(self, store: &Store<'_, S>, to: &mut Inequalities<'_, S>) {
        let (Quotient { x, y, z }, one) = (self, S::Int::ONE);
        let ([y_min, y_max], [z_min, z_max]) = (store.bounds(y), store.bounds(z));
        // McCormick's envelope, of `z * y <= x` and of `x < (z + 1) * y`.
        for (u, v) in [(y_min, z_min), (y_max, z_max)] {
            to.at_most(&[x, y, z], &[-one, v, u], u * v);
        }
        for (u, v) in [(y_min, z_max), (y_max, z_min)] {
            to.at_most(&[x, y, z], &[one, -v - one, -u], -u * v - one);
        }
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs((facts.magnitude(self.z) + 1).saturating_mul(facts.magnitude(self.y)))
    }
}
