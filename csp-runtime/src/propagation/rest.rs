//! Resting from work that does not pay.

use crate::base::Int;

/// The most turns that are left out in a row.
const LONGEST: u32 = 255;

/// In one integer, the length of the next rest and what is left of this one.
pub struct Rest<'a, I>(pub &'a mut I);

impl<I: Int> Rest<'_, I> {
    /// Whether to work now. If so, a longer rest follows, unless the work [pays](Self::reward).
    #[inline]
    pub fn is_over(&mut self) -> bool {
        let (length, left) = (self.0.to_u32() >> 8, self.0.to_u32() & LONGEST);
        let next = (length + 1 + length / 2).min(LONGEST);
        *self.0 = I::from_u32(if left > 0 { length << 8 | (left - 1) } else { next << 8 | length });
        left == 0
    }

    #[inline(always)]
    pub fn reward(&mut self) {
        *self.0 = I::ZERO;
    }
}
