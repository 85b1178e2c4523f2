//! Showing each claim to a test, where the model has one. No model of a user does.

use super::explain::{Question, Witness};
use super::state::Learner;
use crate::base::{Id, Int};
use crate::model::{Audit, Claim};
use crate::state::{Literal, Reason, Shape, Test, feature};

impl<'a, S: Shape> Learner<'a, S> {
    /// Tests run on a shape with every feature, so no other links any of this.
    #[inline(always)]
    fn audit(&self) -> Option<Audit<'a>> {
        self.aids.audit.filter(|_| S::FEATURES == feature::ALL)
    }

    #[inline(always)]
    fn witness(&self) -> Witness<'_, 'a, S> {
        Witness { store: &self.store, clauses: &self.desk.clauses, explainers: self.aids.explainers }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn audit_root(&self) -> Option<()> {
        let Some(audit) = self.audit() else { return Some(()) };
        for var in (0..self.desk.activity.ledgers.len()).map(S::Id::new) {
            let cite = &mut |literal| audit(Claim::Literal(literal));
            self.witness().with_past(u32::MAX, None, cite, |past| past.cite_domain(var))?;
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
        if let Some(audit) = self.audit() {
            literals.iter().copied().map(Claim::Literal).chain([Claim::Clause]).for_each(audit);
        }
    }

    #[inline(always)]
    pub fn audit_answer(&self, question: Question) -> Option<()> {
        if let Some(audit) = self.audit() {
            let kind = self.witness().explain(question, &mut |literal| audit(Claim::Literal(literal)))?;
            audit(Claim::Explanation { assumed: question.assumed, kind });
        }
        Some(())
    }

    /// Explains all that has followed from the last decision, whether or not a conflict needs it.
    #[inline(always)]
    pub fn audit_level(&self) -> Option<()> {
        let trail = self.trail()?;
        if self.audit().is_some() && trail.head.level > 0 {
            for (index, entry) in (0..trail.head.length).filter_map(|index| Some((index, trail.get(index)?))) {
                if entry.level == trail.head.level && { entry.reason } != Reason::Decision {
                    self.audit_answer(Question::of(trail, index, entry.lost.operand())?)?;
                }
            }
        }
        Some(())
    }
}
