//! The parts of a model that share nothing but the sum that is its objective.

use alloc::vec::Vec;

use crate::collections::{Collect, Map};
use crate::form::Form;
use crate::problem::Problem;
use crate::sets::Sets;

/// Trying a part takes time for the whole model, so beyond this many they are tried several at once.
const MOST_PARTS: usize = 4096;

impl Problem {
    /// The part of each variable; empty unless several parts have a cost and more than one variable. The first has all
    /// those that do not.
    pub(crate) fn parts(&self) -> Vec<u32> {
        let dag = &self.dag;
        let costs = self.objective.and_then(|(_, node)| Form::of(dag, &[(node, 1)], &mut { self.max_size }));
        let costs = costs.iter().flat_map(|form| &form.terms).map(|term| term.0).collect_vec();
        if costs.len() < 2 {
            return Vec::new();
        }
        let (mut sets, roots) = (Sets::new(dag.len()), self.constraints.iter().map(|constraint| constraint.node));
        for node in dag.reached(roots.chain(costs.iter().copied()), |node| !dag[node].has_variable) {
            dag[node]
                .args
                .iter()
                .filter(|&&arg| dag[arg].has_variable)
                .for_each(|arg| sets.join(node.index(), arg.index()));
        }
        let mut sizes: Map<_, _> = costs.iter().map(|cost| (sets.find(cost.index()), 0)).collect();
        let owners = self.variables.iter().map(|(leaf, _)| sets.find(leaf.index())).collect_vec();
        owners.iter().for_each(|&owner| sizes.get_mut(&owner).into_iter().for_each(|size| *size += 1));
        let parts: Map<_, _> =
            sizes.into_iter().filter(|&(_, size)| size > 1).map(|(owner, _)| owner).zip(0..).collect();
        let part = |owner| parts.get(owner).map_or(0, |part| 1 + (part % MOST_PARTS) as u32);
        if parts.len() < 2 { Vec::new() } else { owners.iter().map(part).collect_vec() }
    }
}
