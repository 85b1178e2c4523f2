//! `var` and `given`. They are read before all other statements, so that they may come after their use.

use std::collections::HashSet;
use std::rc::Rc;

use csp_compiler::internal::{Expr as Symbolic, Problem};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::cast::is_float;
use super::coerce::NO_FLOATS;
use super::domain::Element;
use super::value::{Compound, Scalar, Value};
use super::{Binding, Unroller};
use crate::diagnostics::{Reported, Result};
use crate::model::{Field, ScalarType};
use crate::syntax::{Declaration, IntType, Name, Source, Statement, StatementKind, Type, TypeKind};

/// The type of a declaration, taken apart.
struct Layout<'a> {
    /// Each length, and whether that array is behind a reference.
    levels: Vec<(u32, bool)>,
    /// `None` if no type is named.
    element: Option<&'a Type>,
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
        let (attributes, is_given) = (declaration.attributes.clone(), declaration.is_given);
        let mut field = Field {
            attributes,
            name: name.clone(),
            is_given,
            source: source.clone(),
            ty: None,
            size: 0,
            numbering: None,
        };
        let value = self.define(&mut field, declaration);
        self.state.unrolled.fields.push(field);
        match value {
            Ok(value) => Binding::Field(value, self.state.unrolled.fields.len() - 1),
            Err(reported) => {
                self.state.failed.insert(source.id());
                Binding::Failed(reported)
            }
        }
    }

    fn define(&mut self, field: &mut Field, declaration: &'a Declaration) -> Result<Value> {
        if let Some(ty) = declaration.ty.as_ref().filter(|ty| field.is_given && !self.is_readable(ty)) {
            return self.opaque(field, ty, declaration);
        }
        let layout = self.layout(declaration.ty.as_ref(), field.is_given)?;
        let ty = match &declaration.ty {
            Some(ty) => self.rust_type(ty, field.is_given)?,
            None => IntType::I32.to_token_stream(),
        };
        let Element { ty: element, domain, labels } =
            self.element(layout.element, declaration, &field.name).inspect_err(|_| {
                // A domain that does not suit the type casts doubt on the type.
                field.ty = declaration.ty.as_ref().filter(|ty| self.is_readable(ty)).map(|_| ty.clone());
            })?;
        field.ty = Some(ty);
        let dimensions: Vec<_> = layout.levels.iter().map(|&(length, _)| length).collect();
        let (name, position) = (&field.name, self.state.unrolled.problem.fields().len());
        let declare = if field.is_given { Problem::givens } else { Problem::variables };
        let nodes = self.build(&name.source, |problem| declare(problem, &name.text, &dimensions, domain, &labels))?;
        field.numbering = Some((element, position));
        field.size = size(&layout.levels, element);
        self.nest(&mut nodes.into_iter(), &layout.levels, element, &name.source)
    }

    /// Whether a given of this type is made of numbers.
    fn is_readable(&self, ty: &Type) -> bool {
        match &ty.kind {
            TypeKind::Integer(_) | TypeKind::Bool => true,
            TypeKind::Named(name) => self.enum_number(name).is_some(),
            TypeKind::Array(element, length) => length.is_some() && self.is_readable(element),
            TypeKind::Reference(_, target) => matches!(target.kind, TypeKind::Array(..)) && self.is_readable(target),
            _ => false,
        }
    }

    fn opaque(&mut self, field: &mut Field, ty: &Type, declaration: &Declaration) -> Result<Value> {
        match ty.kind {
            TypeKind::Error => return Err(Reported),
            TypeKind::Reference(None, _) => return Err(self.missing_lifetime(ty)),
            TypeKind::Array(_, None) => return Err(self.missing_length(ty)),
            _ => {}
        }
        // Enough for a slice; where it matters, the generated code checks the true size.
        (field.ty, field.size) = (Some(ty.source.to_token_stream()), 16);
        match &declaration.domain {
            Some(_) if is_float(ty) => Err(self.report(&ty.source, NO_FLOATS)),
            Some(domain) => {
                let rule = "only integers, `bool`, the block's enums, and arrays of them with a fixed length have one";
                Err(self.report(&domain.source, format!("a given of type `{}` takes no domain; {rule}", ty.source)))
            }
            None => Ok(Value::Opaque(self.state.unrolled.fields.len())),
        }
    }

    fn missing_lifetime(&mut self, ty: &Type) -> Reported {
        let model = &self.state.unrolled.problem.name;
        self.report(&ty.source, format!("this reference needs a lifetime: write `model {model}<'a>` and `&'a`"))
    }

    fn missing_length(&mut self, ty: &Type) -> Reported {
        self.report(&ty.source, "this array needs a length, as in `[u8; 9]`")
    }

    fn layout(&mut self, mut element: Option<&'a Type>, is_given: bool) -> Result<Layout<'a>> {
        let (mut levels, mut is_borrowed, mut count) = (Vec::new(), false, 1_u64);
        while let Some(ty) = element {
            match &ty.kind {
                TypeKind::Reference(None, _) if is_given => return Err(self.missing_lifetime(ty)),
                TypeKind::Reference(_, target) if is_given => (element, is_borrowed) = (Some(&**target), true),
                TypeKind::Array(_, None) => return Err(self.missing_length(ty)),
                TypeKind::Array(inner, Some(expr)) => {
                    let (length, limit) = (self.natural(expr, "a length")?, Problem::MAX_VARIABLES);
                    count = count.saturating_mul(length.max(1));
                    if count > limit {
                        let message =
                            format!("this array is too large: a model holds at most {limit} variables and givens");
                        return Err(self.report(&expr.source, message));
                    }
                    levels.push((length as u32, is_borrowed));
                    (element, is_borrowed) = (Some(&**inner), false);
                }
                _ => break,
            }
        }
        Ok(Layout { levels, element })
    }

    /// The type with its lengths evaluated. A solution borrows nothing, so there every reference is `'static`.
    pub(super) fn rust_type(&mut self, ty: &'a Type, is_given: bool) -> Result<TokenStream> {
        Ok(match &ty.kind {
            TypeKind::Integer(integer) => integer.to_token_stream(),
            TypeKind::Bool => quote!(::core::primitive::bool),
            TypeKind::Array(element, Some(length)) => {
                let (element, length) = (self.rust_type(element, is_given)?, self.natural(length, "a length")?);
                let length = Literal::u64_unsuffixed(length);
                quote!([#element; #length])
            }
            TypeKind::Reference(lifetime, target) => {
                let target = self.rust_type(target, is_given)?;
                if is_given { quote!(&#lifetime #target) } else { quote!(&'static #target) }
            }
            TypeKind::Tuple(fields) => {
                let fields = fields.iter().map(|field| self.rust_type(field, is_given)).collect::<Result<Vec<_>>>()?;
                quote!((#(#fields,)*))
            }
            TypeKind::Error => return Err(Reported),
            TypeKind::Named(_) | TypeKind::Array(_, None) | TypeKind::Other => ty.source.to_token_stream(),
        })
    }

    fn nest(
        &mut self,
        nodes: &mut impl Iterator<Item = Symbolic>,
        levels: &[(u32, bool)],
        ty: ScalarType,
        source: &Source,
    ) -> Result<Value> {
        self.spend(1, source)?;
        let Some((&(length, is_borrowed), inner)) = levels.split_first() else {
            return Ok(Scalar::open(ty, nodes.next().unwrap_or(Symbolic::FALSE)).into());
        };
        if length == 0 {
            // `nodes` is empty, like the whole array.
            let sample = Some(self.nest(nodes, inner, ty, source)?);
            return Ok(Value::List(Rc::new(Compound { sample, ..Compound::new(Vec::new(), is_borrowed) })));
        }
        let items = (0..length).map(|_| self.nest(nodes, inner, ty, source)).collect::<Result<_>>()?;
        self.compound(items, is_borrowed, source).map(Value::List)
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

/// An upper bound of `size_of`.
fn size(levels: &[(u32, bool)], element: ScalarType) -> usize {
    let element = match element {
        ScalarType::Integer(Some(integer)) => usize::from(integer.bits / 8),
        ScalarType::Bool => 1,
        _ => size_of::<i64>(),
    };
    levels.iter().rev().fold(
        element,
        |size, &(length, is_borrowed)| if is_borrowed { size_of::<u64>() } else { size * length as usize },
    )
}
