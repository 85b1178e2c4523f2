//! AC-3 with the learned clauses, noting the reason for each change.

use super::state::Learner;
use crate::base::{Id, bits};
use crate::constraints::exclude_from_neighbours;
use crate::drivers::effort;
use crate::propagation::revise_propagator;
use crate::state::{Reason, Revision, Shape};

/// How a piece of propagation has ended.
pub enum Ending {
    Fixpoint,
    Budget,
    Conflict(Reason),
}

impl<S: Shape> Learner<'_, S> {
    /// Each revision takes one of `budget`, and so does each list of watches. Clauses go first, since they are cheapest.
    #[inline]
    pub fn propagate(&mut self, budget: &mut u32) -> Option<Ending> {
        while *budget > 0 {
            *budget -= 1;
            let (trail, seen) = (self.trail()?, self.desk.place.seen);
            let result = if let Some(entry) = trail.get(seen).filter(|_| !self.store.agenda.is_resuming()) {
                // A later entry of the same chain wakes the same clauses.
                let is_latest = trail.latest.get(entry.lost.chain()) == Some(&(seen + 1));
                (self.desk.place.seen, self.effort) = (seen + 1, self.effort + 12);
                if !is_latest {
                    continue;
                }
                self.desk.clauses.wake(&mut self.store, self.desk.activity.ledgers, entry.lost, &mut self.effort)?
            } else if let Some(revision) = self.store.next_revision() {
                self.revise(revision)?
            } else {
                return Some(Ending::Fixpoint);
            };
            if let Err(reason) = result {
                return Some(Ending::Conflict(reason));
            }
        }
        Some(Ending::Budget)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn revise(&mut self, revision: Revision) -> Option<Result<(), Reason>> {
        self.stats.propagations = self.stats.propagations.wrapping_add(1);
        // An explanation reads this, and must not see what an earlier failure has left.
        self.store.wiped = Id::ZERO;
        let result = match revision {
            // Not in lanes, which cannot tell which variable is the reason.
            Revision::NotEqual => {
                let var = self.store.agenda.pop_fixed()?;
                self.act_for(Reason::NotEqual(var.index() as u32))?;
                self.effort += 48;
                exclude_from_neighbours(&mut self.store, var)
            }
            Revision::Propagator(index) => {
                self.act_for(Reason::Propagator(index as u32))?;
                self.effort += effort::of_propagator(&self.store, index);
                let result = revise_propagator(&mut self.store, index);
                let level = self.head()?.level;
                if level > 0 && bits::contains(self.store.flags, index) {
                    *self.desk.entailed.get_mut(self.desk.place.entailed as usize)? = [index as u32, level];
                    self.desk.place.entailed += 1;
                }
                result
            }
        };
        let reason = self.head()?.reason;
        Some(result.map_err(|_| reason))
    }
}
