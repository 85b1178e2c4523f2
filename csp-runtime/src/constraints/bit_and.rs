//! `&` on wide numbers, by the leading bits that their bounds share.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{OnBounds, Var, View};
use super::support::needs::{Facts, Needs};
use crate::base::Int;
use crate::state::{Failure, Outcome, Shape, Status, Store};

constraint! {
    /// `x & y == z`, where none is negative.
    BitAnd { x: Var<OnBounds>, y: Var<OnBounds>, z: Var<OnBounds> }
}

impl<S: Shape> Propagate<S> for BitAnd<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let BitAnd { x, y, z } = self;
        let [a, b] = [x, y].map(|var| Bits::of(store, var));
        store.set_max(z, store.max(x).min(store.max(y)))?;
        Bits { ones: a.ones & b.ones, zeros: a.zeros | b.zeros }.enforce(store, z)?;
        let result = Bits::of(store, z);
        for (var, other) in [(x, b), (y, a)] {
            Bits { ones: result.ones, zeros: result.zeros & other.ones }.enforce(store, var)?;
        }
        Ok(Status::Unsettled)
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}

/// The bits of a number that are known to be set, and to be clear.
#[derive(Clone, Copy)]
struct Bits {
    ones: u64,
    zeros: u64,
}

/// Every bit up to the highest that is set.
#[inline(never)]
fn up_to_highest(bits: u64) -> u64 {
    [1, 2, 4, 8, 16, 32].iter().fold(bits, |bits, shift| bits | bits >> shift)
}

#[inline(always)]
fn unsigned_bounds<S: Shape>(store: &Store<'_, S>, var: S::Id) -> [u64; 2] {
    store.bounds(var).map(|bound| bound.to_i64().cast_unsigned())
}

impl Bits {
    #[inline]
    fn of<S: Shape>(store: &Store<'_, S>, var: S::Id) -> Self {
        let [min, max] = unsigned_bounds(store, var);
        let known = !up_to_highest(min ^ max);
        Bits { ones: min & known, zeros: !min & known }
    }

    /// The least number with these bits that is at least `from`.
    #[inline(never)]
    fn next(self, from: u64) -> Option<u64> {
        let Bits { ones, zeros } = self;
        let wrong = up_to_highest(ones & !from | zeros & from);
        if wrong == 0 {
            return Some(from);
        }
        // A clear bit has to be set, at the highest wrong one or above, and below it only what must be.
        let settable = !from & !zeros & !(wrong >> 1);
        let carry = settable & settable.wrapping_neg();
        Some(from & !carry.checked_sub(1)? | carry | ones)
    }

    /// Moves the bounds of a variable to numbers with these bits.
    #[inline(never)]
    fn enforce<S: Shape>(self, store: &mut Store<'_, S>, var: S::Id) -> Result<(), Failure> {
        let (Bits { ones, zeros }, [min, max]) = (self, unsigned_bounds(store, var));
        match (self.next(min), Bits { ones: zeros, zeros: ones }.next(!max)) {
            (Some(least), Some(flipped)) if ones & zeros == 0 && least <= !flipped => {
                store.restrict(var, [least, !flipped].map(|bound| Int::from_i64(bound.cast_signed())))
            }
            _ => Err(Failure),
        }
    }
}
