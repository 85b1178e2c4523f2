//! What the constraints between two variables say about their difference. Bounds reasoning does not
//! see that `y - x` is positive where `x < y`.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::data::Precedence;

use super::Lowering;
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{Constraint, VarId};
use crate::interval::Interval;

/// How many precedences may be followed for a whole model.
const BUDGET: u64 = 200_000;

/// Propagation refutes a cycle of precedences a few values at a time, which is slow beyond this many.
const SLOW_SPAN: i128 = 1 << 16;

impl Lowering {
    /// By variable: those that must follow it, and by how much.
    fn precedences(&self) -> Vec<Vec<(VarId, i128)>> {
        let mut later = vec![Vec::new(); self.flat.variables.len()];
        for propagator in self.flat.propagators.iter().filter(|propagator| propagator.guard.is_none()) {
            if let Constraint::Precedence(Precedence { x, y, c }) = propagator.constraint {
                later[x.0].push((y, -c));
            }
        }
        later
    }

    /// Fails at once where a wide variable must follow itself, as with `x < y; y < x;`.
    pub(super) fn refute_cycles(&mut self) -> Result<()> {
        let (later, mut budget) = (self.precedences(), BUDGET);
        let mut wide = (0..later.len()).map(VarId).filter(|&var| self.bounds(var).span() > SLOW_SPAN);
        let has_cycle = wide.any(|var| longest_paths(&later, var, &mut budget).get(&var).is_some_and(|&gap| gap > 0));
        if has_cycle { self.clause(Vec::new(), Node::TRUE) } else { Ok(()) }
    }

    pub(super) fn narrow_differences(&mut self) {
        // Each helper is `x - y + constant`.
        let differences = self.sums.iter().filter_map(|((terms, constant), &helper)| match terms[..] {
            [(x, 1), (y, -1)] | [(y, -1), (x, 1)] => Some(((x, y), (helper, *constant))),
            _ => None,
        });
        let differences: BTreeMap<_, _> = differences.collect();
        if differences.is_empty() {
            return;
        }
        let later = self.precedences();
        let (mut budget, mut distances) = (BUDGET, BTreeMap::new());
        for (&(x, y), &(helper, constant)) in &differences {
            let [below, above] = [(y, x), (x, y)].map(|(from, to)| {
                distances.entry(from).or_insert_with(|| longest_paths(&later, from, &mut budget)).get(&to).copied()
            });
            let range = Interval::new(below.unwrap_or(Interval::ALL.min), above.map_or(Interval::ALL.max, |gap| -gap));
            // If nothing is left, the precedences fail by themselves.
            _ = self.narrow(helper, range + Interval::point(constant));
        }

        let mut places = vec![Vec::new(); self.flat.variables.len()];
        for (index, group) in self.groups.iter().enumerate() {
            group.iter().for_each(|view| places[view.var.0].push((index, view.offset)));
        }
        let mut excluded = Vec::new();
        for (&(x, y), &(helper, constant)) in &differences {
            for &(group, x_offset) in &places[x.0] {
                let shared = places[y.0].iter().filter(|place| place.0 == group);
                excluded.extend(shared.map(|&(_, y_offset)| (helper, y_offset - x_offset + constant)));
            }
        }
        for edge in self.edges.iter().flat_map(|&edge| [edge, edge.reversed()]) {
            excluded
                .extend(differences.get(&(edge.x, edge.y)).map(|&(helper, constant)| (helper, edge.offset + constant)));
        }
        for (helper, value) in excluded {
            if self.flat[helper].is_word() || !places[helper.0].is_empty() {
                self.exclude(helper, value);
            }
        }
    }
}

/// For each variable that precedences lead to from `start`, a distance that it must keep.
fn longest_paths(later: &[Vec<(VarId, i128)>], start: VarId, budget: &mut u64) -> BTreeMap<VarId, i128> {
    let (mut distances, mut open) = (BTreeMap::new(), vec![(start, 0)]);
    while let (Some((var, distance)), 1..) = (open.pop(), *budget) {
        for &(next, gap) in &later[var.0] {
            *budget = budget.saturating_sub(1);
            if distances.get(&next).is_none_or(|&known| known < distance + gap) {
                distances.insert(next, distance + gap);
                if next != start {
                    open.push((next, distance + gap));
                }
            }
        }
    }
    distances
}
