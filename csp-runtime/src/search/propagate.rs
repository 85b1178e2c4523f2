//! AC-3: revise until nothing changes.

use super::{Engine, Phase};
use crate::propagators::{Kind, Status};
use crate::shape::{Id, Shape};
use crate::state::{Failure, bits};
use crate::strategy::{Inference, Level, Search};
use crate::tables::{Propagator, slice};

impl<S: Shape> Engine<'_, S> {
    /// Runs the agenda dry, at one unit of `budget` a revision. `None` if the budget ends first.
    #[inline(always)]
    pub(crate) fn propagate<T: Search>(&mut self, budget: &mut u32) -> Option<Result<(), Failure>> {
        let at_root = matches!(self.control.phase, Phase::Root | Phase::Rebuild);
        let is_limited = if at_root { !T::Inference::AC3_FIRST } else { T::Inference::LEVEL != Level::Mac };
        let (before, cheap_groups) = (*budget, self.store.tables.sizes.cheap_groups.index());
        let mut left = before;
        let result = loop {
            if left == 0 {
                break None;
            }
            let revised = if let Some(var) = self.store.agenda.pop_fixed() {
                if is_limited && !self.is_decided(var) {
                    continue;
                }
                self.store.exclude_from_neighbours(var).inspect_err(|_| self.blame(&[var, self.store.wiped]))
            } else if let Some(index) = self.store.agenda.peek(self.store.flags, cheap_groups) {
                self.revise(index, is_limited)
            } else {
                break Some(Ok(()));
            };
            left -= 1;
            if revised.is_err() {
                break Some(revised);
            }
        };
        *budget = left;
        self.control.stats.propagations = self.control.stats.propagations.wrapping_add((before - left).into());
        result
    }

    /// Propagates with no limit on the work.
    pub(crate) fn settle_fully<T: Search>(&mut self) -> Result<(), Failure> {
        loop {
            if let Some(result) = self.propagate::<T>(&mut { u32::MAX }) {
                return result;
            }
        }
    }

    #[inline(always)]
    fn revise(&mut self, index: usize, is_limited: bool) -> Result<(), Failure> {
        let tables = self.store.tables;
        let parts = tables.propagators.get(index).and_then(|&Propagator(kind, scope, numbers)| {
            Some((
                kind,
                tables.kernels.get(kind as usize)?,
                slice(tables.scopes, scope)?,
                slice(tables.numbers, numbers)?,
            ))
        });
        let Some((kind, kernel, vars, numbers)) = parts else { return self.store.broken(Err(Failure)) };
        if !self.store.agenda.cursor.suspended {
            bits::set(self.store.agenda.pending, index, false);
        }
        let outcome = if is_limited && !self.looks_forward(kind, vars) {
            Ok(Status::Fixpoint)
        } else {
            kernel(&mut self.store, vars, numbers)
        };
        self.store.agenda.cursor.suspended = outcome == Ok(Status::Suspended);
        match outcome {
            Ok(Status::Suspended) => return Ok(()),
            Ok(Status::Unsettled) => {}
            Ok(Status::Fixpoint) => bits::set(self.store.agenda.pending, index, false),
            Ok(Status::Entailed) => bits::set(self.store.flags, index, true),
            Err(failure) => {
                match (kind, vars) {
                    (Kind::Arcs, &[source, ..]) => self.blame(&[source, self.store.wiped]),
                    _ => self.blame(vars),
                }
                return Err(failure);
            }
        }
        self.store.agenda.advance();
        Ok(())
    }

    /// Forward checking revises only constraints on one variable, and those on a variable that is decided.
    fn looks_forward(&self, kind: Kind, vars: &[S::Id]) -> bool {
        match (kind, vars) {
            (Kind::HiddenSingles | Kind::ShiftedHiddenSingles | Kind::HallIntervals | Kind::EdgeFinding, _) => false,
            (Kind::Arcs, &[source, ..]) => self.is_decided(source),
            _ => vars.iter().any(|&var| self.is_decided(var)) || vars.iter().all(|var| Some(var) == vars.first()),
        }
    }

    /// Whether a variable is assigned, being bisected, or not the user's to decide.
    fn is_decided(&self, var: S::Id) -> bool {
        !bits::contains(self.unassigned, var.index())
            || self.control.phase == Phase::Decision && self.top().is_some_and(|(_, branch)| branch.0 == var)
    }
}
