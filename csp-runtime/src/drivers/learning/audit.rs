//! Showing each claim to a test, where the model has one. No model of a user does.

use super::explain::{Question, Witness};
use super::state::Learner;
use crate::base::{Id, Int};
use crate::model::Claim;
use crate::state::{Literal, Reason, Shape, Test};

impl<'a, S: Shape> Learner<'a, S> {
    #[inline(always)]
    fn witness(&self) -> Witness<'_, 'a, S> {
        Witness { store: &self.store, clauses: &self.desk.clauses, explainers: self.aids.explainers }
    }

    #[inline(always)]
    pub fn audit_root(&self) -> Option<()> {
        let Some(audit) = self.aids.audit.filter(|_| cfg!(debug_assertions)) else { return Some(()) };
        for var in (0..self.desk.activity.ledgers.len()).map(S::Id::new) {
            let cite = &mut |literal| audit(Claim::Literal(literal));
            self.witness().with_past(u32::MAX, None, cite, |past| Some(past.cite_domain(var)))?;
            let [min, max] = self.store.bounds(var).map(Int::to_i64);
            if self.store.keeps_holes(var) && self.store.as_word(var).is_none() {
                let values = (min..max).map(|value| Literal::new(var.index(), Test::Is, value));
                values.filter(|&value| self.store.refutes(value)).for_each(cite);
            }
        }
        audit(Claim::Root);
        Some(())
    }

    #[inline(always)]
    pub fn audit_clause(&self, literals: &[Literal]) {
        if let Some(audit) = self.aids.audit.filter(|_| cfg!(debug_assertions)) {
            literals.iter().copied().map(Claim::Literal).chain([Claim::Clause]).for_each(audit);
        }
    }

    #[inline(always)]
    pub fn audit_answer(&self, question: Question) -> Option<()> {
        if let Some(audit) = self.aids.audit.filter(|_| cfg!(debug_assertions)) {
            let kind = self.witness().explain(question, &mut |literal| audit(Claim::Literal(literal)))?;
            audit(Claim::Explanation { assumed: question.assumed, kind });
        }
        Some(())
    }

    /// Explains all that has followed from the last decision, whether or not a conflict needs it.
    #[inline(always)]
    pub fn audit_level(&self) -> Option<()> {
        let trail = self.trail()?;
        if cfg!(debug_assertions) && self.aids.audit.is_some() && trail.head.level > 0 {
            for (index, entry) in (0..trail.head.length).filter_map(|index| Some((index, trail.get(index)?))) {
                if entry.level == trail.head.level && { entry.reason } != Reason::Decision {
                    self.audit_answer(Question::of(trail, index, entry.lost.operand())?)?;
                }
            }
        }
        Some(())
    }
}
