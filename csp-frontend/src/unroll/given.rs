//! From the type of a given to the numbers in it. Each path to a number becomes one array of the problem.

use std::mem;
use std::rc::Rc;

use csp_compiler::internal::{Collect, Domain, Expr as Symbolic};
use csp_parser::diagnostics::{Reported, Result};
use csp_parser::syntax::{Declaration, ExprKind, IntType, Source, Type, TypeKind};
use proc_macro2::Literal;
use quote::{ToTokens, quote};

use super::Unroller;
use super::declare::Length;
use super::domain::Element;
use super::option::as_an_option;
use super::value::{Compound, Members, Scalar, Value};
use crate::model::{Column, Level, ScalarType, Step};

/// How far the reading of one given has come.
#[derive(Clone)]
struct Place<'a> {
    field: usize,
    declaration: &'a Declaration,
    /// As the exports call it: `items.weight`.
    name: String,
    path: Vec<Step>,
    /// When each instance of the place exists. An array without elements counts as having one, for the sake of its type.
    existence: Vec<Symbolic>,
}

impl<'a> Unroller<'a> {
    pub(super) fn define_given(&mut self, field: usize, declaration: &'a Declaration) -> Result<Value> {
        let Some(ty) = &declaration.ty else {
            self.state.unrolled.fields[field].ty = Some(IntType::I32.to_token_stream());
            return self.read_given(field, declaration);
        };
        let is_computed = declaration.value.is_some();
        match ty.kind {
            TypeKind::Error => return Err(Reported),
            TypeKind::Reference(None, _) if !is_computed => return Err(self.missing_lifetime(ty)),
            TypeKind::Array(_, None) => return Err(self.missing_length(ty)),
            _ => {}
        }
        if !self.is_plain(ty) && !has_capacity(ty) && declaration.domain.is_none() {
            // It takes no room in the solver unless the model reads it. The size is enough for a slice; where it matters, the
            // generated code checks the true one.
            let own = &mut self.state.unrolled.fields[field];
            (own.ty, own.size) = (Some(ty.source.to_token_stream()), if is_computed { 0 } else { 16 });
            self.frame.opaque.insert(field, (declaration, None));
            return Ok(Value::Opaque(field));
        }
        let (mut element, mut levels) = (ty, Vec::new());
        while let (TypeKind::Array(inner, Some(length)), true) = (&element.kind, is_computed)
            && let Length::AtMost(capacity) = self.length(length)?
        {
            levels.push(Level { capacity, varies: true });
            element = inner;
        }
        let (tokens, size) = (self.rust_type(element, true)?, self.size_of(ty));
        let own = &mut self.state.unrolled.fields[field];
        (own.ty, own.levels, own.size) = (Some(tokens), levels, if is_computed { 0 } else { size });
        self.read_given(field, declaration)
    }

    /// Whether a type is a number, or arrays of one.
    pub(super) fn is_plain(&self, ty: &Type) -> bool {
        match &ty.kind {
            TypeKind::Integer(_) | TypeKind::Bool => true,
            TypeKind::Named(name) => self.enum_number(name).is_some(),
            TypeKind::Array(element, length) => length.is_some() && self.is_plain(element),
            TypeKind::Reference(_, target) => matches!(target.kind, TypeKind::Array(..)) && self.is_plain(target),
            _ => false,
        }
    }

    /// About an upper bound of `size_of`.
    fn size_of(&mut self, ty: &'a Type) -> usize {
        match &ty.kind {
            TypeKind::Integer(integer) => usize::from(integer.bits / 8),
            TypeKind::Bool => 1,
            TypeKind::Reference(_, target) if self.is_plain(ty) && !has_capacity(target) => size_of::<u64>(),
            TypeKind::Named(_) if self.is_plain(ty) => size_of::<i64>(),
            TypeKind::Array(element, Some(length)) => {
                self.length(length).map_or(0, |length| length.capacity() as usize).saturating_mul(self.size_of(element))
            }
            _ => 16,
        }
    }

    /// The tuples and structs in an opaque given, which from now on is loaded. Any other value stays as it is.
    pub(super) fn opened(&mut self, value: &Value, source: &Source) -> Result<Value> {
        let &Value::Opaque(field) = value else { return Ok(value.clone()) };
        let declaration = match self.frame.opaque.get(&field) {
            Some((_, Some(known))) => return Ok(known.clone()),
            Some(&(declaration, None)) => declaration,
            None => return Err(self.opaque_error(value, source)),
        };
        // The lengths in its type must not see the names around this use.
        let outer = mem::take(&mut self.frame);
        let read = self.read_given(field, declaration);
        self.frame = outer;
        let read = match read? {
            Value::Unread(_) => value.clone(),
            read => read,
        };
        self.frame.opaque.insert(field, (declaration, Some(read.clone())));
        Ok(read)
    }

    fn read_given(&mut self, field: usize, declaration: &'a Declaration) -> Result<Value> {
        let name = self.state.unrolled.fields[field].name.clone();
        let place = Place {
            field,
            declaration,
            name: name.text.to_string(),
            path: Vec::new(),
            existence: vec![Symbolic::TRUE],
        };
        self.read(declaration.ty.as_ref(), place, &name.source)?.pop().ok_or(Reported)
    }

    /// The value of each instance of a place.
    fn read(&mut self, ty: Option<&'a Type>, place: Place<'a>, source: &Source) -> Result<Vec<Value>> {
        self.spend(place.existence.len() as u64, source)?;
        let domain = place.declaration.domain.as_ref();
        // A range is for each integer, and a list for whole elements.
        let is_listed = domain.is_some_and(|domain| !matches!(domain.kind, ExprKind::Range { .. }));
        let Some(ty) = ty else { return self.read_numbers(None, place, source) };
        let is_compound = |this: &Self, ty: &Type| {
            !is_listed && (matches!(ty.kind, TypeKind::Tuple(_)) || this.struct_of(ty).is_some())
        };
        self.nested(source, |this| match (&ty.kind, this.struct_of(ty)) {
            (TypeKind::Array(element, Some(length)), _) => {
                let length = this.length(length)?;
                this.read_arrays(element, length, place, &ty.source)
            }
            (TypeKind::Reference(_, target), _)
                if matches!(target.kind, TypeKind::Array(_, Some(_))) || is_compound(this, target) =>
            {
                let borrowed = |value| match value {
                    Value::List(list) => {
                        Value::List(Rc::new(Compound { is_borrowed: true, ..Rc::unwrap_or_clone(list) }))
                    }
                    value => value,
                };
                Ok(this.read(Some(target), place, source)?.into_iter().map(borrowed).collect_vec())
            }
            (TypeKind::Option(inner), _) if !is_listed => {
                let path = place.path.iter().cloned().chain([Step::Field(quote!(as_slice()))]).collect_vec();
                let lists = this.read_arrays(inner, Length::AtMost(1), Place { path, ..place }, &ty.source)?;
                lists.iter().map(|list| this.as_list(list, source).map(as_an_option).map(Value::List)).collect_ok()
            }
            (TypeKind::Tuple(types), _) if !is_listed => {
                let fields = types
                    .iter()
                    .enumerate()
                    .map(|(at, ty)| (at.to_string(), Literal::usize_unsuffixed(at).to_token_stream(), ty));
                this.read_fields(None, fields.collect_vec(), &place, source)
            }
            (_, Some(number)) if !is_listed => {
                let fields = this.items.structs[number]
                    .fields
                    .iter()
                    .map(|field| (field.name.to_string(), field.tokens.clone(), &field.ty));
                this.read_fields(Some(number), fields.collect_vec(), &place, source)
            }
            (TypeKind::Reference(_, target), _)
                if domain.is_some() && matches!(target.kind, TypeKind::Array(_, None)) =>
            {
                Err(this.report(&ty.source, "a slice with a domain needs a capacity, as in `&'a [u8; ..=16]`"))
            }
            _ if this.is_plain(ty) || domain.is_some() && !place.is_in_struct() => {
                this.read_numbers(Some(ty), place, source)
            }
            _ => Ok(vec![Value::Unread(place.field); place.existence.len()]),
        })
    }

    fn read_numbers(&mut self, ty: Option<&'a Type>, place: Place<'a>, source: &Source) -> Result<Vec<Value>> {
        let is_integer = ty.is_none_or(|ty| matches!(ty.kind, TypeKind::Integer(_)));
        let domain = place.declaration.domain.as_ref().filter(|_| is_integer || !place.is_in_struct());
        let name = self.state.unrolled.fields[place.field].name.clone();
        let Element { ty, domain, labels, ends } =
            self.element(ty, domain, &name, true, place.dimensions().contains(&0))?;
        let nodes = self.column(&place, Some(ty), (domain, &labels), ends, source)?;
        Ok(nodes.into_iter().map(|node| Scalar::open(ty, node).into()).collect_vec())
    }

    /// Declares a number for each instance of a place.
    fn column(
        &mut self,
        place: &Place<'a>,
        ty: Option<ScalarType>,
        (domain, labels): (Domain, &[String]),
        ends: Option<[Symbolic; 2]>,
        source: &Source,
    ) -> Result<Vec<Symbolic>> {
        let declaration = self.state.unrolled.problem.fields().len();
        let name = if ty.is_some() { place.name.clone() } else { format!("{}.len()", place.name) };
        let mut nodes = self.build(source, |problem| problem.givens(&name, &place.dimensions(), domain, labels))?;
        let unrolled = &mut self.state.unrolled;
        nodes.iter().zip(&place.existence).for_each(|(&node, &exists)| unrolled.problem.set_existence(node, exists));
        let field = &mut unrolled.fields[place.field];
        field.numbering = ty.filter(|_| !place.is_in_struct()).map(|ty| (ty, declaration));
        field.columns.push(Column { path: place.path.clone(), ty, declaration, ends });
        nodes.resize(place.existence.len(), Symbolic::FALSE);
        Ok(nodes)
    }

    fn read_arrays(
        &mut self,
        element: &'a Type,
        length: Length,
        mut place: Place<'a>,
        source: &Source,
    ) -> Result<Vec<Value>> {
        let (capacity, varies) = (length.capacity(), matches!(length, Length::AtMost(_)));
        if let Length::Varying(..) = length {
            let help = "write a capacity, as in `&'a [u8; ..=16]`, and use its `.len()`";
            return Err(self.report(source, format!("a given has a length of its own, not that of another; {help}")));
        }
        self.require_room(place.existence.len() as u64 * u64::from(capacity), source)?;
        let (stride, mut own) = (capacity.max(1) as usize, Vec::new());
        if varies {
            for length in self.column(&place, None, (Domain::Range(0, capacity.into()), &[]), None, source)? {
                for position in 0..stride {
                    own.push(self.build(source, |problem| problem.exceeds(length, position as i128))?);
                }
            }
        }
        own.resize(place.existence.len() * stride, Symbolic::TRUE);
        let both = own
            .iter()
            .enumerate()
            .map(|(at, &own)| self.build(source, |problem| problem.both(place.existence[at / stride], own)));
        place.existence = both.collect_ok()?;
        place.path.push(Step::Each(Level { capacity, varies }));
        let items = self.read(Some(element), place, source)?;
        let lists = items.chunks(stride).zip(own.chunks(stride)).map(|(items, conditions)| {
            self.array(Members { items: items.into(), conditions: conditions.into(), varies }, capacity, source)
        });
        lists.collect_ok()
    }

    fn read_fields(
        &mut self,
        structure: Option<usize>,
        fields: Vec<(String, proc_macro2::TokenStream, &'a Type)>,
        place: &Place<'a>,
        source: &Source,
    ) -> Result<Vec<Value>> {
        let mut instances = vec![Vec::new(); place.existence.len()];
        for (name, tokens, ty) in fields {
            let mut inner = Place { name: format!("{}.{name}", place.name), ..place.clone() };
            inner.path.push(Step::Field(tokens));
            instances
                .iter_mut()
                .zip(self.read(Some(ty), inner, source)?)
                .for_each(|(fields, value)| fields.push(value));
        }
        instances.into_iter().map(|fields| self.tuple_as(structure, fields, source)).collect_ok()
    }
}

impl Place<'_> {
    fn dimensions(&self) -> Vec<u32> {
        self.path
            .iter()
            .filter_map(|step| if let Step::Each(level) = step { Some(level.capacity) } else { None })
            .collect_vec()
    }

    /// Or in a tuple or an `Option`.
    fn is_in_struct(&self) -> bool {
        self.path.iter().any(|step| matches!(step, Step::Field(_)))
    }
}

fn has_capacity(ty: &Type) -> bool {
    match &ty.kind {
        TypeKind::Array(element, length) => {
            length.as_ref().is_some_and(|length| matches!(length.kind, ExprKind::Range { .. })) || has_capacity(element)
        }
        TypeKind::Reference(_, target) => has_capacity(target),
        TypeKind::Tuple(fields) => fields.iter().any(has_capacity),
        _ => false,
    }
}
