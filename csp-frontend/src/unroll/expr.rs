//! Evaluates an expression, mostly by handing it to the module for its kind.

use std::rc::Rc;

use csp_compiler::internal::{Collect, Expr as Symbolic};
use csp_parser::diagnostics::{Reported, Result};
use csp_parser::resolve::path_error;
use csp_parser::syntax::{Binary, Expr, ExprKind, IntType, MAX_NESTING, Name, Source, Unary};

use super::foreign::SPELLING_STEPS;
use super::routine::Callee;
use super::value::{Foreign, Members, Range, Scalar, Value};
use super::{Binding, Unroller};
use crate::model::ScalarType;

/// Above what the parser lets through, so that only a long chain of `const`s or of calls reaches it.
const MAX_DEPTH: usize = 4 * MAX_NESTING;

impl<'a> Unroller<'a> {
    /// Takes one step, one level further down.
    pub(super) fn nested<T>(&mut self, source: &Source, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.spend(1, source)?;
        self.descend(source, work)
    }

    pub(super) fn descend<T>(&mut self, source: &Source, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            let help = match self.frame.calls[..] {
                [] => "if `const`s lead here, put each after those that it uses",
                _ => "calls are inlined, so a closure cannot call itself, and a chain of calls must be shorter",
            };
            return Err(self.report(source, format!("this is nested more than {MAX_DEPTH} levels deep; {help}")));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    pub(super) fn evaluate(&mut self, expr: &'a Expr) -> Result<Value> {
        let (source, mark) = (&expr.source, self.state.provisos.len());
        let value = self.dispatch(expr);
        if self.state.provisos.len() == mark {
            return value;
        }
        let condition = self.take_provisos(mark, source)?;
        self.provided(value?, condition, source).and_then(|value| self.totalize(value, source))
    }

    fn dispatch(&mut self, expr: &'a Expr) -> Result<Value> {
        let source = &expr.source;
        self.nested(source, |this| match &expr.kind {
            ExprKind::Integer(value, ty) => this.number_literal(*value, *ty, source),
            ExprKind::Bool(value) => Ok(Value::Scalar(Scalar::boolean(*value))),
            ExprKind::Bytes(bytes) => this.bytes(bytes, source),
            ExprKind::Str(text) => Ok(this.literal(Foreign::Str, text, source)),
            ExprKind::Char(character) => Ok(this.literal(Foreign::Char(*character), character, source)),
            ExprKind::Float(number) => Ok(this.literal(Foreign::Float, number, source)),
            ExprKind::Path(path) => this.path(path, source),
            ExprKind::Construct(path, arguments) => this.construct(path, arguments, source),
            ExprKind::Record(name, fields, rest) => this.record(name, fields, rest.as_deref(), source),
            ExprKind::Struct => Ok(this.foreign(Foreign::Construction, source)),
            ExprKind::Parenthesized(inner) | ExprKind::Unary(Unary::Borrow | Unary::Dereference, inner) => {
                this.evaluate(inner)
            }
            ExprKind::Unary(Unary::Negate, operand) => this.negate(operand, source),
            ExprKind::Unary(Unary::Not, operand) => this.invert(operand, source),
            ExprKind::Chain(first, rest) => this.chain(first, rest, source),
            ExprKind::Range { start, end, is_inclusive } => {
                this.range(start.as_deref(), end.as_deref(), *is_inclusive, source)
            }
            ExprKind::Cast(operand, ty) => this.cast(operand, ty, source),
            ExprKind::Array(elements) => this.array_literal(elements, source),
            ExprKind::Tuple(fields) => this.evaluate_fields(fields).and_then(|fields| this.tuple(fields, source)),
            ExprKind::Repeat(element, length) => this.repeated(element, length, source),
            ExprKind::Index(..) | ExprKind::Field(..) | ExprKind::Member(..) => this.select(expr, None),
            ExprKind::Method(method, receiver, arguments) => this.method(*method, receiver, arguments, source),
            ExprKind::Call(called, arguments) => this.call(called, arguments, source),
            ExprKind::Check(predicate, arguments) => this.check(predicate, arguments, source),
            ExprKind::Matches(subject, pattern, guard) => this.matches(subject, pattern, guard.as_deref()),
            ExprKind::For(_) => {
                let mut members = Members::default();
                this.collect(expr, Symbolic::TRUE, &mut members)?;
                this.gather(members, false, source).map(Value::List)
            }
            ExprKind::Closure(routine) => {
                this.frame.may_defer = true;
                this.closure(routine, source)
            }
            ExprKind::Choice(choice) => this.chosen(choice, source),
            ExprKind::Skip => {
                this.frame.may_defer = true;
                Err(this
                    .report(source, "a value is needed here; only in a list, as that of a `for`, can one be left out"))
            }
            ExprKind::Panic => {
                this.frame.may_defer = true;
                Ok(Scalar::UNDEFINED.into())
            }
            ExprKind::Block(bindings, value) => this.with_bindings(bindings, |this| this.evaluate(value)),
            ExprKind::Return(_) | ExprKind::Error => Err(Reported),
        })
    }

    /// `Path(arguments)`
    fn construct(&mut self, path: &Source, arguments: &'a [Expr], source: &Source) -> Result<Value> {
        if let [name] = path.tokens()
            && let Some(number) = self.struct_named(name.text())
        {
            return self.tuple_struct(number, arguments, source);
        }
        if let ([.., module, _, name], [only]) = (path.tokens(), arguments)
            && (module.text(), name.text()) == ("iter", "once")
        {
            self.frame.may_defer = true;
            return self.evaluate(only).and_then(|only| self.list(vec![only], source));
        }
        let (Some(target), [argument]) = (conversion(path), arguments) else {
            return self.construction(path, arguments);
        };
        self.frame.may_defer = true;
        self.evaluate(argument).and_then(|value| self.converted(&value, target, &argument.source))
    }

    /// Goes on after an error, since the next may be independent of it.
    pub(super) fn evaluate_all(&mut self, exprs: &'a [Expr]) -> Result<Vec<Value>> {
        let values = exprs.iter().map(|expr| self.evaluate(expr)).collect_vec();
        values.into_iter().collect_ok()
    }

    pub(super) fn number_literal(&mut self, value: i128, suffix: Option<IntType>, source: &Source) -> Result<Value> {
        let value = match suffix {
            // rustc refuses one that wraps, unless `overflowing_literals` is allowed.
            Some(integer) if self.frame.is_emitted => integer.wrap(value),
            Some(integer) if !integer.holds(value) => {
                let help = "leave the suffix out, or name a wider type";
                return Err(self.report(source, format!("`{integer}` cannot hold {value}; {help}")));
            }
            _ => value,
        };
        Ok(Scalar::constant(ScalarType::Integer(suffix), value).into())
    }

    /// The variable, given or local that a name stands for. A `const` goes before one that only reads the same.
    pub(super) fn bound(&self, name: &Name) -> Option<&Binding> {
        let scope = &self.frame.scope;
        scope.get_hygienic(name).or_else(|| scope.get(name).filter(|_| self.const_numbers.get(name).is_none()))
    }

    fn path(&mut self, path: &[Name], source: &Source) -> Result<Value> {
        match path {
            [name] => match (self.bound(name), self.const_numbers.get(name)) {
                (Some(Binding::Local(value) | Binding::Field(value, _)), _) => return Ok(value.clone()),
                (Some(&Binding::Failed(reported)), _) => return Err(reported),
                (Some(Binding::Undeclared), _) => {
                    return Err(
                        self.report(source, format!("a declaration sees only those above it; move `{source}` up"))
                    );
                }
                (None, Some(&number)) => return self.const_value(number, source),
                (None, None) => {
                    if let Some(function) = self.function(None, name)? {
                        return Ok(self.callable(function));
                    }
                }
            },
            [ty, member] => {
                if let Some(value) = self.member(ty, member, source)? {
                    return Ok(value.into());
                } else if let Some(function) = self.function(Some(ty), member)? {
                    return Ok(self.callable(function));
                } else if let Some(target) = conversion(source) {
                    self.frame.may_defer = true;
                    return Ok(self.callable(Callee::Conversion(target)));
                }
            }
            _ => {}
        }
        let consts = self.items.consts.iter().map(|item| &*item.header.name.text);
        if let Some(message) = path_error(path, &self.items.enums, consts) {
            return Err(self.report(source, message));
        }
        self.frame.may_defer = true;
        Ok(self.foreign(Foreign::Path, source))
    }

    /// A variant of an enum of the block, or a limit of an integer type whose width the macro knows.
    fn member(&mut self, ty: &Name, member: &Name, source: &Source) -> Result<Option<Scalar>> {
        if let Some(number) = self.enum_number(ty) {
            let variants = &self.items.enums[number].variants;
            let Some(position) = variants.iter().position(|variant| variant.name.symbol == member.symbol) else {
                return Ok(None);
            };
            let discriminant = self.discriminants(number, source)?[position];
            return Ok(Some(Scalar::constant(ScalarType::Enum(number), discriminant.into())));
        }
        let integer = IntType::named(&ty.text).filter(|integer| !integer.is_pointer_sized);
        let (value, ty) = match (integer, &*member.text) {
            (Some(integer), "MIN") => (integer.min(), integer),
            (Some(integer), "MAX") if integer.is_signed || integer.bits < 128 => (integer.max(), integer),
            (Some(integer), "BITS") => (integer.bits.into(), IntType::U32),
            _ => return Ok(None),
        };
        Ok(Some(Scalar::constant(ScalarType::Integer(Some(ty)), value)))
    }

    pub(super) fn enum_number(&self, name: &Name) -> Option<usize> {
        self.items.enums.iter().position(|item| item.header.name.symbol == name.symbol)
    }

    fn chain(&mut self, first: &'a Expr, rest: &'a [(Binary, Expr)], source: &Source) -> Result<Value> {
        match rest {
            [(Binary::Compare(comparison), second)] => {
                self.comparison(*comparison, first, second, source).map(Value::Scalar)
            }
            [(connective @ (Binary::And | Binary::Or), _), ..] => {
                self.connective(*connective == Binary::Or, first, rest, source).map(Value::Scalar)
            }
            _ => self.arithmetic_chain(first, rest, source),
        }
    }

    fn range(
        &mut self,
        start: Option<&'a Expr>,
        end: Option<&'a Expr>,
        is_inclusive: bool,
        source: &Source,
    ) -> Result<Value> {
        let mut bound = |expr: &'a Expr| match self.evaluate(expr)? {
            value @ (Value::Scalar(_) | Value::Foreign(..)) => Ok((value, expr.source.clone())),
            value => Err(self.mismatch("an integer", &value, &expr.source)),
        };
        let (start, end) = (start.map(&mut bound).transpose(), end.map(&mut bound).transpose());
        match (start?, end?) {
            (Some((Value::Foreign(Foreign::Char(first), _), _)), Some((Value::Foreign(Foreign::Char(last), _), _))) => {
                self.spend(u64::from(last).saturating_sub(first.into()) * SPELLING_STEPS, source)?;
                let characters = (first..=last).filter(|&character| is_inclusive || character != last);
                self.list(characters.map(|character| Self::character(character, source)).collect_vec(), source)
            }
            (start, end) => Ok(Value::Range(Rc::new(Range { start, end, is_inclusive }))),
        }
    }
}

/// The type of a path such as `u32::from`.
pub fn conversion(path: &Source) -> Option<IntType> {
    let [ty, _, name] = path.tokens() else { return None };
    IntType::named(ty.text()).filter(|_| name.text() == "from")
}
