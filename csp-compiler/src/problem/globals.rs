//! The Boolean built-ins. Those without an operation of their own are written out here.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::{Global, Op, Parameter};

use super::{Expr, Optional, Problem, Rectangles, same_length, values};
use crate::collections::{Collect, Sort};
use crate::dag::Node;
use crate::error::{BuildError, Result};
use crate::interval::Interval;

impl Problem {
    /// A global constraint, from a slice for each of its parameters. One whose meaning takes arithmetic has a method of its
    /// own, which first proves that nothing overflows.
    pub fn global(&mut self, global: Global, arguments: &[&[Expr]]) -> Result<Expr> {
        let (mut operands, mut first_list) = (Vec::new(), None);
        for (parameter, &argument) in global.parameters().iter().zip(arguments) {
            match parameter {
                Parameter::List => same_length(first_list.get_or_insert(argument), argument)?,
                Parameter::Counted => operands.push(self.constant(argument.len() as i64)),
                Parameter::One | Parameter::Rest => {}
            }
            operands.extend(argument);
        }
        let holds = self.node(Op::Global(global), &values(&operands), Interval::BOOLEAN)?;
        self.predicate(holds, &operands)
    }

    /// The conjunction of `parts`, false where one of `operands` is undefined.
    pub(super) fn decomposed(&mut self, parts: &[Expr], operands: &[Expr]) -> Result<Expr> {
        let holds = self.all(parts)?;
        self.predicate(holds.value, operands)
    }

    pub fn all_different(&mut self, list: &[Expr]) -> Result<Expr> {
        match *list {
            [] | [_] => self.decomposed(&[], list),
            [a, b] => self.ne(a, b),
            _ => self.global(Global::AllDifferent, &[list]),
        }
    }

    /// `lex_lt` if `strict`, otherwise `lex_le`.
    pub fn lex(&mut self, a: &[Expr], b: &[Expr], strict: bool) -> Result<Expr> {
        self.global(Global::Lex, &[&[if strict { Expr::TRUE } else { Expr::FALSE }], a, b])
    }

    /// The rows need not be constant.
    pub fn table(&mut self, items: &[Expr], rows: &[Vec<Expr>]) -> Result<Expr> {
        rows.iter().try_for_each(|row| same_length(items, row))?;
        let cells = rows.concat();
        if !cells.is_empty() && cells.iter().all(|&cell| self.as_constant(cell).is_some()) {
            return self.global(Global::Table, &[items, &cells]);
        }
        let found = self.contains(rows.iter().map(|row| (items, &row[..])))?;
        self.predicate(found.value, &[items, &cells].concat())
    }

    /// Redundant beside a `cardinality` of `length` items, but it tells each count about the others.
    pub(super) fn counts_add_up(
        &mut self,
        list: &[Expr],
        length: Expr,
        counted: &[Expr],
        counts: &[Expr],
    ) -> Result<Expr> {
        let mut distinct = counted.iter().filter_map(|&value| self.as_constant(value)).collect_vec();
        distinct.order();
        distinct.dedup();
        let (true, Ok(total)) = (distinct.len() == counted.len(), self.sum(counts)) else { return Ok(Expr::TRUE) };
        let covered = |&item: &Expr| {
            let bounds = self.dag[item.value].bounds;
            distinct.iter().filter(|&&value| bounds.contains(value.into())).count() as i128 == bounds.span()
        };
        if list.iter().all(covered) { self.eq(total, length) } else { self.le(total, length) }
    }

    pub fn no_overlap(&mut self, starts: &[Expr], durations: &[Expr]) -> Result<Expr> {
        self.ends(starts, durations)?;
        self.global(Global::NoOverlap, &[starts, durations])
    }

    pub fn cumulative(
        &mut self,
        starts: &[Expr],
        durations: &[Expr],
        demands: &[Expr],
        capacity: Expr,
    ) -> Result<Expr> {
        self.ends(starts, durations)?;
        same_length(starts, demands)?;
        let load = demands.iter().map(|demand| self.dag[demand.value].bounds.magnitude()).sum();
        if !Interval::I64.contains(load) {
            return Err(BuildError::Overflow { reaches: load });
        }
        self.global(Global::Cumulative, &[&[capacity], starts, durations, demands])
    }

    pub fn no_overlap_2d(&mut self, xs: &[Expr], ys: &[Expr], widths: &[Expr], heights: &[Expr]) -> Result<Expr> {
        self.rectangles_apart([xs, ys, widths, heights], &vec![Expr::TRUE; widths.len()])
    }

    /// Only those count whose conditions hold, which givens decide.
    pub(super) fn rectangles_apart(
        &mut self,
        [xs, ys, widths, heights]: [&[Expr]; 4],
        conditions: &[Expr],
    ) -> Result<Expr> {
        same_length(xs, ys)?;
        let (rights, tops) = (self.ends(xs, widths)?, self.ends(ys, heights)?);
        let mut pairs = Vec::new();
        for j in 0..xs.len() {
            for i in 0..j {
                let mut apart = self.apart(xs, &rights, widths, i, j)?;
                apart.extend(self.apart(ys, &tops, heights, i, j)?);
                let (both, apart) = (self.both(conditions[i], conditions[j])?, self.any(&apart)?);
                pairs.push(if both == Expr::TRUE { apart } else { self.guarded(both, apart)? });
            }
        }
        let widths = widths.iter().zip(conditions).map(|(&value, &condition)| Optional { condition, value });
        let lists = [xs, ys, &self.each_or_else(&Vec::from_iter(widths), 0)?, heights].concat();
        pairs.retain(|&pair| pair != Expr::TRUE);
        // A pair with an undefined part says more than that the two are apart.
        if !pairs.is_empty() && lists.iter().all(|item| item.defined == Node::TRUE) {
            self.rectangles.push(Rectangles { lists: values(&lists), pairs: values(&pairs) });
        }
        self.decomposed(&pairs, &lists)
    }

    /// The ways in which tasks `i` and `j` can share no instant.
    pub(crate) fn apart(
        &mut self,
        starts: &[Expr],
        ends: &[Expr],
        durations: &[Expr],
        i: usize,
        j: usize,
    ) -> Result<Vec<Expr>> {
        let ways = [(ends[i], starts[j]), (ends[j], starts[i]), (durations[i], Expr::ZERO), (durations[j], Expr::ZERO)];
        ways.into_iter().map(|(a, b)| self.le(a, b)).collect_ok()
    }

    pub(crate) fn ends(&mut self, starts: &[Expr], durations: &[Expr]) -> Result<Vec<Expr>> {
        same_length(starts, durations)?;
        starts.iter().zip(durations).map(|(&start, &duration)| self.add(start, duration)).collect_ok()
    }
}
