//! The objective: one expression, penalties beside it, or several ranks.

use alloc::vec::Vec;

use super::{Domain, Expr, Optional, Problem, values};
use crate::dag::Node;
use crate::error::{BuildError, Result};

/// The most that a weighted sum of ranks may reach. It leaves room for learning, and for the builder's 64-bit engine.
const STAGE_LIMIT: i128 = 1 << 44;

/// Whether the objective should be small or large.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    Minimize,
    Maximize,
}

/// A ranked objective. Neighbouring ranks are weighted so that their sum has the same order, and each such sum is a *stage*.
/// Most models have one, which is then their objective like any other.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ranking {
    pub ranks: Vec<Node>,
    pub stages: Vec<Node>,
    /// The weight of the first rank. What the others add to its stage is less than that, and not negative.
    pub weight: i64,
}

impl Problem {
    /// Sets the objective, and requires it to be defined.
    pub fn optimize(&mut self, sense: Sense, objective: Expr, statement: u32) -> Result<()> {
        if self.objective.is_some() {
            return Err(BuildError::TwoObjectives);
        }
        self.objective = Some((sense, objective.value));
        self.require(objective.is_defined(), statement);
        Ok(())
    }

    /// The same for several, of which each only breaks the ties of those before it.
    pub fn optimize_ranked(&mut self, sense: Sense, ranks: &[Expr], statement: u32) -> Result<()> {
        let (mut stages, mut rest, mut first_weight) = (Vec::new(), ranks, None);
        while !rest.is_empty() {
            let count = (2..=rest.len()).take_while(|&count| self.fit_one_stage(&rest[..count])).last().unwrap_or(1);
            let (stage, weight) = self.weighted(&rest[..count])?;
            stages.push(stage);
            first_weight.get_or_insert(weight);
            rest = &rest[count..];
        }
        let (Some(&first), Some(weight)) = (stages.first(), first_weight) else { return Err(BuildError::EmptyList) };
        self.optimize(sense, Expr::total(first.value), statement)?;
        ranks.iter().for_each(|rank| self.require(rank.is_defined(), statement));
        self.ranking = Ranking { ranks: values(ranks), stages: values(&stages), weight };
        Ok(())
    }

    /// How many ranks the objective has; zero unless it is ranked.
    pub fn rank_count(&self) -> usize {
        self.ranking.ranks.len()
    }

    fn fit_one_stage(&self, ranks: &[Expr]) -> bool {
        let reach = ranks.iter().try_fold(0, |reach: i128, rank| {
            let bounds = self.dag[rank.value].bounds;
            Some(reach * bounds.span() + 2 * bounds.magnitude()).filter(|&reach| reach <= STAGE_LIMIT)
        });
        reach.is_some()
    }

    /// The stage of these ranks, and the weight of the first.
    fn weighted(&mut self, ranks: &[Expr]) -> Result<(Expr, i64)> {
        let (mut terms, mut weight) = (Vec::new(), 1);
        for &rank in ranks[1..].iter().rev() {
            let (min, max) = self.bounds(rank);
            let [factor, offset] = [weight, -min * weight].map(|number| self.constant(number));
            terms.extend([self.mul(factor, rank)?, offset]);
            weight *= max - min + 1;
        }
        let factor = self.constant(weight);
        terms.push(self.mul(factor, ranks[0])?);
        Ok((self.sum(&terms)?, weight))
    }

    /// Notes a penalty that counts where its condition holds, and requires it to be defined there.
    pub fn penalize(&mut self, Optional { condition, value }: Optional, statement: u32) -> Result<()> {
        let value = self.optional(condition, value)?.value;
        self.require(value.is_defined(), statement);
        self.penalties.push(Optional { condition, value: Expr::total(value.value) });
        Ok(())
    }

    pub fn has_penalties(&self) -> bool {
        !self.penalties.is_empty()
    }

    /// Makes the penalties a part of the objective, or all of it.
    pub fn add_penalties(&mut self) -> Result<()> {
        if self.rank_count() > 0 {
            return if self.has_penalties() { Err(BuildError::PenaltyWithRanks) } else { Ok(()) };
        }
        let (penalties, (sense, own)) =
            (core::mem::take(&mut self.penalties), self.objective.unwrap_or((Sense::Minimize, Node::FALSE)));
        let (own, total) = (Expr::total(own), self.sum_of(&penalties)?);
        let objective = match sense {
            _ if penalties.is_empty() => own,
            Sense::Minimize => self.add(own, total)?,
            Sense::Maximize => self.sub(own, total)?,
        };
        self.objective = Some((sense, objective.value));
        Ok(())
    }

    /// With several stages, the model that is searched once for each. It has more givens: the number of the stage, and the
    /// optimum of each that can come before another.
    pub(crate) fn staged(&self) -> Result<Option<Problem>> {
        let (Some((sense, _)), [earlier @ .., _]) = (self.objective, &self.ranking.stages[..]) else { return Ok(None) };
        if earlier.is_empty() {
            return Ok(None);
        }
        let mut staged = self.extensible();
        let stage = staged.givens("", &[], Domain::Range(0, earlier.len() as i64), &[])?[0];
        for (value, number) in earlier.iter().map(|&node| Expr::total(node)).zip(0..) {
            let (min, max) = self.bounds(value);
            let optimum = staged.givens("", &[], Domain::Range(min, max), &[])?[0];
            let number = staged.constant(number);
            let (is_over, is_kept) = (staged.lt(number, stage)?, staged.eq(value, optimum)?);
            staged.implies(is_over, is_kept).map(|condition| staged.require(condition, 0))?;
        }
        staged.objective = Some((sense, staged.select(stage.value, &self.ranking.stages)?));
        Ok(Some(staged))
    }
}
