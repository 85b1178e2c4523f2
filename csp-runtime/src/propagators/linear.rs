//! Bounds consistency for sums of different variables.

use super::{Outcome, Status, entailed_if, malformed};
use crate::shape::{Int, Shape};
use crate::state::{Failure, Store};

pub fn at_most<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    linear(store, vars, numbers, false)
}

pub fn equal<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    linear(store, vars, numbers, true)
}

#[cfg_attr(not(target_os = "none"), inline(always))]
#[cfg_attr(target_os = "none", inline(never))]
fn linear<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int], is_equal: bool) -> Outcome {
    let [limit, coefficients @ ..] = numbers else { return malformed(store) };
    // How far the sum may rise above its least value, and fall below its greatest.
    let (mut rise, mut fall, mut widest) = (*limit, -*limit, S::Int::ZERO);
    for (&var, &coefficient) in vars.iter().zip(coefficients) {
        let [a, b] = store.bounds(var).map(|bound| bound * coefficient);
        rise -= a.min(b);
        fall += a.max(b);
        widest = widest.max((a - b).abs());
    }
    if rise < Int::ZERO || is_equal && fall < Int::ZERO {
        return Err(Failure);
    }
    let slack = if is_equal { rise.min(fall) } else { rise };
    if widest <= slack {
        return entailed_if(fall <= Int::ZERO, Status::Fixpoint);
    }
    let mut is_exact = true;
    for (&var, &coefficient) in vars.iter().zip(coefficients) {
        let ([min, max], size) = (store.bounds(var), coefficient.abs());
        let width = (max - min) * size;
        if width <= slack {
            continue;
        }
        let fall = if is_equal { fall } else { width };
        let (up, down) = if coefficient > Int::ZERO { (rise, fall) } else { (fall, rise) };
        let wanted = [max - down.min(width).quotient(size), min + up.min(width).quotient(size)];
        store.restrict(var, wanted)?;
        // Rounding, or a hole at the new bound, takes more off the sum than the other terms were told.
        is_exact &= !is_equal
            || size == Int::ONE && matches!(store.bounds(var), [min, max] if min == wanted[0] && max == wanted[1]);
    }
    Ok(if is_exact { Status::Fixpoint } else { Status::Unsettled })
}
