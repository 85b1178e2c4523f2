//! AC-3: revise until nothing changes.

use super::select::blame;
use super::{Engine, Phase};
use crate::propagators::{Kind, Outcome, Status};
use crate::shape::{Id, Shape, Word};
use crate::state::{Cursor, Failure, bits};
use crate::strategy::{Inference, Level, Search};
use crate::tables::{Propagator, slice};

/// Redundant propagators only find dead ends sooner. They rest while fewer than one branch in this many fails.
const CALM: u64 = 32;
/// How many branches are taken before that is judged.
const GRACE: u64 = 1024;

impl<'a, S: Shape> Engine<'a, S> {
    /// Runs the agenda dry, at one unit of `budget` a revision. `None` if the budget ends first.
    #[inline(always)]
    pub(crate) fn propagate<T: Search>(&mut self, budget: &mut u32) -> Option<Result<(), Failure>> {
        let at_root = matches!(self.control.phase, Phase::Root | Phase::Rebuild);
        let is_limited = if at_root { !T::Inference::AC3_FIRST } else { T::Inference::LEVEL != Level::Mac };
        let (sizes, stats) = (&self.store.tables().sizes, &self.control.stats);
        let is_calm = stats.failures.wrapping_add(GRACE / CALM) < stats.values_tried / CALM;
        let awake = if is_limited || is_calm { sizes.needed } else { sizes.watched }.index();
        let mut left = *budget;
        let result = loop {
            if left == 0 {
                break None;
            }
            let cursor = &mut self.store.agenda.cursor;
            let revised = if S::ONCE && cursor.once != Id::ZERO {
                cursor.once = Id::new(cursor.once.index() - 1);
                let index = sizes.watched.index() + cursor.once.index();
                self.run_propagator(index, false).map(drop)
            } else if self.store.agenda.has_fixed() {
                self.exclude(is_limited, awake > 0)
            } else if S::PROPAGATORS
                && (self.store.agenda.cursor.batch != 0
                    || self.store.agenda.refill(self.store.flags, sizes, awake).is_some())
            {
                self.revise(is_limited)
            } else {
                self.store.agenda.forget_fixed();
                break Some(Ok(()));
            };
            left -= 1;
            if revised.is_err() {
                break Some(revised);
            }
        };
        self.control.stats.propagations = self.control.stats.propagations.wrapping_add((*budget - left).into());
        *budget = left;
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

    /// Applies the `!=` constraints of the next fixed variable, or with lanes of all. A failure is blamed on the whole
    /// round, which is the same either way.
    #[inline(always)]
    fn exclude(&mut self, is_limited: bool, wakes: bool) -> Result<(), Failure> {
        let result = if const { S::LANE_COUNT > 0 } && !is_limited {
            self.store.exclude_in_lanes(wakes)
        } else {
            match self.store.agenda.pop_fixed() {
                Some(var) if is_limited && !self.is_decided(var) => Ok(()),
                Some(var) => self.store.exclude_from_neighbours(var),
                None => self.store.broken(Err(Failure)),
            }
        };
        if S::WEIGHTS && result.is_err() {
            blame(&self.store, self.weights, self.store.agenda.round());
        }
        result
    }

    /// Runs the first propagator of the batch.
    #[inline(always)]
    fn revise(&mut self, is_limited: bool) -> Result<(), Failure> {
        let Cursor { batch, group, .. } = self.store.agenda.cursor;
        let group = if S::TABLES.is_some_and(|tables| tables.sizes.groups.index() == 1) { 0 } else { group.index() };
        let status = self.run_propagator(32 * group + batch.trailing_zeros() as usize, is_limited)?;
        let (cursor, is_suspended) = (&mut self.store.agenda.cursor, S::SUSPENDS && status == Status::Suspended);
        if S::SUSPENDS {
            cursor.suspended = is_suspended;
        }
        cursor.batch = if is_suspended { batch } else { batch.without_first() };
        Ok(())
    }

    #[inline(always)]
    fn run_propagator(&mut self, index: usize, is_limited: bool) -> Outcome {
        if is_limited && !self.scope(index).is_some_and(|(is_star, vars)| self.looks_forward(is_star, vars)) {
            return self.store.revise(index, |_, _, _| Ok(Status::Fixpoint), &[], &[]);
        }
        let tables = self.store.tables();
        let outcome = if let Some(folded) = S::FOLDED.get(index) {
            folded(&mut self.store)
        } else {
            let parts = tables.propagators.get(index).and_then(|&Propagator(kind, scope, numbers)| {
                Some((
                    tables.kernels.get(kind as usize)?,
                    slice(tables.scopes, scope)?,
                    slice(tables.numbers, numbers)?,
                ))
            });
            let Some((kernel, vars, numbers)) = parts else { return self.store.broken(Err(Failure)) };
            self.store.revise(index, *kernel, vars, numbers)
        };
        if S::WEIGHTS && outcome.is_err() {
            match self.scope(index) {
                Some((true, &[source, ..])) => blame(&self.store, self.weights, &[source, self.store.wiped]),
                scope => blame(&self.store, self.weights, scope.map_or(&[], |(_, vars)| vars)),
            }
        }
        outcome
    }

    /// Whether a propagator is a star, which holds the arcs that leave its first variable; and its variables.
    #[inline(always)]
    fn scope(&self, index: usize) -> Option<(bool, &'a [S::Id])> {
        let &Propagator(kind, scope, _) = self.store.tables().propagators.get(index)?;
        Some((matches!(kind, Kind::Arcs | Kind::ArcLanes), slice(self.store.tables().scopes, scope)?))
    }

    /// Forward checking revises only constraints on one variable, and those on a variable that is decided.
    fn looks_forward(&self, is_star: bool, vars: &[S::Id]) -> bool {
        match vars {
            &[source, ..] if is_star => self.is_decided(source),
            _ => vars.iter().any(|&var| self.is_decided(var)) || vars.iter().all(|var| Some(var) == vars.first()),
        }
    }

    /// Whether a variable is assigned, being bisected, or not the user's to decide.
    fn is_decided(&self, var: S::Id) -> bool {
        !bits::contains(self.unassigned, var.index())
            || self.control.phase == Phase::Decision && self.top().is_some_and(|(_, branch)| branch.0 == var)
    }
}
