//! Which propagators a global constraint gets.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::data::{Circuit, Connected, Inverse, Lex};
use csp_runtime::internal::{Global, Op};

use super::Lowering;
use crate::collections::{Collect, Map};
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
                let views = a.iter().map(|item| self.view(item.value)).collect_ok()?;
                let rows = b.chunks(a.len()).map(|row| row.iter().map(|&cell| self.number(cell).into()).collect_vec());
                return self.post_table(&views, rows.collect_vec(), guard);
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
            Global::Connected if guard == Node::TRUE || self.is_frozen(guard) => {
                let holds = self.constant(1);
                self.post_connected(node, holds, guard)?;
            }
            Global::NoOverlap2d | Global::Connected => return Ok(false),
        }
        Ok(true)
    }

    /// Makes `holds` say whether a `connected` does. Written out in simpler terms, that would take a round for each node.
    pub(super) fn post_connected(&mut self, node: Node, holds: VarId, guard: Node) -> Result<()> {
        let [items, ends, ..] = self.arguments(Global::Connected, node);
        let mut neighbours = vec![Vec::<i128>::new(); items.len()];
        for edge in ends.as_chunks().0 {
            let [a, b] = edge.map(|end| self.number(end));
            neighbours[a as usize].push(b.into());
            neighbours[b as usize].push(a.into());
        }
        let mut adjacency = vec![items.len() as i128 + 1];
        neighbours.iter().for_each(|own| adjacency.push(adjacency[adjacency.len() - 1] + own.len() as i128));
        adjacency.extend(neighbours.concat());
        let nodes = self.variables_of(&items)?;
        let positions = Map::from_iter(self.flat.declared.iter().copied().zip(1..));
        let decider = |item: &Expr| {
            let (var, truth) = self.tabulate_unary(item.value, Self::fits_word)?;
            positions.get(&var).map(|&position| if truth.get(self.bounds(var).max) != 0 { position } else { -position })
        };
        adjacency.extend(items.iter().map(decider).map(Option::<i128>::unwrap_or_default));
        self.emit_if(guard, Connected { holds, nodes, adjacency })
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
