//! `let`, and `for` and `if` in value position.

use super::value::{Scalar, Term, Value};
use super::{Binding, Turn, Unroller};
use crate::diagnostics::{Reported, Result, counted};
use crate::syntax::{Expr, ExprKind, For, If, Let, Pattern, PatternKind, Source};

impl<'a> Unroller<'a> {
    pub(super) fn binding(&mut self, Let { pattern, ty, value }: &'a Let) -> Result<()> {
        let result = self.evaluate_as(value, ty.as_ref()).and_then(|mut result| {
            if let Some(ty) = ty {
                result = self.conform(result, ty, &value.source)?;
            }
            self.destructure(pattern, result)
        });
        result.inspect_err(|_| self.poison(pattern))
    }

    /// Binds the names of a pattern whose value has an error.
    pub(super) fn poison(&mut self, pattern: &Pattern) {
        pattern.bindings().into_iter().for_each(|name| self.frame.scope.bind(name, Binding::Failed(Reported)));
    }

    fn destructure(&mut self, pattern: &Pattern, value: Value) -> Result<()> {
        match &pattern.kind {
            PatternKind::Binding(name) => {
                let value = self.totalize(value, &pattern.source)?;
                self.frame.scope.bind(name, Binding::Local(value));
            }
            PatternKind::Sequence(parts) => {
                for (part, value) in parts.iter().zip(self.parts(&value, parts.len(), &pattern.source)?) {
                    self.destructure(part, value)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The parts of a value, for a pattern with `count` of them.
    pub(super) fn parts(&mut self, value: &Value, count: usize, pattern: &Source) -> Result<Vec<Value>> {
        self.spend(count as u64, pattern)?;
        match self.unpack(value, pattern)? {
            Value::List(parts) | Value::Tuple(parts) if parts.items.len() == count => Ok(parts.items.clone()),
            other => {
                let message =
                    format!("this pattern has {}, but the value is {}", counted(count, "part"), self.describe(&other));
                Err(self.report(pattern, message))
            }
        }
    }

    pub(super) fn repeat<Body>(
        &mut self,
        For { pattern, list, body }: &'a For<Body>,
        turn: &mut dyn FnMut(&mut Self, &'a Body) -> Result<()>,
    ) -> Result<()> {
        let value = self.evaluate(list)?;
        let elements = self.elements(&value, &list.source)?;
        self.spend(elements.items.len() as u64, &list.source)?;
        let mark = self.frame.scope.mark();
        for element in &elements.items {
            self.frame.turns.push(Turn { pattern, list: &list.source, element: element.clone() });
            let result = self.destructure(pattern, element.clone()).and_then(|()| turn(self, body));
            self.frame.turns.pop();
            self.frame.scope.restore(mark);
            result?;
            self.spend(0, &list.source)?;
        }
        Ok(())
    }

    /// Runs `body` with `bindings` in scope.
    pub(super) fn with_bindings<T>(
        &mut self,
        bindings: &'a [Let],
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let mark = self.frame.scope.mark();
        let result = bindings.iter().try_for_each(|binding| self.binding(binding)).and_then(|()| body(self));
        self.frame.scope.restore(mark);
        result
    }

    /// Adds the elements that `expr` stands for in the body of a `for`: nested loops make one list, and `if` filters.
    pub(super) fn collect(&mut self, expr: &'a Expr, elements: &mut Vec<Value>) -> Result<()> {
        self.nested(&expr.source, |this| match &expr.kind {
            ExprKind::For(repetition) => this.repeat(repetition, &mut |this, body| this.collect(body, elements)),
            ExprKind::Block(bindings, value) => this.with_bindings(bindings, |this| this.collect(value, elements)),
            ExprKind::If(conditional) => {
                for (position, (condition, body)) in conditional.arms.iter().enumerate() {
                    match this.condition(condition)?.term {
                        Term::Constant(0) | Term::Undefined => {}
                        Term::Constant(_) => return this.collect(body, elements),
                        Term::Open(_) if conditional.otherwise.is_none() => return Err(this.open_filter(condition)),
                        Term::Open(_) => {
                            elements.push(this.conditional(conditional, position, &expr.source)?);
                            return Ok(());
                        }
                    }
                }
                conditional.otherwise.as_ref().map_or(Ok(()), |body| this.collect(body, elements))
            }
            _ => this.evaluate(expr).map(|value| elements.push(value)),
        })
    }

    fn open_filter(&mut self, condition: &Expr) -> Reported {
        let message = "an `if` without `else` filters the list, so its condition must be a constant; \
                       add an `else`, such as `else { 0 }` in a sum";
        self.report(&condition.source, message)
    }

    /// The value of an `if`, from its arm number `first` on.
    pub(super) fn conditional(&mut self, conditional: &'a If<Expr>, first: usize, source: &Source) -> Result<Value> {
        let Some(mut last) = conditional.otherwise.as_ref() else {
            let help = "for \"if a then b\" inside an expression, write `!a || b`";
            return Err(self.report(source, format!("an `if` that stands for a value needs an `else`; {help}")));
        };
        let mut open = Vec::new();
        for (condition, body) in &conditional.arms[first..] {
            match self.condition(condition)?.term {
                Term::Constant(0) | Term::Undefined => {}
                Term::Constant(_) => {
                    last = body;
                    break;
                }
                Term::Open(holds) => open.push((holds, self.evaluate(body)?)),
            }
        }
        let mut value = self.evaluate(last)?;
        for (holds, then) in open.into_iter().rev() {
            value = self.choose(&[then, value], source, &|problem, both| problem.if_else(holds, both[0], both[1]))?;
        }
        Ok(value)
    }

    pub(super) fn condition(&mut self, expr: &'a Expr) -> Result<Scalar> {
        let value = self.evaluate_as(expr, None)?;
        self.boolean(&value, &expr.source)
    }
}
