//! `as`, and the types written on a `const` or a `let`.

use super::Unroller;
use super::coerce::NO_FLOATS;
use super::value::{Foreign, Scalar, Term, Value};
use crate::diagnostics::{Reported, Result, counted};
use crate::model::ScalarType;
use crate::syntax::{Expr, IntType, Source, Type, TypeKind};

impl<'a> Unroller<'a> {
    pub(super) fn cast(&mut self, operand: &'a Expr, ty: &Type, source: &Source) -> Result<Value> {
        let value = self.evaluate_as(operand, None)?;
        let target = match &ty.kind {
            TypeKind::Integer(target) => *target,
            TypeKind::Bool => {
                return Err(self.report(source, format!("nothing casts to `bool`; write `{} != 0`", operand.source)));
            }
            _ if self.frame.is_const => {
                // An alias or a float, which rustc can still evaluate.
                self.frame.looked_outside = true;
                return Err(self.report(&ty.source, "the macro casts only to Rust's own integer types"));
            }
            _ if is_float(ty) => return Err(self.report(&ty.source, NO_FLOATS)),
            _ => return Err(self.report(&ty.source, "a model casts only to Rust's own integer types, such as `i32`")),
        };
        let ty = ScalarType::Integer(Some(target));
        let term = match &value {
            Value::Scalar(scalar) if !value.is_listed() => scalar.term,
            Value::Foreign(Foreign::Char(character), _) => Term::Constant(u32::from(*character).into()),
            Value::Foreign(Foreign::Path, spelling) => self.outside_constant(spelling, ty, &operand.source)?.term,
            _ => return Err(self.wrong_type(ty, &value, &operand.source)),
        };
        match term {
            Term::Constant(number) if self.frame.is_const => Ok(Scalar::constant(ty, target.wrap(number)).into()),
            _ => match self.excess(term, target) {
                None => Ok(Scalar { ty, term }.into()),
                Some(excess) => {
                    let help = "arithmetic is exact and types mix, so leave the cast out";
                    Err(self.report_turn(
                        source,
                        format!("this cast may change the value: `{target}` cannot hold {excess}; {help}"),
                    ))
                }
            },
        }
    }

    /// A value that `term` may take and `target` cannot hold.
    fn excess(&self, term: Term, target: IntType) -> Option<i128> {
        let (min, max) = match term {
            Term::Constant(number) => (number, number),
            Term::Undefined => return None,
            Term::Open(node) => {
                let (min, max) = self.state.unrolled.problem.bounds(node);
                (min.into(), max.into())
            }
        };
        [max, min].into_iter().find(|&end| !target.holds(end))
    }

    /// Checks `value` against the type that is written for it, and gives its integers that type.
    pub(super) fn conform(&mut self, value: Value, ty: &'a Type, source: &Source) -> Result<Value> {
        self.spend(1, source)?;
        match (&ty.kind, &value) {
            (TypeKind::Error, _) => Err(Reported),
            (_, Value::Foreign(Foreign::Path | Foreign::Construction, _) | Value::Opaque(_)) => Ok(value),
            (TypeKind::Integer(target), _) => {
                let term = self.integer(&value, source)?.term;
                match (term, self.excess(term, *target)) {
                    (Term::Undefined, _) if self.frame.is_const => Err(self.report(source, "this divides by zero")),
                    (Term::Open(_), _) if self.frame.is_const => Ok(value),
                    (_, Some(excess)) => {
                        Err(self.report_turn(source, format!("`{target}` cannot hold {excess}; name a wider type")))
                    }
                    (_, None) => Ok(Scalar { ty: ScalarType::Integer(Some(*target)), term }.into()),
                }
            }
            (TypeKind::Bool, _) => self.coerce(&value, ScalarType::Bool, source).map(Value::Scalar),
            (TypeKind::Named(name), _) => match self.enum_number(name) {
                Some(number) => self.coerce(&value, ScalarType::Enum(number), source).map(Value::Scalar),
                None => Ok(value),
            },
            (TypeKind::Reference(_, target), _) => match self.conform(value, target, source)? {
                Value::List(list) => self.borrowed_list(list.items.clone(), source),
                other => Ok(other),
            },
            (TypeKind::Array(element, length), Value::List(list)) => {
                if let Some(length) = length
                    && let wanted = self.natural(length, "a length")?
                    && wanted != list.items.len() as u64
                {
                    let found = counted(list.items.len(), "element");
                    return Err(
                        self.report(source, format!("`{}` has length {wanted}, but this has {found}", ty.source))
                    );
                }
                let items =
                    list.items.iter().map(|item| self.conform(item.clone(), element, source)).collect::<Result<_>>()?;
                self.list(items, source)
            }
            (TypeKind::Tuple(types), Value::Tuple(tuple)) if types.len() == tuple.items.len() => {
                let fields = tuple.items.iter().zip(types).map(|(field, ty)| self.conform(field.clone(), ty, source));
                let fields = fields.collect::<Result<_>>()?;
                self.tuple(fields, source)
            }
            (TypeKind::Other, _) => Ok(value),
            _ if value.is_listed() => Ok(value),
            _ => Err(self.mismatch(&format!("`{}`", ty.source), &value, source)),
        }
    }
}

pub fn is_float(ty: &Type) -> bool {
    matches!(&ty.kind, TypeKind::Named(name) if matches!(&*name.text, "f32" | "f64"))
}
