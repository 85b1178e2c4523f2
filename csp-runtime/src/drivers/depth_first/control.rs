//! Where a search stands. This is all that it keeps between calls, beside its memory.

use super::stats::Stats;
use crate::base::{Divide, Id, opaque};
use crate::model::Frame;
use crate::state::Cursor;

/// What the search does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Phase {
    /// The state has yet to be set up for the model. It is zero, like the rest of a new solver.
    Load = 0,
    /// Go to the root.
    Start,
    Propagate(Cause),
    /// Open a node, or find that every variable is decided.
    Select,
    /// Take the next branch of the top node.
    Branch,
    /// Return to the deepest node that has a branch left.
    Backtrack,
    /// The whole tree has been searched.
    Done,
    /// An invariant did not hold.
    Broken,
}

/// What is being propagated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Root,
    /// The branch just taken.
    Decision,
    /// That the top node's variable has none of the values tried so far.
    Refutation,
    /// The root again, on the way to a node whose snapshot was overwritten.
    Recomputation,
}

/// The scalars of a search. Here and in the other `repr(C)` structs the busiest fields come first, where a Cortex-M0
/// reaches them in one instruction.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Control<X> {
    pub depth: X,
    /// Where the snapshot of the top node lies in the ring.
    pub slot: u8,
    /// How many nodes, from the top, still have their snapshots.
    pub kept: u8,
    pub phase: Phase,
    /// Whether solutions must improve.
    pub optimizes: bool,
    /// False once starting over could repeat a solution, or another solver's work.
    pub may_restart: bool,
    pub cursor: Cursor<X>,
    /// How many snapshots, at the end of the ring, the portfolio has taken for itself.
    pub reserved: u8,
    pub stats: Stats,
}

impl<X: Id> Control<X> {
    pub const EMPTY: Self = Control {
        stats: Stats::ZERO,
        cursor: Cursor::START,
        depth: X::ZERO,
        slot: 0,
        kept: 0,
        reserved: 0,
        phase: Phase::Load,
        optimizes: false,
        may_restart: false,
    };

    /// Forgets the path and the statistics, in a way that does not link `memset`.
    #[inline(always)]
    pub fn clear(&mut self) {
        let depth = opaque(0_u32);
        let zero = depth.into();
        self.stats = Stats { nodes: zero, values_tried: zero, failures: zero, propagations: zero, depth };
        (self.depth, self.slot, self.kept, self.phase) = (X::ZERO, 0, 0, Phase::Load);
    }

    /// Counts a dead end, and leaves it.
    #[inline(always)]
    pub fn fail(&mut self) -> Phase {
        self.stats.failures = self.stats.failures.wrapping_add(1);
        Phase::Backtrack
    }

    /// The share of the tree that lies behind, in units of 2⁻³¹, if each branch of a node were equally large.
    pub fn progress(&self, frames: &[Frame<X>]) -> u32 {
        let (mut behind, mut share) = (0, 1_u32 << 31);
        for frame in frames.iter().take(self.depth.index()) {
            share = share.divide(u32::from(frame.finished) + u32::from(frame.left) + 1);
            behind += share * u32::from(frame.finished);
        }
        behind
    }
}
