//! What the constraints between two variables say about their difference. Bounds reasoning does not
//! see that `y - x` is positive where `x < y`.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::data::Precedence;

use super::Lowering;
use crate::collections::{Collect, Map, Set};
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{Constraint, Edge, Guard, VarId};
use crate::interval::Interval;
use crate::problem::Problem;

/// How many precedences may be followed for a whole model.
const BUDGET: u64 = 200_000;

/// Propagation refutes a cycle of precedences a few values at a time, which is slow beyond this many.
const SLOW_SPAN: i128 = 1 << 16;

/// A variable that must follow another by so much, where a condition on givens holds.
type Successor = (VarId, i128, Node);

impl Lowering {
    /// By variable.
    fn precedences(&self) -> Vec<Vec<Successor>> {
        let mut later = vec![Vec::new(); self.flat.variables.len()];
        for propagator in &self.flat.propagators {
            let guard = match propagator.guard {
                Some(Guard::If(guard)) => self.derived.get(&guard).copied(),
                _ => Some(Node::TRUE),
            };
            if let (&Constraint::Precedence(Precedence { x, y, c }), Some(guard)) = (&propagator.constraint, guard) {
                later[x.0].push((y, -c, guard));
            }
        }
        later
    }

    /// Fails at once where a wide variable must follow itself, as with `x < y; y < x;`.
    pub(super) fn refute_cycles(&mut self) -> Result<()> {
        let (later, mut budget) = (self.precedences(), BUDGET);
        let mut wide = (0..later.len()).map(VarId).filter(|&var| self.bounds(var).span() > SLOW_SPAN);
        let has_cycle = wide.any(|var| {
            longest_paths(&self.problem, &later, var, Node::TRUE, &mut budget).get(&var).is_some_and(|&gap| gap > 0)
        });
        if has_cycle { self.clause(Vec::new(), Node::TRUE) } else { Ok(()) }
    }

    /// Narrows bounds along the precedences, in topological order. AC-3 would pass along a chain once for each of its links.
    pub(super) fn narrow_chains(&mut self) {
        let (later, mut waiting) = (self.precedences(), vec![0_usize; self.flat.variables.len()]);
        let sure = |var: VarId| later[var.0].iter().filter(|next| next.2 == Node::TRUE);
        let all = (0..later.len()).map(VarId);
        all.clone().flat_map(sure).for_each(|next| waiting[next.0.0] += 1);
        let (mut order, mut done) = (all.filter(|var| waiting[var.0] == 0).collect_vec(), 0);
        // If nothing is left, the precedences fail by themselves.
        while let Some(&var) = order.get(done) {
            for &(next, gap, _) in sure(var) {
                _ = self.narrow(next, Interval { min: self.bounds(var).min + gap, ..Interval::ALL });
                waiting[next.0] -= 1;
                order.extend((waiting[next.0] == 0).then_some(next));
            }
            done += 1;
        }
        for var in order.into_iter().rev() {
            for &(next, gap, _) in sure(var) {
                _ = self.narrow(var, Interval { max: self.bounds(next).max - gap, ..Interval::ALL });
            }
        }
    }

    /// What it finds holds where both variables exist.
    pub(super) fn narrow_differences(&mut self) -> Result<()> {
        // Each helper is `x - y + constant`.
        let differences = self.sums.iter().filter_map(|((terms, constant), &helper)| match terms[..] {
            [(x, 1), (y, -1)] | [(y, -1), (x, 1)] => Some(((x, y), (helper, *constant))),
            _ => None,
        });
        let differences: Map<_, _> = differences.collect();
        if differences.is_empty() {
            return Ok(());
        }
        let later = self.precedences();
        let (mut budget, mut distances) = (BUDGET, Map::new());
        for (&(x, y), &(helper, constant)) in &differences {
            let both = self.both_exist([x, y])?;
            let [below, above] = [(y, x), (x, y)].map(|(from, to)| {
                let paths = || longest_paths(&self.problem, &later, from, both, &mut budget);
                distances.entry((from, both)).or_insert_with(paths).get(&to).copied()
            });
            let range = Interval::new(below.unwrap_or(Interval::ALL.min), above.map_or(Interval::ALL.max, |gap| -gap));
            let range = range + Interval::point(constant);
            if both == Node::TRUE {
                // If nothing is left, the precedences fail by themselves.
                _ = self.narrow(helper, range);
            } else {
                let Interval { min, max } = self.bounds(helper);
                if range.min > min {
                    let is_below = self.at_most(helper, max.min(range.min - 1));
                    self.clause(vec![!is_below], both)?;
                }
                if range.max < max {
                    let is_within = self.at_most(helper, range.max.max(min - 1));
                    self.clause(vec![is_within], both)?;
                }
            }
        }
        self.exclude_differences(&differences)
    }

    /// Tells the values of `x - y` that `!=` or `all_different` rules out where both exist.
    pub(super) fn unequal_values(&self) -> impl Fn(VarId, VarId) -> Vec<i128> + use<> {
        let mut places = vec![Vec::new(); self.flat.variables.len()];
        let shortened = self.shortened.iter().filter(|own| own.follows_existence).map(|own| &own.group);
        for (index, group) in self.groups.iter().chain(shortened).enumerate() {
            group.iter().for_each(|view| places[view.var.0].push((index, view.offset)));
        }
        let edges = self.edges.iter().chain(&self.optional_edges).flat_map(|&edge| [edge, edge.reversed()]);
        let edges = Set::from_iter(edges);
        move |x, y| {
            let in_groups = places[x.0].iter().flat_map(|&(group, x_offset)| {
                places[y.0].iter().filter(move |place| place.0 == group).map(move |&(_, y_offset)| y_offset - x_offset)
            });
            let written =
                edges.starting_at(&Edge { x, y, offset: i128::MIN }).take_while(|edge| (edge.x, edge.y) == (x, y));
            in_groups.chain(written.map(|edge| edge.offset)).collect_vec()
        }
    }

    /// Takes from each difference the value that `!=` or `all_different` between its ends rules out.
    fn exclude_differences(&mut self, differences: &Map<(VarId, VarId), (VarId, i128)>) -> Result<()> {
        let unequal = self.unequal_values();
        let excluded = differences
            .iter()
            .flat_map(|(&(x, y), &helper)| unequal(x, y).into_iter().map(move |value| (x, y, value, helper)));
        let groups = self.groups.iter().chain(self.shortened.iter().map(|own| &own.group));
        let members: Set<_> = groups.flatten().map(|view| view.var).collect();
        for (x, y, value, (helper, constant)) in excluded {
            if self.flat[helper].is_word() || members.contains(&helper) {
                match self.both_exist([x, y])? {
                    Node::TRUE => _ = self.exclude(helper, value + constant),
                    both => {
                        let differs = !self.is(helper, value + constant);
                        self.clause(vec![differs], both)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// For each variable that precedences lead to from `start`, a distance that it must keep where `known` holds.
fn longest_paths(
    problem: &Problem,
    later: &[Vec<Successor>],
    start: VarId,
    known: Node,
    budget: &mut u64,
) -> Map<VarId, i128> {
    let (mut distances, mut open) = (Map::new(), vec![(start, 0)]);
    while let (Some((var, distance)), 1..) = (open.pop(), *budget) {
        for &(next, gap, guard) in &later[var.0] {
            *budget = budget.saturating_sub(1);
            if problem.entails(known, guard) && distances.get(&next).is_none_or(|&found| found < distance + gap) {
                distances.insert(next, distance + gap);
                if next != start {
                    open.push((next, distance + gap));
                }
            }
        }
    }
    distances
}
