//! `min` and `max`, on their bounds.

use super::precedence::cite_above;
use super::support::constraint::{Propagate, constraint};
use super::support::field::{Boolean, OnBounds, Var, Vars, View};
use super::support::inequality::Inequalities;
use super::support::needs::{Facts, Needs};
use super::support::side::Side;
use crate::base::Int;
use crate::state::{Outcome, Past, Shape, Status, Store};

constraint! {
    /// `z` is the greatest of the items, or the least.
    Extreme { z: Var<OnBounds>, items: Vars<OnBounds>, is_max: Boolean }
}

impl<S: Shape> Propagate<S> for Extreme<View<'_, S>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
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

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let Extreme { z, items, is_max } = self;
        let exceeds = |past: &mut Past<'_, '_, S>, a, b| {
            if is_max { cite_above(past, a, b, Int::ZERO) } else { cite_above(past, b, a, Int::ZERO) }
        };
        let [min, max] = past.bounds(z);
        let falls_short = |&item: &S::Id| if is_max { past.max(item) < min } else { past.min(item) > max };
        if !items.iter().all(falls_short) {
            return items.iter().any(|&item| exceeds(past, item, z));
        }
        for &item in items {
            if is_max { past.cite_max(item, min - Int::ONE) } else { past.cite_min(item, max + Int::ONE) }
        }
        if is_max {
            past.cite_min(z, min)
        } else {
            past.cite_max(z, max)
        }
        true
    }

    fn linearize(self, store: &Store<'_, S>, to: &mut Inequalities<'_, S>) {
        let Extreme { z, items, is_max } = self;
        let reaches =
            |&&item: &&S::Id| if is_max { store.max(item) >= store.min(z) } else { store.min(item) <= store.max(z) };
        let mut candidates = items.iter().filter(reaches);
        if let (Some(&only), None) = (candidates.next(), candidates.next()) {
            return to.same(z, only, Int::ZERO);
        }
        for &item in items.iter().filter(reaches) {
            if is_max { to.precedes(item, z, Int::ZERO) } else { to.precedes(z, item, Int::ZERO) }
        }
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}
