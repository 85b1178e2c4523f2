//! Type checking: from a value to the scalar that its place calls for.

use csp_compiler::internal::{Collect, Expr as Symbolic};
use csp_parser::diagnostics::{Reported, Result, counted};
use csp_parser::syntax::Source;

use super::Unroller;
use super::value::{Foreign, Scalar, Term, Value};
use crate::model::ScalarType;

pub const NO_FLOATS: &str = "a model has no floating-point arithmetic; scale to integers, such as millivolts for volts";

impl Unroller<'_> {
    pub(super) fn integer(&mut self, value: &Value, source: &Source) -> Result<Scalar> {
        self.coerce(value, ScalarType::INTEGER, source)
    }

    /// A Boolean that is false where it would be undefined.
    pub(super) fn boolean(&mut self, value: &Value, source: &Source) -> Result<Scalar> {
        let scalar = self.coerce(value, ScalarType::Bool, source)?;
        let Term::Open(node) = scalar.term else { return Ok(scalar) };
        Ok(Scalar::open(ScalarType::Bool, self.build(source, |problem| problem.or_false(node))?))
    }

    /// For a value that comes out of a list: as a Boolean it is now an expression of its own, and never undefined.
    pub(super) fn totalize(&mut self, value: Value, source: &Source) -> Result<Value> {
        match value {
            Value::Scalar(Scalar { ty: ScalarType::Bool, .. }) => self.boolean(&value, source).map(Value::Scalar),
            _ => Ok(value),
        }
    }

    pub(super) fn coerce(&mut self, value: &Value, ty: ScalarType, source: &Source) -> Result<Scalar> {
        match (value, ty) {
            (Value::Scalar(scalar @ Scalar { ty: ScalarType::Integer(_), .. }), ScalarType::Integer(_)) => Ok(*scalar),
            (Value::Scalar(scalar), _) if scalar.ty == ty => Ok(*scalar),
            (_, ScalarType::Listed(number)) => self.listed_value(value, number, source),
            (Value::Foreign(Foreign::Path, spelling), _) => self.outside_constant(spelling, ty, false, source),
            _ => Err(self.wrong_type(ty, value, source)),
        }
    }

    /// The type that all of `values` are to have. Constants from outside adapt to the rest.
    pub(super) fn common_type(&mut self, values: &[Value]) -> ScalarType {
        let (mut common, mut has_untyped) = (None::<ScalarType>, false);
        for value in values {
            match (value, common) {
                (Value::Scalar(Scalar { ty: listed @ ScalarType::Listed(_), .. }), _) => return *listed,
                (Value::Scalar(scalar), None) => common = Some(scalar.ty),
                (Value::Scalar(scalar), Some(ty)) => common = Some(ty.common(scalar.ty).unwrap_or(ty)),
                _ => has_untyped = true,
            }
        }
        match common {
            Some(ScalarType::Integer(_)) if has_untyped => ScalarType::INTEGER,
            Some(ty) => ty,
            None => self.foreign_type(values),
        }
    }

    /// The nodes of `values`, which must all have the type `ty`.
    pub(super) fn nodes(&mut self, values: &[Value], ty: ScalarType, source: &Source) -> Result<Vec<Symbolic>> {
        self.spend(values.len() as u64, source)?;
        values
            .iter()
            .map(|value| self.coerce(value, ty, source).and_then(|scalar| self.node(scalar, source)))
            .collect_ok()
    }

    pub(super) fn node(&mut self, scalar: Scalar, source: &Source) -> Result<Symbolic> {
        match scalar.term {
            Term::Open(node) => Ok(node),
            Term::Constant(value) => {
                self.narrow(value, source).map(|value| self.state.unrolled.problem.constant(value))
            }
            Term::Undefined => self.build(source, |problem| problem.provided(Symbolic::FALSE, Symbolic::FALSE)),
        }
    }

    pub(super) fn narrow(&mut self, value: i128, source: &Source) -> Result<i64> {
        value
            .try_into()
            .map_err(|_| self.report_turn(source, format!("{value} is outside `i64`, where all values of a model lie")))
    }

    /// The result of an operation, which is a constant if all of its operands were.
    pub(super) fn result(&self, ty: ScalarType, node: Symbolic, is_constant: bool) -> Scalar {
        if is_constant && let Some(value) = self.state.unrolled.problem.as_constant(node) {
            return Scalar::constant(ty, value.into());
        }
        Scalar::open(ty, node)
    }

    pub(super) fn wrong_type(&mut self, expected: ScalarType, found: &Value, source: &Source) -> Reported {
        let help = match (expected, found) {
            _ if found.is_option() || found.is_listed() && self.is_option(found) => {
                "; take its value with `.unwrap()`, `.unwrap_or(default)` or a `match`"
            }
            (ScalarType::Integer(_), Value::Scalar(Scalar { ty, .. })) => match ty {
                ScalarType::Bool => "; count it as 0 or 1 with `as i32`",
                ScalarType::Enum(_) => "; take its discriminant with `as i32`",
                _ => "; listed values have only `==` and `!=`, but an enum's discriminant comes with `as i32`",
            },
            (ScalarType::Bool, Value::Scalar(Scalar { ty: ScalarType::Integer(_), .. })) => {
                "; compare it, as in `x != 0`"
            }
            (ScalarType::Enum(_), Value::Scalar(Scalar { ty: ScalarType::Integer(_), .. })) => {
                "; name a variant, or cast the enum with `as i32`"
            }
            (_, Value::Tuple(_)) => "; take a field of it",
            (_, Value::List(_)) => "; index it, or loop over it with `for`",
            (_, Value::Range(_)) => "; to test a value, write `(a..b).contains(&x)`",
            (_, Value::Foreign(..)) if self.is_option(found) => "; here a value needs no `Some`",
            (_, Value::Foreign(Foreign::Construction, _)) => "; a function from outside is called through `check`",
            (_, Value::Callable(_)) => "; call it",
            _ => "",
        };
        self.mismatch_with(&self.describe_type(expected), found, help, source)
    }

    pub(super) fn mismatch(&mut self, expected: &str, found: &Value, source: &Source) -> Reported {
        self.mismatch_with(expected, found, "", source)
    }

    fn mismatch_with(&mut self, expected: &str, found: &Value, help: &str, source: &Source) -> Reported {
        match found {
            Value::Foreign(Foreign::Float, _) => self.report(source, NO_FLOATS),
            Value::Opaque(_) | Value::Unread(_) => match self.opened(found, source) {
                Ok(value @ (Value::Opaque(_) | Value::Unread(_))) => self.opaque_error(&value, source),
                Ok(value) => self.mismatch_with(expected, &value, help, source),
                Err(reported) => reported,
            },
            _ => self
                .report(source, format!("mismatched types: expected {expected}, found {}{help}", self.describe(found))),
        }
    }

    pub(super) fn describe(&self, value: &Value) -> String {
        match value {
            Value::Scalar(scalar) => self.describe_type(scalar.ty),
            Value::List(list) if list.is_option => "an `Option`".into(),
            Value::List(list) if list.presence.is_some() => "a list of varying length".into(),
            Value::Tuple(tuple) if tuple.structure.is_some() => tuple
                .structure
                .map(|number| format!("`{}`", self.items.structs[number].header.name.text))
                .unwrap_or_default(),
            Value::List(list) => format!("a list of {}", counted(list.items.len(), "element")),
            Value::Tuple(tuple) => format!("a tuple of {}", counted(tuple.items.len(), "field")),
            Value::Range(_) => "a range".into(),
            Value::Foreign(_, spelling) => format!("`{}`", spelling.text),
            Value::Opaque(_) | Value::Unread(_) => "a given that only `check` can read".into(),
            Value::Callable(_) => "a function".into(),
        }
    }

    pub(super) fn describe_type(&self, ty: ScalarType) -> String {
        match ty {
            ScalarType::Integer(_) => "an integer".into(),
            ScalarType::Bool => "`bool`".into(),
            ScalarType::Enum(number) => format!("`{}`", self.items.enums[number].header.name.text),
            ScalarType::Listed(number) => format!("`{}`", self.state.unrolled.listed_types[number].name),
        }
    }
}
