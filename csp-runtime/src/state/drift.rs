//! What is known of the propagation that is under way, in a model whose bounds can creep. It lies at the end of the flags, so
//! backtracking restores it.

use super::shape::Shape;
use super::tables::Sizes;
use crate::base::Id;

/// What propagation is busy with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Activity {
    Revising,
    /// Following a creeping bound back along differences.
    Tracing,
    /// Solving the constraints around that bound together.
    Solving,
    /// The same at the fixpoint.
    Checking,
    /// Revising after that.
    Checked,
    /// It was left before the fixpoint, so propagators are still due.
    Left,
}

#[derive(Clone, Copy)]
pub struct Drift {
    pub activity: Activity,
    /// How often it has been found to creep; at most 31.
    pub alarms: u32,
    /// The revisions since the last time; below 2²⁴.
    pub spent: u32,
}

impl Drift {
    pub const NONE: Self = Drift { activity: Activity::Revising, alarms: 0, spent: 0 };

    /// Leaves `spent` room for the patience to double six times.
    pub const MOST_PATIENCE: u32 = 1 << 17;

    /// The flags that it takes, with those of [`Bound`] if loops are worked out.
    pub const fn words(has_workings: bool) -> u32 {
        1 + has_workings as u32
    }

    /// Whether the flags end with it.
    #[inline(always)]
    pub fn is_kept<S: Shape>(sizes: &Sizes<S::Id>) -> bool {
        S::CREEP && sizes.patience != Id::ZERO
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read(flags: &[u32]) -> Self {
        use Activity::{Checked, Checking, Left, Revising, Solving, Tracing};
        let word = flags.last().copied().unwrap_or(0);
        let activity = match word & 7 {
            0 => Revising,
            1 => Tracing,
            2 => Solving,
            3 => Checking,
            4 => Checked,
            _ => Left,
        };
        Drift { activity, alarms: word >> 3 & 31, spent: word >> 8 }
    }

    #[inline(always)]
    pub fn write(self, flags: &mut [u32]) {
        if let Some(word) = flags.last_mut() {
            *word = self.spent << 8 | self.alarms << 3 | self.activity as u32;
        }
    }
}

/// One end of a domain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Bound<X> {
    pub var: X,
    pub is_upper: bool,
}

impl<X: Id> Bound<X> {
    /// The one that has moved last, if any has.
    #[inline(always)]
    pub fn last_moved(flags: &[u32]) -> Option<Self> {
        let &[word, _] = flags.last_chunk()?;
        Some(Bound { var: Id::new((word >> 1).checked_sub(1)? as usize), is_upper: word & 1 != 0 })
    }

    #[inline(always)]
    pub fn note_move(self, flags: &mut [u32]) {
        if let Some([word, _]) = flags.last_chunk_mut() {
            *word = (self.var.index() as u32 + 1) << 1 | u32::from(self.is_upper);
        }
    }
}
