//! Rust's methods on integers, written out in the other operations. Each is undefined where Rust would panic, or where its
//! result would depend on the width of a type.

use alloc::vec::Vec;

use super::{Expr, Problem};
use crate::collections::Collect;
use crate::error::Result;
use crate::interval::Interval;

impl Problem {
    pub fn clamp(&mut self, a: Expr, min: Expr, max: Expr) -> Result<Expr> {
        let (raised, is_in_order) = (self.max(&[a, min])?, self.le(min, max)?);
        let clamped = self.min(&[raised, max])?;
        self.provided(clamped, is_in_order)
    }

    pub fn signum(&mut self, a: Expr) -> Result<Expr> {
        let minus_one = self.constant(-1);
        self.clamp(a, minus_one, Expr::ONE)
    }

    pub fn div_ceil(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        let ((a_min, a_max), (b_min, b_max)) = (self.bounds(a), self.bounds(b));
        if a_min >= 0 && b_min >= 0 && a_max.checked_add(b_max).is_some() {
            let minus_one = self.constant(-1);
            let raised = self.sum(&[a, b, minus_one])?;
            return self.div(raised, b);
        }
        // Truncation has rounded down where the remainder has the sign of the divisor.
        let (quotient, remainder) = (self.div(a, b)?, self.rem(a, b)?);
        let above = [self.lt(Expr::ZERO, remainder)?, self.lt(Expr::ZERO, b)?];
        let below = [self.lt(remainder, Expr::ZERO)?, self.lt(b, Expr::ZERO)?];
        let ways = [self.all(&above)?, self.all(&below)?];
        let is_rounded_down = self.any(&ways)?;
        self.add(quotient, is_rounded_down)
    }

    pub fn next_multiple_of(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        self.div_ceil(a, b).and_then(|factor| self.mul(factor, b))
    }

    /// Only zero is a multiple of zero.
    pub fn is_multiple_of(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        let (remainder, zeros) = (self.rem(a, b)?, [self.eq(a, Expr::ZERO)?, self.eq(b, Expr::ZERO)?]);
        let ways = [self.eq(remainder, Expr::ZERO)?, self.all(&zeros)?];
        self.any(&ways)
    }

    pub fn is_power_of_two(&mut self, a: Expr) -> Result<Expr> {
        self.is_among(a, &powers_of_two(self.bounds(a).1))
    }

    pub fn next_power_of_two(&mut self, a: Expr) -> Result<Expr> {
        // One is doubled for each power that lies below `a`.
        let mut terms = Vec::from([Expr::ONE]);
        for power in powers_of_two(self.bounds(a).1) {
            let power = self.constant(power);
            terms.push(self.lt(power, a).and_then(|is_below| self.mul(is_below, power))?);
        }
        let (power, is_natural) = (self.sum(&terms)?, self.le(Expr::ZERO, a)?);
        self.provided(power, is_natural)
    }

    pub fn ilog2(&mut self, a: Expr) -> Result<Expr> {
        let logarithm = self.count_powers(self.bounds(a).1, |problem, power| problem.le(power, a))?;
        self.lt(Expr::ZERO, a).and_then(|is_positive| self.provided(logarithm, is_positive))
    }

    pub fn trailing_zeros(&mut self, a: Expr) -> Result<Expr> {
        let (min, max) = self.bounds(a);
        let zeros =
            self.count_powers(max.max(min.saturating_neg()), |problem, power| problem.is_multiple_of(a, power))?;
        // The one number whose power of two is beyond `i64`.
        let is_least = self.is_among(a, &[i64::MIN])?;
        let (zeros, has_one) = (self.add(zeros, is_least)?, self.ne(a, Expr::ZERO)?);
        self.provided(zeros, has_one)
    }

    pub fn count_ones(&mut self, a: Expr) -> Result<Expr> {
        let (natural, two, mut bits) = (self.at_least_zero(a)?, self.constant(2), Vec::new());
        for power in powers_of_two(self.bounds(a).1) {
            let power = self.constant(power);
            bits.push(self.div(natural, power).and_then(|shifted| self.rem(shifted, two))?);
        }
        let (ones, is_natural) = (self.sum(&bits)?, self.le(Expr::ZERO, a)?);
        self.provided(ones, is_natural)
    }

    /// `base` to a power that need not be constant. Undefined for a negative one.
    pub fn power(&mut self, base: Expr, exponent: Expr) -> Result<Expr> {
        if let Some(exponent) = self.as_constant(exponent).and_then(|exponent| exponent.try_into().ok()) {
            return self.pow(base, exponent);
        }
        let (mut exponent, mut largest) = (exponent, self.bounds(exponent).1.max(0));
        // Any other base overflows before the list of powers gets long.
        if largest > 2 && Interval::new(-1, 1).hull(self.dag[base.value].bounds).span() == 3 {
            let (two, is_large) = (self.constant(2), self.lt(Expr::ZERO, exponent)?);
            let is_even = self.is_multiple_of(exponent, two)?;
            let (alike, small) = (self.add(is_even, Expr::ONE)?, self.min(&[exponent, Expr::ZERO])?);
            (exponent, largest) = (self.if_else(is_large, alike, small)?, 2);
        }
        let powers = (0..=largest.min(64) as u32).map(|exponent| self.pow(base, exponent));
        powers.collect_ok().and_then(|powers| self.element(exponent, &powers))
    }

    fn at_least_zero(&mut self, a: Expr) -> Result<Expr> {
        if self.bounds(a).0 >= 0 { Ok(a) } else { self.max(&[a, Expr::ZERO]) }
    }

    /// How many powers of two, from 2 up to `limit`, pass a test.
    fn count_powers(&mut self, limit: i64, test: impl Fn(&mut Self, Expr) -> Result<Expr>) -> Result<Expr> {
        let mut verdicts = Vec::new();
        for power in powers_of_two(limit).into_iter().skip(1) {
            let power = self.constant(power);
            verdicts.push(test(self, power)?);
        }
        self.sum(&verdicts)
    }
}

fn powers_of_two(limit: i64) -> Vec<i64> {
    (0..i64::BITS - 1).map(|exponent| 1 << exponent).take_while(|&power| power <= limit).collect_vec()
}
