//! A `circuit` whose length is the objective.

use alloc::vec;

use csp_runtime::internal::PACE;
use csp_runtime::internal::data::{ElementOfConstants, OneTree};

use super::MOST;
use crate::collections::{Collect, Map};
use crate::dag::Node;
use crate::flat::Constraint;
use crate::form::Form;
use crate::lower::Lowering;
use crate::problem::Expr;

/// A run is quadratic in the nodes, many times over.
const MOST_NODES: usize = 150;

impl Lowering {
    /// Held and Karp's bound, unless the two ways between nodes differ too much for it to be of use.
    pub(super) fn one_tree(&mut self) -> Option<Constraint> {
        let next = self.tour.take()?;
        let (count, objective) = (next.len(), self.flat.objective?.var);
        // One that is absent must be 0.
        let least = |var| if self.existence(var) == Node::TRUE { 0..count as i128 } else { 0..1 };
        let is_node = |&var| least(var).contains(&self.bounds(var).min) && self.bounds(var).max < count as i128;
        ((4..=MOST_NODES).contains(&count) && next.iter().all(is_node)).then_some(())?;

        let (mut costs, mut rows) = (Map::from_iter(self.flat.costs.iter().copied()), vec![vec![0; count]; count]);
        let unguarded = self.flat.propagators.iter().filter(|propagator| propagator.guard.is_none());
        unguarded.map(|propagator| &propagator.constraint).try_for_each(|constraint| {
            if let Constraint::ElementOfConstants(ElementOfConstants { index, z, offset, items }) = constraint
                && let Some(from) = next.iter().position(|var| var == index)
                && let Some(k) = costs.remove(z)
            {
                for (distance, to) in rows[from].iter_mut().zip(0..) {
                    *distance += k
                        .checked_mul(items[(to + offset).clamp(0, items.len() as i128 - 1) as usize])
                        .filter(|item| item.abs() < MOST >> 24)?;
                }
            }
            Some(())
        })?;
        let others = costs.into_iter().map(|(var, k)| Some((*self.derived.get(&var)?, k)));
        let mut offset = Form { terms: others.collect_some()?, constant: self.cost_offset };

        let arcs = (0..count).flat_map(|from| self.flat[next[from]].values().map(move |to| (from, to as usize)));
        let arcs = arcs.filter(|(from, to)| from != to).collect_vec();
        let lengths = arcs.iter().map(|&(from, to)| rows[from][to]);
        let (shortest, longest) = (lengths.clone().min()?, lengths.clone().max()?);
        let two_way = arcs.iter().filter(|&&(from, to)| self.flat[next[to]].contains(from as i128));
        let skew: i128 = two_way.map(|&(from, to)| (rows[from][to] - rows[to][from]).abs()).sum();
        (8 * skew <= lengths.map(|length| length - shortest).sum()).then_some(())?;

        // The propagator sees what each arc has beyond the shortest. An absent node still pays for its way to node 0.
        let conditions = next.iter().map(|&var| Expr::total(self.existence(var))).collect_vec();
        for (exists, row) in conditions.iter().zip(&rows) {
            let [unless, extra] = if *exists == Expr::TRUE { [shortest, 0] } else { [row[0], shortest - row[0]] };
            offset.constant += unless;
            offset.terms.extend((extra != 0).then_some((exists.value, extra)));
        }
        let [offset, count] = [self.expression(&offset)?, self.problem.count_present(&conditions).ok()?];
        let (offset, count) = (self.derive(offset.value).ok()?, self.derive(count.value).ok()?);
        let (memory, too_long) = (PACE + next.len(), (longest - shortest + 1) * next.len() as i128);
        let distances =
            rows.concat().iter().map(|distance| (distance - shortest).clamp(0, longest - shortest)).collect_vec();
        Some(OneTree { memory, objective, offset, count, too_long, next, distances }.into())
    }
}
