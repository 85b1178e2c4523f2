//! `all_different` and `!=`, which are decided together once all are known.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::MAX_RUN;
use csp_runtime::internal::data::{Distinct, HallIntervals, HiddenSingles, ShiftedHiddenSingles, WordHallIntervals};

use super::Lowering;
use super::atoms::{Atom, Literal};
use super::cliques::Graph;
use crate::collections::{Collect, Sort};
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{Constraint, Edge, Guard, Role, SMALL, Storage, VarId};
use crate::form::Test;
use crate::interval::Interval;
use crate::problem::Expr;

/// Lists of neighbours are the fastest form, but they grow with the square of a constraint. Beyond this many pairs in a
/// model, its long constraints keep one list each.
const MAX_PAIRS: usize = 8192;
const LONG: usize = 16;
/// Hall intervals take time quadratic in this.
const MAX_HALL: usize = 128;

/// `var + offset`
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct View {
    pub var: VarId,
    pub offset: i128,
}

impl Lowering {
    pub(super) fn post_all_different(&mut self, items: &[Expr], guard: Node) -> Result<()> {
        if self.problem.is_varying && self.post_shortened(items, guard)? {
            return Ok(());
        }
        if guard == Node::TRUE && !self.problem.is_varying && self.post_distinct_differences(items)? {
            return Ok(());
        }
        let views = items.iter().map(|item| self.member_view(item.value)).collect_ok()?;
        let mut sorted = views.clone();
        sorted.order();
        if sorted.windows(2).any(|pair| pair[0] == pair[1]) {
            return self.clause(Vec::new(), guard);
        }
        if guard == Node::TRUE {
            self.groups.push(views);
            return self.spend(items.len());
        }
        views.iter().for_each(|view| _ = self.keep_holes(view.var));
        let guard = Some(Guard::If(self.variable(guard)?));
        self.emit_under(guard, distinct(&views))?;
        self.count_values(&views, guard, true)
    }

    /// A variable that is fixed already keeps its place, so that its group keeps one base.
    pub(super) fn member_view(&mut self, item: Node) -> Result<View> {
        if self.is_plain(item) { Ok(View { var: self.leaf(item), offset: 0 }) } else { self.view(item) }
    }

    pub(super) fn finish_all_different(&mut self) -> Result<()> {
        let (edges, groups) = (core::mem::take(&mut self.edges), core::mem::take(&mut self.groups));
        groups.iter().for_each(|group| self.align(group));
        let mut involved = vec![false; self.flat.variables.len()];
        edges.iter().for_each(|edge| (involved[edge.x.0], involved[edge.y.0]) = (true, true));
        groups.iter().flatten().for_each(|view| involved[view.var.0] = true);
        (0..involved.len()).filter(|&var| involved[var]).for_each(|var| _ = self.keep_holes(VarId(var)));

        let pairs = Self::pairs(groups.iter().map(Vec::as_slice));
        for group in &groups {
            match self.as_edges(group, pairs) {
                Some(edges) => edges.into_iter().try_for_each(|edge| self.add_edge(edge))?,
                None => self.emit(distinct(group))?,
            }
            self.count_values(group, None, true)?;
        }
        self.finish_edges(&edges)
    }

    pub(super) fn pairs<'g>(groups: impl Iterator<Item = &'g [View]>) -> usize {
        groups.map(|group| group.len() * group.len().saturating_sub(1) / 2).sum()
    }

    /// A `!=` for each pair of a group, if that suits it in a model with so many `pairs`.
    pub(super) fn as_edges(&self, group: &[View], pairs: usize) -> Option<Vec<Edge>> {
        let edges = group.iter().enumerate().flat_map(|(i, a)| {
            group[..i].iter().filter(|b| b.var != a.var).map(|b| Edge {
                x: a.var,
                y: b.var,
                offset: b.offset - a.offset,
            })
        });
        (self.are_words(group) && (pairs <= MAX_PAIRS || group.len() <= LONG)).then(|| edges.collect_vec())
    }

    /// Gives the members of a group that are no words yet the bases that line up their bits, if that takes no wider word.
    pub(super) fn align(&mut self, group: &[View]) {
        let ranges = group.iter().map(|view| {
            Interval::new(self.flat[view.var].base(), self.bounds(view.var).max) + Interval::point(view.offset)
        });
        let (Some(hull), Some(widest)) = (ranges.clone().reduce(Interval::hull), ranges.map(Interval::span).max())
        else {
            return;
        };
        let width = (widest as u128).next_power_of_two() as i128;
        if hull.span() <= width && width <= self.limits.word.min(self.limits.useful).max(SMALL) {
            for view in group {
                let variable = &mut self.flat.variables[view.var.0];
                if variable.storage == Storage::Bounds && variable.role == Role::Helper {
                    variable.storage = Storage::Word(hull.min - view.offset);
                }
            }
        }
    }

    fn are_words(&self, views: &[View]) -> bool {
        views.iter().all(|view| self.flat[view.var].is_word())
    }

    fn add_edge(&mut self, edge: Edge) -> Result<()> {
        // This one holds of a filler too, which the lists would pass over.
        if [edge.x, edge.y].iter().any(|&var| self.existence(var) != Node::TRUE) {
            return self
                .clause(vec![Literal::Atom(Atom::binary(edge.x, edge.y, edge.offset, Test::NotEqual))], Node::TRUE);
        }
        if self.is_related(edge.x, edge.y) {
            return self.relate(edge.x, edge.y, Node::TRUE, |x, y| x != y + edge.offset);
        }
        self.flat.edges.push(edge);
        self.spend(1)
    }

    /// Turns the cliques among `!=` constraints into what `all_different` would have become.
    fn finish_edges(&mut self, edges: &[Edge]) -> Result<()> {
        let mut loose = Vec::new();
        for &edge in edges {
            let is_between_words = self.flat[edge.x].is_word() && self.flat[edge.y].is_word();
            if is_between_words {
                self.add_edge(edge)?;
            }
            if !is_between_words || edge.offset == 0 {
                loose.push((edge.x.0, edge.y.0, edge.offset));
            }
        }
        let mut graph = Graph::new(self.flat.variables.len(), loose.into_iter());
        for clique in graph.cover() {
            let group = clique.into_iter().map(|(var, offset)| View { var: VarId(var), offset }).collect_vec();
            if !self.are_words(&group) {
                self.emit(distinct(&group))?;
            }
            if !(self.are_words(&group) && self.flat.is_tiny()) {
                self.count_values(&group, None, false)?;
            }
        }
        for (x, y, offset) in graph.uncovered().map(|(x, y, offset)| (VarId(x), VarId(y), offset)) {
            if !(self.flat[x].is_word() && self.flat[y].is_word()) {
                let atom = Atom::binary(x, y, offset, Test::NotEqual);
                self.clause(vec![Literal::Atom(atom)], Node::TRUE)?;
            }
        }
        Ok(())
    }

    /// Adds the reasoning about how many values there are, where they are scarce enough for it to pay.
    pub(super) fn count_values(&mut self, group: &[View], guard: Option<Guard>, is_written: bool) -> Result<()> {
        let (vars, offsets): (Vec<_>, Vec<_>) = group.iter().map(|view| (view.var, view.offset)).unzip();
        let ranges = group.iter().map(|view| self.bounds(view.var) + Interval::point(view.offset));
        let (n, hull) = (group.len() as i128, ranges.reduce(Interval::hull).unwrap_or(Interval::BOOLEAN));
        if vars.iter().any(|&var| self.flat[var].storage == Storage::Bounds && !self.flat[var].is_frozen()) {
            if group.len() <= MAX_HALL {
                self.emit_under(guard, HallIntervals { vars, offsets })?;
            }
            return Ok(());
        }
        let starts = group.iter().map(|view| self.flat[view.var].base() + view.offset);
        let is_aligned = self.are_words(group) && starts.clone().min() == starts.max();
        let values = if is_aligned {
            vars.iter().fold(0, |all, &var| all | self.flat[var].mask(|_| true)).count_ones().into()
        } else {
            hull.span()
        };
        // Helpers are mostly differences, which sums narrow at their bounds.
        let lowest = group.iter().map(|view| self.flat[view.var].base() + view.offset).min().unwrap_or(0);
        let widest = vars.iter().map(|&var| self.bounds(var).max - self.flat[var].base() + 1).max().unwrap_or(0);
        let fits_word = hull.max - lowest < (widest as u128).next_power_of_two().max(8) as i128;
        if self.are_words(group) && fits_word && vars.iter().any(|&var| self.flat[var].role == Role::Helper) {
            let shifts = group.iter().map(|view| self.flat[view.var].base() + view.offset - lowest).collect_vec();
            self.emit_under(guard, WordHallIntervals { vars: vars.clone(), shifts })?;
        }
        let spare = match (is_written, is_aligned) {
            (false, _) => 0,
            (true, true) => n - 1,
            (true, false) => n / 2,
        };
        match (values <= n + spare, is_aligned) {
            (false, _) => Ok(()),
            (true, true) => self.emit_under(guard, HiddenSingles { vars }),
            // It passes over the variables for each word of values, and cannot pause.
            (true, false) if n * hull.span() / SMALL > (4 * MAX_RUN).into() => Ok(()),
            (true, false) => self.emit_under(guard, ShiftedHiddenSingles { vars, offsets }),
        }
    }
}

pub fn distinct(group: &[View]) -> Constraint {
    let (vars, offsets): (Vec<_>, Vec<_>) = group.iter().map(|view| (view.var, view.offset)).unzip();
    Distinct { vars, flags: group.len().div_ceil(32), offsets }.into()
}
