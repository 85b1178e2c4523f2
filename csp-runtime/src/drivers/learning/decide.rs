//! Decisions: the most active variable goes towards its phase. Helper variables are decided like any other.

use super::state::Learner;
use crate::base::{Generator, Id, Int, Word};
use crate::model::Ledger;
use crate::state::{Literal, Shape, Test, traits};

impl<S: Shape> Learner<'_, S> {
    /// Before any conflict, the orders of tasks go first, then the declared variables, each from the end that suits the objective.
    /// With a seed other than zero, all that is random.
    #[inline]
    pub fn rank_variables(&mut self, seed: u32) -> Option<()> {
        let (activity, tables) = (&mut self.desk.activity, self.store.tables());
        activity.clear();
        activity.ledgers.iter_mut().for_each(|ledger| ledger.phase = i64::MIN);
        for (position, branch) in tables.branches.iter().enumerate() {
            let ledger = activity.ledgers.get_mut(branch.var.index())?;
            ledger.activity = 1 + u64::from(position >= tables.declared().len());
            ledger.phase = if branch.traits & traits::DESCENDING != 0 { i64::MAX } else { i64::MIN };
        }
        let mut generator = Generator::new(seed.into());
        for (var, ledger) in activity.ledgers.iter_mut().enumerate().filter(|_| seed != 0) {
            let [min, max] = self.store.bounds(Id::new(var)).map(Int::to_i64);
            (ledger.activity, ledger.phase) = (generator.below(1 << 8).into(), generator.between(min, max));
        }
        self.effort += 8 * activity.ledgers.len() as u64;
        (0..activity.ledgers.len())
            .filter(|&var| !self.store.is_fixed(Id::new(var)))
            .try_for_each(|var| activity.enqueue(var))
    }

    /// `None` inside if every variable is fixed.
    #[inline]
    pub fn next_decision(&mut self) -> Option<Option<Literal>> {
        while let Some(var) = self.desk.activity.first() {
            self.effort += 40;
            if !self.store.is_fixed(Id::new(var)) {
                return Some(Some(self.towards_phase(Id::new(var), *self.desk.activity.ledgers.get(var)?)));
            }
            self.desk.activity.dequeue()?;
        }
        Some(None)
    }

    #[inline]
    fn towards_phase(&self, var: S::Id, Ledger { phase, pivot, .. }: Ledger) -> Literal {
        let [min, max] = self.store.bounds(var).map(Int::to_i64);
        let is_objective = self.store.tables().objective.is_some_and(|objective| objective.var == var);
        let phase = if is_objective { min } else { phase.max(min).min(max) };
        if let Some(word) = self.store.as_word(var) {
            let bit = (word & Word::at_least(S::Int::from_i64(phase) - self.store.base(var))).first();
            return Literal::new(var.index(), Test::In, 1_i64.wrapping_shl(bit));
        }
        let pivot = if (min..max).contains(&pivot) { pivot } else { phase.min(max - 1) };
        let (test, bound) = if phase <= pivot { (Test::AtMost, pivot) } else { (Test::AtLeast, pivot + 1) };
        Literal::new(var.index(), test, bound)
    }
}
