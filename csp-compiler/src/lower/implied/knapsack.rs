//! Sums with givens for weights, costs or limits, whose multipliers cannot be known here.

use alloc::vec::Vec;

use csp_runtime::internal::data::Knapsack;
use csp_runtime::internal::{Op, PACE};

use super::MOST;
use crate::collections::{Collect, Map, Sort};
use crate::dag::Node;
use crate::error::Result;
use crate::flat::VarId;
use crate::form::{Form, Terms, Test};
use crate::lower::Lowering;
use crate::problem::Sense;

/// A sum of so few terms needs no bound, and a model gets at most so many.
const FEWEST_ITEMS: usize = 4;
const MOST_KNAPSACKS: usize = 8;

/// A sum, as the amount and the factor of each condition, and the rest, which givens decide.
struct Items {
    amounts: Map<Node, (Node, i128)>,
    rest: Form<Node>,
}

impl Items {
    fn has_givens(&self) -> bool {
        !self.rest.terms.is_empty() || self.amounts.values().any(|&(amount, _)| amount != Node::TRUE)
    }
}

impl Lowering {
    /// Finds the limited sums over the conditions that the objective adds up.
    pub(in crate::lower) fn find_knapsacks(&mut self) -> Result<()> {
        let (Some((sense, node)), Some(objective), true) =
            (self.problem.objective, self.flat.objective, self.problem.has_givens())
        else {
            return Ok(());
        };
        let sign = if sense == Sense::Maximize { -1 } else { 1 };
        let mut budget = self.problem.max_size;
        let Some(costs) = Form::of(&self.problem.dag, &[(node, sign)], &mut budget).and_then(|form| self.items(form))
        else {
            return Ok(());
        };
        for mut node in self.problem.constraints.iter().map(|constraint| constraint.node).collect_vec() {
            let truth = self.op(node) != Op::Not;
            node = if truth { node } else { self.args(node)[0] };
            if let Some((form, Test::AtMost)) = Form::of_comparison(&self.problem.dag, node, truth, &mut budget)
                && let Some(weights) = self.items(form)
                && 2 * weights.amounts.keys().filter(|condition| costs.amounts.contains_key(condition)).count()
                    > costs.amounts.len()
                && [&costs, &weights].iter().any(|sum| sum.has_givens())
                && self.knapsacks.len() < MOST_KNAPSACKS
            {
                self.add_knapsack(objective.var, [&costs, &weights])?;
            }
        }
        Ok(())
    }

    /// `None` if a term is of another sort, or a product of two such sums could be too large.
    fn items(&self, form: Form<Node>) -> Option<Items> {
        let mut sizes =
            form.terms.iter().map(|&(node, k)| k.checked_mul(self.problem.dag[node].bounds.magnitude().max(1)));
        let size = sizes.try_fold(form.constant.abs(), |sum, size| sum.checked_add(size?.abs()))?;
        let (rest, open): (Terms<Node>, Terms<Node>) = form.terms.into_iter().partition(|term| self.is_frozen(term.0));
        let amounts = open.iter().map(|&(node, k)| {
            self.as_conditional_amount(node).map(|(condition, amount)| {
                (
                    condition,
                    self.problem
                        .dag
                        .as_constant(amount)
                        .map_or((amount, k), |constant| (Node::TRUE, k * i128::from(constant))),
                )
            })
        });
        let amounts = Map::from_iter(amounts.collect_some()?);
        let suits = amounts.len() == open.len() && open.len() >= FEWEST_ITEMS && size < MOST.isqrt();
        suits.then_some(Items { amounts, rest: Form { terms: rest, constant: form.constant } })
    }

    fn add_knapsack(&mut self, objective: VarId, sums: [&Items; 2]) -> Result<()> {
        let mut conditions = sums.iter().flat_map(|sum| sum.amounts.keys().copied()).collect_vec();
        conditions.order();
        conditions.dedup();
        let (mut takes, mut amounts, mut factors) = (Vec::new(), [Vec::new(), Vec::new()], Vec::new());
        for condition in conditions {
            takes.push(self.variable(condition)?);
            for (sum, amounts) in sums.iter().zip(&mut amounts) {
                let (amount, factor) = sum.amounts.get(&condition).copied().unwrap_or((Node::TRUE, 0));
                amounts.push(self.variable(amount)?);
                factors.push(factor);
            }
        }
        let mut rest = |sum: &Items| self.over_variables(sum.rest.clone()).and_then(|form| self.sum(form));
        let (offset, load, [costs, weights]) = (rest(sums[0])?, rest(sums[1])?, amounts);
        self.knapsacks.push(
            Knapsack { memory: PACE + 1 + takes.len(), objective, offset, load, takes, costs, weights, factors }.into(),
        );
        Ok(())
    }
}
