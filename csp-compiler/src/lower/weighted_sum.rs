//! Sums of variables times givens. One propagator takes the place of a helper and a product for each term.

use alloc::vec::Vec;

use csp_runtime::internal::Op;
use csp_runtime::internal::data::WeightedSum;

use super::Lowering;
use crate::collections::{Collect, Map};
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{ENUMERABLE, Role, VarId};
use crate::form::Terms;
use crate::interval::Interval;

/// Fewer products are mostly a formula, whose loops need each of them as a variable.
const FEWEST_TERMS: usize = 4;

impl Lowering {
    /// Takes such terms out of a sum if it has enough of them, and returns the helper that adds them up.
    pub(super) fn weighted_sum(&mut self, terms: &mut Terms<Node>) -> Result<Option<VarId>> {
        if terms.len() < FEWEST_TERMS || !self.problem.has_givens() {
            return Ok(None);
        }
        // Each variable may come once. Those that appear last stand last, where the propagator can leave them out.
        let mut weighted = Map::new();
        for &(node, factor) in terms.iter() {
            if let Some((var, given)) = self.as_weighted(node) {
                weighted.entry((self.flat[var].rank, var)).or_insert((node, given, factor));
            }
        }
        if weighted.len() < FEWEST_TERMS {
            return Ok(None);
        }
        let key: Terms<Node> = weighted.values().map(|&(node, _, factor)| (node, factor)).collect_vec();
        let taken: Map<_, _> = key.iter().copied().collect();
        terms.retain(|term| !taken.contains_key(&term.0));
        if let Some(&known) = self.weighted_sums.get(&key) {
            return Ok(Some(known));
        }
        let products = key.iter().map(|&(node, factor)| self.problem.dag[node].bounds * Interval::point(factor));
        let total = self.fresh(Role::Helper, products.fold(Interval::point(0), |sum, product| sum + product));
        let (mut vars, mut givens, mut factors) = (Vec::from([total]), Vec::from([self.constant(1)]), Vec::from([-1]));
        for ((_, var), (_, given, factor)) in weighted {
            vars.push(var);
            givens.push(self.variable(given)?);
            factors.push(factor);
        }
        self.weighted_sums.insert(key, total);
        self.emit(WeightedSum { memory: 1 + vars.len(), vars, givens, factors }).map(|()| Some(total))
    }

    /// A node as a declared variable, and what it is multiplied by.
    fn as_weighted(&self, node: Node) -> Option<(VarId, Node)> {
        let entry = &self.problem.dag[node];
        let (variable, given) = match (entry.op, &entry.args[..]) {
            (Op::Element, &[index, Node::FALSE, item]) if self.problem.dag[index].bounds == Interval::BOOLEAN => {
                (index, item)
            }
            (Op::Mul, &[a, b]) if self.is_frozen(a) => (b, a),
            (Op::Mul, &[a, b]) => (a, b),
            _ => return None,
        };
        let is_given = self.op(given) == Op::Given || self.op(given) != Op::Const && self.is_derived(given);
        let var = (is_given && self.op(variable) == Op::Var && self.is_plain(variable)).then(|| self.leaf(variable))?;
        (self.bounds(var).span() <= ENUMERABLE).then_some((var, given))
    }
}
