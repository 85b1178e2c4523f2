//! A `circuit` whose length is the objective.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::PACE;
use csp_runtime::internal::data::{Circuit, ElementOfConstants, OneTree};

use super::MOST;
use crate::flat::Constraint;
use crate::lower::Lowering;

/// A run is quadratic in the nodes, many times over.
const MOST_NODES: usize = 150;

impl Lowering {
    /// Held and Karp's bound, unless the two ways between nodes differ too much for it to be of use.
    pub(super) fn one_tree(&self) -> Option<Constraint> {
        let unguarded = self.flat.propagators.iter().filter(|propagator| propagator.guard.is_none());
        let mut constraints = unguarded.map(|propagator| &propagator.constraint);
        let next = constraints
            .clone()
            .find_map(|own| if let Constraint::Circuit(Circuit { next }) = own { Some(next) } else { None })?;
        let (count, objective) = (next.len(), self.flat.objective?.var);
        let is_node = |&var| self.bounds(var).min >= 0 && self.bounds(var).max < count as i128;
        ((4..=MOST_NODES).contains(&count) && next.iter().all(is_node)).then_some(())?;

        let (mut costs, mut rows) = (BTreeMap::from_iter(self.flat.costs.iter().copied()), vec![vec![0; count]; count]);
        constraints.try_for_each(|constraint| {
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
        costs.is_empty().then_some(())?;

        let arcs = (0..count).flat_map(|from| self.flat[next[from]].values().map(move |to| (from, to as usize)));
        let arcs: Vec<_> = arcs.filter(|(from, to)| from != to).collect();
        let lengths = arcs.iter().map(|&(from, to)| rows[from][to]);
        let (shortest, longest) = (lengths.clone().min()?, lengths.clone().max()?);
        let two_way = arcs.iter().filter(|&&(from, to)| self.flat[next[to]].contains(from as i128));
        let skew: i128 = two_way.map(|&(from, to)| (rows[from][to] - rows[to][from]).abs()).sum();
        (8 * skew <= lengths.map(|length| length - shortest).sum()).then(|| {
            let (offset, too_long) =
                (self.cost_offset + shortest * count as i128, (longest - shortest + 1) * count as i128);
            let distances =
                rows.concat().iter().map(|distance| (distance - shortest).clamp(0, longest - shortest)).collect();
            OneTree { memory: PACE + count, objective, offset, too_long, next: next.clone(), distances }.into()
        })
    }
}
