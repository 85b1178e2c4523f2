//! `Option`s. One is a list of at most one element, which orders, maps and flattens as Rust's does.
//!
//! A constant such as `Some(1)` stays a spelling while it can, since a listed domain may have it.

use std::rc::Rc;

use csp_compiler::internal::{Collect, Expr as Symbolic};
use csp_parser::diagnostics::{Reported, Result};
use csp_parser::syntax::{Expr, OptionMethod, Source};

use super::Unroller;
use super::value::{Compound, Foreign, Members, Scalar, Term, Value};
use super::variant::Construction;
use crate::model::ScalarType;

/// When there is a value, and that. `None` if there is not even a type for it.
pub type Content = Option<(Scalar, Value)>;

pub fn as_an_option(list: Rc<Compound>) -> Rc<Compound> {
    Rc::new(Compound { is_option: true, ..Rc::unwrap_or_clone(list) })
}

pub fn content(option: &Compound) -> Content {
    let is_some = match option.presence {
        Some(_) => Scalar::open(ScalarType::Bool, option.condition(0)),
        None => Scalar::boolean(!option.items.is_empty()),
    };
    option.items.first().or(option.sample.as_ref()).map(|value| (is_some, value.clone()))
}

impl<'a> Unroller<'a> {
    pub(super) fn option(&mut self, content: Content, source: &Source) -> Result<Rc<Compound>> {
        let mut members = Members::default();
        if let Some((is_some, value)) = content.filter(|own| !matches!(own.0.term, Term::Constant(0))) {
            members.varies = !is_some.is_constant();
            members.push(value, self.node(is_some, source)?);
        }
        self.gather(members, true, source).map(as_an_option)
    }

    /// Whether a value is an `Option`, or a constant or a listed value that is spelled as one.
    pub(super) fn is_option(&self, value: &Value) -> bool {
        match value {
            Value::Foreign(Foreign::Path, path) => path.text == "None" || path.text.ends_with("Option::None"),
            Value::Foreign(Foreign::Construction, spelling) => {
                self.constructions.get(spelling).is_some_and(|own| own.variant == "Some" && own.fields.len() == 1)
            }
            &Value::Scalar(Scalar { ty: ScalarType::Listed(ty), .. }) => {
                self.state.unrolled.listed_types[ty].name.starts_with("Option<")
                    || self.listed_values(ty).first().is_some_and(|listed| self.is_option(listed))
            }
            value => value.is_option(),
        }
    }

    /// Whether values are to be taken as `Option`s, and not as those of one listed type.
    pub(super) fn are_options(&mut self, values: &[Value]) -> bool {
        let is_spelled = |value: &Value| matches!(value, Value::Foreign(..)) && self.is_option(value);
        if values.is_empty() || !values.iter().all(is_spelled) {
            return values.iter().any(Value::is_option);
        }
        // `None` is spelled the same in every type, so a domain that lists it says nothing about the others.
        let are_listed =
            (0..self.state.unrolled.listed_types.len()).any(|ty| values.iter().all(|own| self.lists(ty, own)));
        !are_listed
            && (values.iter().all(|value| self.is_readable(value)) || self.foreign_type(values) == ScalarType::INTEGER)
    }

    /// Whether a constant has nothing from outside the block in it but `Some` and `None`.
    fn is_readable(&self, value: &Value) -> bool {
        let Value::Foreign(_, spelling) = value else { return true };
        self.is_option(value) && self.constructions.get(spelling).is_none_or(|own| self.is_readable(&own.fields[0]))
    }

    /// `None`, and `Some` of each of these constants, as a domain would list them.
    pub(super) fn options_of(&mut self, contents: impl Iterator<Item = Value>, source: &Source) -> Result<Vec<Value>> {
        let options = [None].into_iter().chain(contents.map(Some)).map(|content| {
            let fields = Vec::from_iter(content);
            let option = Value::List(as_an_option(Compound::new(fields.clone(), false).into()));
            let spelling = self.spell_within_budget(&option, source)?.ok_or(Reported)?;
            if fields.is_empty() {
                return Ok(Value::Foreign(Foreign::Path, spelling));
            }
            self.constructions.insert(spelling.clone(), Construction { variant: "Some".into(), fields });
            Ok(Value::Foreign(Foreign::Construction, spelling))
        });
        options.collect_ok()
    }

    pub(super) fn as_option(&mut self, value: &Value, source: &Source) -> Result<Rc<Compound>> {
        match self.opened(value, source)? {
            Value::List(option) if option.is_option => Ok(option),
            value if self.is_option(&value) => {
                let is_defined = self.strict(Scalar::boolean(true), &[&value], source)?;
                let (content, is_defined) = (self.some_of((&value, source))?, self.node(is_defined, source)?);
                self.option(content, source).map(|option| Rc::new(option.with(option.items.clone(), is_defined)))
            }
            Value::Foreign(Foreign::Path, outside) => Err(self.unreadable(&outside.text, source, "an `Option`")),
            value => Err(self.mismatch("an `Option`", &value, source)),
        }
    }

    /// The same for an expression that is undefined where the `Option` is.
    fn evaluate_option(&mut self, expr: &'a Expr) -> Result<Rc<Compound>> {
        let option = self.evaluate(expr).and_then(|value| self.as_option(&value, &expr.source))?;
        self.provide(option.defined, &expr.source).map(|()| option)
    }

    pub(super) fn option_method(
        &mut self,
        method: OptionMethod,
        receiver: &'a Expr,
        arguments: &'a [Expr],
        source: &Source,
    ) -> Result<Value> {
        use OptionMethod::*;
        if let Then | ThenSome = method {
            return self.then(method == Then, receiver, &arguments[0], source);
        }
        let mut option = self.evaluate_option(receiver)?;
        if let (IsSomeAnd | IsNoneOr | MapOr, [.., function]) = (method, arguments) {
            option = self.mapped(&option, receiver, function)?;
        }
        let (is_some, value) = content(&option).unwrap_or((Scalar::boolean(false), Scalar::UNDEFINED.into()));
        let default = match method {
            IsSome => return Ok(is_some.into()),
            IsNone => {
                let is_none =
                    self.node(is_some, source).and_then(|node| self.build(source, |problem| problem.not(node)))?;
                return Ok(self.result(ScalarType::Bool, is_none, is_some.is_constant()).into());
            }
            IsSomeAnd | IsNoneOr => Scalar::boolean(method == IsNoneOr).into(),
            UnwrapOr | MapOr | Or => self.evaluate(&arguments[0])?,
            UnwrapOrElse | OrElse => {
                self.callee(&arguments[0]).and_then(|own| self.call_on(&own, Vec::new(), &arguments[0]))?
            }
            Unwrap | Then | ThenSome => {
                self.provide(option.condition(0), source)?;
                return self.totalize(value, source);
            }
        };
        let value = if matches!(method, Or | OrElse) { Value::List(option.clone()) } else { value };
        match is_some.term {
            Term::Open(is_some) => self.either(is_some, [value, default], source),
            Term::Constant(1) => Ok(value),
            _ => Ok(default),
        }
        .and_then(|value| self.totalize(value, source))
    }

    /// `condition.then_some(value)`, or `then` if the value `is_called`.
    fn then(&mut self, is_called: bool, condition: &'a Expr, value: &'a Expr, source: &Source) -> Result<Value> {
        let holds = self.condition(condition)?;
        let content = match self.node(holds, source)? {
            Symbolic::FALSE if holds.is_constant() => None,
            node => Some(self.under(node, source, |this| {
                if is_called {
                    this.callee(value).and_then(|own| this.call_on(&own, Vec::new(), value))
                } else {
                    this.evaluate(value)
                }
            })?),
        };
        self.option(content.map(|value| (holds, value)), source).map(Value::List)
    }
}
