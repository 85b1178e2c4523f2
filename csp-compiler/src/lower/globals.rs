//! Which propagators a global constraint gets.

use alloc::vec::Vec;

use csp_runtime::internal::data::{Circuit, Inverse, Lex};
use csp_runtime::internal::{Global, Op};

use super::Lowering;
use crate::dag::Node;
use crate::error::Result;
use crate::flat::VarId;
use crate::problem::Expr;

impl Lowering {
    /// Requires a global constraint to hold where `guard` does. False if the node is not a global constraint, or has no
    /// propagator for these arguments; it is then decomposed.
    pub(super) fn post_global(&mut self, node: Node, guard: Node) -> Result<bool> {
        let Op::Global(global) = self.op(node) else { return Ok(false) };
        let [a, b, c, d] = self.arguments(global, node);
        match global {
            Global::AllDifferent => self.post_all_different(&a, guard)?,
            Global::Table => {
                let views = a.iter().map(|item| self.view(item.value)).collect::<Result<Vec<_>>>()?;
                let rows = b.chunks(a.len()).map(|row| row.iter().map(|&cell| self.number(cell).into()).collect());
                return self.post_table(&views, rows.collect(), guard);
            }
            Global::Lex => {
                let (xs, ys) = (self.variables_of(&b)?, self.variables_of(&c)?);
                self.emit_if(guard, Lex { xs, ys, is_strict: a == [Expr::TRUE] })?;
            }
            Global::Inverse if self.post_inverse_of_first([&a, &b], guard)? => {}
            Global::Inverse => {
                let (xs, ys) = (self.permutation(&a, guard)?, self.permutation(&b, guard)?);
                let length = self.constant(xs.len() as i128);
                self.emit_if(guard, Inverse { length, xs, ys })?;
            }
            Global::Circuit => {
                let next = self.permutation(&a, guard)?;
                if guard == Node::TRUE && next.iter().all(|&var| self.existence(var) == Node::TRUE) {
                    self.tour.get_or_insert_with(|| next.clone());
                }
                self.emit_if(guard, Circuit { next })?;
            }
            Global::CircuitOfFirst => return self.post_circuit_of_first(a[0], &b, guard),
            Global::Regular => return self.post_regular(&self.automaton(a, &b, &c), guard),
            Global::NoOverlap => self.post_no_overlap(&a, &b, guard)?,
            Global::Cumulative => return self.post_cumulative(a[0], [&b, &c, &d], guard),
            Global::NoOverlap2d => return Ok(false),
        }
        Ok(true)
    }

    /// Requires the items to be the positions of their list in some order, and gives each a variable.
    fn permutation(&mut self, items: &[Expr], guard: Node) -> Result<Vec<VarId>> {
        let mut vars = Vec::new();
        for &item in items {
            let in_range = self.problem.within(item, 0, items.len() as i64 - 1)?;
            self.post(in_range.value, true, guard)?;
            vars.push(self.variable(item.value)?);
            self.keep_holes(vars[vars.len() - 1]);
        }
        let different = self.problem.all_different(items)?;
        self.post(different.value, true, guard).map(|()| vars)
    }
}
