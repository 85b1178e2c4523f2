//! `let`, and `for`, `if` and filters in value position.

use std::rc::Rc;

use csp_compiler::internal::Expr as Symbolic;

use super::value::{Compound, Members, Scalar, Term, Value};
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
            PatternKind::Fields(fields) => {
                for (field, part) in fields {
                    self.member_of(&value, &pattern.source, field).and_then(|value| self.destructure(part, value))?;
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
            Value::List(parts) | Value::Tuple(parts) if parts.items.len() == count && parts.presence.is_none() => {
                parts.items.iter().map(|part| self.provided(part.clone(), parts.defined, pattern)).collect()
            }
            other @ (Value::Opaque(_) | Value::Unread(_)) => Err(self.opaque_error(&other, pattern)),
            other => {
                let message =
                    format!("this pattern has {}, but the value is {}", counted(count, "part"), self.describe(&other));
                Err(self.report(pattern, message))
            }
        }
    }

    /// Takes a `turn` for each element, with the condition under which that is there. Returns the list.
    pub(super) fn repeat<Body>(
        &mut self,
        For { pattern, list, body }: &'a For<Body>,
        turn: &mut impl FnMut(&mut Self, &'a Body, (&Value, Symbolic)) -> Result<()>,
    ) -> Result<Rc<Compound>> {
        let value = self.evaluate(list)?;
        let elements = self.elements(&value, &list.source)?;
        self.spend(elements.items.len() as u64, &list.source)?;
        let mark = self.frame.scope.mark();
        for (element, condition) in elements.members() {
            self.frame.turns.push(Turn { pattern, list: &list.source, element: element.clone() });
            let result = self.under(condition, &list.source, |this| {
                this.destructure(pattern, element.clone()).and_then(|()| turn(this, body, (&element, condition)))
            });
            self.frame.turns.pop();
            self.frame.scope.restore(mark);
            result?;
            self.spend(0, &list.source)?;
        }
        Ok(elements)
    }

    /// `list.filter(|pattern| condition)`
    pub(super) fn filter(&mut self, filter: &'a For<Expr>, source: &Source) -> Result<Value> {
        let mut members = Members::default();
        let list = self.repeat(filter, &mut |this, test, (element, own)| {
            match this.condition(test)?.term {
                Term::Constant(0) | Term::Undefined => {}
                Term::Constant(_) => members.push(element.clone(), own),
                Term::Open(holds) => {
                    members.varies = true;
                    members.push(element.clone(), this.build(source, |problem| problem.both(own, holds))?);
                }
            }
            Ok(())
        })?;
        members.varies |= list.presence.is_some();
        self.gather(members, false, source).map(Value::List)
    }

    /// `[a, if c { b }]`
    pub(super) fn array_literal(&mut self, elements: &'a [Expr], source: &Source) -> Result<Value> {
        let mut members = Members::default();
        // Goes on after an error, since the next may be independent of it.
        let results = elements.iter().map(|element| match &element.kind {
            ExprKind::If(conditional) if is_filter(conditional) => self.collect(element, Symbolic::TRUE, &mut members),
            _ => self.evaluate(element).map(|value| members.push(value, Symbolic::TRUE)),
        });
        results.fold(Ok(()), Result::and)?;
        self.gather(members, false, source).map(Value::List)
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

    /// Adds the elements that `expr` stands for in the body of a `for`: nested loops make one list, and `if` filters. They are
    /// there only where `outer` holds.
    pub(super) fn collect(&mut self, expr: &'a Expr, outer: Symbolic, members: &mut Members) -> Result<()> {
        let source = &expr.source;
        self.nested(source, |this| match &expr.kind {
            ExprKind::For(repetition) => {
                let list = this.repeat(repetition, &mut |this, body, (_, own)| {
                    let condition = if own == Symbolic::TRUE {
                        outer
                    } else {
                        this.build(source, |problem| problem.both(outer, own))?
                    };
                    this.collect(body, condition, members)
                })?;
                members.varies |= list.presence.is_some();
                Ok(())
            }
            ExprKind::Block(bindings, value) => {
                this.with_bindings(bindings, |this| this.collect(value, outer, members))
            }
            ExprKind::If(conditional) => this.collect_arms(conditional, outer, members, source),
            _ => this.evaluate(expr).map(|value| members.push(value, outer)),
        })
    }

    fn collect_arms(
        &mut self,
        conditional: &'a If<Expr>,
        outer: Symbolic,
        members: &mut Members,
        source: &Source,
    ) -> Result<()> {
        let collect = |this: &mut Self, members: &mut Members, body, own| {
            let condition = this.build(source, |problem| problem.both(outer, own))?;
            this.under(own, source, |this| this.collect(body, condition, members))
        };
        // That no earlier arm is taken.
        let mut is_reached = Symbolic::TRUE;
        for (position, (condition, body)) in conditional.arms.iter().enumerate() {
            match self.condition(condition)?.term {
                Term::Constant(0) | Term::Undefined => {}
                Term::Constant(_) => return collect(self, members, body, is_reached),
                Term::Open(_) if !is_filter(conditional) => {
                    return self.conditional(conditional, position, source).map(|value| members.push(value, outer));
                }
                Term::Open(holds) => {
                    members.varies = true;
                    let own = self.build(source, |problem| problem.both(is_reached, holds))?;
                    collect(self, members, body, own)?;
                    is_reached = self.build(source, |problem| {
                        problem.not(holds).and_then(|fails| problem.both(is_reached, fails))
                    })?;
                }
            }
        }
        conditional.otherwise.as_ref().map_or(Ok(()), |body| collect(self, members, body, is_reached))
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
                Term::Open(holds) => open.push((holds, self.under(holds, source, |this| this.evaluate(body))?)),
            }
        }
        let mut value = self.evaluate(last)?;
        for (holds, then) in open.into_iter().rev() {
            value = self.choose(&[then, value], source, &|problem, both| problem.if_else(holds, both[0], both[1]))?;
        }
        Ok(value)
    }

    /// In a varying model, one that the capacities or the loops around it decide is a constant. So `i + 1 < n` guards `w[i + 1]`
    /// on the last turn, as it would with a constant `n`.
    pub(super) fn condition(&mut self, expr: &'a Expr) -> Result<Scalar> {
        let value = self.evaluate_as(expr, None)?;
        let condition = self.boolean(&value, &expr.source)?;
        let (Term::Open(node), true) = (condition.term, self.state.unrolled.problem.is_varying) else {
            return Ok(condition);
        };
        let node = self.simplified(node, &expr.source)?;
        Ok(self.result(condition.ty, node, true))
    }
}

/// Whether some way through an `if` has no value.
fn is_filter(conditional: &If<Expr>) -> bool {
    let may_be_missing = |mut body: &Expr| {
        while let ExprKind::Block(_, value) = &body.kind {
            body = value;
        }
        matches!(&body.kind, ExprKind::If(inner) if is_filter(inner))
    };
    conditional.otherwise.as_ref().is_none_or(may_be_missing)
        || conditional.arms.iter().any(|(_, body)| may_be_missing(body))
}
