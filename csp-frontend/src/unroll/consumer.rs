//! The methods that make one value of a list.

use std::rc::Rc;

use csp_compiler::internal::{Expr as Symbolic, Optional};

use super::Unroller;
use super::range::INDEX;
use super::value::{Compound, Foreign, Scalar, Term, Value};
use crate::diagnostics::Result;
use crate::model::ScalarType;
use crate::syntax::{Adapter, Builtin, Comparison, Consumer, Expr, ExprKind, Method, Search, Source};

/// What Rust would put in an `Option`: when there is a value, and that. `None` if there never is.
type Found = Option<(Scalar, Value)>;

impl<'a> Unroller<'a> {
    pub(super) fn consume(
        &mut self,
        consumer: Consumer,
        receiver: &'a Expr,
        arguments: &'a [Expr],
        source: &Source,
    ) -> Result<Value> {
        let list = self.evaluate(receiver).and_then(|value| self.elements(&value, &receiver.source))?;
        let (builtin, list) = match consumer {
            Consumer::Sum => (Builtin::Sum, list),
            Consumer::Product => (Builtin::Product, list),
            Consumer::IsSorted => (Builtin::Increasing, list),
            Consumer::All => (Builtin::All, self.mapped(&list, receiver, &arguments[0])?),
            Consumer::Any => (Builtin::Any, self.mapped(&list, receiver, &arguments[0])?),
            Consumer::Fold => return self.folded(&list, receiver, arguments),
            Consumer::ForEach => {
                return Err(self.report(source, "`for_each` is a statement; for a condition, write `.all(|x| ...)`"));
            }
        };
        if consumer == Consumer::IsSorted && list.depth > 1 {
            let help = "write `.windows(2).all(|pair| pair[0] <= pair[1])`";
            return Err(self.report(source, format!("`is_sorted` takes single values; {help}")));
        }
        self.builtin_of(builtin, &[(&Value::List(list), &receiver.source)], source)
    }

    fn folded(&mut self, list: &Compound, receiver: &'a Expr, arguments: &'a [Expr]) -> Result<Value> {
        let (mut total, function) = (self.evaluate(&arguments[0])?, &arguments[1]);
        self.each_member(list, receiver, function, &mut |this, callee, item, own| {
            let next = this.call_on(callee, vec![total.clone(), item], function)?;
            total =
                if own == Symbolic::TRUE { next } else { this.either(own, [next, total.clone()], &function.source)? };
            Ok(true)
        })?;
        Ok(total)
    }

    /// The methods of an `Option`. One that is not unwrapped stands for its value too.
    pub(super) fn unwrapped(&mut self, option: &'a Expr, default: Option<&'a Expr>, source: &Source) -> Result<Value> {
        let (found, default) = (self.option(option), default.map(|default| self.evaluate(default)).transpose());
        match (found?, default?) {
            (Some((Scalar { term: Term::Open(is_some), .. }, value)), Some(default)) => {
                self.either(is_some, [value, default], source).and_then(|value| self.totalize(value, source))
            }
            (Some((Scalar { term: Term::Open(is_some), .. }, value)), None) => {
                self.provide(is_some, source).map(|()| value)
            }
            (Some((Scalar { term: Term::Constant(1), .. }, value)), _) => self.totalize(value, source),
            (_, default) => Ok(default.unwrap_or(Scalar::UNDEFINED.into())),
        }
    }

    pub(super) fn is_some(&mut self, option: &'a Expr, is_wanted: bool, source: &Source) -> Result<Value> {
        let is_some = self.option(option)?.map_or(Scalar::boolean(false), |(is_some, _)| is_some);
        let wanted = Scalar::boolean(is_wanted).into();
        self.compare(Comparison::Eq, (&is_some.into(), source), (&wanted, source), source).map(Value::Scalar)
    }

    fn option(&mut self, expr: &'a Expr) -> Result<Found> {
        let source = &expr.source;
        match &expr.kind {
            ExprKind::Parenthesized(inner) | ExprKind::Method(Method::Same, inner, _) => self.option(inner),
            ExprKind::Method(Method::Search(search), receiver, arguments) => {
                self.search(*search, receiver, arguments, source)
            }
            _ => match self.evaluate(expr)? {
                // The result of a search that has been given a name.
                value @ (Value::Scalar(Scalar { ty: ScalarType::Integer(_) | ScalarType::Enum(_), .. })
                | Value::Tuple(_)) => Ok(Some((self.strict(Scalar::boolean(true), &[&value], source)?, value))),
                value @ (Value::Scalar(Scalar { ty: ScalarType::Listed(_), .. })
                | Value::Foreign(Foreign::Path | Foreign::Construction, _)) => self.some_of((&value, source)),
                value => Err(self.mismatch("an `Option`", &value, source)),
            },
        }
    }

    fn search(&mut self, search: Search, receiver: &'a Expr, arguments: &'a [Expr], source: &Source) -> Result<Found> {
        let list = self.evaluate(receiver).and_then(|value| self.elements(&value, &receiver.source))?;
        let list = match search {
            Search::Find => self.filtered(Adapter::Filter, &list, [receiver, &arguments[0]], &list.items)?,
            Search::Position => {
                let list = self.positioned(list, "`position`", source)?;
                let positions = (0..list.items.len()).map(|position| Scalar::constant(INDEX, position as i128).into());
                self.filtered(Adapter::Filter, &list, [receiver, &arguments[0]], &Vec::from_iter(positions))?
            }
            _ => list,
        };
        let conditions = (0..list.items.len()).map(|position| list.condition(position));
        let is_some = self.build(source, |problem| problem.any(&Vec::from_iter(conditions)))?;
        let is_some = self.result(ScalarType::Bool, is_some, list.presence.is_none());
        let value = match search {
            _ if list.items.is_empty() => return Ok(None),
            Search::Min | Search::Max if list.depth > 1 => {
                return Err(
                    self.report(source, "this takes single values; write `.flatten()` or `.map(...)` before it")
                );
            }
            Search::Min => self.builtin_of(Builtin::Min, &[(&Value::List(list), &receiver.source)], source)?,
            Search::Max => self.builtin_of(Builtin::Max, &[(&Value::List(list), &receiver.source)], source)?,
            _ => self.end_of(&list, search == Search::Last, source)?,
        };
        Ok(Some((is_some, value)))
    }

    /// The first or the last element that is there, if any is.
    fn end_of(&mut self, list: &Rc<Compound>, is_last: bool, source: &Source) -> Result<Value> {
        let end = if is_last { list.items.len() - 1 } else { 0 };
        if list.condition(end) == Symbolic::TRUE || !is_last && list.is_prefix() {
            return Ok(list.items[end].clone());
        }
        let position = self.build(source, |problem| {
            let position = |at: usize| Optional { condition: list.condition(at), value: problem.constant(at as i64) };
            let positions = Vec::from_iter((0..list.items.len()).map(position));
            if is_last { problem.max_of(&positions) } else { problem.min_of(&positions) }
        })?;
        self.choose(&list.items, source, &|problem, nodes| problem.pick(position, nodes))
    }
}
