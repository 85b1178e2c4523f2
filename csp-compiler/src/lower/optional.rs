//! `all_different`, `!=`, `circuit` and `inverse` over elements that givens may leave out. They get the propagators that they
//! would have at a fixed size: the lists of `!=` pass over absent variables, and the others see a shorter list.

use alloc::vec::Vec;

use csp_runtime::internal::Op;
use csp_runtime::internal::data::{Circuit, Inverse};

use super::Lowering;
use super::all_different::{View, distinct};
use super::cliques::Graph;
use crate::collections::{Collect, Set, Sort};
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{Edge, Guard, VarId};
use crate::interval::Interval;
use crate::problem::{Expr, Optional};

/// An `all_different` on the first so many of a group.
pub struct Shortened {
    pub group: Vec<View>,
    length: VarId,
    /// Whether those are just the members that exist, so that lists of `!=` can enforce it.
    pub follows_existence: bool,
}

impl Lowering {
    /// Takes on `x != y + offset` if its guard says just that both exist.
    pub(super) fn post_optional_edge(&mut self, edge: Edge, guard: Node) -> Result<bool> {
        let both = Expr::total(self.both_exist([edge.x, edge.y])?);
        let suits = self.problem.are_equivalent(both, Expr::total(guard))
            && [edge.x, edge.y].iter().all(|&var| self.may_be_word(var));
        if suits {
            self.optional_edges.push(edge);
        }
        self.spend(1).map(|()| suits)
    }

    fn may_be_word(&self, var: VarId) -> bool {
        self.fits_word(var)
            || !self.flat[var].is_frozen() && self.bounds(var).span() <= self.limits.word.min(self.limits.useful)
    }

    /// Takes on an `all_different` if givens decide which of its items count, and those come to count one after another.
    pub(super) fn post_shortened(&mut self, items: &[Expr], guard: Node) -> Result<bool> {
        let Some(mut members) = self.as_optional(items).filter(|_| self.is_derived(guard)) else { return Ok(false) };
        for member in &mut members {
            member.condition = self.problem.both(Expr::total(guard), member.condition)?;
        }
        members.order_by_key(|member| self.problem.rank(member.condition.value));
        let conditions = members.iter().map(|member| member.condition).collect_vec();
        if conditions.iter().all(|&condition| condition == Expr::TRUE) || !self.problem.is_prefix(&conditions) {
            return Ok(false);
        }
        self.shorten(&members).map(|_| true)
    }

    /// An item that givens may replace with a constant, and that constant.
    fn as_padded(&self, item: Expr) -> Option<(Optional, i64)> {
        let dag = &self.problem.dag;
        let (Op::Element, &[condition, spare, value]) = (self.op(item.value), &dag[item.value].args[..]) else {
            return None;
        };
        (dag[condition].bounds == Interval::BOOLEAN && self.is_derived(condition)).then_some(())?;
        Some((Optional { condition: Expr::total(condition), value: Expr::total(value) }, dag.as_constant(spare)?))
    }

    /// An item as it was before `spare` took its place where it is missing. A filler may have done that by itself.
    pub(super) fn unpadded(&self, item: Expr, spare: i64) -> Optional {
        match self.as_padded(item) {
            Some((own, found)) if found == spare => own,
            _ if self.op(item.value) == Op::Var && self.problem.field(item.value).filler() == spare => {
                Optional { condition: Expr::total(self.problem.exists(item.value)), value: item }
            }
            _ => item.into(),
        }
    }

    /// The items as they were before each that is missing got a value of its own.
    fn as_optional(&self, items: &[Expr]) -> Option<Vec<Optional>> {
        let (dag, mut spares) = (&self.problem.dag, Set::new());
        let members = items.iter().map(|&item| match self.as_padded(item) {
            Some((member, spare)) => spares.insert(spare).then_some(member),
            None => Some(item.into()),
        });
        let members = members.collect_some()?;
        let hull = members.iter().map(|member| dag[member.value.value].bounds).reduce(Interval::hull)?;
        spares.iter().all(|&spare| !hull.contains(spare.into())).then_some(members)
    }

    /// Keeps apart the members that are there, which are the first so many. Returns the variable that says how many.
    fn shorten(&mut self, members: &[Optional]) -> Result<VarId> {
        let group = members.iter().map(|member| self.member_view(member.value.value)).collect_ok()?;
        let length = self.problem.count_present(&members.iter().map(|member| member.condition).collect_vec())?;
        let (length, mut pairs) = (self.derive(length.value)?, members.iter().zip(&group));
        let follows_existence = pairs
            .all(|(member, view)| self.problem.are_equivalent(member.condition, Expr::total(self.existence(view.var))))
            && Set::from_iter(&group).len() == group.len();
        self.shortened.push(Shortened { group, length, follows_existence });
        self.spend(members.len()).map(|()| length)
    }

    /// False under a guard that search decides.
    pub(super) fn post_circuit_of_first(&mut self, length: Expr, items: &[Expr], guard: Node) -> Result<bool> {
        if !self.is_derived(guard) {
            return Ok(false);
        }
        let mut members = Vec::new();
        for (&value, position) in items.iter().zip(0..) {
            let exists = self.problem.exceeds(length, position)?;
            members.push(Optional { condition: self.problem.both(Expr::total(guard), exists)?, value });
        }
        let (length, next) = (self.shorten(&members)?, self.variables_of(items)?);
        next.iter().for_each(|&var| _ = self.keep_holes(var));
        let is_on_next = |own: &Shortened| own.group.iter().map(|view| view.var).eq(next.iter().copied());
        if self.shortened.last().is_some_and(|own| own.follows_existence && is_on_next(own)) {
            self.tour.get_or_insert_with(|| next.clone());
        }
        self.emit_under(Some(Guard::First(length)), Circuit { next }).map(|()| true)
    }

    /// Takes on an `inverse` if givens decide from which position on each item is its own inverse.
    pub(super) fn post_inverse_of_first(&mut self, lists: [&[Expr]; 2], guard: Node) -> Result<bool> {
        let [a, b] = lists.map(|list| list.iter().zip(0..).map(|(&item, at)| self.unpadded(item, at)).collect_vec());
        let conditions = a.iter().map(|item| item.condition).collect_vec();
        if guard != Node::TRUE
            || conditions.iter().all(|&condition| condition == Expr::TRUE)
            || !self.problem.is_prefix(&conditions)
            || !a.iter().zip(&b).all(|(a, b)| self.problem.are_equivalent(a.condition, b.condition))
        {
            return Ok(false);
        }
        let (length, _) = (self.shorten(&a)?, self.shorten(&b)?);
        let [xs, ys] = [a, b].map(|list| self.variables_of(&list.iter().map(|item| item.value).collect_vec()));
        let (xs, ys) = (xs?, ys?);
        xs.iter().chain(&ys).for_each(|&var| _ = self.keep_holes(var));
        self.emit(Inverse { length, xs, ys }).map(|()| true)
    }

    pub(super) fn finish_optional(&mut self) -> Result<()> {
        let (edges, groups) = (core::mem::take(&mut self.optional_edges), core::mem::take(&mut self.shortened));
        groups.iter().for_each(|own| self.align(&own.group));
        let members = groups.iter().flat_map(|own| &own.group).map(|view| view.var);
        members.chain(edges.iter().flat_map(|edge| [edge.x, edge.y])).for_each(|var| _ = self.keep_holes(var));

        let pairs = Self::pairs(groups.iter().map(|own| &own.group[..]));
        for Shortened { group, length, follows_existence } in groups {
            match self.as_edges(&group, pairs).filter(|_| follows_existence) {
                Some(edges) => self.add_optional_edges(&edges)?,
                None => self.emit_under(Some(Guard::First(length)), distinct(&group))?,
            }
            self.count_values(&group, Some(Guard::First(length)), true)?;
        }
        self.add_optional_edges(&edges)?;
        if edges.is_empty() || self.flat.is_tiny() {
            return Ok(());
        }
        let level = edges.iter().filter(|edge| edge.offset == 0).map(|edge| (edge.x.0, edge.y.0, 0));
        for clique in Graph::new(self.flat.variables.len(), level).cover() {
            let mut group = clique.into_iter().map(|(var, offset)| View { var: VarId(var), offset }).collect_vec();
            group.order_by_key(|view| self.flat[view.var].rank);
            let conditions = group.iter().map(|view| Expr::total(self.existence(view.var))).collect_vec();
            if self.problem.is_prefix(&conditions) {
                let length = self.problem.count_present(&conditions)?;
                let length = self.derive(length.value)?;
                self.count_values(&group, Some(Guard::First(length)), false)?;
            }
        }
        Ok(())
    }

    fn add_optional_edges(&mut self, edges: &[Edge]) -> Result<()> {
        self.flat.edges.extend(edges);
        self.spend(edges.len())
    }
}
