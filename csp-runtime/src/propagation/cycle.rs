//! Finding a cycle of differences that no values satisfy, such as `x < y`, `y < z`, `z < x`.
//!
//! The walk goes from a creeping bound to the bound that pushes it, and on from there, and adds up the gaps between them. If it
//! comes back with a positive sum, a variable must exceed itself. Brent's method sees the return with no list of the way, so the
//! cycle may have any length. Propagation alone would fail too in the end, so this only saves time.

use super::linearize::{cheapest, linearize, watchers};
use super::workings::{Finding, PLACE, stored};
use crate::base::{Id, Int};
use crate::constraints::Inequality;
use crate::state::{Bound, Shape, Store};

/// That a variable is at least `from` plus `gap`. For upper bounds, all values are negated.
#[derive(Clone, Copy)]
struct Push<S: Shape> {
    from: S::Id,
    gap: S::Int,
    propagator: usize,
}

/// Starts a walk at a variable.
#[inline(always)]
pub fn begin<S: Shape>(place: &mut [S::Int; PLACE], start: S::Id) {
    let [var, previous, last_gap, anchor, sum, steps, ..] = place;
    let start = stored(start.index());
    [*var, *previous, *anchor, *last_gap, *sum, *steps] = [start, start, start, Int::ZERO, Int::ZERO, Int::ONE];
}

/// Goes on with it, at one unit for each variable. `None` if the budget ends first.
#[inline(never)]
pub fn trace<S: Shape>(store: &Store<'_, S>, place: &mut [S::Int; PLACE], budget: &mut u32) -> Option<Finding<S>> {
    let [var, previous, last_gap, anchor, sum, steps, ..] = place;
    let is_upper = Bound::<S::Id>::last_moved(store.flags).is_some_and(|bound| bound.is_upper);
    let sign = if is_upper { -S::Int::ONE } else { Int::ONE };
    loop {
        *budget = budget.checked_sub(1)?;
        // The way back along an equation leads nowhere.
        let is_return = |push: Push<S>| push.from.index() == previous.index() && push.gap + *last_gap == Int::ZERO;
        let push = strongest_push(store, Id::new(var.index()), sign, is_return);
        let Some((push, total)) = push.and_then(|push| Some((push, sum.plus_product(push.gap, Int::ONE)?))) else {
            return Some(Finding::Nothing);
        };
        (*previous, *var, *last_gap, *sum) = (*var, stored(push.from.index()), push.gap, total);
        if *var == *anchor {
            return Some(if total > Int::ZERO { Finding::Conflict(push.propagator) } else { Finding::Nothing });
        }
        *steps += Int::ONE;
        if steps.to_u32() / 4 > (store.words.len() + store.bounds.len()) as u32 {
            return Some(Finding::Nothing);
        } else if steps.to_u32().is_power_of_two() {
            (*anchor, *sum) = (*var, Int::ZERO);
        }
    }
}

/// The difference that holds the bound of `var` where it is, or will move it furthest.
#[cfg_attr(not(debug_assertions), inline(always))]
fn strongest_push<S: Shape>(
    store: &Store<'_, S>,
    var: S::Id,
    sign: S::Int,
    is_excluded: impl Fn(Push<S>) -> bool,
) -> Option<Push<S>> {
    let bound = |var| sign * cheapest(store, var, sign);
    let (mut strongest, mut reach) = (None, bound(var) - Int::ONE);
    for propagator in watchers(store, var) {
        linearize(store, propagator, &mut |inequality| {
            if let Some((from, gap)) = difference(store, inequality, var, sign)
                && bound(from) + gap > reach
                && !is_excluded(Push { from, gap, propagator })
            {
                (strongest, reach) = (Some(Push { from, gap, propagator }), bound(from) + gap);
            }
        })?;
    }
    strongest
}

/// Reads an inequality as a push on `var` from the widest variable that has the opposite coefficient. All other terms are taken
/// at their least.
#[cfg_attr(not(debug_assertions), inline(always))]
fn difference<S: Shape>(
    store: &Store<'_, S>,
    inequality: Inequality<'_, S>,
    var: S::Id,
    sign: S::Int,
) -> Option<(S::Id, S::Int)> {
    let terms = inequality.terms().enumerate();
    let (own, (_, coefficient)) = terms.clone().find(|&(_, (other, _))| other == var)?;
    let factor = inequality.signs().find(|&factor| factor * coefficient * sign < Int::ZERO)?;
    let opposite = terms.clone().filter(|&(_, (other, k))| k == -coefficient && !store.is_fixed(other));
    let (source, (from, _)) = opposite.max_by_key(|&(_, (other, _))| store.max(other) - store.min(other))?;
    let mut excess = -factor * inequality.limit;
    for (_, (other, k)) in terms.filter(|&(position, _)| position != own && position != source) {
        excess = excess.plus_product(factor * k, cheapest(store, other, factor * k))?;
    }
    Some((from, excess.ceil_div(coefficient.abs())))
}
