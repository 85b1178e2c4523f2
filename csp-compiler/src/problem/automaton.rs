//! `regular`. The automaton is made deterministic, so that a word has one run and no solution comes twice.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::Global;

use super::{Expr, Problem};
use crate::collections::{Collect, Map, Set};
use crate::error::{BuildError, Result};

/// Limits the subset construction, which can be exponential.
const MAX_WORK: u64 = 1 << 18;

impl Problem {
    /// Each transition is `[from, value, to]`.
    pub fn regular(&mut self, list: &[Expr], transitions: &[[i64; 3]], start: i64, accepting: &[i64]) -> Result<Expr> {
        let mut outgoing: Map<i64, Vec<(i64, i64)>> = Map::new();
        for &[from, value, to] in transitions {
            outgoing.entry(from).or_default().push((value, to));
        }
        let mut subsets = vec![vec![start]];
        let mut numbers = Map::from_iter([(subsets[0].clone(), 0)]);
        let (mut accepted, mut table, mut work, mut from) = (Vec::new(), Vec::new(), 0, 0);
        while let Some(subset) = subsets.get(from) {
            if accepting.iter().any(|state| subset.contains(state)) {
                accepted.push(from as i64);
            }
            let mut targets: Map<i64, Set<i64>> = Map::new();
            for &(value, to) in subset.iter().filter_map(|state| outgoing.get(state)).flatten() {
                targets.entry(value).or_default().insert(to);
                work += 1;
            }
            if work > MAX_WORK {
                return Err(BuildError::TooLarge { what: "transitions in a deterministic automaton", limit: MAX_WORK });
            }
            for (value, target) in targets {
                let target = Vec::from_iter(target);
                let to = *numbers.entry(target.clone()).or_insert_with(|| {
                    subsets.push(target);
                    subsets.len() as i64 - 1
                });
                table.extend([from as i64, value, to]);
            }
            from += 1;
        }
        let [accepted, table] =
            [accepted, table].map(|numbers| numbers.into_iter().map(|number| self.constant(number)).collect_vec());
        self.global(Global::Regular, &[list, &accepted, &table])
    }
}
