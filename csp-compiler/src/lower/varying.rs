//! What givens decide in a varying model. It is worked out on loading, so it needs no helpers and no propagators.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::{Array, Cut};

use super::Lowering;
use super::variables::is_sparse;
use crate::collections::PushAll;
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{Role, VarId, Varying};
use crate::form::Form;
use crate::problem::Expr;

/// An expression that takes more steps to evaluate is left to propagators, which share its parts.
const MAX_COST: u64 = 1 << 20;

impl Lowering {
    /// Whether a node is to be worked out on loading.
    pub(super) fn is_derived(&self, node: Node) -> bool {
        self.problem.is_varying && self.problem.is_settled(Expr::total(node)) && self.problem.dag[node].cost <= MAX_COST
    }

    /// A given with the value of a node that is settled.
    pub(super) fn derive(&mut self, node: Node) -> Result<VarId> {
        let entry = &self.problem.dag[node];
        if self.is_plain(node) {
            return Ok(self.leaf(node));
        } else if entry.bounds.is_point() {
            return Ok(self.constant(entry.bounds.min));
        } else if let Some(var) = self.known_variable(node).filter(|&var| self.flat[var].is_frozen()) {
            return Ok(var);
        }
        let (var, before) = (self.fresh(Role::Given, entry.bounds), self.derivations.code.len());
        let root = self.derivations.as_written(&self.problem.dag, node);
        self.flat.varying.get_or_insert_default().derived.push((var, root));
        self.remember(node, var);
        self.derived.insert(var, node);
        self.spend(self.derivations.code.len() - before).map(|()| var)
    }

    /// Says which declared variables exist, and within what ranges.
    pub(super) fn declare_varying(&mut self) -> Result<()> {
        let Varying { mut lengths, mut cuts, mut arrays, .. } = Varying::default();
        for field in self.problem.fields.clone().into_iter().filter(|field| field.varies()) {
            let (positions, mut row) = (field.first..field.first + field.len, field.len);
            for (&capacity, length) in field.dimensions.iter().zip(&field.lengths) {
                let stride = row / (capacity as usize).max(1);
                if let Some(length) = *length {
                    let length = self.derive(length)?;
                    let firsts = positions.clone().step_by(row.max(1));
                    cuts.push_all(firsts.map(|first| Cut {
                        positions: [first, first + row],
                        length: length.0,
                        stride,
                    }));
                    lengths.push(length);
                }
                row = stride;
            }
            for position in positions.clone() {
                let rank = self.problem.rank(self.problem.exists(self.problem.variables[position].0));
                self.flat.variables[self.flat.declared[position].0].rank = rank;
            }
            let (filler, whole) = match field.listed.binary_search(&field.filler()) {
                Ok(position) if is_sparse(&field) => (position as i64, [0, field.listed.len() as i64 - 1]),
                _ => (field.filler(), [field.min, field.max]),
            };
            let [min, max] = field.ends.unwrap_or_else(|| whole.map(|end| self.problem.constant(end).value));
            let (ends, filler) = ([self.derive(min)?.0, self.derive(max)?.0], self.constant(filler.into()).0);
            arrays.push(Array { positions: [positions.start, positions.end], ends, filler });
        }
        let varying = self.flat.varying.get_or_insert_default();
        (varying.lengths, varying.cuts, varying.arrays) = (lengths, cuts, arrays);
        Ok(())
    }

    /// The condition under which a variable exists. Only a declared one can be absent.
    pub(super) fn existence(&self, var: VarId) -> Node {
        let position = self.flat.declared.binary_search(&var).ok().filter(|_| self.problem.is_varying);
        position.map_or(Node::TRUE, |position| self.problem.exists(self.problem.variables[position].0))
    }

    pub(super) fn both_exist(&mut self, vars: [VarId; 2]) -> Result<Node> {
        let [x, y] = vars.map(|var| Expr::total(self.existence(var)));
        Ok(self.problem.both(x, y)?.value)
    }

    /// Makes one term of all those that are worked out on loading.
    pub(super) fn with_one_derived_term(&mut self, form: Form<Node>) -> Form<Node> {
        let (derived, mut terms): (Vec<_>, Vec<_>) = form.terms.iter().partition(|term| self.is_derived(term.0));
        let sum = (derived.len() > 1).then(|| self.expression(&Form { terms: derived, constant: 0 })).flatten();
        let Some(sum) = sum.filter(|sum| self.is_derived(sum.value)) else {
            return form;
        };
        terms.push((sum.value, 1));
        Form::new(terms, form.constant)
    }

    /// Requires all the constraints on givens alone, as one.
    pub(super) fn finish_premises(&mut self) -> Result<()> {
        let premises = core::mem::take(&mut self.premises);
        let all = self.problem.all(&premises)?;
        let all = self.derive(all.value)?;
        let holds = !self.at_most(all, 0);
        self.clause(vec![holds], Node::TRUE)
    }
}
