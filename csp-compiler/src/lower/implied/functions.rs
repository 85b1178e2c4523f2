//! Helper variables that rows can see through.

use alloc::vec::Vec;

use csp_runtime::internal::Op;

use crate::collections::{Collect, Map};
use crate::dag::Node;
use crate::flat::{Role, VarId};
use crate::interval::Interval;
use crate::lower::Lowering;
use crate::lower::tabulate::Results;

/// A value that givens decide, and the helpers that each have it if one variable has a certain value and are 0 otherwise.
pub struct Shares {
    pub whole: VarId,
    pub shares: Vec<VarId>,
    /// Whether each value of the variable has one.
    pub is_complete: bool,
}

impl Lowering {
    fn helpers(&self) -> Vec<(Node, VarId)> {
        let known = self.variables.iter().zip(0..).filter_map(|(&var, node)| Some((Node(node), var?)));
        known.filter(|&(node, var)| self.flat[var].role == Role::Helper && !self.is_frozen(node)).collect_vec()
    }

    /// Those that are a function of one small variable, other than a linear one.
    pub(super) fn functions(&mut self) -> Map<VarId, (VarId, Results)> {
        let mut functions = Map::new();
        for (node, helper) in self.helpers() {
            if let Some((var, results)) = self.tabulate_unary(node, |lowering, var| lowering.fits_word(var)) {
                let bounds = self.bounds(var);
                let bends = |value| {
                    i128::from(results.get(value - 1)) + i128::from(results.get(value + 1))
                        != 2 * i128::from(results.get(value))
                };
                if bounds.span() == 2 || (bounds.min + 1..bounds.max).any(bends) {
                    functions.insert(helper, (var, results));
                }
            }
        }
        functions
    }

    /// `if truck == 0 { weight } else { 0 }`, and so on for each truck.
    pub(super) fn shares(&mut self) -> Vec<Shares> {
        let mut by_owner = Map::<(VarId, VarId), Map<i128, VarId>>::new();
        for (node, helper) in self.helpers() {
            if let Some((condition, amount)) = self.as_conditional_amount(node)
                && let Some(whole) =
                    if self.is_plain(amount) { Some(self.leaf(amount)) } else { self.known_variable(amount) }
                && let Some((var, truth)) = self.tabulate_unary(condition, |lowering, var| lowering.fits_word(var))
                && let [value] = self.flat[var].values().filter(|&value| truth.get(value) != 0).collect_vec()[..]
            {
                by_owner.entry((var, whole)).or_default().insert(value, helper);
            }
        }
        let shares = by_owner.into_iter().map(|((var, whole), shares)| Shares {
            whole,
            is_complete: shares.len() == self.flat[var].values().count(),
            shares: shares.into_values().collect_vec(),
        });
        shares.filter(|own| own.shares.len() > 1 && self.bounds(own.whole).min >= 0).collect_vec()
    }

    /// A node as a Boolean that search decides, times a number that it does not.
    pub(super) fn as_conditional_amount(&self, node: Node) -> Option<(Node, Node)> {
        let is_condition = |node: Node| self.problem.dag[node].bounds == Interval::BOOLEAN && !self.is_frozen(node);
        let (condition, amount) = match (self.op(node), &self.problem.dag[node].args[..]) {
            (Op::Element, &[condition, Node::FALSE, amount]) => (condition, amount),
            (Op::Mul, &[a, b]) => {
                if self.is_frozen(a) {
                    (b, a)
                } else {
                    (a, b)
                }
            }
            _ => (node, Node::TRUE),
        };
        (is_condition(condition) && self.is_frozen(amount)).then_some((condition, amount))
    }
}
