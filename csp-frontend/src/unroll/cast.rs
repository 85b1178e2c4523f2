//! `as`, and the types written on a `const` or a `let`.

use std::rc::Rc;

use csp_compiler::internal::Collect;
use csp_parser::diagnostics::{Reported, Result, counted};
use csp_parser::syntax::{Expr, IntType, Source, Type, TypeKind};

use super::Unroller;
use super::coerce::NO_FLOATS;
use super::value::{Compound, Foreign, Scalar, Term, Value};
use crate::model::ScalarType;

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
                self.frame.may_defer = true;
                return Err(self.report(&ty.source, "the macro casts only to Rust's own integer types"));
            }
            _ if is_float(ty) => return Err(self.report(&ty.source, NO_FLOATS)),
            _ => return Err(self.report(&ty.source, "a model casts only to Rust's own integer types, such as `i32`")),
        };
        let ty = ScalarType::Integer(Some(target));
        let term = self.number_of(&value, ty, &operand.source)?;
        match term {
            Term::Constant(number) if self.frame.is_const => Ok(Scalar::constant(ty, target.wrap(number)).into()),
            _ => match self.excess(term, target) {
                None => Ok(Scalar { ty, term }.into()),
                Some(excess) => {
                    let mut help = "arithmetic is exact and types mix, so leave the cast out".to_owned();
                    if !target.is_signed && target.bits < 64 {
                        help += &format!(", or keep the low bits with `& {:#x}`", target.max());
                    }
                    Err(self.report_turn(
                        source,
                        format!("this cast may change the value: `{target}` cannot hold {excess}; {help}"),
                    ))
                }
            },
        }
    }

    /// The number that `as` takes from a value. Of an outside enum, only rustc knows the discriminants.
    fn number_of(&mut self, value: &Value, ty: ScalarType, source: &Source) -> Result<Term> {
        Ok(match value {
            &Value::Scalar(position @ Scalar { ty: ScalarType::Listed(listed), .. }) => {
                let ([first, last], mut numbers) = (self.bounds(position).map(|end| end as usize), Vec::new());
                for listed in self.listed_values(listed).get(first..=last).unwrap_or_default().to_vec() {
                    let term = self.number_of(&listed, ty, source)?;
                    numbers.push(self.node(Scalar { ty, term }, source)?);
                }
                let index =
                    self.shifted(position, -(first as i64), source).and_then(|index| self.node(index, source))?;
                Term::Open(self.build(source, |problem| problem.element(index, &numbers))?)
            }
            Value::Scalar(scalar) => scalar.term,
            Value::Foreign(Foreign::Char(character), _) => Term::Constant(u32::from(*character).into()),
            Value::Foreign(Foreign::Path, spelling) => self.outside_constant(spelling, ty, true, source)?.term,
            _ => return Err(self.wrong_type(ty, value, source)),
        })
    }

    /// A value that `term` may take and `target` cannot hold.
    pub(super) fn excess(&self, term: Term, target: IntType) -> Option<i128> {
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
            (_, Value::Foreign(Foreign::Path | Foreign::Construction, _) | Value::Opaque(_) | Value::Unread(_)) => {
                Ok(value)
            }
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
            (TypeKind::Named(_), Value::Tuple(tuple))
                if self.struct_of(ty).is_some_and(|own| tuple.structure != Some(own)) =>
            {
                Err(self.mismatch(&format!("`{}`", ty.source), &value, source))
            }
            (TypeKind::Named(name), _) => match self.enum_number(name) {
                Some(number) => self.coerce(&value, ScalarType::Enum(number), source).map(Value::Scalar),
                None => Ok(value),
            },
            (TypeKind::Reference(_, target), _) => match self.conform(value, target, source)? {
                Value::List(list) => {
                    Ok(Value::List(Rc::new(Compound { is_borrowed: true, ..Rc::unwrap_or_clone(list) })))
                }
                other => Ok(other),
            },
            (TypeKind::Array(element, length), Value::List(list)) => {
                if let (Some(length), None) = (length, &list.presence)
                    && let wanted = self.natural(length, "a length")?
                    && wanted != list.items.len() as u64
                {
                    let found = counted(list.items.len(), "element");
                    return Err(
                        self.report(source, format!("`{}` has length {wanted}, but this has {found}", ty.source))
                    );
                }
                let items = list.items.iter().map(|item| self.conform(item.clone(), element, source)).collect_ok()?;
                Ok(Value::List(Rc::new(Compound { is_borrowed: false, ..list.with(items, list.defined) })))
            }
            (TypeKind::Tuple(types), Value::Tuple(tuple)) if types.len() == tuple.items.len() => {
                let fields = tuple.items.iter().zip(types).map(|(field, ty)| self.conform(field.clone(), ty, source));
                let fields = fields.collect_ok()?;
                self.tuple(fields, source)
            }
            (TypeKind::Option(_) | TypeKind::Other, _) => Ok(value),
            _ if value.is_listed() => Ok(value),
            _ => Err(self.mismatch(&format!("`{}`", ty.source), &value, source)),
        }
    }
}

pub fn is_float(ty: &Type) -> bool {
    matches!(&ty.kind, TypeKind::Named(name) if matches!(&*name.text, "f32" | "f64"))
}
