//! `&`, `|` and `^` on integers.

use alloc::vec::Vec;

use super::{Expr, Problem};
use crate::error::Result;
use crate::flat::WIDE;

impl Problem {
    pub fn bit_and(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        let ((a_min, a_max), (b_min, b_max)) = (self.bounds(a), self.bounds(b));
        if i128::from(a_max.max(b_max)) <= WIDE {
            return self.bitwise(a, b, Problem::mul);
        }
        for (value, mask) in [(a, b), (b, a)] {
            if let Some(constant) = self.as_constant(mask) {
                let Some(masked) = self.with_mask(value, constant) else { return self.bitwise(a, b, Problem::mul) };
                return self.partial(masked.value, &[a, b]);
            }
        }
        let bits = self.bitwise(a, b, Problem::mul)?;
        if a_min < 0 || b_min < 0 {
            return Ok(bits);
        }
        // A sum would melt into those around it, and lowering has to find this node again.
        let whole = self.max(&[bits, Expr::ZERO])?;
        self.masked.insert(whole.value, [a.value, b.value]);
        Ok(whole)
    }

    pub fn bit_or(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        self.bitwise(a, b, |problem, a, b| problem.max(&[a, b]))
    }

    pub fn bit_xor(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        self.bitwise(a, b, Problem::abs_diff)
    }

    /// A mask that keeps the lowest bits takes a remainder, and one that clears them takes it off. `None` for other masks.
    fn with_mask(&mut self, value: Expr, mask: i64) -> Option<Expr> {
        let (min, max) = self.bounds(value);
        // Rounding a negative number down could take its bounds out of the type that the user casts it to.
        let used = if min < 0 { 0 } else { i64::MAX >> (max.leading_zeros() - 1) };
        let is_low = |bits: i64| (1..1 << 62).contains(&bits) && bits & (bits + 1) == 0;
        let (low, is_kept) = [(mask, true), (!mask & used, false)].into_iter().find(|&(bits, _)| is_low(bits))?;
        let modulus = self.constant(low + 1);
        if is_kept {
            return self.rem_euclid(value, modulus).ok();
        }
        self.div_euclid(value, modulus).and_then(|quotient| self.mul(quotient, modulus)).ok()
    }

    /// Works on two's complement, one bit at a time; the highest is the sign.
    fn bitwise(&mut self, a: Expr, b: Expr, gate: fn(&mut Problem, Expr, Expr) -> Result<Expr>) -> Result<Expr> {
        let ((a_min, a_max), (b_min, b_max)) = (self.bounds(a), self.bounds(b));
        let magnitude =
            [a_min, a_max, b_min, b_max].into_iter().fold(0, |all, end| all | if end < 0 { !end } else { end });
        let (width, two, mut terms) = (i64::BITS - magnitude.leading_zeros(), self.constant(2), Vec::new());
        for position in 0..width.max(1) + u32::from(a_min < 0 || b_min < 0) {
            // Bit 63 can only be the sign, for which `i64::MIN` serves as well as 2⁶³.
            let power = 1_i64 << position;
            let weight = self.constant(power);
            let mut bit = |of| self.div_euclid(of, weight).and_then(|shifted| self.rem_euclid(shifted, two));
            let (a, b) = (bit(a)?, bit(b)?);
            let result = gate(self, a, b)?;
            let weight = if position == width.max(1) { self.constant(power.wrapping_neg()) } else { weight };
            terms.push(self.mul(weight, result)?);
        }
        self.sum(&terms)
    }
}
