//! Values that the macro can spell but not read: listed constants, and constants from outside the block.

use std::collections::HashMap;
use std::fmt::Debug;
use std::rc::Rc;

use csp_compiler::internal::{Collect, Domain, Expr as Symbolic};
use csp_parser::calls::in_place_of;
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{Expr, IntType, Method, Name, Source, SourceId};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::Unroller;
use super::value::{Foreign, Scalar, Term, Value};
use super::variant::Construction;
use crate::model::{ListedType, OutsideConstant, ScalarType, Spelling};

/// Making a token is a call into rustc, and costs about this many steps.
pub const SPELLING_STEPS: u64 = 16;

#[derive(Default)]
pub struct Registry {
    /// Saves spelling a constant again on each turn of a loop.
    written: HashMap<SourceId, Rc<Spelling>>,
    /// For each listed type, its values in the order of their numbers.
    values: Vec<Vec<Value>>,
    numbers: HashMap<(usize, Rc<Spelling>), usize>,
    constants: HashMap<(Rc<Spelling>, ScalarType), Symbolic>,
}

impl<'a> Unroller<'a> {
    /// The value that `source` spells.
    pub(super) fn foreign(&mut self, kind: Foreign, source: &Source) -> Value {
        self.written(kind, source, || source.text().replace(" ::", "::").replace(":: ", "::"))
    }

    pub(super) fn literal(&mut self, kind: Foreign, value: &impl Debug, source: &Source) -> Value {
        self.written(kind, source, || format!("{value:?}"))
    }

    fn written(&mut self, kind: Foreign, source: &Source, text: impl FnOnce() -> String) -> Value {
        // Floats do not count as literals, since two may round to one `f32`.
        let is_literal = matches!(kind, Foreign::Str | Foreign::Char(_));
        let spell = || Rc::new(Spelling { text: text(), tokens: source.to_token_stream(), is_literal });
        Value::Foreign(kind, self.state.foreign.written.entry(source.id()).or_insert_with(spell).clone())
    }

    pub(super) fn character(character: char, source: &Source) -> Value {
        let mut literal = Literal::character(character);
        literal.set_span(source.ends().0);
        let spelling = Spelling { text: format!("{character:?}"), tokens: literal.to_token_stream(), is_literal: true };
        Value::Foreign(Foreign::Char(character), Rc::new(spelling))
    }

    pub(super) fn construction(&mut self, path: &Source, arguments: &'a [Expr]) -> Result<Value> {
        self.frame.may_defer = true;
        self.spend(SPELLING_STEPS, path)?;
        let (mut spelled, mut fields) = (Vec::new(), Vec::new());
        let variant = path.tokens().last().map_or("", |last| last.text()).to_owned();
        for argument in arguments {
            let value = self.evaluate(argument)?;
            let Some(spelling) = self.spell_within_budget(&value, &argument.source)? else {
                if let ("Some", [_]) = (&*variant, arguments) {
                    return self.option(Some((Scalar::boolean(true), value)), path).map(Value::List);
                }
                let help = match Method::ALL.iter().find(|method| method.0 == variant) {
                    Some((_, _, parameters)) => {
                        format!("write it as a method: `x.{variant}({})`", parameters.join(", "))
                    }
                    None => in_place_of(&variant)
                        .unwrap_or("on variables, call a `fn` of the block, or any Rust through `check`")
                        .into(),
                };
                return Err(
                    self.report(&argument.source, format!("the arguments of `{path}` must be constants; {help}"))
                );
            };
            spelled.push(spelling);
            fields.push(value);
        }
        let (text, tokens) = joined(&spelled);
        let text = format!("{}({text})", path.text().replace(' ', ""));
        let tokens = quote_spanned!(path.ends().1=> #path(#tokens));
        let spelling = Rc::new(Spelling { text, tokens, is_literal: false });
        self.constructions.insert(spelling.clone(), Construction { variant, fields });
        Ok(Value::Foreign(Foreign::Construction, spelling))
    }

    pub(super) fn spell_within_budget(&mut self, value: &Value, source: &Source) -> Result<Option<Rc<Spelling>>> {
        /// A spelling can hold spellings, and so double in length with each `let`.
        const MAX_LENGTH: usize = 1000;
        let is_small = !matches!(value, Value::List(parts) | Value::Tuple(parts) if parts.size > MAX_LENGTH as u64);
        match is_small.then(|| self.spell(value, source)) {
            Some(None) => Ok(None),
            Some(Some(spelling)) if spelling.text.len() <= MAX_LENGTH => {
                // One that was written out is only looked up.
                let steps = if let Value::Foreign(..) = value { spelling.text.len() / 16 } else { spelling.text.len() };
                self.spend(steps as u64, source).map(|()| Some(spelling))
            }
            _ => {
                Err(self
                    .report(source, "this value is too long to be listed; name it with a `const` outside the block"))
            }
        }
    }

    /// A constant as Rust code, with any new tokens placed at `source`.
    pub(super) fn spell(&self, value: &Value, source: &Source) -> Option<Rc<Spelling>> {
        let span = source.ends().0;
        let (text, tokens, is_literal) = match value {
            Value::Foreign(_, spelling) => return Some(spelling.clone()),
            &Value::Scalar(Scalar { ty, term: Term::Constant(number) }) => match ty {
                ScalarType::Listed(ty) => {
                    return self.state.unrolled.listed_types[ty].values.get(number as usize).cloned();
                }
                ScalarType::Integer(_) => {
                    let mut literal = Literal::i128_unsuffixed(number);
                    literal.set_span(span);
                    (number.to_string(), literal.to_token_stream(), true)
                }
                ScalarType::Bool => {
                    let text = (number != 0).to_string();
                    (text.clone(), Ident::new(&text, span).to_token_stream(), true)
                }
                ScalarType::Enum(ty) => {
                    let (owner, variant) = (&self.items.enums[ty].header.name, self.variant(ty, number)?);
                    let (owner_ident, variant_ident) = (&owner.ident, &variant.ident);
                    (format!("{}::{}", owner.text, variant.text), quote!(#owner_ident::#variant_ident), true)
                }
            },
            Value::List(parts) | Value::Tuple(parts) if parts.is_constant => {
                let spelled = parts.items.iter().map(|part| self.spell(part, source)).collect_some()?;
                let (text, tokens) = joined(&spelled);
                let (text, tokens) = match value {
                    _ if parts.structure.is_some() => self.spell_struct(parts.structure?, &spelled, span),
                    _ if parts.is_option && spelled.is_empty() => {
                        ("None".into(), quote_spanned!(span=> ::core::option::Option::None))
                    }
                    _ if parts.is_option => {
                        (format!("Some({text})"), quote_spanned!(span=> ::core::option::Option::Some(#tokens)))
                    }
                    Value::Tuple(_) => (format!("({text})"), quote_spanned!(span=> (#tokens))),
                    _ if parts.is_borrowed => (format!("[{text}]"), quote_spanned!(span=> &[#tokens])),
                    _ => (format!("[{text}]"), quote_spanned!(span=> [#tokens])),
                };
                (text, tokens, spelled.iter().all(|part| part.is_literal))
            }
            _ => return None,
        };
        Some(Rc::new(Spelling { text, tokens, is_literal }))
    }

    fn spell_struct(&self, number: usize, fields: &[Rc<Spelling>], span: Span) -> (String, TokenStream) {
        let item = &self.items.structs[number];
        let texts = item
            .fields
            .iter()
            .zip(fields)
            .map(|(member, value)| format!("{}: {}", member.name, value.text))
            .collect_vec();
        let (name, members, values) = (
            &item.header.name,
            item.fields.iter().map(|member| &member.tokens),
            fields.iter().map(|value| &value.tokens),
        );
        let ident = &name.ident;
        (format!("{} {{ {} }}", name.text, texts.join(", ")), quote_spanned!(span=> #ident { #(#members: #values),* }))
    }

    fn variant(&self, ty: usize, discriminant: i128) -> Option<&'a Name> {
        let super::Lazy::Done(Ok(discriminants)) = &self.discriminants[ty] else { return None };
        let position = discriminants.iter().position(|&value| i128::from(value) == discriminant)?;
        Some(&self.items.enums[ty].variants[position].name)
    }

    pub(super) fn listed_type(&mut self, name: String, tokens: TokenStream) -> ScalarType {
        let (types, key) = (&mut self.state.unrolled.listed_types, tokens.to_string());
        ScalarType::Listed(types.iter().position(|ty| ty.tokens.to_string() == key).unwrap_or_else(|| {
            self.state.foreign.values.push(Vec::new());
            types.push(ListedType { name, tokens, values: Vec::new() });
            types.len() - 1
        }))
    }

    /// In the order of their numbers.
    pub(super) fn listed_values(&self, ty: usize) -> &[Value] {
        &self.state.foreign.values[ty]
    }

    /// Whether a listed type has a constant from outside among its values.
    pub(super) fn lists(&self, ty: usize, value: &Value) -> bool {
        matches!(value, Value::Foreign(_, spelling) if self.state.foreign.numbers.contains_key(&(ty, spelling.clone())))
    }

    /// The type for values of which none has one: that of a domain which lists one, or what a literal suggests.
    pub(super) fn foreign_type(&mut self, values: &[Value]) -> ScalarType {
        for value in values {
            let Value::Foreign(kind, _) = value else { continue };
            match ((0..self.state.unrolled.listed_types.len()).find(|&ty| self.lists(ty, value)), kind) {
                (Some(ty), _) => return ScalarType::Listed(ty),
                (None, Foreign::Str) => return self.listed_type("&'static str".into(), quote!(&'static str)),
                (None, Foreign::Char(_)) => return self.listed_type("char".into(), quote!(char)),
                (None, _) => {}
            }
        }
        ScalarType::INTEGER
    }

    /// The number of `value` in a listed type. A new spelling gets a new one; the generated code checks that it is a
    /// new value too.
    pub(super) fn listed_value(&mut self, value: &Value, ty: usize, source: &Source) -> Result<Scalar> {
        let is_kindred = |known: &Value| std::mem::discriminant(known) == std::mem::discriminant(value);
        let known = &self.state.foreign.values[ty];
        let fits = match value {
            Value::Scalar(_) => !value.is_listed() && (known.is_empty() || known.iter().any(is_kindred)),
            _ => true,
        };
        let Some(spelling) = self.spell_within_budget(value, source)?.filter(|_| fits) else {
            return Err(self.wrong_type(ScalarType::Listed(ty), value, source));
        };
        let number = *self.state.foreign.numbers.entry((ty, spelling)).or_insert_with_key(|(_, spelling)| {
            self.state.unrolled.listed_types[ty].values.push(spelling.clone());
            self.state.foreign.values[ty].push(value.clone());
            self.state.foreign.values[ty].len() - 1
        });
        Ok(Scalar::constant(ScalarType::Listed(ty), number as i128))
    }

    /// Turns a value of a listed tuple type, or an opaque given, into the tuple of its fields, and leaves any other as it is.
    pub(super) fn unpack(&mut self, value: &Value, source: &Source) -> Result<Value> {
        let &Value::Scalar(scalar @ Scalar { ty: ScalarType::Listed(ty), .. }) = value else {
            return self.opened(value, source);
        };
        let tuples = self.state.foreign.values[ty].clone();
        match scalar.term {
            _ if !tuples.iter().all(|tuple| matches!(tuple, Value::Tuple(_))) => Ok(value.clone()),
            Term::Constant(number) => Ok(tuples[number as usize].clone()),
            _ => {
                let index = self.node(scalar, source)?;
                self.choose(&tuples, source, &|problem, fields| problem.element(index, fields))
            }
        }
    }

    /// One field of a variable of a listed tuple type. The others may have types that a model cannot compute with.
    pub(super) fn listed_field(&mut self, value: &Value, field: usize, source: &Source) -> Result<Option<Value>> {
        let &Value::Scalar(Scalar { ty: ScalarType::Listed(ty), term: Term::Open(index) }) = value else {
            return Ok(None);
        };
        let column = self.state.foreign.values[ty].iter().map(|value| match value {
            Value::Tuple(tuple) => tuple.items.get(field).cloned(),
            _ => None,
        });
        let column = column.collect_some();
        column.map(|column| self.choose(&column, source, &|problem, fields| problem.element(index, fields))).transpose()
    }

    /// A given that stands for a constant. As an integer it lies within `i32`, and within `ty` if that is named.
    pub(super) fn outside_constant(
        &mut self,
        spelling: &Rc<Spelling>,
        ty: ScalarType,
        is_cast: bool,
        source: &Source,
    ) -> Result<Scalar> {
        if let Some(&node) = self.state.foreign.constants.get(&(spelling.clone(), ty)) {
            return Ok(Scalar::open(ty, node));
        }
        let domain = match ty {
            ScalarType::Integer(named) => {
                let (named, limit) = (named.unwrap_or(IntType::I32), IntType::I32);
                Domain::Range(named.min().max(limit.min()) as i64, named.max().min(limit.max()) as i64)
            }
            ScalarType::Enum(number) => Domain::Listed(self.discriminants(number, source)?.to_vec()),
            _ => Domain::Range(0, 1),
        };
        let declaration = self.state.unrolled.problem.fields().len();
        let node = self.build(source, |problem| problem.givens(&spelling.text, &[], domain, &[]))?[0];
        let constant = OutsideConstant { spelling: spelling.clone(), source: source.clone(), ty, is_cast, declaration };
        self.state.unrolled.outside_constants.push(constant);
        self.state.foreign.constants.insert((spelling.clone(), ty), node);
        Ok(Scalar::open(ty, node))
    }
}

/// Spellings with commas between.
fn joined(parts: &[Rc<Spelling>]) -> (String, TokenStream) {
    let (texts, tokens): (Vec<_>, Vec<_>) = parts.iter().map(|part| (part.text.as_str(), &part.tokens)).unzip();
    (texts.join(", "), quote!(#(#tokens,)*))
}
