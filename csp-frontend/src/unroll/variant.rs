//! Values of outside enums with fields, such as `Some(3)`. The macro knows them by how they are spelled, and has rustc confirm
//! that those which it takes to differ do.

use std::rc::Rc;

use csp_compiler::internal::{Collect, PushAll};
use csp_parser::diagnostics::Result;
use csp_parser::syntax::Source;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Unroller;
use super::option::content;
use super::value::{Foreign, Scalar, Term, Value};
use crate::model::{ScalarType, Spelling, Unlike};

/// How a constant was constructed.
pub struct Construction {
    /// The last segment of the path.
    pub variant: String,
    pub fields: Vec<Value>,
}

impl Unroller<'_> {
    /// When `value` is of the variant that `path` names, and the tuple of its fields. `None` if it never is.
    pub(super) fn variant_of(&mut self, value: (&Value, &Source), path: &Source) -> Result<Option<(Scalar, Value)>> {
        let name = path.tokens().last().map_or("", |last| last.text());
        self.variant_named(value, name, &path.to_token_stream(), path)
    }

    /// The same for `Some`, with its one field.
    pub(super) fn some_of(&mut self, value: (&Value, &Source)) -> Result<Option<(Scalar, Value)>> {
        let found = self.variant_named(value, "Some", &quote!(::core::option::Option::Some), value.1)?;
        found.map(|(condition, fields)| Ok((condition, self.field_of(&fields, 0, value.1, value.1)?))).transpose()
    }

    fn variant_named(
        &mut self,
        (value, place): (&Value, &Source),
        name: &str,
        path: &TokenStream,
        source: &Source,
    ) -> Result<Option<(Scalar, Value)>> {
        let value = &self.opened(value, place)?;
        let (index, candidates) = match value {
            Value::List(option) if option.is_option && name == "Some" => {
                let Some((is_some, value)) = content(option) else { return Ok(None) };
                return Ok(Some((is_some, self.tuple(vec![value], source)?)));
            }
            &Value::Scalar(index @ Scalar { ty: ScalarType::Listed(ty), .. }) => {
                (index, self.listed_values(ty).to_vec())
            }
            Value::Foreign(Foreign::Path | Foreign::Construction, _) => {
                (Scalar::constant(ScalarType::INTEGER, 0), vec![value.clone()])
            }
            Value::Opaque(_) | Value::Unread(_) => return Err(self.opaque_error(value, place)),
            _ => {
                let found = self.describe(value);
                return Err(self.report(source, format!("{found} has no variant `{name}` with fields")));
            }
        };
        self.spend(candidates.len() as u64, source)?;
        let mut rows = Vec::new();
        for candidate in &candidates {
            let Value::Foreign(_, spelling) = candidate else {
                return Err(self.mismatch("a variant", candidate, source));
            };
            let fields =
                self.constructions.get(spelling).filter(|own| own.variant == name).map(|own| own.fields.clone());
            if fields.is_none() {
                self.assume_unlike(spelling, quote!(#path(..)), source);
            }
            rows.push(fields.map(|fields| self.tuple(fields, source)).transpose()?);
        }
        if let Term::Constant(position) = index.term {
            return Ok(rows.swap_remove(position as usize).map(|fields| (Scalar::boolean(true), fields)));
        }
        let Some(padding) = rows.iter().flatten().next() else { return Ok(None) };
        let (index, mut numbers) = (self.node(index, source)?, Vec::new());
        numbers.push_all(rows.iter().zip(0..).filter(|(row, _)| row.is_some()).map(|(_, number)| number));
        let condition = self.build(source, |problem| problem.is_among(index, &numbers))?;
        let rows = rows.iter().map(|row| row.as_ref().unwrap_or(padding).clone()).collect_vec();
        let fields = self.choose(&rows, source, &|problem, fields| problem.element(index, fields))?;
        Ok(Some((Scalar::open(ScalarType::Bool, condition), fields)))
    }

    /// Whether a constant such as `Some(1)` fits a pattern such as `None`. `None` if they can be compared as values.
    pub(super) fn are_spelled_alike(&mut self, value: &Value, pattern: &Value, source: &Source) -> Option<bool> {
        let (Value::Foreign(kind, own), Value::Foreign(wanted_kind, wanted)) = (value, pattern) else { return None };
        let is_untyped = self.foreign_type(&[value.clone(), pattern.clone()]) == ScalarType::INTEGER;
        let is_variant =
            |path: &str| path.rsplit("::").nth(1).is_some_and(|owner| owner.starts_with(char::is_uppercase));
        let are_variants =
            [kind, wanted_kind].contains(&&Foreign::Construction) || is_variant(&own.text) && is_variant(&wanted.text);
        if is_untyped && are_variants && own != wanted {
            self.assume_unlike(own, wanted.tokens.clone(), source);
        }
        (is_untyped && (are_variants || own == wanted)).then_some(own == wanted)
    }

    fn assume_unlike(&mut self, value: &Rc<Spelling>, pattern: TokenStream, source: &Source) {
        if self.state.unlike.insert((value.clone(), source.id())) {
            self.state.unrolled.unlike.push(Unlike { value: value.clone(), pattern, source: source.clone() });
        }
    }
}
