//! Bounds consistency for sums of different variables.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{Number, Numbers, OnBounds, Vars, View};
use super::support::inequality::Inequalities;
use super::support::needs::{Facts, Needs};
use crate::base::{Int, shared};
use crate::state::{Failure, Outcome, Past, Shape, Status, Store, unrolled};

constraint! {
    /// The sum of each variable times its coefficient is at most `limit`.
    LinearLe { vars: Vars<OnBounds>, limit: Number, coefficients: Numbers }
}

impl<S: Shape> Propagate<S> for LinearLe<View<'_, S>> {
    #[inline(always)]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        linear(store, self.vars, self.limit, self.coefficients, false)
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        cite_excess(past, self.vars.iter().copied().zip(self.coefficients.iter().copied()), self.limit)
    }

    fn linearize(self, _: &Store<'_, S>, to: &mut Inequalities<'_, S>) {
        to.at_most(self.vars, self.coefficients, self.limit);
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(magnitude::<S>(facts, self.vars, self.limit, self.coefficients))
    }
}

constraint! {
    /// The sum of each variable times its coefficient is `total`.
    LinearEq { vars: Vars<OnBounds>, total: Number, coefficients: Numbers }
}

impl<S: Shape> Propagate<S> for LinearEq<View<'_, S>> {
    #[inline(always)]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        linear(store, self.vars, self.total, self.coefficients, true)
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        cite_imbalance(past, self.vars.iter().copied().zip(self.coefficients.iter().copied()), self.total)
    }

    fn linearize(self, _: &Store<'_, S>, to: &mut Inequalities<'_, S>) {
        to.equal(self.vars, self.coefficients, self.total);
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(magnitude::<S>(facts, self.vars, self.total, self.coefficients))
    }
}

fn magnitude<S: Shape>(facts: &Facts<'_>, vars: &[S::Id], constant: S::Int, coefficients: &[S::Int]) -> i128 {
    let terms = vars.iter().zip(coefficients).map(|(&var, k)| facts.magnitude(var).saturating_mul(k.to_i128().abs()));
    terms.fold(constant.to_i128().abs(), i128::saturating_add)
}

shared!(
    pub(super) fn linear<S: Shape>(
        store: &mut Store<'_, S>,
        vars: &[S::Id],
        limit: S::Int,
        coefficients: &[S::Int],
        is_equal: bool,
    ) -> Outcome {
        // How far the sum may rise above its least value, and fall below its greatest.
        let (mut rise, mut fall, mut widest) = (limit, -limit, S::Int::ZERO);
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
            return Status::Fixpoint.or_entailed(fall <= Int::ZERO);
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
);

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

/// Cites that a sum of variables times coefficients is above `limit`, if that is so. What it is above by is spent on leaving
/// terms out, and the rest on weakening the last.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn cite_excess<S: Shape>(
    past: &mut Past<'_, '_, S>,
    terms: impl Iterator<Item = (S::Id, S::Int)> + Clone,
    limit: S::Int,
) -> bool {
    let bound = |[min, max]: [S::Int; 2], coefficient| if coefficient > Int::ZERO { min } else { max };
    let mut slack = terms.clone().fold(-limit - Int::ONE, |sum, (var, k)| sum + k * bound(past.bounds(var), k));
    if slack < Int::ZERO {
        return false;
    }
    let cite = |past: &mut Past<'_, '_, S>, (var, coefficient, bound): (S::Id, S::Int, S::Int), by| {
        if coefficient > Int::ZERO { past.cite_min(var, bound - by) } else { past.cite_max(var, bound + by) }
    };
    let mut last = None;
    for (var, coefficient) in terms {
        let present = bound(past.bounds(var), coefficient);
        let rise = coefficient * (present - bound(past.root_bounds(var), coefficient));
        if past.is_assumed(var) {
            cite(past, (var, coefficient, present), Int::ZERO);
        } else if rise <= slack {
            slack -= rise;
        } else if let Some(term) = last.replace((var, coefficient, present)) {
            cite(past, term, Int::ZERO);
        }
    }
    last.into_iter().for_each(|term| cite(past, term, slack.quotient(term.1.abs())));
    true
}

/// Cites that such a sum is above `total` or below it.
#[inline(always)]
pub fn cite_imbalance<S: Shape>(
    past: &mut Past<'_, '_, S>,
    terms: impl Iterator<Item = (S::Id, S::Int)> + Clone,
    total: S::Int,
) -> bool {
    let signed = |sign: S::Int| terms.clone().map(move |(var, coefficient)| (var, sign * coefficient));
    [S::Int::ONE, -S::Int::ONE].into_iter().any(|sign| cite_excess(past, signed(sign), sign * total))
}

constraint! {
    /// Redundant beside a [`LinearEq`]. Bounds do not see that `5 * x + 10 * y + z` is never 987,655 if `z` is from 1 to 4, and
    /// would try every value to find out. The first few terms add up to a multiple of their common factor, so the others must
    /// be able to leave one.
    Divisible { vars: Vars<OnBounds>, total: Number, coefficients: Numbers }
}

impl<S: Shape> Propagate<S> for Divisible<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Divisible { vars, total, coefficients } = self;
        let terms = vars.iter().zip(coefficients).map(|(&var, &coefficient)| {
            let [a, b] = store.bounds(var).map(|bound| bound * coefficient);
            (a.min(b), a.max(b), coefficient.abs())
        });
        let (mut low, mut high) = terms.clone().fold((total, total), |(low, high), term| (low - term.1, high - term.0));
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

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(magnitude::<S>(facts, self.vars, self.total, self.coefficients))
    }
}
