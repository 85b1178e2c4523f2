//! Proofs part by part, for a model whose parts share nothing but the sum that is its objective.
//!
//! A part is a neighbourhood of the best solution. Once none of them holds a better one, that solution is optimal.

use crate::base::Id;
use crate::drivers::depth_first::state::DepthFirst;
use crate::state::{Failure, Shape};

#[derive(Clone, Copy, Debug)]
pub struct Parts {
    /// How many, from the first, are as good as they can be in the best solution.
    pub settled: u16,
    /// How many tries of the next have not come to an end.
    pub attempts: u8,
}

impl Parts {
    pub const ZERO: Self = Parts { settled: 0, attempts: 0 };

    /// The failures that the next try may take.
    pub fn patience(self) -> u64 {
        64 << self.attempts.min(48)
    }

    pub fn record(&mut self, is_exhausted: bool) {
        *self = if is_exhausted {
            Parts { settled: self.settled + 1, attempts: 0 }
        } else {
            Parts { attempts: self.attempts.saturating_add(1), ..*self }
        };
    }
}

/// Fixes some parts as they are in the snapshot `best`.
#[inline]
pub fn keep_parts<S: Shape>(
    search: &mut DepthFirst<'_, S>,
    best: u8,
    is_kept: &dyn Fn(usize) -> bool,
) -> Result<(), Failure> {
    if !S::PARTS {
        return Ok(());
    }
    let tables = search.store.tables();
    let mut kept = tables.branches.iter().zip(tables.parts).filter(|(_, part)| is_kept(part.index()));
    kept.try_for_each(|(branch, _)| search.store.assign(branch.var, search.saved(best, branch.var)))
}
