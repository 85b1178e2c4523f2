//! Errors about what a macro cannot read. Each shows a declaration that would work.

use csp_parser::diagnostics::{Reported, suggestion};
use csp_parser::syntax::{Method, Name, Source, Type, TypeKind};

use super::Unroller;
use super::value::{Foreign, Value};

/// Follows advice that has to guess a type.
const OWN_TYPE: &str = ", with its type for `u32`";

/// A name for a given that stands for `hal::MAX_PINS`.
fn given_for(path: &str) -> String {
    let name = path.rsplit("::").next().unwrap_or(path).to_lowercase();
    if name != path && syn::parse_str::<syn::Ident>(&name).is_ok() { name } else { "value".into() }
}

/// How a model can get at a given of an opaque type.
fn way_in(name: &str, ty: &Type) -> String {
    let text = ty.source.to_string();
    let compute = |declaration: String| format!("compute a given from it: `given {declaration};`");
    if let TypeKind::Reference(lifetime, target) = &ty.kind
        && let TypeKind::Array(element, None) = &target.kind
    {
        let lifetime = lifetime.as_ref().map_or("'a".into(), Source::to_string);
        format!("give it a capacity: `given {name}: &{lifetime} [{}; ..=16];`", element.source)
    } else if matches!(&*text, "f32" | "f64") {
        compute(format!("thousandths: i32 = ({name} * 1000.0) as i32"))
    } else if text.ends_with(" str") {
        compute(format!("bytes: [u8; ..=16] = {name}.bytes()"))
    } else {
        let alias = if let TypeKind::Named(_) = ty.kind { "; for an alias, write the type itself" } else { "" };
        format!(
            "list its values, as in `given {name}: {text} in [{text}::A, {text}::B];`, or compute a given, as in `given value: u32 = {name}.value();`{alias}"
        )
    }
}

impl Unroller<'_> {
    /// The constant from outside that `source` names, if any.
    fn mentioned_constant(&self, source: &Source) -> Option<String> {
        let mut names = self.state.unrolled.outside_constants.iter().map(|constant| &constant.spelling.text);
        names.rfind(|name| source.mentions(name.rsplit("::").next().unwrap_or(name))).cloned()
    }

    pub(super) fn not_constant(&mut self, source: &Source, what: &str) -> Reported {
        if let Some(name) = self.mentioned_constant(source) {
            return self.unreadable(&name, source, what);
        }
        let help = match what {
            "a listed domain" => "declare a range or list all values, and require `list.contains(&x)`",
            _ => "use literals, loop indices and the block's `const`s",
        };
        self.report(source, format!("{what} must be a constant, but `{source}` is known only at run time; {help}"))
    }

    pub(super) fn unreadable(&mut self, name: &str, source: &Source, what: &str) -> Reported {
        let (mut consts, given) = (self.items.consts.iter().map(|item| &*item.header.name.text), given_for(name));
        let is_inside = consts.clone().any(|inside| inside == name);
        let cause = if is_inside {
            format!("a macro cannot evaluate `{name}`, so {what} needs a `const` made of literals and other `const`s")
        } else {
            format!("a macro cannot read `{name}` from outside the block, so {what} needs a `const` in the block")
        };
        let near = suggestion(name, &mut consts).filter(|_| !is_inside);
        let help = near.unwrap_or_else(|| match what {
            _ if self.frame.is_const => String::new(),
            "a list" => format!(", or a given with a capacity: `given {given}: [u32; ..=16] = {name};`{OWN_TYPE}"),
            "a length" | "a range" | "a loop bound" | "the end of a slice" | "a count" | "a step" => {
                let generic = format!("; for a const generic, leave out `= {name}` and pass it as a field");
                let generic = if is_inside || name.contains("::") { "" } else { &generic };
                format!(", or a given whose greatest value is the capacity: `given {given}: usize in 0..=16 = {name};`{generic}")
            }
            _ => String::new(),
        });
        self.report(source, format!("{cause}{help}"))
    }

    /// What to add to an overflow, where a constant from outside may be behind it.
    pub(super) fn overflow_help(&self, reaches: i128, source: &Source) -> String {
        let latest = self.state.unrolled.outside_constants.last();
        if let Some(variant) = latest.filter(|latest| latest.is_cast && self.mentioned_constant(source).is_none()) {
            return format!(
                ". The macro cannot read `{}`, so it allows for all that the cast can hold; cast to a narrower type",
                variant.spelling.text
            );
        }
        let name = self.mentioned_constant(source).or_else(|| latest.map(|latest| latest.spelling.text.clone()));
        name.map_or_else(String::new, |name| {
            // The greatest power of ten that would have fitted in its place.
            let (given, most) =
                (given_for(&name), 10_u128.pow(((1 << 94) / reaches.unsigned_abs().max(1 << 63)).max(1).ilog10()));
            let help = format!("say its range: `given {given}: u32 in 0..={most} = {name};`{OWN_TYPE}");
            format!(". The macro cannot read `{name}`, so it allows for any `i32`; {help}")
        })
    }

    /// For a given, or a part of one, that the model would have to read.
    pub(super) fn opaque_error(&mut self, value: &Value, source: &Source) -> Reported {
        let (Value::Opaque(field) | Value::Unread(field)) = *value else { return Reported };
        let name = &self.state.unrolled.fields[field].name.text;
        let Some(ty) = self
            .frame
            .opaque
            .get(&field)
            .and_then(|own| own.0.ty.as_ref())
            .filter(|_| matches!(value, Value::Opaque(_)))
        else {
            let help = self.computed_from(field, "value", ".field as u32");
            let message = format!(
                "this part of `{name}` is of a type that a model cannot read; compute a given from it, as in `{help}`"
            );
            return self.report(source, message);
        };
        let message =
            format!("the given `{name}` can only be passed to `check`; for the model to read it, {}", way_in(name, ty));
        self.report(source, message)
    }

    /// A computed given that holds `part` of each element of a given, or of the given itself.
    fn computed_from(&self, field: usize, name: &str, part: &str) -> String {
        let (unrolled, given) = (&self.state.unrolled, &self.state.unrolled.fields[field]);
        let length = given.columns.first().filter(|column| column.ty.is_none() && column.path.is_empty());
        match length.map(|column| unrolled.problem.fields()[column.declaration].max) {
            Some(capacity) => {
                format!("given {name}: [u32; ..={capacity}] = {}.iter().map(|item| item{part});", given.name.text)
            }
            None => format!("given {name}: u32 = {}{part};", given.name.text),
        }
    }

    /// For `base.field`, where `value` is that of `base` and no struct of the block.
    pub(super) fn unreadable_field(&mut self, value: &Value, base: &Source, field: &Name) -> Reported {
        let text = &*field.text;
        let starts_at = |given: usize| {
            base.tokens().first().is_some_and(|first| first.text() == &*self.state.unrolled.fields[given].name.text)
        };
        let help = match *value {
            Value::Unread(given)
                if !starts_at(given)
                    || self.state.unrolled.fields[given].columns.first().is_some_and(|own| own.ty.is_none()) =>
            {
                format!("compute a given from it: `{}`{OWN_TYPE}", self.computed_from(given, text, &format!(".{text}")))
            }
            Value::Opaque(_) | Value::Unread(_) | Value::Foreign(Foreign::Path, _) => {
                format!("compute a given from it: `given {text}: u32 = {base}.{text};`{OWN_TYPE}")
            }
            _ if Method::ALL.iter().any(|method| method.0 == text) => "add `()` to call it".into(),
            _ if value.is_listed() || matches!(value, Value::Foreign(..)) => {
                "declare its struct in the block, or read it in a `check`".into()
            }
            _ => return self.report(&field.source, format!("{} has no field `{text}`", self.describe(value))),
        };
        self.report(&field.source, format!("a model cannot read the field `{text}`; {help}"))
    }
}
