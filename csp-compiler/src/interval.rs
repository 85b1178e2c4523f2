//! Interval arithmetic, wide enough that no operation on two `i64` ranges overflows.

use core::ops::{Add, Div, Mul, Neg, Rem};

/// The integers from `min` to `max`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Interval {
    pub min: i128,
    pub max: i128,
}

impl Interval {
    pub const BOOLEAN: Self = Self::new(0, 1);
    pub const I64: Self = Self::new(i64::MIN as i128, i64::MAX as i128);
    /// Far beyond any value of a model, yet safe to add to one.
    pub const ALL: Self = Self::new(-(1 << 120), 1 << 120);

    pub const fn new(min: i128, max: i128) -> Self {
        Interval { min, max }
    }

    pub const fn point(value: i128) -> Self {
        Self::new(value, value)
    }

    pub const fn is_empty(self) -> bool {
        self.min > self.max
    }

    pub const fn is_point(self) -> bool {
        self.min == self.max
    }

    pub const fn contains(self, value: i128) -> bool {
        self.min <= value && value <= self.max
    }

    /// How many integers it holds.
    pub const fn span(self) -> i128 {
        self.max - self.min + 1
    }

    pub fn magnitude(self) -> i128 {
        self.min.abs().max(self.max.abs())
    }

    pub fn hull(self, other: Self) -> Self {
        Self::new(self.min.min(other.min), self.max.max(other.max))
    }

    pub fn intersect(self, other: Self) -> Self {
        Self::new(self.min.max(other.min), self.max.min(other.max))
    }

    pub fn abs(self) -> Self {
        Self::new(self.min.max(-self.max).max(0), self.magnitude())
    }

    pub fn square(self) -> Self {
        self.abs() * self.abs()
    }

    fn corners(self, other: Self, op: fn(i128, i128) -> i128) -> Self {
        let (a, b) = (op(self.min, other.min), op(self.min, other.max));
        let (c, d) = (op(self.max, other.min), op(self.max, other.max));
        Self::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }
}

impl Add for Interval {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.min + other.min, self.max + other.max)
    }
}

impl Neg for Interval {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.max, -self.min)
    }
}

impl Mul for Interval {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        self.corners(other, |a, b| a * b)
    }
}

/// As in the expression graph, a divisor of zero counts as one.
impl Div for Interval {
    type Output = Self;
    fn div(self, divisor: Self) -> Self {
        let by = |min, max| self.corners(Self::new(min, max), |a, b| a / b);
        if divisor.max < 0 {
            return by(divisor.min, divisor.max);
        }
        let positive = by(divisor.min.max(1), divisor.max.max(1));
        if divisor.min < 0 { positive.hull(by(divisor.min, -1)) } else { positive }
    }
}

impl Rem for Interval {
    type Output = Self;
    fn rem(self, divisor: Self) -> Self {
        let largest = divisor.magnitude().max(1) - 1;
        if self.is_point() && divisor.is_point() {
            Self::point(self.min % (largest + 1))
        } else {
            Self::new(self.min.clamp(-largest, 0), self.max.clamp(0, largest))
        }
    }
}
