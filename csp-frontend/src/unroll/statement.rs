//! Statements other than declarations.

use csp_compiler::internal::{Expr as Symbolic, Optional, Sense};
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{
    self, Choice, Consumer, Exit, Expr, ExprKind, For, Method, RoutineBody, Source, Statement, StatementKind,
};

use super::Unroller;
use super::exits::Exits;
use super::routine::{Arguments, Callee};
use super::value::{Foreign, Scalar, Value};
use crate::model::{ScalarType, Stated};

/// The conjunction of the conditions around a statement that are not constant.
pub type Guard = Option<Symbolic>;

impl<'a> Unroller<'a> {
    /// Returns under which conditions they are left early.
    pub(super) fn statements(&mut self, statements: &'a [Statement], guard: Guard) -> Exits {
        let (mark, mut exits) = (self.frame.scope.mark(), Exits::NONE);
        for statement in statements {
            let (failed, source) = (&self.state.failed, &statement.source);
            if exits.is_certain() {
                break;
            } else if !failed.is_empty() && failed.contains(&source.id()) {
                if let StatementKind::Let(binding) = &statement.kind {
                    self.poison(&binding.pattern);
                }
                continue;
            }
            match self.unless_left(exits, guard, source, |this, guard| {
                this.descend(source, |this| this.statement(statement, guard))
            }) {
                Ok(all) => exits = all,
                Err(_) => _ = self.state.failed.insert(source.id()),
            }
        }
        self.frame.scope.restore(mark);
        exits
    }

    fn statement(&mut self, Statement { source, kind }: &'a Statement, guard: Guard) -> Result<Exits> {
        match kind {
            StatementKind::Declaration(declaration) => self.reveal(declaration),
            StatementKind::Let(binding) => self.binding(binding)?,
            StatementKind::Constraint(expr) => self.expression_statement(expr, guard)?,
            StatementKind::Objective(_, _) if guard.is_some() => {
                let help =
                    "move the `if` into it: `minimize if c { a } else { b };`, or write `penalize` for `minimize`";
                let message = format!("an objective cannot depend on a condition that is not constant; {help}");
                return Err(self.report(source, message));
            }
            StatementKind::Objective(syntax::Sense::Minimize, value) => {
                self.objective(Sense::Minimize, value, source)?
            }
            StatementKind::Objective(syntax::Sense::Maximize, value) => {
                self.objective(Sense::Maximize, value, source)?
            }
            StatementKind::Penalty(penalty) => self.penalty(penalty, guard, source)?,
            StatementKind::For(repetition) => {
                return self.defined(guard, &repetition.list.source, |this| this.each_turn(repetition, guard));
            }
            StatementKind::Choice(choice) => {
                let source = choice.subject.as_ref().map_or(source, |subject| &subject.source);
                return self.defined(guard, source, |this| this.guarded(choice, guard, source));
            }
            StatementKind::Exit(exit) => return Ok(Exits::by(*exit)),
        }
        Ok(Exits::NONE)
    }

    /// Does `work`, and requires the lists and subjects that it goes by to be defined.
    fn defined<T>(&mut self, guard: Guard, source: &Source, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mark = self.state.provisos.len();
        let (result, is_defined) = (work(self), self.take_provisos(mark, source)?);
        if result.is_ok() && is_defined != Symbolic::TRUE {
            self.require(is_defined, guard, source)?;
        }
        result
    }

    /// The guard for what holds only where `condition` does too.
    pub(super) fn narrowed(&mut self, guard: Guard, condition: Symbolic, source: &Source) -> Result<Guard> {
        self.build(source, |problem| problem.both(guard.unwrap_or(Symbolic::TRUE), condition)).map(Some)
    }

    fn each_turn(&mut self, repetition: &'a For<Vec<Statement>>, guard: Guard) -> Result<Exits> {
        let (source, mut exits) = (&repetition.list.source, Exits::NONE);
        self.repeat(repetition, &mut |this, body, own| {
            if !exits.is_certain() {
                exits = this.unless_left(exits, guard, source, |this, guard| {
                    let guard = if own == Symbolic::TRUE { guard } else { this.narrowed(guard, own, source)? };
                    let left = this.statements(body, guard).without(Exit::Continue);
                    this.exits_if(own, left, source)
                })?;
            }
            Ok(())
        })?;
        Ok(exits.without(Exit::Break))
    }

    fn guarded(&mut self, choice: &'a Choice<Vec<Statement>>, mut guard: Guard, source: &Source) -> Result<Exits> {
        // The condition of the last arm, which matters only once another follows.
        let (mut earlier, mut left) = (None, Vec::new());
        self.each_arm(choice, &mut |this, body, holds| {
            if let Some(earlier) = std::mem::replace(&mut earlier, holds) {
                let fails = this.build(source, |problem| problem.not(earlier))?;
                guard = this.narrowed(guard, fails, source)?;
            }
            let inner = holds.map_or(Ok(guard), |holds| this.narrowed(guard, holds, source))?;
            let exits = this.under(inner.unwrap_or(Symbolic::TRUE), source, |this| Ok(this.statements(body, inner)))?;
            left.push((holds.unwrap_or(Symbolic::TRUE), exits));
            Ok(())
        })?;
        self.exits_of_arms(&left, source)
    }

    /// A constraint, or a call that states some.
    fn expression_statement(&mut self, expr: &'a Expr, guard: Guard) -> Result<()> {
        let source = &expr.source;
        match &expr.kind {
            ExprKind::Call(called, arguments) => {
                if let Some((callee, arguments)) = self.target(called, arguments)? {
                    return self.perform(&callee, arguments, guard, (source, true));
                }
            }
            ExprKind::Method(Method::Consumer(Consumer::ForEach), receiver, function) => {
                return self.defined(guard, source, |this| {
                    let list = this.evaluate(receiver).and_then(|value| this.elements(&value, &receiver.source))?;
                    this.each_member(&list, receiver, &function[0], &mut |this, callee, item, own| {
                        let guard = if own == Symbolic::TRUE { guard } else { this.narrowed(guard, own, source)? };
                        let is_named = !matches!(function[0].kind, ExprKind::Closure(_));
                        this.perform(callee, vec![(item, &receiver.source)], guard, (source, is_named)).map(|()| true)
                    })
                });
            }
            ExprKind::Panic => return self.require(Symbolic::FALSE, guard, source),
            _ => {}
        }
        self.evaluate(expr).and_then(|value| self.constraint(value, guard, source))
    }

    /// States what a function or a closure does, or requires its value to be true.
    fn perform(
        &mut self,
        callee: &Callee<'a>,
        arguments: Arguments<'_>,
        guard: Guard,
        (call, is_named): (&Source, bool),
    ) -> Result<()> {
        let Some(RoutineBody::Statements(body)) = callee.routine().map(|routine| &routine.body) else {
            return self
                .apply_callee(callee, arguments, call, is_named)
                .and_then(|value| self.constraint(value, guard, call));
        };
        self.enter(callee, arguments, call, is_named, |this| Ok(this.statements(body, guard))).map(drop)
    }

    fn constraint(&mut self, value: Value, guard: Guard, source: &Source) -> Result<()> {
        let condition = match value {
            Value::Scalar(scalar @ Scalar { ty: ScalarType::Bool, .. }) => scalar,
            value @ Value::Foreign(Foreign::Path, _) => self.boolean(&value, source)?,
            value => {
                let help = match value {
                    Value::Scalar(_) => format!("compare it with something, as in `{source} == ...`"),
                    Value::List(_) => format!("to require each element, write `all({source})`"),
                    _ => "write a condition, such as `a != b`".into(),
                };
                let found = self.describe(&value);
                return Err(self.report(source, format!("a constraint must be a `bool`, but this is {found}; {help}")));
            }
        };
        self.node(condition, source).and_then(|condition| self.require(condition, guard, source))
    }

    pub(super) fn require(&mut self, mut condition: Symbolic, guard: Guard, source: &Source) -> Result<()> {
        if let Some(guard) = guard {
            condition = self.build(source, |problem| problem.guarded(guard, condition))?;
        }
        let number = self.number(source);
        let problem = &mut self.state.unrolled.problem;
        let before = problem.constraint_count();
        problem.require(condition, number);
        // A conjunction falls apart into many constraints.
        let added = problem.constraint_count() - before;
        self.spend(added as u64, source)
    }

    fn objective(&mut self, sense: Sense, objective: &'a Expr, source: &Source) -> Result<()> {
        if let Some(first) = self.state.objective.replace(source.clone()) {
            let earlier = if first.id() == source.id() {
                "the loop repeats this one".into()
            } else {
                format!("line {} already has `{first}`", first.line())
            };
            let help = "add them up, rank them as in `minimize (a, b);`, or write `penalize` for each";
            return Err(self.report(source, format!("a model has at most one objective, but {earlier}; {help}")));
        }
        let (value, number) = (self.evaluate(objective)?, self.number(source));
        if let Value::Tuple(ranks) = &value {
            if ranks.items.is_empty() {
                return Err(self.report(&objective.source, "a ranked objective needs at least one rank"));
            }
            let ranks = self.nodes(&ranks.items, ScalarType::INTEGER, &objective.source)?;
            return self.build(source, |problem| problem.optimize_ranked(sense, &ranks, number));
        }
        let node = self.integer(&value, &objective.source).and_then(|value| self.node(value, &objective.source))?;
        self.build(source, |problem| problem.optimize(sense, node, number))
    }

    fn penalty(&mut self, penalty: &'a Expr, guard: Guard, source: &Source) -> Result<()> {
        let value = self.evaluate(penalty).and_then(|value| self.integer(&value, &penalty.source))?;
        let penalty =
            Optional { condition: guard.unwrap_or(Symbolic::TRUE), value: self.node(value, &penalty.source)? };
        let number = self.number(source);
        self.state.penalty.get_or_insert_with(|| source.clone());
        self.build(source, |problem| problem.penalize(penalty, number))
    }

    /// Makes the penalties a part of the objective. A model that names one has an objective even if none comes about.
    pub(super) fn finish_objective(&mut self, model: &Source) {
        let source = self.state.penalty.clone().unwrap_or_else(|| model.clone());
        _ = self.build(&source, |problem| problem.add_penalties());
    }

    /// The number of a statement, the same on every turn of a loop. One in a function has a number for each call in the model.
    fn number(&mut self, source: &Source) -> u32 {
        let (statements, call) =
            (&mut self.state.unrolled.statements, self.frame.calls.first().map(|call| &call.source));
        *self.state.statement_numbers.entry((source.id(), call.map(Source::id))).or_insert_with(|| {
            statements.push(Stated { source: source.clone(), call: call.cloned() });
            statements.len() as u32 - 1
        })
    }
}
