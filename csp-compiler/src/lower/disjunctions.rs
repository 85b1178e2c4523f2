//! Pairs of tasks, of which one must end before the other starts.

use alloc::vec::Vec;

use csp_runtime::internal::Op;
use csp_runtime::internal::data::{Disjunction, EdgeFinding, GivenDisjunction};

use super::Lowering;
use super::all_different::View;
use super::atoms::{Atom, Literal};
use super::cliques::cliques;
use crate::collections::{Collect, Sort};
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{Role, TaskOrder, VarId};
use crate::form::{Form, Test};
use crate::interval::Interval;
use crate::problem::{Expr, Optional};

/// A start, and a duration that search does not decide.
pub type Task = (VarId, Node);

/// A disjunction of more nodes than this is not worth looking into, unless it has just two variables.
const SMALL_PAIR: u64 = 64;

impl Lowering {
    /// `x + a <= y || y + b <= x`, as a user writes `no_overlap` by hand.
    pub(super) fn post_tasks_apart(&mut self, node: Node, guard: Node) -> Result<bool> {
        let entry = &self.problem.dag[node];
        let (&[a, b], true) = (&entry.args[..], matches!(entry.leaves.few(), Some([_, _])) || entry.cost <= SMALL_PAIR)
        else {
            return Ok(false);
        };
        let (Some((x, y, x_gap)), Some((u, v, y_gap))) = (self.as_order(a)?, self.as_order(b)?) else {
            return Ok(false);
        };
        let (x, y, is_pair) = (self.leaf(x), self.leaf(y), (u, v) == (y, x));
        if !is_pair || [x, y].iter().any(|&var| self.bounds(var).is_point()) || guard != Node::TRUE && !self.is_generous
        {
            return Ok(false);
        } else if x_gap.terms.is_empty() && y_gap.terms.is_empty() {
            let [a, b] = [(x, y, x_gap.constant), (y, x, y_gap.constant)]
                .map(|(first, second, gap)| Form::new([(first, 1), (second, -1)].into(), gap));
            let sides = (self.linear_literal(a, Test::AtMost)?, self.linear_literal(b, Test::AtMost)?);
            let (Literal::Atom(a), Literal::Atom(b)) = sides else { return Ok(false) };
            return self.post_disjunction(a, b, guard, true);
        }
        // Givens that cancel only shift a start, and a helper for that makes it a plain pair.
        let is_shift = x_gap.terms == y_gap.clone().negated().terms;
        let is_worthwhile = self.is_generous && !is_shift && !(self.fits_word(x) && self.fits_word(y));
        let Some((a, b)) = is_worthwhile.then(|| self.expression(&x_gap).zip(self.expression(&y_gap))).flatten() else {
            return Ok(false);
        };
        let is_posted = self.post_given_tasks([x, y].map(|var| View { var, offset: 0 }), [a, b], guard, false)?;
        if is_posted {
            self.note_disjunction([(x, a.value), (y, b.value)], guard)?;
        }
        Ok(is_posted)
    }

    /// `(x, y, gap)` if a node says `x + gap <= y` of two variables, and search does not decide the gap.
    pub(super) fn as_order(&mut self, node: Node) -> Result<Option<(Node, Node, Form<Node>)>> {
        let (node, truth) = if self.op(node) == Op::Not { (self.args(node)[0], false) } else { (node, true) };
        let Some((mut gap, Test::AtMost)) = self.comparison(node, truth)? else { return Ok(None) };
        // A given may be the start of a task too.
        let is_bare = gap.terms.len() == 2;
        let starts = Form::new(gap.terms.extract_if(.., |term| is_bare || !self.is_frozen(term.0)).collect_vec(), 0)
            .as_difference();
        Ok(starts.filter(|&(x, y)| self.is_plain(x) && self.is_plain(y)).map(|(x, y)| (x, y, gap)))
    }

    /// Posts `a || b` if they order two tasks. `is_loose` if no global constraint covers the pair.
    pub(super) fn post_disjunction(&mut self, a: Atom, b: Atom, guard: Node, is_loose: bool) -> Result<bool> {
        let (Some((x, y, x_duration)), Some((u, v, y_duration))) = (a.as_precedence(), b.as_precedence()) else {
            return Ok(false);
        };
        // Were both orders possible at once, the Boolean would not be a function of the starts.
        if (u, v) != (y, x) || x_duration + y_duration <= 0 {
            return Ok(false);
        }
        let durations = [x_duration, y_duration].map(|duration| Some(self.problem.constant(duration.try_into().ok()?)));
        if let ([Some(a), Some(b)], true) = (durations, is_loose) {
            self.note_disjunction([(x, a.value), (y, b.value)], guard)?;
        }
        if self.fits_word(x) && self.fits_word(y) {
            self.relate(x, y, guard, |x, y| x + x_duration <= y || y + y_duration <= x)?;
        } else if guard == Node::TRUE {
            let order = self.order([x, y], x_duration > 0 && y_duration > 0);
            self.emit(Disjunction { order, x, y, x_duration, y_duration })?;
        } else {
            let [Some(a), Some(b)] = durations else { return Ok(false) };
            return self.post_given_tasks([x, y].map(|var| View { var, offset: 0 }), [a, b], guard, false);
        }
        Ok(true)
    }

    /// Takes on two tasks of constant length that givens may leave out, if their starts are few enough to tabulate.
    pub(super) fn post_small_tasks(&mut self, [x, y]: [View; 2], tasks: [Optional; 2], guard: Node) -> Result<bool> {
        let lengths = tasks.map(|task| self.problem.as_constant(task.value).map(i128::from));
        let are_small = x.var != y.var && self.fits_word(x.var) && self.fits_word(y.var);
        let ([Some(a @ 1..), Some(b @ 1..)], true) = (lengths, are_small && self.is_derived(guard)) else {
            return Ok(false);
        };
        let are_there = self.problem.both(tasks[0].condition, tasks[1].condition)?;
        let (guard, offset) = (self.problem.both(Expr::total(guard), are_there)?.value, x.offset - y.offset);
        self.relate(x.var, y.var, guard, |x, y| x + offset + a <= y || y + b <= x + offset).map(|()| true)
    }

    /// Takes on two tasks whose durations and guard are up to givens, unless their windows keep them apart anyway. With
    /// `spares_empty`, one that takes no time may lie within the other.
    pub(super) fn post_given_tasks(
        &mut self,
        [x, y]: [View; 2],
        durations: [Expr; 2],
        guard: Node,
        spares_empty: bool,
    ) -> Result<bool> {
        let ([a, b], offset) = (durations.map(|duration| self.problem.dag[duration.value].bounds), x.offset - y.offset);
        let lead = self.bounds(y.var) + -self.bounds(x.var) + Interval::point(-offset);
        if x.var == y.var || lead.min >= a.max || -lead.max >= b.max || spares_empty && a.max.min(b.max) <= 0 {
            return Ok(false);
        }
        let (x, y, [x_duration, y_duration]) = (x.var, y.var, durations.map(|duration| self.variable(duration.value)));
        let (x_duration, y_duration, applies) = (x_duration?, y_duration?, self.variable(guard)?);
        let order = self.order([x, y], offset == 0 && (spares_empty || a.min.min(b.min) > 0));
        self.emit(GivenDisjunction { order, x, y, x_duration, y_duration, applies, offset, spares_empty })
            .map(|()| true)
    }

    /// A Boolean for search to branch on, as [`TaskOrder`] describes it.
    pub(super) fn order(&mut self, starts: [VarId; 2], is_direct: bool) -> VarId {
        let order = self.fresh(Role::Helper, Interval::BOOLEAN);
        self.flat.orders.push(TaskOrder { order, starts, is_direct });
        order
    }

    /// Keeps a pair for edge-finding, if it is apart whenever both starts exist.
    fn note_disjunction(&mut self, tasks: [Task; 2], guard: Node) -> Result<()> {
        let both = self.both_exist(tasks.map(|task| task.0))?;
        if tasks.iter().all(|task| self.problem.dag[task.1].bounds.max > 0) && self.problem.entails(both, guard) {
            self.disjunctions.push(tasks);
        }
        Ok(())
    }

    /// Puts the pairs in the order in which they come to exist, since search stops looking at the last that does.
    pub(super) fn sort_orders(&mut self) {
        let variables = &self.flat.variables;
        self.flat.orders.order_by_key(|pair| pair.starts.map(|start| variables[start.0].rank).into_iter().max());
    }

    /// Gives edge-finding to the sets of tasks that are kept apart pair by pair.
    pub(super) fn finish_disjunctions(&mut self) -> Result<()> {
        for clique in cliques(&self.disjunctions) {
            let (mut starts, mut durations) = (Vec::new(), Vec::new());
            for (start, duration) in clique {
                let task = Optional { condition: Expr::total(self.existence(start)), value: Expr::total(duration) };
                let duration = self.problem.or_else(task, 0)?;
                starts.push(start);
                durations.push(self.variable(duration.value)?);
            }
            self.emit(EdgeFinding { starts, durations, shortest: Vec::new() })?;
        }
        Ok(())
    }
}
