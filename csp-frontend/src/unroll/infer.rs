//! The types of literals in a `const`. Rust gives `!0` and `0xFF << 4` their values by them, and the macro must agree.

use csp_compiler::internal::Collect;
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{Arithmetic, Expr, IntType, Type, TypeKind};

use super::Unroller;
use super::value::{Scalar, Value};
use crate::model::ScalarType;

#[derive(Clone, Copy)]
pub enum Expected<'a> {
    Written(&'a Type),
    /// That of the other operand, or a `repr`.
    Integer(IntType),
}

impl<'a> Unroller<'a> {
    /// Evaluates what does not have the type of the expression around it, such as a length or an index.
    pub(super) fn evaluate_as(&mut self, expr: &'a Expr, ty: Option<&'a Type>) -> Result<Value> {
        self.evaluate_expecting(expr, ty.map(Expected::Written))
    }

    pub(super) fn evaluate_expecting(&mut self, expr: &'a Expr, ty: Option<Expected<'a>>) -> Result<Value> {
        if !self.frame.is_const {
            return self.evaluate(expr);
        }
        let outer = std::mem::replace(&mut self.frame.expected, ty);
        let value = self.evaluate(expr);
        self.frame.expected = outer;
        value
    }

    /// Evaluates the right operand of `operation`. The type of the result need not be its own, as with `abs_diff`.
    pub(super) fn evaluate_operand(
        &mut self,
        operation: Arithmetic,
        left: Option<&Value>,
        right: &'a Expr,
    ) -> Result<Value> {
        let expected = match (operation, left) {
            (Arithmetic::Shl | Arithmetic::Shr, _) => None,
            (Arithmetic::Pow, _) => Some(Expected::Integer(IntType::U32)),
            (_, Some(&Value::Scalar(Scalar { ty: ScalarType::Integer(Some(integer)), .. }))) => {
                Some(Expected::Integer(integer))
            }
            _ => self.frame.expected,
        };
        self.evaluate_expecting(right, expected)
    }

    pub(super) fn evaluate_fields(&mut self, fields: &'a [Expr]) -> Result<Vec<Value>> {
        let Some(TypeKind::Tuple(types)) = self.expected_element() else { return self.evaluate_all(fields) };
        fields.iter().enumerate().map(|(position, field)| self.evaluate_as(field, types.get(position))).collect_ok()
    }

    /// The type of an integer without a suffix.
    pub(super) fn literal_type(&self) -> Option<IntType> {
        if let Some(Expected::Integer(integer)) = self.frame.expected {
            return Some(integer);
        }
        if let TypeKind::Integer(integer) = self.expected_element()? { Some(*integer) } else { None }
    }

    fn expected_element(&self) -> Option<&'a TypeKind> {
        let Expected::Written(mut ty) = self.frame.expected? else { return None };
        while let TypeKind::Array(inner, _) | TypeKind::Reference(_, inner) = &ty.kind {
            ty = inner;
        }
        Some(&ty.kind)
    }

    /// Two operands of one type. The `!0` in `MASK == !0` has been taken for -1, since only `MASK` shows its type.
    pub(super) fn unify(&self, (a, x): (ScalarType, i128), (b, y): (ScalarType, i128)) -> (i128, i128) {
        match (a, b) {
            _ if !self.frame.is_const => (x, y),
            (ScalarType::INTEGER, ScalarType::Integer(Some(integer))) if x < 0 => (integer.wrap(x), y),
            (ScalarType::Integer(Some(integer)), ScalarType::INTEGER) if y < 0 => (x, integer.wrap(y)),
            _ => (x, y),
        }
    }
}
