//! Constraints on one or two variables, whatever their form: by trying every combination of values now, or else by
//! having the engine evaluate them.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::data::{Arcs, Predicate};
use csp_runtime::internal::{Code, Encoded, Global, Op};

use super::Lowering;
use super::variables::is_sparse;
use crate::collections::{Collect, Map};
use crate::dag::Node;
use crate::encode::Encoder;
use crate::error::Result;
use crate::flat::{Constraint, ENUMERABLE, Mask, Role, SMALL, VarId};
use crate::interval::Interval;

/// How many nodes may be evaluated for a whole model: about a second in an unoptimised macro.
const BUDGET: u64 = 4_000_000;
/// A `check` remembers a support for each value of a domain up to this size.
const MAX_REMEMBERED: i128 = 128;

/// For each bit of one variable, the bits of another that go with it.
type Matrix = Vec<Mask>;

/// An encoded expression, and the values of each of its leaves.
type Question = (Vec<Code>, Vec<Vec<i64>>);

#[derive(Default)]
pub struct Tabulator {
    encoder: Encoder,
    spent: u64,
    /// Constraints from one loop mostly share an entry.
    results: Map<Question, Rc<[i64]>>,
    /// All that is required of each pair of variables, by guard.
    relations: Map<(Node, VarId, VarId), Vec<Mask>>,
}

/// The value of a node for each value between the bounds of its one variable.
pub struct Results {
    min: i128,
    values: Rc<[i64]>,
}

impl Results {
    pub fn get(&self, value: i128) -> i64 {
        self.values[(value - self.min) as usize]
    }
}

impl Lowering {
    /// The values of a node under every combination from the bounds of `leaves`, the last running fastest.
    fn tabulate(&mut self, node: Node, leaves: &[Node]) -> Option<Rc<[i64]>> {
        let entry = &self.problem.dag[node];
        let axes = leaves.iter().map(|&leaf| {
            let Interval { min, max } = self.bounds(self.leaf(leaf));
            (min..=max).map(|value| self.leaf_value(leaf, value)).collect_vec()
        });
        let axes = axes.collect_vec();
        let count: usize = axes.iter().map(Vec::len).product();
        let (tabulator, cost) = (&mut self.tabulator, entry.cost.saturating_mul(count as u64));
        if entry.has_check || cost > BUDGET {
            return None;
        }
        let root = tabulator.encoder.function(&self.problem.dag, node, leaves);
        let key = (tabulator.encoder.code.clone(), axes);
        if let Some(known) = tabulator.results.get(&key) {
            return Some(known.clone());
        }
        tabulator.spent = Some(tabulator.spent + cost).filter(|&spent| spent <= BUDGET)?;
        let (first, last) = (&key.1[0], &key.1[key.1.len() - 1]);
        let results =
            (0..count).map(|i| tabulator.encoder.call(root, &[first[i / (count / first.len())], last[i % last.len()]]));
        let results: Rc<[i64]> = results.collect_some()?.into();
        tabulator.results.insert(key, results.clone());
        Some(results)
    }

    pub(super) fn tabulate_unary(
        &mut self,
        node: Node,
        is_small: impl Fn(&Self, VarId) -> bool,
    ) -> Option<(VarId, Results)> {
        let &[leaf] = self.problem.dag[node].leaves.few()? else { return None };
        let var = Some(self.leaf(leaf)).filter(|&var| is_small(self, var))?;
        Some((var, Results { min: self.bounds(var).min, values: self.tabulate(node, &[leaf])? }))
    }

    /// Posts a constraint on few variables, and says whether it was one. Only `at_run_time` is the engine asked to
    /// evaluate it, which is slower than the propagators that might be found first.
    pub(super) fn post_by_evaluation(
        &mut self,
        node: Node,
        truth: bool,
        guard: Node,
        at_run_time: bool,
    ) -> Result<bool> {
        if at_run_time {
            return self.post_predicate(node, truth, guard);
        }
        if guard == Node::TRUE
            && let Some((var, results)) =
                self.tabulate_unary(node, |lowering, var| lowering.bounds(var).span() <= ENUMERABLE)
            && self.keep(var, |value| (results.get(value) != 0) == truth)
        {
            return Ok(true);
        }
        let Some(&[a, b]) = self.problem.dag[node].leaves.few() else { return Ok(false) };
        let (x, y) = (self.leaf(a), self.leaf(b));
        // Trying every pair against every row would be slow, and the rows say it all.
        let is_listed = self.op(node) == Op::Global(Global::Table)
            && truth
            && self.args(node)[1..3].iter().all(|&item| self.is_plain(item));
        if is_listed || !self.fits_word(x) || !self.fits_word(y) {
            return Ok(false);
        }
        let Some(results) = self.tabulate(node, &[a, b]) else { return Ok(false) };
        let (rows, columns) = (self.bounds(x), self.bounds(y));
        let at = |u, v| ((u - rows.min) * columns.span() + v - columns.min) as usize;
        self.relate(x, y, guard, |u, v| (results[at(u, v)] != 0) == truth).map(|()| true)
    }

    /// Requires a relation between two different variables that fit words. Those on one pair are merged.
    pub(super) fn relate(&mut self, x: VarId, y: VarId, guard: Node, holds: impl Fn(i128, i128) -> bool) -> Result<()> {
        if guard != Node::TRUE {
            // Its variable may take a relation of its own, for which `finish_relations` would be too late.
            self.variable(guard)?;
        }
        let (first, second) = (x.min(y), x.max(y));
        let (base, other_base) = (self.as_word(first), self.as_word(second));
        let mut rows = vec![0; (self.bounds(first).max - base + 1) as usize];
        let columns = self.flat[second].values().collect_vec();
        for u in self.flat[first].values() {
            for &v in &columns {
                rows[(u - base) as usize] |=
                    Mask::from(if first == x { holds(u, v) } else { holds(v, u) }) << (v - other_base);
            }
        }
        self.spend(rows.len() * columns.len() / 16)?;
        let merged = self.tabulator.relations.entry((guard, first, second)).or_insert_with(|| rows.clone());
        merged.iter_mut().zip(rows).for_each(|(merged, row)| *merged &= row);
        Ok(())
    }

    pub(super) fn is_related(&self, x: VarId, y: VarId) -> bool {
        !self.tabulator.relations.is_empty() && self.tabulator.relations.contains_key(&(Node::TRUE, x.min(y), x.max(y)))
    }

    /// Gives each variable one propagator for all the arcs that leave it.
    pub(super) fn finish_relations(&mut self) -> Result<()> {
        let mut arcs: Map<(Node, VarId), Vec<(VarId, Matrix)>> = Map::new();
        for ((guard, x, y), rows) in core::mem::take(&mut self.tabulator.relations) {
            let (x_mask, y_mask) = (self.flat[x].mask(|_| true), self.flat[y].mask(|_| true));
            if rows.iter().enumerate().all(|(bit, row)| x_mask >> bit & 1 == 0 || row & y_mask == y_mask) {
                continue;
            }
            let column = |bit| rows.iter().rev().fold(0, |column: Mask, row| column << 1 | row >> bit & 1);
            let columns: Matrix = (0..=y_mask.ilog2()).map(column).collect_vec();
            // A given has one value, so an arc towards it could only repeat what the arc from it has done.
            for (source, target, matrix) in [(x, y, rows), (y, x, columns)] {
                if !self.flat[target].is_frozen() || self.flat[source].is_frozen() {
                    arcs.entry((guard, source)).or_default().push((target, matrix));
                }
            }
        }
        for ((guard, source), targets) in arcs {
            let (targets, matrices): (Vec<_>, Vec<_>) = targets.into_iter().unzip();
            self.emit_if(guard, Arcs { source, targets, matrices })?;
        }
        Ok(())
    }

    fn post_predicate(&mut self, node: Node, truth: bool, guard: Node) -> Result<bool> {
        let entry = &self.problem.dag[node];
        let (has_check, is_check) = (entry.has_check, entry.op == Op::Check);
        // A long list of leaves is not worth walking to find that most are variables.
        if !is_check && entry.leaves.few().is_none() && entry.cost > 256 {
            return Ok(false);
        }
        let leaves = self.problem.dag.leaves(node);
        let open = leaves
            .iter()
            .map(|&leaf| self.leaf(leaf))
            .filter(|&var| self.flat[var].role == Role::Declared)
            .collect_vec();
        let suits = match open[..] {
            _ if is_check => true,
            [] => has_check,
            [var] => has_check || self.bounds(var).span() <= self.limits.useful.max(SMALL),
            [x, y] => has_check || self.fits_word(x) && self.fits_word(y),
            _ => false,
        };
        if suits {
            let wanted = self.constant(truth.into());
            let predicate = self.predicate(node, &leaves, wanted);
            self.emit_if(guard, predicate)?;
        }
        Ok(suits)
    }

    pub(super) fn define_check(&mut self, node: Node, flag: VarId) -> Result<()> {
        let predicate = self.predicate(node, &self.problem.dag.leaves(node), flag);
        self.emit(predicate)
    }

    /// A propagator that makes `result` the truth of a node.
    fn predicate(&mut self, node: Node, leaves: &[Node], result: VarId) -> Constraint {
        let mut vars = leaves.iter().map(|&leaf| self.leaf(leaf)).collect_vec();
        let (encoder, problem) = (&mut self.tabulator.encoder, &self.problem);
        encoder.clear();
        let mut root = encoder.encode(&problem.dag, node, &mut |encoder, leaf| {
            let (var, field) =
                (encoder.push(Op::Var, leaves.partition_point(|&known| known < leaf), &[]), problem.field(leaf));
            if !is_sparse(field) {
                return var;
            }
            let args = [var].into_iter().chain(field.listed.iter().map(|&value| encoder.constant(value))).collect_vec();
            encoder.push(Op::Element, args.len(), &args)
        });
        match self.flat[result].bounds {
            Interval { min: 1, .. } => {}
            Interval { max: 0, .. } => root = encoder.push(Op::Not, 1, &[root]),
            _ => {
                let flag = encoder.push(Op::Var, vars.len(), &[]);
                root = encoder.push(Op::Eq, 2, &[flag, root]);
                vars.push(result);
            }
        }
        let (expression, mut supports) = (Encoded { code: encoder.code.clone(), root }, Vec::new());
        let open = vars.iter().filter(|&&var| !self.flat[var].is_frozen()).count();
        for &var in &vars {
            let is_open = !self.flat[var].is_frozen() && self.keep_holes_up_to(var, self.limits.needed);
            // The base of a bitmap may still move up, but never down.
            let span = self.bounds(var).max - self.flat[var].base().min(self.flat[var].original.min) + 1;
            let remembers = is_open && open == 2 && span <= MAX_REMEMBERED;
            supports.push(remembers.then_some(span as usize));
        }
        Predicate { vars, expression, sizes: 2, supports }.into()
    }
}
