//! Products, on their bounds. Remainders and most quotients are compiled to these.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{OnBounds, Var, View};
use super::support::inequality::Inequalities;
use super::support::needs::{Facts, Needs};
use super::support::side::Side;
use crate::base::{Divide, Int, SAVES_FLASH};
use crate::state::{Failure, Outcome, Shape, Status, Store};

/// How many values one run tries at the ends of the factors, in search of one that has a multiple in the product.
const DIVISOR_TRIALS: u32 = 48;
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
        if a == b && c == d {
            return Ok(Status::Entailed);
        }
        // The common case: each end of a positive factor meets a wide product, with some value of the other.
        let [low, high] = store.bounds(z);
        let is_supported = a.min(c) > Int::ZERO && q.min(r) >= low && q.max(r) <= high && high - low >= b.max(d);
        if SAVES_FLASH || !is_supported {
            let mut trials = DIVISOR_TRIALS;
            for (factor, other) in [(x, y), (y, x)] {
                divide(store, factor, other, z)?;
                keep_divisors(store, factor, z, &mut trials)?;
            }
        }
        let is_settled = store.bounds(x) == [a, b] && store.bounds(y) == [c, d];
        Ok(if is_settled { Status::Fixpoint } else { Status::Unsettled })
    }

    fn linearize(self, store: &Store<'_, S>, to: &mut Inequalities<'_, S>) {
        let (Product { x, y, z }, one) = (self, S::Int::ONE);
        let ([a, b], [c, d]) = (store.bounds(x), store.bounds(y));
        if a == b || c == d {
            let (open, factor) = if a == b { (y, a) } else { (x, c) };
            return to.equal(&[open, z], &[factor, -one], Int::ZERO);
        }
        // McCormick's envelope: at each corner of the bounds, the sign of `(x - u) * (y - v)` is known.
        for (u, v, sign) in [(a, c, one), (b, d, one), (a, d, -one), (b, c, -one)] {
            to.at_most(&[x, y, z], &[sign * v, sign * u, -sign], sign * u * v);
        }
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
    let (mut hull, [first, last]): (Option<[S::Int; 2]>, _) = (None, store.bounds(factor));
    for side in Side::BOTH {
        let ([least, most], [low, high]) =
            (side.bounds(store, other, Int::ZERO), side.bounds(store, product, Int::ZERO));
        let least = least.max(Int::ONE);
        if least <= most {
            let for_low = if low >= Int::ZERO { most } else { least };
            let for_high = if high >= Int::ZERO { least } else { most };
            // A multiplication mostly shows that a bound holds, and spares the division.
            let min = if first * for_low >= low { first } else { low.ceil_div(for_low) };
            let max = if last * for_high <= high { last } else { high.floor_div(for_high) };
            if min <= max {
                hull = Some(hull.map_or([min, max], |[a, b]| [a.min(min), b.max(max)]));
            }
        }
    }
    store.restrict(factor, hull.ok_or(Failure)?)
}

/// Moves the bounds of `factor` towards values that have a multiple in `product`, where that fits 32 bits and division is quick.
#[inline(never)]
fn keep_divisors<S: Shape>(
    store: &mut Store<'_, S>,
    factor: S::Id,
    product: S::Id,
    trials: &mut u32,
) -> Result<(), Failure> {
    let [low, high] = store.bounds(product);
    let (most, gap) = (high.max(-low), high - low);
    for side in Side::BOTH {
        let [first, last] = side.bounds(store, factor, Int::ZERO);
        if gap < first.abs() && first.abs() <= most && most.half() <= Int::from_u32(u32::MAX / 2) {
            let (most, gap, mut size) = (most.to_u32(), gap.to_u32(), first.abs().to_u32());
            let (room, mut skipped) = ((last - first).min(Int::from_u32(*trials)).to_u32(), 0);
            let step = if first > Int::ZERO { 1 } else { -1 };
            while skipped < room && size > gap {
                let other = most.divide(size);
                // Above the root, the other factor takes larger steps.
                if other < size || most - other * size <= gap {
                    break;
                }
                (size, skipped) = (size.wrapping_add_signed(step), skipped + 1);
            }
            *trials -= skipped;
            if skipped > 0 {
                side.raise(store, factor, Int::ZERO, first + Int::from_u32(skipped))?;
            }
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

    fn linearize(self, store: &Store<'_, S>, to: &mut Inequalities<'_, S>) {
        let Square { x, z } = self;
        let ([a, b], one) = (store.bounds(x), S::Int::ONE);
        // The chords through two neighbouring values lie below the parabola, and that through the bounds above it.
        for (u, v, sign) in [(a, a + one, one), (b - one, b, one), (a, b, -one)] {
            to.at_most(&[x, z], &[sign * (u + v), -sign], sign * u * v);
        }
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.magnitude(self.x).saturating_pow(2))
    }
}
