//! `if`, `match` and `matches!`: which arms can be taken, and the value that they come to.

use csp_compiler::internal::{Collect, Expr as Symbolic};
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{Choice, Expr, ExprKind, Pattern, Source};

use super::Unroller;
use super::pattern::Way;
use super::value::{Scalar, Term, Value};
use crate::model::ScalarType;

/// The value of an arm, unless it panics, and the condition under which it is taken if no earlier one is.
pub type Outcome = (Symbolic, Option<Value>);

/// Is given an arm's body with its names in scope, and its condition, unless it is sure to be taken once it is reached.
pub type Take<'t, 'a, Body> = &'t mut dyn FnMut(&mut Unroller<'a>, &'a Body, Option<Symbolic>) -> Result<()>;

impl<'a> Unroller<'a> {
    /// Goes through the arms that no constant rules out.
    pub(super) fn each_arm<Body>(&mut self, choice: &'a Choice<Body>, take: Take<'_, 'a, Body>) -> Result<()> {
        self.frame.may_defer |= choice.subject.is_some();
        let value = choice.subject.as_ref().map(|subject| self.evaluate_as(subject, None)).transpose()?;
        let (subject, mut is_defined) = (choice.subject.as_ref().zip(value.as_ref()), Scalar::boolean(true));
        if let Some((subject, value)) = subject {
            is_defined = self.strict(is_defined, &[value], &subject.source)?;
            if choice.is_match {
                let condition =
                    self.node(std::mem::replace(&mut is_defined, Scalar::boolean(true)), &subject.source)?;
                // A subject that is never defined has no value that could lack an arm.
                if condition != Symbolic::FALSE {
                    self.require_exhaustive(choice, subject, value)?;
                }
                self.provide(condition, &subject.source)?;
            }
        }
        for (position, arm) in choice.arms.iter().enumerate() {
            let ways = match (&arm.pattern, subject) {
                (Some(pattern), Some((subject, value))) => self.defined_ways(subject, value, pattern, is_defined)?,
                _ => vec![Way::when(Scalar::boolean(true))],
            };
            let last = (choice.is_match && position + 1 == choice.arms.len()).then_some(ways.len());
            for (way, count) in ways.into_iter().zip(1..) {
                let mark = self.frame.scope.mark();
                let is_over = self.admits(way, arm.guard.as_ref()).and_then(|condition| match condition.term {
                    Term::Constant(0) | Term::Undefined => Ok(false),
                    Term::Open(holds) if last != Some(count) => take(self, &arm.body, Some(holds)).map(|()| false),
                    _ => take(self, &arm.body, None).map(|()| true),
                });
                self.frame.scope.restore(mark);
                if is_over? {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// The ways of a pattern that no value fits unless it `is_defined`.
    fn defined_ways(
        &mut self,
        subject: &Expr,
        value: &Value,
        pattern: &'a Pattern,
        is_defined: Scalar,
    ) -> Result<Vec<Way<'a>>> {
        let mut ways = self.ways(Some(subject), (value, &subject.source), pattern)?;
        for way in &mut ways {
            let condition = self.join(false, &[way.condition, is_defined], &pattern.source)?;
            // The pattern `(0, true)` rules out `(1, x)` whatever `x` is, and may guard an index as a constant does.
            let is_impossible =
                matches!(condition.term, Term::Open(Symbolic::FALSE)) && !matches!(value, Value::Scalar(_));
            way.condition =
                if is_impossible { Scalar::boolean(false) } else { self.settle(condition, &pattern.source)? };
        }
        Ok(ways)
    }

    /// Binds the names of a way, and gives the condition under which it fits and passes the guard.
    fn admits(&mut self, Way { condition, bindings }: Way<'a>, guard: Option<&'a Expr>) -> Result<Scalar> {
        bindings.into_iter().try_for_each(|(name, value)| self.bind(name, value))?;
        match (condition.term, guard) {
            (Term::Constant(0), _) | (_, None) => Ok(condition),
            (Term::Constant(_), Some(guard)) => self.condition(guard),
            (_, Some(guard)) => match self.condition(guard)? {
                fails @ Scalar { term: Term::Constant(0), .. } => Ok(fails),
                passes => self.join(false, &[condition, passes], &guard.source),
            },
        }
    }

    pub(super) fn matches(
        &mut self,
        subject: &'a Expr,
        pattern: &'a Pattern,
        guard: Option<&'a Expr>,
    ) -> Result<Value> {
        self.frame.may_defer = true;
        let (value, mut conditions) = (self.evaluate(subject)?, Vec::new());
        for way in self.ways(Some(subject), (&value, &subject.source), pattern)? {
            let (mark, condition) = (self.frame.scope.mark(), self.strict(way.condition, &[&value], &pattern.source)?);
            conditions.push(self.admits(Way { condition, ..way }, guard));
            self.frame.scope.restore(mark);
        }
        self.join(true, &conditions.into_iter().collect_ok()?, &pattern.source).map(Value::Scalar)
    }

    /// The value of an `if` or a `match`.
    pub(super) fn chosen(&mut self, choice: &'a Choice<Expr>, source: &Source) -> Result<Value> {
        if !choice.is_total() {
            let help = "for \"if a then b\" inside an expression, write `!a || b`";
            return Err(self.report(source, format!("an `if` that stands for a value needs an `else`; {help}")));
        }
        let mut outcomes = Vec::new();
        self.each_arm(choice, &mut |this, body, holds| this.outcome(body, holds).map(|own| outcomes.push(own)))?;
        self.merged(outcomes, source)
    }

    pub(super) fn outcome(&mut self, body: &'a Expr, holds: Option<Symbolic>) -> Result<Outcome> {
        let holds = holds.unwrap_or(Symbolic::TRUE);
        if let ExprKind::Panic = body.tail().kind {
            return Ok((holds, None));
        }
        Ok((holds, Some(self.under(holds, &body.source, |this| this.evaluate(body))?)))
    }

    /// The value of the first outcome whose condition holds, or else of the last.
    pub(super) fn merged(&mut self, mut outcomes: Vec<Outcome>, source: &Source) -> Result<Value> {
        let mut merged = outcomes.pop().and_then(|(_, last)| last);
        let mut is_defined = if merged.is_some() { Symbolic::TRUE } else { Symbolic::FALSE };
        for (holds, value) in outcomes.into_iter().rev() {
            let own = if value.is_some() { Symbolic::TRUE } else { Symbolic::FALSE };
            is_defined = self.build(source, |problem| problem.if_else(holds, own, is_defined))?;
            merged = match (value, merged) {
                (Some(then), Some(otherwise)) => Some(self.either(holds, [then, otherwise], source)?),
                (then, otherwise) => then.or(otherwise),
            };
        }
        self.provided(merged.unwrap_or(Scalar::UNDEFINED.into()), is_defined, source)
            .and_then(|own| self.totalize(own, source))
    }

    /// The first value where `holds` does, and else the second.
    pub(super) fn either(&mut self, holds: Symbolic, values: [Value; 2], source: &Source) -> Result<Value> {
        self.choose(&values, source, &|problem, both| problem.if_else(holds, both[0], both[1]))
    }

    pub(super) fn condition(&mut self, expr: &'a Expr) -> Result<Scalar> {
        let value = self.evaluate_as(expr, None)?;
        self.boolean(&value, &expr.source).and_then(|condition| self.settle(condition, &expr.source))
    }

    /// In a varying model, a condition that the capacities or the loops around it decide is a constant. So `i + 1 < n` guards
    /// `w[i + 1]` on the last turn, as it would with a constant `n`.
    pub(super) fn settle(&mut self, condition: Scalar, source: &Source) -> Result<Scalar> {
        let (Term::Open(node), true) = (condition.term, self.state.unrolled.problem.is_varying) else {
            return Ok(condition);
        };
        let node = self.simplified(node, source)?;
        Ok(self.result(ScalarType::Bool, node, true))
    }
}
