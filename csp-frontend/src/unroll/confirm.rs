//! What rustc is asked to confirm of a `const`. The macro's inference is only a guess, and a wrong one must fail the build.

use csp_compiler::internal::Collect;
use csp_parser::syntax::{Expr, ExprKind, IntType, Unary};

use super::value::{Foreign, Scalar, Term, Value};
use crate::model::{Claim, Probe, ScalarType};

pub fn claim(initializer: &Expr, value: &Value) -> Option<Claim> {
    if is_plain(initializer, value) {
        return None;
    }
    let mut numbers = Vec::new();
    let probe = probe(Some(initializer), value, &mut numbers);
    (probe != Probe::Skip).then_some(Claim { probe, numbers })
}

/// Whether nothing in it is computed, as in most large tables. Another `const` is confirmed by itself.
fn is_plain(expr: &Expr, value: &Value) -> bool {
    match (&bare(expr).kind, value) {
        (ExprKind::Path(_) | ExprKind::Bytes(_), _) | (_, Value::Foreign(..)) => true,
        // Behind an alias, the macro cannot tell whether a literal fits.
        (_, Value::Scalar(Scalar { ty: ScalarType::Integer(None), .. })) => false,
        // Nor does it know the width of `usize`, which may be 16 bits.
        (_, &Value::Scalar(Scalar { ty: ScalarType::Integer(Some(integer)), term: Term::Constant(number) }))
            if integer.is_pointer_sized && !IntType { bits: 16, ..integer }.holds(number) =>
        {
            false
        }
        (ExprKind::Integer(..) | ExprKind::Bool(_), _) => true,
        (ExprKind::Unary(Unary::Negate, operand), _) => matches!(operand.kind, ExprKind::Integer(..)),
        (ExprKind::Array(exprs) | ExprKind::Tuple(exprs), Value::List(parts) | Value::Tuple(parts)) => {
            exprs.iter().zip(&parts.items).all(|(expr, part)| is_plain(expr, part))
        }
        // A range of `char`s has become a list, which it is not to rustc.
        (ExprKind::Range { .. }, Value::List(_)) => true,
        _ => false,
    }
}

fn bare(mut expr: &Expr) -> &Expr {
    while let ExprKind::Parenthesized(inner) | ExprKind::Unary(Unary::Borrow | Unary::Dereference, inner) = &expr.kind {
        expr = inner;
    }
    expr
}

/// How to read `value` in Rust; `numbers` gets what that should find. `expr` is how it is written, where that is known.
fn probe(expr: Option<&Expr>, value: &Value, numbers: &mut Vec<i128>) -> Probe {
    let kind = expr.map(|expr| &bare(expr).kind);
    let part = |position: usize| match kind {
        Some(ExprKind::Array(parts) | ExprKind::Tuple(parts)) => parts.get(position),
        Some(ExprKind::Repeat(element, _)) => Some(&**element),
        _ => None,
    };
    match value {
        &Value::Scalar(Scalar { ty, term: Term::Constant(number) }) if !value.is_listed() => {
            numbers.push(number);
            Probe::Number(if let ScalarType::Integer(_) = ty { ScalarType::INTEGER } else { ty })
        }
        _ if matches!(kind, Some(ExprKind::Path(_))) || value.is_option() => Probe::Skip,
        Value::List(list) if matches!(kind, Some(ExprKind::Range { .. })) || is_characters(&list.items) => Probe::Skip,
        Value::List(list) => {
            numbers.push(list.items.len() as i128);
            let (mut runs, is_repeated) = (Vec::new(), matches!(kind, Some(ExprKind::Repeat(..))));
            for (position, item) in list.items.iter().enumerate() {
                let probe =
                    if is_repeated && position > 0 { Probe::Skip } else { probe(part(position), item, numbers) };
                if runs.last().is_none_or(|(_, last)| *last != probe) {
                    runs.push((position, probe));
                }
            }
            Probe::List(runs)
        }
        Value::Tuple(tuple) => {
            let fields = tuple.items.iter().enumerate();
            Probe::Tuple(
                tuple.structure,
                fields.map(|(position, field)| probe(part(position), field, numbers)).collect_vec(),
            )
        }
        Value::Range(range) => {
            let ends = [&range.start, &range.end]
                .map(|end| end.as_ref().map_or(Probe::Skip, |(end, _)| probe(None, end, numbers)));
            Probe::Range { ends: Box::new(ends), is_closed: range.is_inclusive && range.start.is_some() }
        }
        _ => Probe::Skip,
    }
}

fn is_characters(items: &[Value]) -> bool {
    !items.is_empty() && items.iter().all(|item| matches!(item, Value::Foreign(Foreign::Char(_), _)))
}
