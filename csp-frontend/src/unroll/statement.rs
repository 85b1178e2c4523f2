//! Statements other than declarations.

use csp_compiler::internal::{Expr as Symbolic, Sense};

use super::Unroller;
use super::value::{Foreign, Scalar, Term, Value};
use crate::diagnostics::Result;
use crate::model::ScalarType;
use crate::syntax::{Expr, If, Source, Statement, StatementKind};

impl<'a> Unroller<'a> {
    /// `guard` is the conjunction of the conditions around them that are not constant.
    pub(super) fn statements(&mut self, statements: &'a [Statement], guard: Option<Symbolic>) {
        let mark = self.frame.scope.mark();
        for statement in statements {
            let failed = &self.state.failed;
            if !failed.is_empty() && failed.contains(&statement.source.id()) {
                if let StatementKind::Let(binding) = &statement.kind {
                    self.poison(&binding.pattern);
                }
            } else if self.statement(statement, guard).is_err() {
                self.state.failed.insert(statement.source.id());
            }
        }
        self.frame.scope.restore(mark);
    }

    fn statement(&mut self, Statement { source, kind }: &'a Statement, guard: Option<Symbolic>) -> Result<()> {
        match kind {
            StatementKind::Declaration(declaration) => {
                self.reveal(declaration);
                Ok(())
            }
            StatementKind::Let(binding) => self.binding(binding),
            StatementKind::Constraint(condition) => self.constraint(condition, guard),
            StatementKind::Objective(_, _) if guard.is_some() => {
                let help = "move the `if` into it: `minimize if c { a } else { b };`";
                Err(self
                    .report(source, format!("an objective cannot depend on a condition that is not constant; {help}")))
            }
            StatementKind::Objective(sense, objective) => self.objective(*sense, objective, source),
            StatementKind::For(repetition) => {
                let (mark, source) = (self.state.provisos.len(), &repetition.list.source);
                let result = self.repeat(repetition, &mut |this, body, (_, own)| {
                    let outer = guard.unwrap_or(Symbolic::TRUE);
                    let inner = if own == Symbolic::TRUE {
                        guard
                    } else {
                        Some(this.build(source, |problem| problem.both(outer, own))?)
                    };
                    this.statements(body, inner);
                    Ok(())
                });
                let is_defined = self.take_provisos(mark, source)?;
                result.and_then(|_| {
                    if is_defined == Symbolic::TRUE { Ok(()) } else { self.require(is_defined, guard, source) }
                })
            }
            StatementKind::If(conditional) => self.guarded(conditional, guard, source),
        }
    }

    fn constraint(&mut self, expr: &'a Expr, guard: Option<Symbolic>) -> Result<()> {
        let source = &expr.source;
        let condition = match self.evaluate(expr)? {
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

    pub(super) fn require(&mut self, mut condition: Symbolic, guard: Option<Symbolic>, source: &Source) -> Result<()> {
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
            return Err(self
                .report(source, format!("a model has at most one objective, but {earlier}; combine them in one sum")));
        }
        let value = self.evaluate(objective)?;
        let value = self.integer(&value, &objective.source)?;
        let (node, number) = (self.node(value, &objective.source)?, self.number(source));
        self.build(source, |problem| problem.optimize(sense, node, number))
    }

    /// The number of a statement, the same on every turn of a loop.
    fn number(&mut self, source: &Source) -> u32 {
        let statements = &mut self.state.unrolled.statements;
        *self.state.statement_numbers.entry(source.id()).or_insert_with(|| {
            statements.push(source.clone());
            statements.len() as u32 - 1
        })
    }

    fn guarded(
        &mut self,
        conditional: &'a If<Vec<Statement>>,
        mut guard: Option<Symbolic>,
        whole: &Source,
    ) -> Result<()> {
        for (condition, body) in &conditional.arms {
            let source = &condition.source;
            match self.condition(condition)?.term {
                Term::Constant(0) | Term::Undefined => {}
                Term::Constant(_) => return self.statements_under(body, guard, source),
                Term::Open(holds) => {
                    let outer = guard.unwrap_or(Symbolic::TRUE);
                    let inner = self.build(source, |problem| problem.both(outer, holds))?;
                    self.statements_under(body, Some(inner), source)?;
                    if conditional.arms.len() > 1 || conditional.otherwise.is_some() {
                        let fails = self.build(source, |problem| problem.not(holds))?;
                        guard = Some(self.build(source, |problem| problem.both(outer, fails))?);
                    }
                }
            }
        }
        conditional.otherwise.as_ref().map_or(Ok(()), |body| self.statements_under(body, guard, whole))
    }

    fn statements_under(&mut self, body: &'a [Statement], guard: Option<Symbolic>, source: &Source) -> Result<()> {
        self.under(guard.unwrap_or(Symbolic::TRUE), source, |this| {
            this.statements(body, guard);
            Ok(())
        })
    }
}
