//! `var` and `given`. They are read before all other statements, so that they may come after their use.

use std::collections::HashSet;
use std::rc::Rc;

use csp_compiler::internal::{Collect, Expr as Symbolic, Problem};
use csp_parser::diagnostics::{Reported, Result};
use csp_parser::syntax::{
    Declaration, Expr, ExprKind, IntType, Name, Source, Statement, StatementKind, Type, TypeKind,
};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::domain::Element;
use super::value::{Compound, Members, Scalar, Term, Value};
use super::{Binding, Unroller};
use crate::model::{Field, Level, ScalarType};

/// What follows the `;` in the type of an array.
#[derive(Clone, Copy)]
pub enum Length {
    Fixed(u32),
    /// `..=16`
    AtMost(u32),
    /// An expression on givens, and its greatest value.
    Varying(Symbolic, u32),
}

impl Length {
    pub fn capacity(self) -> u32 {
        let (Length::Fixed(capacity) | Length::AtMost(capacity) | Length::Varying(_, capacity)) = self;
        capacity
    }

    fn varying(self) -> Option<Symbolic> {
        if let Length::Varying(length, _) = self { Some(length) } else { None }
    }
}

impl<'a> Unroller<'a> {
    pub(super) fn declarations(&mut self, body: &'a [Statement]) {
        let declaration = |statement: &'a Statement| match &statement.kind {
            StatementKind::Declaration(declaration) => Some(&**declaration),
            _ => None,
        };
        for name in body.iter().filter_map(declaration).flat_map(|declaration| &declaration.names) {
            self.frame.scope.bind(name, Binding::Undeclared);
        }
        let (mark, mut declared) = (self.frame.scope.mark(), Vec::new());
        for statement in needed_to_declare(body, &self.items.homonyms) {
            match &statement.kind {
                StatementKind::Let(binding) => _ = self.binding(binding),
                StatementKind::Declaration(declaration) => {
                    for name in &declaration.names {
                        let binding = self.declare(name, declaration, &statement.source);
                        self.frame.scope.bind(name, binding.clone());
                        declared.push((name, binding));
                    }
                }
                _ => {}
            }
        }
        self.frame.scope.restore(mark);
        declared.into_iter().for_each(|(name, binding)| self.frame.scope.bind(name, binding));
    }

    /// Meets a declaration in the order of the source. Only a misplaced one has not been read before.
    pub(super) fn reveal(&mut self, declaration: &Declaration) {
        for name in &declaration.names {
            match self.frame.scope.get(name) {
                None => self.frame.scope.bind(name, Binding::Failed(Reported)),
                Some(Binding::Local(_)) => {
                    let message = format!("the name `{}` is already declared by a `let`; rename one", name.text);
                    let reported = self.report(&name.source, message);
                    self.frame.scope.bind(name, Binding::Failed(reported));
                }
                Some(_) => {}
            }
        }
    }

    fn declare(&mut self, name: &Name, declaration: &'a Declaration, source: &Source) -> Binding {
        let field = self.state.unrolled.fields.len();
        self.state.unrolled.fields.push(Field {
            attributes: declaration.attributes.clone(),
            name: name.clone(),
            is_given: declaration.is_given,
            is_hidden: declaration.is_hidden,
            source: source.clone(),
            ty: None,
            levels: Vec::new(),
            computation: declaration.value.clone(),
            size: 0,
            numbering: None,
            columns: Vec::new(),
        });
        let value = if declaration.is_given {
            self.define_given(field, declaration)
        } else {
            self.define_variable(field, declaration, source)
        };
        match value {
            Ok(value) => Binding::Field(value, field),
            Err(reported) => {
                self.state.failed.insert(source.id());
                Binding::Failed(reported)
            }
        }
    }

    fn define_variable(&mut self, field: usize, declaration: &'a Declaration, source: &Source) -> Result<Value> {
        let (written, lengths) = self.lengths(declaration.ty.as_ref())?;
        let tokens = written.map_or_else(|| Ok(IntType::I32.to_token_stream()), |ty| self.rust_type(ty, false))?;
        let dimensions = lengths.iter().map(|length| length.capacity()).collect_vec();
        let name = self.state.unrolled.fields[field].name.clone();
        let element = self.element(written, declaration.domain.as_ref(), &name, false, dimensions.contains(&0));
        // A domain that does not suit the type casts doubt on the type.
        if element.is_ok() || written.is_some_and(|ty| self.is_plain(ty)) {
            let own = &mut self.state.unrolled.fields[field];
            own.levels = lengths
                .iter()
                .map(|length| Level { capacity: length.capacity(), varies: length.varying().is_some() })
                .collect_vec();
            own.ty = Some(tokens);
        }
        let (Element { ty, domain, labels, ends }, position) = (element?, self.state.unrolled.problem.fields().len());
        let nodes = self.build(&name.source, |problem| problem.variables(&name.text, &dimensions, domain, &labels))?;
        self.state.unrolled.fields[field].numbering = Some((ty, position));
        if declaration.is_hidden {
            self.state.unrolled.problem.hide_from(position);
        }

        let varying = lengths.iter().map(|length| length.varying()).collect_vec();
        let mut conditions = varying.iter().flatten().map(|length| length.is_defined()).collect_vec();
        if !conditions.is_empty() {
            self.spend(nodes.len() as u64, source)?;
            self.build(source, |problem| problem.set_lengths(position, &varying))?;
        }
        if let Some(ends) = ends {
            conditions.push(self.build(source, |problem| problem.set_range(position, ends))?);
        }
        let (condition, earlier) = (self.build(source, |problem| problem.all(&conditions))?, self.state.has_values);
        if condition != Symbolic::TRUE {
            self.state.has_values = self.build(source, |problem| problem.all(&[earlier, condition]))?;
            self.require(condition, None, source)?;
        }
        self.nest(&mut nodes.into_iter(), &lengths, ty, &name.source)
    }

    pub(super) fn missing_lifetime(&mut self, ty: &Type) -> Reported {
        let model = &self.state.unrolled.problem.name;
        self.report(&ty.source, format!("this reference needs a lifetime: write `model {model}<'a>` and `&'a`"))
    }

    pub(super) fn missing_length(&mut self, ty: &Type) -> Reported {
        self.report(&ty.source, "this array needs a length, as in `[u8; 9]`")
    }

    /// The type of a variable's elements, and the lengths of the arrays around them.
    fn lengths(&mut self, mut element: Option<&'a Type>) -> Result<(Option<&'a Type>, Vec<Length>)> {
        let (mut lengths, mut count) = (Vec::new(), 1_u64);
        while let Some(ty @ Type { kind: TypeKind::Array(inner, length), .. }) = element {
            let Some(expr) = length else { return Err(self.missing_length(ty)) };
            let length = self.length(expr)?;
            if let Length::AtMost(capacity) = length {
                let help = format!("declare `given n: usize in 0..={capacity};` and write `n` here");
                return Err(
                    self.report(&expr.source, format!("the solver does not choose the length of an array; {help}"))
                );
            }
            count = count.saturating_mul(length.capacity().max(1).into());
            self.require_room(count, &expr.source)?;
            lengths.push(length);
            element = Some(inner);
        }
        Ok((element, lengths))
    }

    pub(super) fn require_room(&mut self, elements: u64, source: &Source) -> Result<u32> {
        let limit = Problem::MAX_VARIABLES;
        if elements > limit {
            return Err(self.report(
                source,
                format!("this array is too large: a model holds at most {limit} variables and givens"),
            ));
        }
        Ok(elements as u32)
    }

    pub(super) fn length(&mut self, expr: &'a Expr) -> Result<Length> {
        let source = &expr.source;
        if let ExprKind::Range { start, end, is_inclusive } = &expr.kind {
            let (None, Some(end)) = (start, end) else {
                return Err(self.report(source, "write a capacity as `..=16`"));
            };
            let capacity = self.natural(end, "a capacity")?.saturating_sub((!is_inclusive).into());
            return self.require_room(capacity, source).map(Length::AtMost);
        }
        let value = self.evaluate_as(expr, None)?;
        match self.settled(&value, source, "a length")?.term {
            Term::Open(length) => {
                let greatest = self.state.unrolled.problem.greatest_difference(length, Symbolic::ZERO);
                self.capacity(greatest, source).map(|capacity| Length::Varying(length, capacity))
            }
            _ => self.natural(expr, "a length").and_then(|length| self.require_room(length, source)).map(Length::Fixed),
        }
    }

    /// The room for something that givens can make `greatest` long.
    pub(super) fn capacity(&mut self, greatest: i128, source: &Source) -> Result<u32> {
        if greatest > Problem::MAX_VARIABLES.into() {
            let help = "narrow the givens in it, as in `given n: usize in 0..=16;`";
            return Err(
                self.report(source, format!("the greatest value is the capacity, and here that is {greatest}; {help}"))
            );
        }
        Ok(greatest.max(0) as u32)
    }

    /// The type with its lengths evaluated. A solution borrows nothing, so there every reference is `'static`.
    pub(super) fn rust_type(&mut self, ty: &'a Type, is_given: bool) -> Result<TokenStream> {
        Ok(match &ty.kind {
            TypeKind::Integer(integer) => integer.to_token_stream(),
            TypeKind::Bool => quote!(::core::primitive::bool),
            TypeKind::Array(element, Some(length)) => {
                let (element, source) = (self.rust_type(element, is_given)?, &ty.source);
                let length = match self.length(length)? {
                    Length::AtMost(_) => {
                        let help = "lend it, as in `&'a [u8; ..=16]`, or compute it, as in `= list.iter().copied()`";
                        return Err(self.report(
                            source,
                            format!("a model is `Copy`, so it cannot own a list of varying length; {help}"),
                        ));
                    }
                    length => Literal::u32_unsuffixed(length.capacity()),
                };
                quote!([#element; #length])
            }
            TypeKind::Reference(lifetime, target) => {
                let target = match &target.kind {
                    TypeKind::Array(element, Some(Expr { kind: ExprKind::Range { .. }, .. })) => {
                        let element = self.rust_type(element, is_given)?;
                        quote!([#element])
                    }
                    _ => self.rust_type(target, is_given)?,
                };
                if is_given { quote!(&#lifetime #target) } else { quote!(&'static #target) }
            }
            TypeKind::Tuple(fields) => {
                let fields = fields.iter().map(|field| self.rust_type(field, is_given)).collect_ok()?;
                quote!((#(#fields,)*))
            }
            // It may share its `>>` with another.
            TypeKind::Option(inner) if ty.source.tokens().last().is_some_and(|last| last.text() == ">>") => {
                let inner = self.rust_type(inner, is_given)?;
                quote!(::core::option::Option<#inner>)
            }
            TypeKind::Error => return Err(Reported),
            TypeKind::Named(_) | TypeKind::Array(_, None) | TypeKind::Option(_) | TypeKind::Other => {
                ty.source.to_token_stream()
            }
        })
    }

    fn nest(
        &mut self,
        nodes: &mut impl Iterator<Item = Symbolic>,
        lengths: &[Length],
        ty: ScalarType,
        source: &Source,
    ) -> Result<Value> {
        self.spend(1, source)?;
        let Some((&length, inner)) = lengths.split_first() else {
            return Ok(Scalar::open(ty, nodes.next().unwrap_or(Symbolic::FALSE)).into());
        };
        let mut members = Members { varies: length.varying().is_some(), ..Members::default() };
        for position in 0..length.capacity().max(1) {
            let exists = |length| self.build(source, |problem| problem.exceeds(length, position.into()));
            let condition = length.varying().map_or(Ok(Symbolic::TRUE), exists)?;
            members.push(self.nest(nodes, inner, ty, source)?, condition);
        }
        self.array(members, length.capacity(), source)
    }

    /// A declared array. If it has no capacity, its one member only shows the type.
    pub(super) fn array(&mut self, mut members: Members, capacity: u32, source: &Source) -> Result<Value> {
        let sample = if capacity == 0 { members.items.pop() } else { None };
        let list = Rc::unwrap_or_clone(self.gather(members, true, source)?);
        Ok(Value::List(Rc::new(Compound { sample, ..list })))
    }
}

/// The declarations, and the `let`s that they use. Any other `let` may take its meaning from a declaration below it.
fn needed_to_declare<'a>(body: &'a [Statement], homonyms: &'a HashSet<usize>) -> impl Iterator<Item = &'a Statement> {
    let (mut needed, mut used) = (Vec::new(), HashSet::new());
    for statement in body.iter().rev() {
        let (ty, value) = match &statement.kind {
            StatementKind::Declaration(declaration) => (&declaration.ty, declaration.domain.as_ref()),
            StatementKind::Let(binding) => {
                let names = binding.pattern.bindings();
                if !names.iter().any(|name| used.contains(&*name.text)) {
                    continue;
                }
                // What is used may be a homonym from an earlier `let`.
                names
                    .iter()
                    .filter(|name| !homonyms.contains(&name.symbol))
                    .for_each(|name| _ = used.remove(&*name.text));
                (&binding.ty, Some(&binding.value))
            }
            _ => continue,
        };
        used.extend(ty.iter().flat_map(|ty| ty.source.words()));
        used.extend(value.iter().flat_map(|value| value.source.words()));
        needed.push(statement);
    }
    needed.into_iter().rev()
}
