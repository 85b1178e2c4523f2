//! The structs of a block. A value of one is a tuple that knows the names of its fields.

use std::rc::Rc;

use csp_compiler::internal::Collect;
use csp_parser::diagnostics::{Result, counted, enumeration, suggestion};
use csp_parser::syntax::{Expr, Name, Source, Type, TypeKind};

use super::Unroller;
use super::value::{Compound, Scalar, Value};
use crate::model::{ScalarType, Struct};

impl<'a> Unroller<'a> {
    pub(super) fn struct_item(&mut self, number: usize) -> Struct {
        let item = &self.items.structs[number];
        let name = &item.header.name;
        let is_finite = !self.contains_itself(number);
        if !is_finite {
            self.report(&name.source, format!("`{}` is defined in terms of itself", name.text));
        }
        let fields = item.fields.iter().map(|field| field.tokens.clone()).collect_vec();
        Struct { header: item.header.clone(), fields, body: is_finite.then(|| item.body.clone()) }
    }

    fn contains_itself(&self, number: usize) -> bool {
        let types = |number: usize| self.items.structs[number].fields.iter().map(|field| &field.ty);
        let (mut open, mut is_seen) = (Vec::from_iter(types(number)), vec![false; self.items.structs.len()]);
        while let Some(ty) = open.pop() {
            match (&ty.kind, self.struct_of(ty)) {
                (_, Some(inner)) if !std::mem::replace(&mut is_seen[inner], true) => open.extend(types(inner)),
                (TypeKind::Array(element, _) | TypeKind::Option(element), _) => open.push(element),
                (TypeKind::Tuple(fields), _) => open.extend(fields),
                _ => {}
            }
        }
        is_seen[number]
    }

    pub(super) fn struct_named(&self, name: &str) -> Option<usize> {
        self.items.structs.iter().position(|item| &*item.header.name.text == name.trim_start_matches("r#"))
    }

    pub(super) fn struct_of(&self, ty: &Type) -> Option<usize> {
        if let TypeKind::Named(name) = &ty.kind { self.struct_named(&name.text) } else { None }
    }

    /// A tuple, or with a number, that struct.
    pub(super) fn tuple_as(&mut self, structure: Option<usize>, fields: Vec<Value>, source: &Source) -> Result<Value> {
        let tuple = Rc::unwrap_or_clone(self.compound(fields, false, source)?);
        Ok(Value::Tuple(Rc::new(Compound { structure, ..tuple })))
    }

    /// `Name { field: value, ..rest }`
    pub(super) fn record(
        &mut self,
        name: &Name,
        written: &'a [(Name, Expr)],
        rest: Option<&'a Expr>,
        source: &Source,
    ) -> Result<Value> {
        let Some(number) = self.struct_named(&name.text) else { return Err(csp_parser::diagnostics::Reported) };
        let members = &self.items.structs[number].fields;
        let mut fields = vec![None; members.len()];
        for (field, value) in written {
            let position = self.member_position(number, field)?;
            if fields[position].replace(self.field_value(value, &members[position].ty)?).is_some() {
                return Err(self.report(&field.source, format!("the field `{}` is set twice; keep one", field.text)));
            }
        }
        if let Some(rest) = rest {
            match self.evaluate_as(rest, None).and_then(|value| self.unpack(&value, &rest.source))? {
                Value::Tuple(base) if base.structure == Some(number) => {
                    fields
                        .iter_mut()
                        .zip(&base.items)
                        .for_each(|(field, item)| _ = field.get_or_insert_with(|| item.clone()));
                }
                other => return Err(self.mismatch(&format!("`{}`", name.text), &other, &rest.source)),
            }
        }
        let missing = members.iter().zip(&fields).filter(|(_, value)| value.is_none()).map(|(member, _)| &member.name);
        if missing.clone().next().is_some() {
            return Err(self.report(&name.source, format!("this `{}` lacks {}", name.text, enumeration(missing))));
        }
        self.tuple_as(Some(number), fields.into_iter().flatten().collect_vec(), source)
    }

    /// `Name(a, b)`
    pub(super) fn tuple_struct(&mut self, number: usize, arguments: &'a [Expr], source: &Source) -> Result<Value> {
        let item = &self.items.structs[number];
        if item.fields.len() != arguments.len() {
            let (name, wanted) = (&item.header.name.text, counted(item.fields.len(), "field"));
            return Err(self.report(source, format!("`{name}` has {wanted}, not {}", arguments.len())));
        }
        let fields = arguments.iter().zip(&item.fields).map(|(value, member)| self.field_value(value, &member.ty));
        fields.collect_ok().and_then(|fields| self.tuple_as(Some(number), fields, source))
    }

    fn field_value(&mut self, expr: &'a Expr, ty: &'a Type) -> Result<Value> {
        self.evaluate_as(expr, Some(ty)).and_then(|value| self.conform(value, ty, &expr.source))
    }

    fn member_position(&mut self, number: usize, field: &Name) -> Result<usize> {
        let item = &self.items.structs[number];
        let names = item.fields.iter().map(|member| &*member.name);
        names.clone().position(|name| name == &*field.text).ok_or_else(|| {
            let help =
                suggestion(&field.text, names.clone()).unwrap_or_else(|| format!("; it has {}", enumeration(names)));
            self.report(&field.source, format!("`{}` has no field `{}`{help}", item.header.name.text, field.text))
        })
    }

    /// `value.field`, where `base` spells the value.
    pub(super) fn member_of(&mut self, value: &Value, base: &Source, field: &Name) -> Result<Value> {
        let value = self.opened(value, base)?;
        let sample = match &value {
            &Value::Scalar(Scalar { ty: ScalarType::Listed(ty), .. }) => self.listed_values(ty).first(),
            value => Some(value),
        };
        let structure = sample.and_then(|sample| if let Value::Tuple(tuple) = sample { tuple.structure } else { None });
        let Some(number) = structure else { return Err(self.unreadable_field(&value, base, field)) };
        let position = self.member_position(number, field)?;
        self.field_of(&value, position, base, &field.source)
    }

    /// `value.0`, where `place` spells all of that.
    pub(super) fn field_of(&mut self, value: &Value, position: usize, base: &Source, place: &Source) -> Result<Value> {
        if let Some(value) = self.listed_field(value, position, base)? {
            return Ok(value);
        }
        match self.unpack(value, base)? {
            Value::Tuple(tuple) if position < tuple.items.len() => Ok(tuple.items[position].clone()),
            other @ (Value::Opaque(_) | Value::Unread(_)) => Err(self.opaque_error(&other, place)),
            other => Err(self.report(place, format!("{} has no field `{position}`", self.describe(&other)))),
        }
    }
}
