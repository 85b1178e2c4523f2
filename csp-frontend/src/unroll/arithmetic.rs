//! Operators and methods on integers. Constants are computed here, in `i128`; the problem does the rest.

use std::rc::Rc;

use csp_compiler::internal::{Expr as Symbolic, Problem};
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{Arithmetic, Binary, Comparison, Expr, ExprKind, IntType, Source, Unary};
use quote::quote;

use super::value::{Foreign, Scalar, Term, Value};
use super::{Built, Unroller};
use crate::model::{ScalarType, Spelling};

impl<'a> Unroller<'a> {
    pub(super) fn arithmetic_chain(
        &mut self,
        first: &'a Expr,
        rest: &'a [(Binary, Expr)],
        whole: &Source,
    ) -> Result<Value> {
        let mut left = match rest {
            [(Binary::Arithmetic(Arithmetic::AbsDiff), _)] => self.evaluate_as(first, None),
            [(Binary::Arithmetic(Arithmetic::BitAnd), mask), ..] if !is_inverted(mask) => {
                self.mask(first, Self::evaluate)
            }
            _ => self.evaluate(first),
        };
        let mut left_source = first.source.clone();
        for (position, (operator, operand)) in rest.iter().enumerate() {
            let Binary::Arithmetic(operation) = *operator else { continue };
            let evaluate = |this: &mut Self, operand| this.evaluate_operand(operation, left.as_ref().ok(), operand);
            let is_mask = operation == Arithmetic::BitAnd && !is_inverted(first);
            let right = if is_mask { self.mask(operand, evaluate) } else { evaluate(self, operand) };
            let source = if position + 1 == rest.len() { whole.clone() } else { first.source.to(&operand.source) };
            left = match (left, right) {
                (Ok(left), Ok(right)) => {
                    self.apply(operation, (&left, &left_source), (&right, &operand.source), &source)
                }
                (Err(reported), _) | (_, Err(reported)) => Err(reported),
            };
            left_source = source;
        }
        left
    }

    /// An operand of `&`. There `!` works on variables too, since the other operand cuts off the bits beyond the width.
    fn mask(&mut self, expr: &'a Expr, evaluate: impl FnOnce(&mut Self, &'a Expr) -> Result<Value>) -> Result<Value> {
        match &expr.kind {
            ExprKind::Unary(Unary::Not, inner) if !self.frame.is_const => match self.evaluate(inner)? {
                bits @ Value::Scalar(Scalar { ty: ScalarType::Integer(_), term: Term::Open(_) }) => {
                    let ones = Scalar::constant(ScalarType::INTEGER, -1).into();
                    self.apply(Arithmetic::Sub, (&ones, &expr.source), (&bits, &inner.source), &expr.source)
                }
                other => self.inverted(&other, &inner.source, &expr.source),
            },
            _ => evaluate(self, expr),
        }
    }

    pub(super) fn apply(
        &mut self,
        operation: Arithmetic,
        left: (&Value, &Source),
        right: (&Value, &Source),
        source: &Source,
    ) -> Result<Value> {
        use Arithmetic::{BitAnd, BitOr, BitXor, Max, Min, Pow, Shl, Shr};
        if matches!(operation, Min | Max) && (matches!(left.0, Value::Tuple(_)) || self.is_option(left.0)) {
            // Of two equals, `min` is the first and `max` the second.
            let is_first =
                self.compare(if operation == Min { Comparison::Le } else { Comparison::Gt }, left, right, source)?;
            let is_defined = self.strict(Scalar::boolean(true), &[left.0, right.0], source)?;
            self.node(is_defined, source).and_then(|is_defined| self.provide(is_defined, source))?;
            return match is_first.term {
                Term::Open(holds) => self.either(holds, [left.0.clone(), right.0.clone()], source),
                Term::Constant(1) => Ok(left.0.clone()),
                _ => Ok(right.0.clone()),
            };
        }
        let typed = if let Value::Foreign(..) = left.0 { right.0 } else { left.0 };
        let ty = match (operation, typed) {
            (BitAnd | BitOr | BitXor | Min | Max, Value::Scalar(Scalar { ty: ScalarType::Bool, .. })) => {
                ScalarType::Bool
            }
            (Min | Max, Value::Scalar(Scalar { ty: ty @ ScalarType::Enum(_), .. })) => *ty,
            (BitOr, Value::Scalar(Scalar { ty: ScalarType::Enum(_), .. })) => {
                return Err(self.report(source, format!("to allow several variants, write `matches!(x, {source})`")));
            }
            _ => ScalarType::INTEGER,
        };
        let a = self.coerce(left.0, ty, left.1)?;
        let b = self.coerce(right.0, ty, right.1)?;
        if let (Pow, Term::Constant(exponent)) = (operation, b.term)
            && u32::try_from(exponent).is_err()
        {
            return Err(self.report_turn(right.1, format!("an exponent must fit in `u32`, but this is {exponent}")));
        }
        if let (Term::Constant(x), Term::Constant(y)) = (a.term, b.term) {
            return self.fold(operation, (a.ty, x), (b.ty, y), source).map(Value::Scalar);
        }
        if a.is_constant() && b.is_constant() {
            return Ok(Value::Scalar(Scalar { ty, term: Term::Undefined }));
        }
        if matches!(operation, BitAnd | BitOr | BitXor | Shl | Shr) && ty != ScalarType::Bool {
            self.spend(i64::BITS.into(), source)?;
        }
        let (a, b) = (self.node(a, left.1)?, self.node(b, right.1)?);
        let node = self.build(source, |problem| match (operation, ty) {
            (BitAnd, ScalarType::Bool) => problem.all(&[a, b]),
            (BitOr, ScalarType::Bool) => problem.any(&[a, b]),
            (BitXor, ScalarType::Bool) => problem.ne(a, b),
            _ => combine(problem, operation, a, b),
        })?;
        Ok(Value::Scalar(Scalar::open(ty, node)))
    }

    fn fold(
        &mut self,
        operation: Arithmetic,
        (a, x): (ScalarType, i128),
        (b, y): (ScalarType, i128),
        source: &Source,
    ) -> Result<Scalar> {
        use Arithmetic::*;
        let ty = match (a, operation) {
            (ScalarType::Integer(named), Shl | Shr | Pow) if self.frame.is_const => {
                ScalarType::Integer(named.or(self.literal_type()))
            }
            (ScalarType::Integer(Some(integer)), AbsDiff) if self.frame.is_const => {
                ScalarType::Integer(Some(IntType { is_signed: false, ..integer }))
            }
            // `!` needs the width of a mask.
            (ScalarType::Integer(named), _) if self.frame.is_const || matches!(operation, BitAnd | BitOr | BitXor) => {
                if named.is_some() {
                    a
                } else {
                    b
                }
            }
            (ScalarType::Integer(_), _) => ScalarType::INTEGER,
            _ => a,
        };
        let (x, y) = if matches!(operation, Shl | Shr | Pow) { (x, y) } else { self.unify((a, x), (b, y)) };
        let value = match operation {
            Div | Rem | DivEuclid | RemEuclid if y == 0 => return Ok(Scalar { ty, term: Term::Undefined }),
            Shl | Shr if !(0..127).contains(&y) => {
                return Err(self.report_turn(source, format!("cannot shift by {y} bits")));
            }
            Add => x.checked_add(y),
            Sub => x.checked_sub(y),
            Mul => x.checked_mul(y),
            Div => x.checked_div(y),
            Rem => x.checked_rem(y),
            DivEuclid => x.checked_div_euclid(y),
            RemEuclid => x.checked_rem_euclid(y),
            Shl => match ty {
                ScalarType::Integer(Some(integer)) if self.frame.is_const && y < integer.bits.into() => {
                    Some(integer.wrap(x << y))
                }
                _ => x.checked_mul(1 << y),
            },
            Shr => Some(x >> y),
            BitAnd => Some(x & y),
            BitOr => Some(x | y),
            BitXor => Some(x ^ y),
            AbsDiff => x.abs_diff(y).try_into().ok(),
            Min => Some(x.min(y)),
            Max => Some(x.max(y)),
            Pow => x.checked_pow(y as u32),
        };
        let Some(value) = value else { return Err(self.report_turn(source, "this constant overflows even `i128`")) };
        // `MASK | 256` has outgrown the `u8` as which it would reach a `check`.
        let fits = self.frame.is_const || !matches!(ty, ScalarType::Integer(Some(integer)) if !integer.holds(value));
        Ok(Scalar::constant(if fits { ty } else { ScalarType::INTEGER }, value))
    }

    pub(super) fn negate(&mut self, operand: &'a Expr, source: &Source) -> Result<Value> {
        let mut literal = operand;
        while let ExprKind::Parenthesized(inner) = &literal.kind {
            literal = inner;
        }
        // `-128_i8` fits, although `128_i8` does not.
        if let ExprKind::Integer(number, suffix @ Some(IntType { is_signed: true, .. })) = literal.kind
            && number >= 0
        {
            // In parentheses it is arithmetic, and reaches a `check` as such.
            let is_typed = self.frame.is_const || matches!(operand.kind, ExprKind::Integer(..));
            let value = self.number_literal(-number, suffix, source)?;
            return Ok(if is_typed { value } else { Scalar::constant(ScalarType::INTEGER, -number).into() });
        }
        let value = self.evaluate(operand)?;
        if let Value::Foreign(Foreign::Float, number) = &value
            && !number.text.starts_with('-')
        {
            let (text, tokens) = (format!("-{}", number.text), &number.tokens);
            return Ok(Value::Foreign(
                Foreign::Float,
                Rc::new(Spelling { text, tokens: quote!(-#tokens), is_literal: false }),
            ));
        }
        match self.integer(&value, &operand.source)? {
            Scalar { ty, term: Term::Constant(number) } if number != i128::MIN => {
                // `-1_i8` is a literal of that type, which `-SMALL` need not fit.
                let fits = matches!(ty, ScalarType::Integer(Some(integer)) if integer.holds(-number));
                let is_literal = self.frame.is_const || matches!(operand.kind, ExprKind::Integer(..));
                Ok(Scalar::constant(if fits && is_literal { ty } else { ScalarType::INTEGER }, -number).into())
            }
            scalar => self.unary(scalar, source, Problem::neg),
        }
    }

    pub(super) fn unary(
        &mut self,
        operand: Scalar,
        source: &Source,
        operation: fn(&mut Problem, Symbolic) -> Built,
    ) -> Result<Value> {
        if let Term::Undefined = operand.term {
            return Ok(operand.into());
        }
        let node = self.node(operand, source)?;
        let node = self.build(source, |problem| operation(problem, node))?;
        Ok(self.result(ScalarType::INTEGER, node, operand.is_constant()).into())
    }

    /// `!`, on a Boolean or on the bits of a constant.
    pub(super) fn invert(&mut self, operand: &'a Expr, source: &Source) -> Result<Value> {
        self.evaluate(operand).and_then(|value| self.inverted(&value, &operand.source, source))
    }

    fn inverted(&mut self, value: &Value, operand: &Source, source: &Source) -> Result<Value> {
        if let &Value::Scalar(Scalar { ty: ScalarType::Integer(named), term }) = value {
            let Term::Constant(bits) = term else {
                let help =
                    format!("for a comparison write `!(a == b)`, and for the bits of a `u8`, `{operand} ^ 0xff`");
                return Err(self.report(
                    source,
                    format!("`!` needs a `bool` or a constant, but `{operand}` is an integer; {help}"),
                ));
            };
            let named = named.or(self.literal_type());
            return Ok(Scalar::constant(
                ScalarType::Integer(named),
                named.map_or(!bits, |integer| integer.wrap(!bits)),
            )
            .into());
        }
        let condition = self.boolean(value, operand)?;
        let node = self.node(condition, source)?;
        let node = self.build(source, |problem| problem.not(node))?;
        Ok(self.result(ScalarType::Bool, node, condition.is_constant()).into())
    }
}

fn is_inverted(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Unary(Unary::Not, _))
}

fn combine(problem: &mut Problem, operation: Arithmetic, a: Symbolic, b: Symbolic) -> Built {
    match operation {
        Arithmetic::Add => problem.add(a, b),
        Arithmetic::Sub => problem.sub(a, b),
        Arithmetic::Mul => problem.mul(a, b),
        Arithmetic::Div => problem.div(a, b),
        Arithmetic::Rem => problem.rem(a, b),
        Arithmetic::DivEuclid => problem.div_euclid(a, b),
        Arithmetic::RemEuclid => problem.rem_euclid(a, b),
        Arithmetic::AbsDiff => problem.abs_diff(a, b),
        Arithmetic::Min => problem.min(&[a, b]),
        Arithmetic::Max => problem.max(&[a, b]),
        Arithmetic::Pow => problem.power(a, b),
        Arithmetic::Shl => power_of_two(problem, b).and_then(|factor| problem.mul(a, factor)),
        Arithmetic::Shr => shift_right(problem, a, b),
        Arithmetic::BitAnd => problem.bit_and(a, b),
        Arithmetic::BitOr => problem.bit_or(a, b),
        Arithmetic::BitXor => problem.bit_xor(a, b),
    }
}

fn shift_right(problem: &mut Problem, value: Symbolic, distance: Symbolic) -> Built {
    if problem.bounds(distance).1 < 63 && problem.bounds(value).0 > i64::MIN {
        return power_of_two(problem, distance).and_then(|divisor| problem.div_euclid(value, divisor));
    }
    // One bit goes first, which keeps each step within `i64`. After 63 bits only the sign is left.
    let [zero, one, two, last] = [0, 1, 2, 63].map(|number| problem.constant(number));
    let capped = problem.min(&[distance, last])?;
    let positive = problem.max(&[capped, one])?;
    let (half, rest) = (problem.div_euclid(value, two)?, problem.sub(positive, one)?);
    let divisor = power_of_two(problem, rest)?;
    let (shifted, stays) = (problem.div_euclid(half, divisor)?, problem.eq(distance, zero)?);
    let (result, is_defined) = (problem.if_else(stays, value, shifted)?, problem.le(zero, distance)?);
    problem.provided(result, is_defined)
}

/// Undefined for a negative exponent.
fn power_of_two(problem: &mut Problem, exponent: Symbolic) -> Built {
    let two = problem.constant(2);
    problem.power(two, exponent)
}
