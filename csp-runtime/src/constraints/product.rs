//! Products, on their bounds. Quotients and remainders are compiled to these.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{OnBounds, Var, View};
use super::support::needs::{Facts, Needs};
use super::support::side::Side;
use crate::base::Int;
use crate::state::{Failure, Outcome, Shape, Status, Store};

/// How many candidates one run tries as divisors of a fixed product, at each end of a factor.
const DIVISOR_TRIALS: u32 = 8;
/// The widest factor in which divisors are looked for.
const DIVISOR_SPAN: u32 = 4096;
/// With a fixed factor, the product is rounded to its multiples only while the other has no more values than this.
const ROUNDING_SPAN: u32 = 1 << 16;

constraint! {
    /// `x * y == z`
    Product { x: Var<OnBounds>, y: Var<OnBounds>, z: Var<OnBounds> }
}

impl<S: Shape> Propagate<S> for Product<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Product { x, y, z } = self;
        let ([a, b], [c, d]) = (store.bounds(x), store.bounds(y));
        let (p, q, r, s) = (a * c, a * d, b * c, b * d);
        // Rounding gains next to nothing of a wide product, and the roundings of several moduli chase each other for long.
        let is_coarse = (a == b || c == d) && (b - a) + (d - c) > Int::from_u32(ROUNDING_SPAN);
        let fixed = if a == b { a } else { c };
        let slack = if is_coarse { fixed.abs().max(Int::ONE) - Int::ONE } else { Int::ZERO };
        store.restrict(z, [p.min(q).min(r.min(s)) - slack, p.max(q).max(r.max(s)) + slack])?;
        for (factor, other) in [(x, y), (y, x)] {
            divide(store, factor, other, z)?;
            keep_divisors(store, factor, z)?;
        }
        Ok(Status::Unsettled)
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.magnitude(self.x).saturating_mul(facts.magnitude(self.y)))
    }
}

/// Narrows `factor` to the quotients of `product` by the positive and by the negative values of `other`.
#[inline(never)]
fn divide<S: Shape>(store: &mut Store<'_, S>, factor: S::Id, other: S::Id, product: S::Id) -> Result<(), Failure> {
    if [product, other].iter().all(|&var| store.contains(var, Int::ZERO)) {
        return Ok(());
    }
    let mut hull: Option<[S::Int; 2]> = None;
    for side in Side::BOTH {
        let ([least, most], [low, high]) =
            (side.bounds(store, other, Int::ZERO), side.bounds(store, product, Int::ZERO));
        let least = least.max(Int::ONE);
        if least <= most {
            let min = low.ceil_div(if low >= Int::ZERO { most } else { least });
            let max = high.floor_div(if high >= Int::ZERO { least } else { most });
            if min <= max {
                hull = Some(hull.map_or([min, max], |[a, b]| [a.min(min), b.max(max)]));
            }
        }
    }
    store.restrict(factor, hull.ok_or(Failure)?)
}

/// Moves the bounds of `factor` towards divisors of `product`, once that is fixed.
#[inline(never)]
fn keep_divisors<S: Shape>(store: &mut Store<'_, S>, factor: S::Id, product: S::Id) -> Result<(), Failure> {
    let ([low, high], [min, max]) = (store.bounds(product), store.bounds(factor));
    if low != high || low == Int::ZERO || max - min > Int::from_u32(DIVISOR_SPAN) {
        return Ok(());
    }
    for side in Side::BOTH {
        for _ in 0..DIVISOR_TRIALS {
            let [bound, _] = side.bounds(store, factor, Int::ZERO);
            if bound != Int::ZERO && low.abs().quotient(bound.abs()) * bound.abs() == low.abs() {
                break;
            }
            side.raise(store, factor, Int::ZERO, bound + Int::ONE)?;
        }
    }
    Ok(())
}

constraint! {
    /// `x * x == z`, where `x` is not negative.
    Square { x: Var<OnBounds>, z: Var<OnBounds> }
}

impl<S: Shape> Propagate<S> for Square<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Square { x, z } = self;
        store.restrict(z, store.bounds(x).map(|bound| bound * bound))?;
        let [min, max] = store.bounds(z);
        let root = min.square_root();
        store.restrict(x, [if root * root < min { root + Int::ONE } else { root }, max.square_root()])?;
        Ok(Status::Unsettled)
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.magnitude(self.x).saturating_pow(2))
    }
}
