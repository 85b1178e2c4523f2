//! From a conflict to a clause: resolution up to the first unique implication point, then minimisation.

use super::cut::Lesson;
use super::explain::{Question, Witness};
use super::state::{Desk, Learner, Phase};
use crate::model::{Mark, Standing};
use crate::state::{Reason, Shape, Test};

/// The effort that it may take to show that one literal follows from the others.
const MINIMIZING: u32 = 1000;

impl<S: Shape> Learner<'_, S> {
    /// Adds the answer to the cut.
    #[inline]
    pub fn cite(&mut self, question: Question) -> Option<()> {
        self.audit_answer(question)?;
        let (trail, Desk { clauses, cut, .. }) = (self.store.trail.as_deref()?, &mut self.desk);
        if let Reason::Clause(id) = question.reason {
            clauses.note_use(id);
        }
        let witness = Witness { store: &self.store, clauses, explainers: self.aids.explainers };
        witness.explain(question, &mut |literal| cut.cite(trail, literal))?;
        if cut.tally.open == 0 {
            cut.recount(trail);
        }
        Some(())
    }

    /// Undoes the trail up to the last entry of the cut, and resolves on that unless it is the only one of its level.
    #[inline]
    pub fn resolve(&mut self) -> Option<Phase> {
        let (index, needed) = loop {
            let index = self.head()?.length.checked_sub(1)?;
            if let Mark { standing: Standing::Cited, needed } = self.desk.cut.mark(index)? {
                break (index, needed);
            }
            self.undo()?;
        };
        if self.desk.cut.tally.open == 1 {
            self.reward()?;
            self.desk.cut.tally.untried = self.desk.cut.tally.listed;
            return Some(Phase::Minimize);
        }
        self.undo()?;
        self.desk.cut.set(index, Standing::Unseen)?;
        self.desk.cut.tally.open -= 1;
        self.cite(Question::of(self.trail()?, index, needed)?).map(|()| Phase::Resolve)
    }

    /// Raises the activity of all that took part in the conflict.
    #[inline]
    fn reward(&mut self) -> Option<()> {
        let (trail, Desk { cut, activity, .. }) = (self.store.trail.as_deref()?, &mut self.desk);
        for &index in cut.listed() {
            let (lost, needed) = (trail.entries.get(index as usize)?.lost, cut.mark(index)?.needed);
            activity.ledgers.get_mut(lost.var())?.pivot = needed.wrapping_sub((lost.test() == Test::AtLeast).into());
            activity.bump(lost.var())?;
        }
        activity.decay();
        self.effort += 48 * u64::from(cut.tally.listed);
        Some(())
    }

    /// Drops the next literal if its explanation, or those of that in turn, cite nothing that is not in the clause.
    #[inline]
    pub fn minimize(&mut self) -> Option<Phase> {
        let (trail, Desk { clauses, cut, .. }) = (self.store.trail.as_deref()?, &mut self.desk);
        let is_candidate = |&index: &u32| {
            trail.get(index).is_some_and(|entry| entry.level < cut.tally.level && { entry.reason } != Reason::Decision)
        };
        let Some(at) = cut.list.get(..cut.tally.untried as usize)?.iter().rposition(is_candidate) else {
            return Some(Phase::Learn);
        };
        cut.tally.untried = at as u32;
        let witness = Witness { store: &self.store, clauses, explainers: self.aids.explainers };
        let (candidate, listed) = (*cut.list.get(at)?, cut.tally.listed);
        let (mut index, mut next, mut spent) = (candidate, listed as usize, 0);
        loop {
            let question = Question::of(trail, index, cut.mark(index)?.needed)?;
            let mut follows = spent + witness.effort(question.reason) <= MINIMIZING;
            if follows {
                spent += witness.effort(question.reason);
                witness.explain(question, &mut |literal| follows = follows && cut.may_imply(trail, literal))?;
            }
            match cut.listed().get(next) {
                _ if !follows => {
                    cut.truncate(listed)?;
                    if index != candidate {
                        cut.give_up_on(index);
                    }
                }
                Some(&pending) => {
                    (index, next) = (pending, next + 1);
                    continue;
                }
                None => cut.set(candidate, Standing::Implied)?,
            }
            return Some(Phase::Minimize);
        }
    }

    /// Stores the clause, and backjumps to where it implies a literal. One that does not fit is forgotten.
    #[inline]
    pub fn learn(&mut self) -> Option<Phase> {
        let (trail, Desk { clauses, cut, .. }) = (self.store.trail.as_deref()?, &mut self.desk);
        let Some(Lesson { asserted, second, others, levels }) = cut.take(trail, clauses.spare()) else {
            return Some(Phase::Restart);
        };
        *self.desk.levels += u32::from(levels);
        *self.desk.levels -= *self.desk.levels / 64;
        self.backjump(second.map_or(0, |(_, level)| level))?;
        if let Some((second, _)) = second {
            let id = self.desk.clauses.add(
                &self.store,
                self.desk.activity.ledgers,
                [asserted, second],
                others,
                [levels, 0],
            )?;
            self.audit_clause(self.desk.clauses.literals(id)?);
            self.act_for(Reason::Clause(id))?;
        } else {
            self.audit_clause(&[asserted]);
        }
        // Only a full trail refuses this.
        Some(if self.store.enforce(asserted).is_ok() { Phase::Propagate } else { Phase::Restart })
    }
}
