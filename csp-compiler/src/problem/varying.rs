//! Declarations whose lengths and ranges givens decide.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::Code;

use super::{Expr, Problem};
use crate::collections::Collect;
use crate::dag::Node;
use crate::encode::Encoder;
use crate::error::Result;

impl Problem {
    /// Lets only the elements of a declaration of variables exist that lie within `lengths`, outermost first. The others are
    /// fixed to its filler.
    pub fn set_lengths(&mut self, declaration: usize, lengths: &[Option<Expr>]) -> Result<()> {
        let (field, mut conditions) = (self.fields[declaration].clone(), vec![Expr::TRUE]);
        for (&capacity, length) in field.dimensions.iter().zip(lengths).filter(|_| field.len > 0) {
            let own =
                (0..capacity).map(|index| length.map_or(Ok(Expr::TRUE), |length| self.exceeds(length, index.into())));
            let own = own.collect_ok()?;
            let pairs = conditions.iter().flat_map(|&outer| own.iter().map(move |&inner| (outer, inner)));
            conditions = pairs.map(|(outer, inner)| self.both(outer, inner)).collect_ok()?;
        }
        for (number, condition) in (field.first..field.first + field.len).zip(conditions) {
            self.set_existence(Expr::total(self.variables[number].0), condition);
        }
        self.fields[declaration].lengths = lengths.iter().map(|length| length.map(|length| length.value)).collect_vec();
        self.is_varying = true;
        Ok(())
    }

    /// Notes that a given has the filler of its declaration unless `condition` holds. Whoever loads it must see to that.
    pub fn set_existence(&mut self, leaf: Expr, condition: Expr) {
        if condition != Expr::TRUE {
            self.existence.insert(leaf.value, condition.value);
        }
    }

    /// Keeps the variables of a declaration that exist from `min` to `max`. Returns the condition that this leaves them a
    /// value, which must be required; where it fails, they have one all the same.
    pub fn set_range(&mut self, declaration: usize, [min, max]: [Expr; 2]) -> Result<Expr> {
        let field = &self.fields[declaration];
        let Some(&(first, _)) = self.variables[field.first..].first().filter(|_| field.len > 0) else {
            return Ok(Expr::TRUE);
        };
        let ceiling = self.constant(field.max);
        let least = if self.bounds(min).1 > self.bounds(ceiling).1 { self.min(&[min, ceiling])? } else { min };
        let most = if self.bounds(max).0 < self.bounds(least).1 { self.max(&[max, least])? } else { max };
        (self.fields[declaration].ends, self.is_varying) = (Some([least.value, most.value]), true);
        let is_in_order = self.le(min, max)?;
        self.implies(Expr::total(self.exists(first)), is_in_order)
    }

    /// The condition under which a variable or a given exists.
    pub(crate) fn exists(&self, leaf: Node) -> Node {
        self.existence.get(&leaf).copied().unwrap_or(Node::TRUE)
    }

    /// What varying declarations say, as constraints, for a solver that knows only fixed ones.
    pub(crate) fn declared_constraints(&mut self) -> Result<Vec<Node>> {
        let mut constraints = Vec::new();
        for (leaf, field) in self.variables.clone() {
            let (variable, exists, field) = (Expr::total(leaf), Expr::total(self.exists(leaf)), &self.fields[field]);
            let (ends, filler) = (field.ends, field.filler());
            if let Some([min, max]) = ends.map(|ends| ends.map(Expr::total)) {
                let sides = [self.le(min, variable)?, self.le(variable, max)?];
                let is_within = self.all(&sides)?;
                constraints.push(self.implies(exists, is_within)?.value);
            }
            if exists != Expr::TRUE {
                let filler = self.constant(filler);
                let is_filler = self.eq(variable, filler)?;
                constraints.push(self.any(&[exists, is_filler])?.value);
            }
        }
        constraints.retain(|&constraint| constraint != Node::TRUE);
        Ok(constraints)
    }

    /// Expressions on givens in the form that the runtime evaluates, and their roots.
    pub fn encode<const N: usize>(&self, exprs: [Expr; N]) -> (Vec<Code>, [Code; N]) {
        let mut encoder = Encoder::default();
        let roots = exprs.map(|expr| encoder.as_written(&self.dag, expr.value));
        (encoder.code, roots)
    }
}
