//! Tasks that must not overlap, or must share a capacity.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::data::{Disjunction, EdgeFinding, TimeTable};
use csp_runtime::internal::{Draft, Op};

use super::Lowering;
use super::atoms::{Atom, Literal};
use super::cliques::Graph;
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{Role, TaskOrder, VarId, Vecs};
use crate::form::{Form, Test};
use crate::interval::Interval;
use crate::problem::Expr;

/// A start and a constant duration.
pub type Task = (VarId, i128);

impl Lowering {
    pub(super) fn post_no_overlap(&mut self, starts: &[Expr], durations: &[Expr], guard: Node) -> Result<()> {
        self.separate(starts, durations, guard, |_, _| true)?;
        if starts.len() > 2 {
            let shortest = self.shortest(durations);
            let (starts, durations) = (self.variables_of(starts)?, self.variables_of(durations)?);
            self.emit_if(guard, EdgeFinding { starts, durations, shortest })?;
        }
        Ok(())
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
        let least: Vec<_> = table.demands.iter().map(|&demand| self.bounds(demand).min).collect();
        if least.iter().any(|&demand| demand < 0) {
            return Ok(false);
        }
        let capacity = self.bounds(table.capacity).max;
        if least.iter().any(|&demand| 2 * demand > capacity) {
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
        durations.iter().map(|&duration| self.when_present(duration)[0]).collect()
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
        let ends = self.problem.ends(starts, &lengths)?;
        for (i, j) in (0..starts.len()).flat_map(|j| (0..j).map(move |i| (i, j))).filter(|&(i, j)| clash(i, j)) {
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
                if rest.is_empty() && guard == Node::TRUE && self.post_disjunction(a, b, false)? {
                    continue;
                }
                if a.as_precedence().is_some() && !rest.contains(&Literal::Always(true)) && self.is_frozen(guard) {
                    let order = self.fresh(Role::Helper, Interval::BOOLEAN);
                    // Where a task is absent the order is false, so that search has nothing to decide.
                    let (flag, ways) = (self.is(order, 0), [&[!literals[0]], rest].concat());
                    self.equivalence(flag, ways)?;
                    literals[0] = self.is(order, 1);
                    let [x, y] = [self.view(starts[i].value)?.var, self.view(starts[j].value)?.var];
                    self.flat.orders.push(TaskOrder { order, starts: [x, y], is_direct: false });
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

    /// `x + a <= y || y + b <= x`, as a user writes `no_overlap` by hand.
    pub(super) fn post_tasks_apart(&mut self, node: Node, guard: Node) -> Result<bool> {
        let (&[a, b], Some([_, _]), Node::TRUE) = (&self.args(node)[..], self.problem.dag[node].leaves.few(), guard)
        else {
            return Ok(false);
        };
        let mut atoms = Vec::new();
        for side in [a, b] {
            let (side, truth) = if self.op(side) == Op::Not { (self.args(side)[0], false) } else { (side, true) };
            match self.comparison(side, truth)? {
                Some((form, test))
                    if form.as_difference().is_some_and(|(x, y)| self.is_plain(x) && self.is_plain(y)) =>
                {
                    let form = self.over_variables(form)?;
                    atoms.push(self.linear_literal(form, test)?);
                }
                _ => return Ok(false),
            }
        }
        let [Literal::Atom(a), Literal::Atom(b)] = atoms[..] else { return Ok(false) };
        self.post_disjunction(a, b, true)
    }

    /// Posts `a || b` if they order two tasks. `is_loose` if no global constraint covers the pair.
    pub(super) fn post_disjunction(&mut self, a: Atom, b: Atom, is_loose: bool) -> Result<bool> {
        let (Some((x, y, x_duration)), Some((u, v, y_duration))) = (a.as_precedence(), b.as_precedence()) else {
            return Ok(false);
        };
        // Were both orders possible at once, the Boolean would not be a function of the starts.
        if (u, v) != (y, x) || x_duration + y_duration <= 0 {
            return Ok(false);
        }
        if is_loose && x_duration > 0 && y_duration > 0 {
            self.disjunctions.push([(x, x_duration), (y, y_duration)]);
        }
        if self.fits_word(x) && self.fits_word(y) {
            self.relate(x, y, Node::TRUE, |x, y| x + x_duration <= y || y + y_duration <= x)?;
        } else {
            let order = self.fresh(Role::Helper, Interval::BOOLEAN);
            self.flat.orders.push(TaskOrder { order, starts: [x, y], is_direct: x_duration > 0 && y_duration > 0 });
            self.emit(Disjunction { order, x, y, x_duration, y_duration })?;
        }
        Ok(true)
    }

    /// Gives edge-finding to the sets of tasks that are kept apart pair by pair.
    pub(super) fn finish_disjunctions(&mut self) -> Result<()> {
        let mut tasks = self.disjunctions.concat();
        tasks.sort_unstable();
        tasks.dedup();
        let number = |task: Task| tasks.partition_point(|&less| less < task);
        let edges = self.disjunctions.iter().map(|&[a, b]| (number(a), number(b), 0));
        for clique in Graph::new(tasks.len(), edges).cover() {
            let starts = clique.iter().map(|&(task, _)| tasks[task].0).collect();
            let durations = clique.iter().map(|&(task, _)| self.constant(tasks[task].1)).collect();
            self.emit(EdgeFinding { starts, durations, shortest: Vec::new() })?;
        }
        Ok(())
    }
}
