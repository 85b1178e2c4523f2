//! Choosing how to enforce a constraint.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::Op;

use super::Lowering;
use crate::dag::{Node, is_global};
use crate::error::Result;
use crate::form::{Form, Test};
use crate::problem::Expr;

impl Lowering {
    /// Requires a Boolean node to have this truth wherever `guard` holds.
    pub(super) fn post(&mut self, node: Node, truth: bool, guard: Node) -> Result<()> {
        let op = self.op(node);
        match (op, truth) {
            (Op::Const, _) if (node == Node::TRUE) == truth => return Ok(()),
            (Op::Const, _) => return self.clause(Vec::new(), guard),
            _ if self.is_derived(node) && self.is_derived(guard) => {
                let holds = if truth { Expr::total(node) } else { self.problem.not(Expr::total(node))? };
                let premise = self.problem.implies(Expr::total(guard), holds)?;
                self.premises.push(premise);
                return Ok(());
            }
            (Op::Not, _) => return self.post(self.args(node)[0], !truth, guard),
            (Op::And, true) | (Op::Or, false) => {
                return self.args(node).into_iter().try_for_each(|arg| self.post(arg, truth, guard));
            }
            _ => {}
        }
        if !self.is_frozen(guard) {
            return self.post_conditional(node, truth, guard);
        }
        let comparison = self.comparison(node, truth)?;
        if let Some((form, test)) = &comparison {
            if let Some(sides) = self.without_abs(form, *test)? {
                return self.post(sides.value, true, guard);
            }
            if *test == Test::NotEqual && guard == Node::TRUE && self.post_sides_differ(node)? {
                return Ok(());
            }
            if form.terms.iter().all(|term| self.is_plain(term.0)) {
                let form = self.over_variables(form.clone())?;
                return self.post_linear(form, *test, guard);
            }
        }
        if op == Op::Or && self.post_tasks_apart(node, guard)? || self.post_by_evaluation(node, truth, guard, false)? {
            return Ok(());
        }
        if op == Op::Or
            && let Some((body, guard)) = self.as_conditional(node, guard)?
        {
            return self.post(body, true, guard);
        }
        if truth && self.post_global(node, guard)? || self.post_by_evaluation(node, truth, guard, true)? {
            return Ok(());
        }
        match (comparison, op) {
            (Some((_, Test::Equal)), _) if guard == Node::TRUE && self.post_definition(node)? => Ok(()),
            (Some((form, test)), _) => {
                let form = self.over_variables(form)?;
                self.post_linear(form, test, guard)
            }
            (None, Op::Global(global)) => {
                let decomposition = self.decompose(global, node)?;
                self.post(decomposition, truth, guard)
            }
            (None, _) => self.post_clause(node, truth, guard),
        }
    }

    /// Under a guard that search decides, the constraint must also be able to refute its guard.
    fn post_conditional(&mut self, node: Node, truth: bool, guard: Node) -> Result<()> {
        let body = if truth { Expr::total(node) } else { self.problem.not(Expr::total(node))? };
        let whole = self.problem.implies(Expr::total(guard), body)?.value;
        if self.post_by_evaluation(whole, true, Node::TRUE, false)? {
            return Ok(());
        }
        if truth {
            self.post_global(node, guard)?;
        }
        self.post_clause(whole, true, Node::TRUE)
    }

    fn post_clause(&mut self, node: Node, truth: bool, guard: Node) -> Result<()> {
        let mut literals = Vec::new();
        self.disjuncts(node, truth, &mut literals)?;
        self.clause(literals, guard)
    }

    /// Reads a disjunction as `if guard { body }`, where the guard is worked out on loading.
    fn under_givens(&mut self, node: Node, guard: Node) -> Result<Option<(Node, Node)>> {
        let (excuses, open): (Vec<_>, Vec<_>) =
            self.exprs(node).into_iter().partition(|arg| self.is_derived(arg.value));
        if excuses.is_empty() {
            return Ok(None);
        }
        let mut guard = Expr::total(guard);
        for excuse in excuses {
            let applies = self.problem.not(excuse)?;
            guard = self.problem.both(guard, applies)?;
        }
        Ok(Some((self.problem.any(&open)?.value, guard.value)))
    }

    /// Reads a disjunction as `if guard { body }`, where the body has a better propagator than a literal would be.
    fn as_conditional(&mut self, node: Node, guard: Node) -> Result<Option<(Node, Node)>> {
        if let Some(conditional) = self.under_givens(node, guard)? {
            return Ok(Some(conditional));
        }
        let mut others = self.exprs(node);
        let mut open = others.iter().enumerate().filter(|(_, arg)| !self.is_frozen(arg.value));
        let body = match (open.next(), open.next()) {
            (Some((only, _)), None) => Some(only),
            _ => others.iter().rposition(|arg| self.op(arg.value) == Op::And || is_global(self.op(arg.value))),
        };
        let Some(body) = body.map(|index| others.remove(index).value) else { return Ok(None) };
        let unless = self.problem.any(&others)?;
        let condition = self.problem.not(unless)?;
        Ok(Some((body, self.problem.all(&[Expr::total(guard), condition])?.value)))
    }

    /// `e.abs() != k` and `e.abs() <= k` as two linear constraints.
    fn without_abs(&mut self, form: &Form<Node>, test: Test) -> Result<Option<Expr>> {
        let &[(abs, sign @ (1 | -1))] = &form.terms[..] else { return Ok(None) };
        let (Op::Abs, Ok(limit @ 0..)) = (self.op(abs), i64::try_from(-sign * form.constant)) else { return Ok(None) };
        let inner = self.exprs(abs)[0];
        Ok(match (test, sign) {
            (Test::NotEqual, _) => {
                let [above, below] = [limit, -limit].map(|value| self.problem.constant(value));
                let sides = [self.problem.ne(inner, above)?, self.problem.ne(inner, below)?];
                Some(self.problem.all(&sides)?)
            }
            (Test::AtMost, 1) => Some(self.problem.within(inner, -limit, limit)?),
            _ => None,
        })
    }

    /// Gives each side of `a - b != c - d` a variable, as `all_different` would: the sides recur, where their difference
    /// does not.
    fn post_sides_differ(&mut self, node: Node) -> Result<bool> {
        let (&[a, b], None | Some([_, _, _])) = (&self.args(node)[..], self.problem.dag[node].leaves.few()) else {
            return Ok(false);
        };
        if self.is_frozen(a) || self.is_frozen(b) {
            return Ok(false);
        }
        let (a, b) = (self.view(a)?, self.view(b)?);
        self.post_linear(Form::new(vec![(a.var, 1), (b.var, -1)], a.offset - b.offset), Test::NotEqual, Node::TRUE)
            .map(|()| true)
    }

    /// For `x == f(..)`, makes `x` itself the variable of `f(..)`.
    fn post_definition(&mut self, node: Node) -> Result<bool> {
        let &[a, b] = &self.args(node)[..] else { return Ok(false) };
        let (leaf, value) = if self.op(a) == Op::Var { (a, b) } else { (b, a) };
        let takes_target = matches!(self.op(value), Op::Sum | Op::Mul | Op::Abs | Op::Min | Op::Max | Op::Element)
            && !self.problem.masked.contains_key(&value);
        if !(takes_target && self.op(leaf) == Op::Var && self.is_plain(leaf) && self.known_variable(value).is_none()) {
            return Ok(false);
        }
        let var = self.leaf(leaf);
        self.define(value, var)?;
        self.remember(value, var);
        Ok(true)
    }
}
