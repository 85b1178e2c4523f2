//! Bounds consistency for sums of different variables.

use super::{Outcome, Status, entailed_if, malformed};
use crate::shape::{Int, Shape};
use crate::state::{Failure, Store};
use crate::unroll::unrolled;

#[inline(always)]
pub fn at_most<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    linear(store, vars, numbers, false)
}

#[inline(always)]
pub fn equal<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    linear(store, vars, numbers, true)
}

#[cfg_attr(not(target_os = "none"), inline(always))]
#[cfg_attr(target_os = "none", inline(never))]
fn linear<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int], is_equal: bool) -> Outcome {
    let [limit, coefficients @ ..] = numbers else { return malformed(store) };
    // How far the sum may rise above its least value, and fall below its greatest.
    let (mut rise, mut fall, mut widest) = (*limit, -*limit, S::Int::ZERO);
    unrolled!(32, for _i, var in vars, coefficient in coefficients => {
        let [min, max] = store.bounds(var);
        let (a, b) = (min * coefficient, max * coefficient);
        let (least, most) = if coefficient > Int::ZERO { (a, b) } else { (b, a) };
        (rise, fall, widest) = (rise - least, fall + most, widest.max(most - least));
    })?;
    let slack = if is_equal { rise.min(fall) } else { rise };
    if slack < Int::ZERO {
        return Err(Failure);
    } else if widest <= slack {
        return entailed_if(fall <= Int::ZERO, Status::Fixpoint);
    }
    let mut is_exact = true;
    unrolled!(32, for _i, var in vars, coefficient in coefficients => {
        let ([min, max], size) = (store.bounds(var), coefficient.abs());
        let width = (max - min) * size;
        if width > slack {
            let fall = if is_equal { fall } else { width };
            is_exact &= narrow(store, var, size, if coefficient > Int::ZERO { [fall, rise] } else { [rise, fall] })? || !is_equal;
        }
    })?;
    Ok(if is_exact { Status::Fixpoint } else { Status::Unsettled })
}

/// Bounds do not see that `5 * x + 10 * y + z` is never 987,655 if `z` is from 1 to 4, and would try every value to find
/// out. The first few terms add up to a multiple of their common factor, so the others must be able to leave one.
pub fn divisible<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let [total, coefficients @ ..] = numbers else { return malformed(store) };
    let terms = vars.iter().zip(coefficients).map(|(&var, &coefficient)| {
        let [a, b] = store.bounds(var).map(|bound| bound * coefficient);
        (a.min(b), a.max(b), coefficient.abs())
    });
    let (mut low, mut high) = terms.clone().fold((*total, *total), |(low, high), term| (low - term.1, high - term.0));
    let mut factor = S::Int::ZERO;
    for (least, most, mut other) in terms.filter(|term| term.0 < term.1) {
        while other != Int::ZERO {
            (factor, other) = (other, factor - factor.quotient(other) * other);
        }
        (low, high) = (low + most, high + least);
        if factor == Int::ONE {
            break;
        } else if low.ceil_div(factor) > high.floor_div(factor) {
            return Err(Failure);
        }
    }
    Ok(Status::Fixpoint)
}

/// Lets `size * var` fall at most `down` below its greatest value, and rise at most `up` above its least. False if
/// rounding, or a hole at a new bound, takes more off the sum than that.
#[inline(never)]
fn narrow<S: Shape>(
    store: &mut Store<'_, S>,
    var: S::Id,
    size: S::Int,
    [down, up]: [S::Int; 2],
) -> Result<bool, Failure> {
    let [min, max] = store.bounds(var);
    let steps = |room: S::Int| {
        if room < size {
            Int::ZERO
        } else if room < (max - min) * size {
            room.quotient(size)
        } else {
            max - min
        }
    };
    let (min, max) = (max - steps(down), min + steps(up));
    store.restrict(var, [min, max])?;
    Ok(size == Int::ONE && store.min(var) == min && store.max(var) == max)
}
