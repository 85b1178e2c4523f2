//! Tasks that must not overlap, or must share a capacity.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::data::{EdgeFinding, TimeTable};
use csp_runtime::internal::{Draft, Global, Op};

use super::Lowering;
use super::atoms::Literal;
use crate::collections::Collect;
use crate::dag::Node;
use crate::error::Result;
use crate::flat::Vecs;
use crate::form::{Form, Test};
use crate::interval::Interval;
use crate::problem::Expr;

/// Pairs grow with the square of the tasks. A constraint gets them up to the first of these sizes, or up to the second if the
/// model would have more than `MAX_PAIRS`.
const MANY_TASKS: usize = 256;
const FEW_TASKS: usize = 32;
const MAX_PAIRS: u64 = 1 << 17;
/// A run of edge-finding grows with the square too.
const MAX_EDGE_FINDING: usize = 256;

impl Lowering {
    pub(super) fn post_no_overlap(&mut self, starts: &[Expr], durations: &[Expr], guard: Node) -> Result<()> {
        if self.affords_pairs(starts.len()) {
            self.separate(starts, durations, guard, |_, _| true)?;
        } else {
            let one = self.problem.constant(1);
            self.post_cumulative(one, [starts, durations, &vec![one; starts.len()]], guard)?;
        }
        if (3..=MAX_EDGE_FINDING).contains(&starts.len()) {
            let shortest = self.shortest(durations);
            let (starts, durations) = (self.variables_of(starts)?, self.variables_of(durations)?);
            self.emit_if(guard, EdgeFinding { starts, durations, shortest })?;
        }
        Ok(())
    }

    /// Whether a constraint on so many tasks gets a propagator for each pair of them. Otherwise it gets time-tabling.
    fn affords_pairs(&mut self, tasks: usize) -> bool {
        let dag = &self.problem.dag;
        let all_pairs = self.task_pairs.get_or_insert_with(|| {
            let tasks = dag.nodes().filter_map(|node| match dag[node].op {
                Op::Global(Global::NoOverlap) => Some(dag[node].args.len() as u64 / 2),
                _ => None,
            });
            tasks.map(|tasks| tasks * tasks / 2).sum()
        });
        tasks <= if *all_pairs <= MAX_PAIRS { MANY_TASKS } else { FEW_TASKS }
    }

    /// False if a demand may be negative, which time-tabling does not allow for.
    pub(super) fn post_cumulative(
        &mut self,
        capacity: Expr,
        [starts, durations, demands]: [&[Expr]; 3],
        guard: Node,
    ) -> Result<bool> {
        let table: TimeTable<Draft<Vecs>> = TimeTable {
            capacity: self.variable(capacity.value)?,
            starts: self.variables_of(starts)?,
            durations: self.variables_of(durations)?,
            demands: self.variables_of(demands)?,
            shortest: self.shortest(durations),
        };
        let least = table.demands.iter().map(|&demand| self.bounds(demand).min).collect_vec();
        if least.iter().any(|&demand| demand < 0) {
            return Ok(false);
        }
        let capacity = self.bounds(table.capacity).max;
        if least.iter().any(|&demand| 2 * demand > capacity) && self.affords_pairs(starts.len()) {
            self.separate(starts, durations, guard, |i, j| least[i] + least[j] > capacity)?;
        }
        self.emit_if(guard, table).map(|()| true)
    }

    /// The least and the greatest of the positive values of a duration.
    fn when_present(&mut self, duration: Expr) -> [i128; 2] {
        let Interval { min, max } = self.problem.dag[duration.value].bounds;
        let small = self.tabulate_unary(duration.value, |lowering, var| min <= 0 && lowering.fits_word(var));
        let Some((var, results)) = small else { return [min.max(1), max] };
        let lengths = self.flat[var].values().map(|value| i128::from(results.get(value))).filter(|&length| length > 0);
        lengths.fold([max.max(1), 0], |[least, most], length| [least.min(length), most.max(length)])
    }

    /// How long each task is at least if it takes any time; empty if search decides that for none.
    fn shortest(&mut self, durations: &[Expr]) -> Vec<i128> {
        let is_optional =
            |duration: &Expr| !self.is_frozen(duration.value) && self.problem.dag[duration.value].bounds.min <= 0;
        if !durations.iter().any(is_optional) {
            return Vec::new();
        }
        durations.iter().map(|&duration| self.when_present(duration)[0]).collect_vec()
    }

    /// Keeps apart the pairs of tasks that `clash`.
    fn separate(
        &mut self,
        starts: &[Expr],
        durations: &[Expr],
        guard: Node,
        clash: impl Fn(usize, usize) -> bool,
    ) -> Result<()> {
        self.spend(starts.len() * starts.len() / 8)?;
        // An optional task of one length is compared as if it were there, since otherwise the pair is apart anyway.
        let mut lengths = durations.to_vec();
        for length in &mut lengths {
            if let [least, most] = self.when_present(*length)
                && least == most
            {
                *length = self.problem.constant(least as i64);
            }
        }
        let tasks = durations.iter().map(|&duration| self.unpadded(duration, 0)).collect_vec();
        let ends = self.problem.ends(starts, &lengths)?;
        for (i, j) in (0..starts.len()).flat_map(|j| (0..j).map(move |i| (i, j))).filter(|&(i, j)| clash(i, j)) {
            let sizes = [guard, durations[i].value, durations[j].value];
            if sizes.iter().all(|&size| self.is_frozen(size)) && sizes.iter().any(|&size| self.op(size) != Op::Const) {
                let pair = [self.view(starts[i].value)?, self.view(starts[j].value)?];
                if self.post_small_tasks(pair, [tasks[i], tasks[j]], guard)?
                    || self.post_given_tasks(pair, [durations[i], durations[j]], guard, true)?
                {
                    continue;
                }
            }
            let ways = self.problem.apart(starts, &ends, durations, i, j)?;
            let mut literals = Vec::new();
            for (way, task) in ways.into_iter().zip([Some((i, j)), Some((j, i)), None, None]) {
                literals.push(match task {
                    Some((first, second)) if self.problem.as_constant(lengths[first]).is_none() => {
                        self.ends_before(ends[first], starts[second])?
                    }
                    _ => self.literal(way.value, true)?,
                });
            }
            literals.retain(|&literal| literal != Literal::Always(false));
            if let [Literal::Atom(a), Literal::Atom(b), ref rest @ ..] = literals[..] {
                if rest.is_empty() && guard == Node::TRUE && self.post_disjunction(a, b, Node::TRUE, false)? {
                    continue;
                }
                if a.as_precedence().is_some() && !rest.contains(&Literal::Always(true)) && self.is_frozen(guard) {
                    let pair = [self.view(starts[i].value)?.var, self.view(starts[j].value)?.var];
                    let order = self.order(pair, false);
                    // Where a task is absent the order is false, so that search has nothing to decide.
                    let (flag, ways) = (self.is(order, 0), [&[!literals[0]], rest].concat());
                    self.equivalence(flag, ways)?;
                    literals[0] = self.is(order, 1);
                }
            }
            self.clause(literals, guard)?;
        }
        Ok(())
    }

    /// With a variable for the end of a task, which all its pairs share.
    fn ends_before(&mut self, end: Expr, start: Expr) -> Result<Literal> {
        let (end, start) = (self.view(end.value)?, self.view(start.value)?);
        let form = Form::new(vec![(end.var, 1), (start.var, -1)], end.offset - start.offset);
        self.linear_literal(form, Test::AtMost)
    }
}
