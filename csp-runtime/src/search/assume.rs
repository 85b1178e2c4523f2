//! Decisions that a user makes, rather than search.

use super::Engine;
use crate::shape::{Id, Shape};
use crate::state::Failure;
use crate::strategy::Search;

impl<S: Shape> Engine<'_, S> {
    /// Opens a node with one branch and propagates it, for a user who fixes variables by hand.
    pub(crate) fn assume<T: Search>(&mut self, position: usize, value: S::Int) -> Result<(), Failure> {
        let var = self.store.tables().branches.get(position).ok_or(Failure)?.0;
        if !self.store.contains(var, value) {
            return Err(Failure);
        }
        if !self.path().iter().any(|frame| frame.position.index() == position) {
            self.open::<T>(position);
            self.store.assign(var, value)?;
        }
        self.settle_fully::<T>().inspect_err(|_| _ = self.retract::<T>())
    }

    /// Undoes the last [`assume`](Self::assume), if there was one.
    pub(crate) fn retract<T: Search>(&mut self) -> bool {
        if self.top().is_none() {
            return false;
        }
        if self.control.kept > 0 {
            self.restore();
        } else {
            self.rebuild::<T>();
            if self.repeat_decisions::<T>().is_none() || self.settle_fully::<T>().is_err() {
                self.store.broken(());
            }
        }
        self.pop();
        true
    }
}
