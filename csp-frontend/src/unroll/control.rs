//! `let` and `for`, and the lists that they make with `if` as a filter.

use std::rc::Rc;

use csp_compiler::internal::Expr as Symbolic;
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{Choice, Expr, ExprKind, For, Let, Source};

use super::value::{Compound, Members, Value};
use super::{Turn, Unroller};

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

    /// Takes a `turn` for each element, with the condition under which that is there. Returns the list.
    pub(super) fn repeat<Body>(
        &mut self,
        For { pattern, list, body }: &'a For<Body>,
        turn: &mut impl FnMut(&mut Self, &'a Body, Symbolic) -> Result<()>,
    ) -> Result<Rc<Compound>> {
        let value = self.evaluate(list)?;
        let elements = self.elements(&value, &list.source)?;
        self.spend(elements.items.len() as u64, &list.source)?;
        let mark = self.frame.scope.mark();
        for (element, condition) in elements.members() {
            self.frame.turns.push(Turn { pattern, list: &list.source, element: element.clone() });
            let result = self.under(condition, &list.source, |this| {
                this.destructure(pattern, element).and_then(|()| turn(this, body, condition))
            });
            self.frame.turns.pop();
            self.frame.scope.restore(mark);
            result?;
            self.spend(0, &list.source)?;
        }
        Ok(elements)
    }

    /// `[a, if c { b }]`
    pub(super) fn array_literal(&mut self, elements: &'a [Expr], source: &Source) -> Result<Value> {
        let mut members = Members::default();
        // Goes on after an error, since the next may be independent of it.
        let results = elements.iter().map(|element| match &element.kind {
            ExprKind::Choice(choice) if is_filter(choice) => self.collect(element, Symbolic::TRUE, &mut members),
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
                let list = this.repeat(repetition, &mut |this, body, own| {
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
            ExprKind::Choice(choice) => this.collect_arms(choice, outer, members, source),
            ExprKind::Skip => Ok(()),
            _ => this.evaluate(expr).map(|value| members.push(value, outer)),
        })
    }

    fn collect_arms(
        &mut self,
        choice: &'a Choice<Expr>,
        outer: Symbolic,
        members: &mut Members,
        source: &Source,
    ) -> Result<()> {
        // Where every arm has a value, variables choose one element. Otherwise each arm has its own.
        let (is_filter, mut outcomes) = (is_filter(choice), Vec::new());
        let (mark, mut is_reached) = (self.state.provisos.len(), Symbolic::TRUE);
        self.each_arm(choice, &mut |this, body, holds| {
            if !is_filter && (holds.is_some() || !outcomes.is_empty()) {
                return this.outcome(body, holds).map(|own| outcomes.push(own));
            }
            members.varies |= holds.is_some();
            let own = this.build(source, |problem| problem.both(is_reached, holds.unwrap_or(Symbolic::TRUE)))?;
            let condition = this.build(source, |problem| problem.both(outer, own))?;
            this.under(own, source, |this| match body.tail().kind {
                ExprKind::Panic => this.provide(Symbolic::FALSE, source),
                _ => this.collect(body, condition, members),
            })?;
            if let Some(holds) = holds {
                is_reached =
                    this.build(source, |problem| problem.not(holds).and_then(|fails| problem.both(is_reached, fails)))?;
            }
            Ok(())
        })?;
        if !outcomes.is_empty() {
            // A `match` on something undefined makes only its own element undefined.
            let (value, is_defined) = (self.merged(outcomes, source)?, self.take_provisos(mark, source)?);
            members.push(self.provided(value, is_defined, source).and_then(|own| self.totalize(own, source))?, outer);
        }
        Ok(())
    }
}

/// Whether some way through an `if` or a `match` has no value.
fn is_filter(choice: &Choice<Expr>) -> bool {
    let may_be_missing = |body: &Expr| match &body.tail().kind {
        ExprKind::Choice(inner) => is_filter(inner),
        kind => matches!(kind, ExprKind::Skip),
    };
    !choice.is_total() || choice.arms.iter().any(|arm| may_be_missing(&arm.body))
}
