//! Going back to the deepest node that has a branch left.

use super::path::Mode;
use super::{Engine, Phase};
use crate::shape::{Id, Shape};
use crate::state::{Failure, Outline, bits};
use crate::strategy::{Event, Inference, Level, Observer, Search};
use crate::tables::Branch;

/// With at least this many values left, it pays to propagate what a node has refuted before trying the next.
const WORTH_PROPAGATING: u32 = 3;

impl<S: Shape> Engine<'_, S> {
    /// Gives up the remaining branches of the top node.
    #[inline(always)]
    pub(super) fn abandon(&mut self) -> Phase {
        self.update_top(|frame| frame.left = 0);
        self.fail()
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) {
        self.control.depth = Id::new(self.top_index());
        self.pop_snapshot();
    }

    #[inline(always)]
    pub(super) fn backtrack<T: Search>(&mut self, strategy: &mut T) -> Phase {
        let var = loop {
            let Some((frame, Branch(var, ..))) = self.top() else { return self.exhaust() };
            if !T::Inference::IS_FULL && frame.position.index() < self.store.tables().declared().len() {
                bits::set(self.unassigned, var.index(), true);
            }
            strategy.watcher().observe(Event::Backtrack { depth: self.control.depth.index() });
            if frame.left > 0 {
                break var;
            }
            self.pop();
        };
        self.update_top(|frame| (frame.finished, frame.left) = (frame.finished.saturating_add(1), frame.left - 1));
        if self.restarts(strategy) {
            return Phase::Start;
        }
        if self.control.kept == 0 {
            self.rebuild::<T>();
            return if T::Inference::IS_FULL { self.replay::<T>() } else { Phase::Rebuild };
        }
        let refuted = self.store.outline(var);
        self.restore();
        self.refute::<T>(&refuted, false)
    }

    /// Takes from the top node's variable the values up to those just `refuted`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn refute<T: Search>(&mut self, refuted: &Outline<S>, is_rebuilt: bool) -> Phase {
        let Some((frame, Branch(var, ..))) = self.top() else { return self.store.broken(Phase::Broken) };
        let is_sweep = matches!(frame.mode, Mode::Ascending | Mode::Descending);
        let narrowed = if is_sweep { self.store.pass(var, refuted, !Self::descends::<T>(frame)) } else { Ok(()) };
        if let Err(Failure) = narrowed.and_then(|()| self.demand_improvement()) {
            return self.abandon();
        }
        if T::Inference::LEVEL == Level::Backtracking {
            self.store.agenda.clear();
        }
        let has_propagators = S::PROPAGATORS && self.store.tables().sizes.needed != Id::ZERO;
        let pays = has_propagators && T::Inference::IS_FULL && is_sweep && self.store.size(var) >= WORTH_PROPAGATING;
        if is_rebuilt || pays { Phase::Refutation } else { Phase::Branch }
    }
}
