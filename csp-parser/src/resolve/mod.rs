//! Checks every name once, so that a misspelling is an error even where a loop or a constant condition skips it.

mod call_graph;
mod walk;

use std::collections::{HashMap, HashSet};

use self::walk::Resolver;
use crate::diagnostics::{Diagnostics, enumeration, suggestion};
use crate::syntax::{Enum, Function, Items, Model, Name, StatementKind};

/// Reports and removes the later of two things with one name, then reports the names that stand for nothing.
///
/// Returns the symbols of which one binding hides another. Only for those does hygiene matter.
pub fn resolve(items: &mut Items, diagnostics: &mut Diagnostics) -> HashSet<usize> {
    remove_duplicates(items, diagnostics);
    let (mut shadowed, mut calls) = (HashSet::new(), Vec::new());
    for number in 0..items.functions.len() {
        let errors = diagnostics.count();
        let mut resolver = Resolver::new(items, &mut shadowed, diagnostics);
        resolver.function(&items.functions[number]);
        calls.push(resolver.calls);
        items.functions[number].is_broken |= diagnostics.count() > errors;
    }
    call_graph::follow(&mut items.functions, &calls, diagnostics);
    for number in 0..items.models.len() {
        let errors = diagnostics.count();
        remove_duplicate_fields(&mut items.models[number], diagnostics);
        let mut resolver = Resolver::new(items, &mut shadowed, diagnostics);
        resolver.body(&items.models[number].body);
        let has_objective = resolver.calls.iter().any(|&(callee, _)| items.functions[callee].has_objective);
        items.models[number].has_objective |= has_objective;
        items.models[number].is_broken |= diagnostics.count() > errors;
    }
    // In a `const`, the macro reports an unknown name when it gets there, since rustc may know more.
    let values = items.consts.iter().filter_map(|constant| constant.value.as_ref());
    let discriminants =
        items.enums.iter().flat_map(|item| &item.variants).filter_map(|variant| variant.discriminant.as_ref());
    Resolver::new(items, &mut shadowed, &mut Diagnostics::default()).exprs(values.chain(discriminants));
    shadowed
}

/// The names of one namespace, each with the line that declares it.
#[derive(Default)]
struct Declared(HashMap<String, u32>);

impl Declared {
    fn is_new(&mut self, text: &str, name: &Name, diagnostics: &mut Diagnostics) -> bool {
        let first = self.0.get(text).copied();
        if let Some(line) = first {
            diagnostics
                .report(&name.source, format!("the name `{text}` is already declared on line {line}; rename one"));
        }
        self.0.entry(text.into()).or_insert_with(|| name.source.line());
        first.is_none()
    }
}

fn remove_duplicates(items: &mut Items, diagnostics: &mut Diagnostics) {
    let (mut values, mut types) = (Declared::default(), Declared::default());
    items.consts.retain(|item| values.is_new(&item.header.name.text, &item.header.name, diagnostics));
    items.functions.retain(|Function { owner, name, .. }| {
        let owner = owner.as_ref().map(|owner| format!("{}::", owner.text)).unwrap_or_default();
        values.is_new(&(owner + &name.text), name, diagnostics)
    });
    items.enums.retain_mut(|item| {
        let mut variants = Declared::default();
        item.variants.retain(|variant| variants.is_new(&variant.name.text, &variant.name, diagnostics));
        types.is_new(&item.header.name.text, &item.header.name, diagnostics)
    });
    items.structs.retain(|item| types.is_new(&item.header.name.text, &item.header.name, diagnostics));
    items.models.retain(|item| {
        let name = &item.header.name;
        types.is_new(&name.text, name, diagnostics)
            && types.is_new(&format!("{}Solution", name.text), name, diagnostics)
    });
}

fn remove_duplicate_fields(model: &mut Model, diagnostics: &mut Diagnostics) {
    let mut fields = Declared::default();
    for statement in &mut model.body {
        if let StatementKind::Declaration(declaration) = &mut statement.kind {
            declaration.names.retain(|name| fields.is_new(&name.text, name, diagnostics));
        }
    }
}

/// Why a path that no `var`, `given`, `let`, `for` or `const` declares cannot be a constant from outside the block.
pub fn path_error<'a>(path: &[Name], enums: &[Enum], known: impl Iterator<Item = &'a str>) -> Option<String> {
    match path {
        [name] => {
            let text = &*name.text;
            if let Some(owner) = enums.iter().find(|owner| variant_names(owner).any(|variant| variant == text)) {
                return Some(format!(
                    "a variant needs the name of its enum: write `{}::{text}`",
                    owner.header.name.text
                ));
            }
            if let Some(owner) = enums.iter().find(|owner| owner.header.name.symbol == name.symbol) {
                let variants = Vec::from_iter(variant_names(owner).map(|variant| format!("{text}::{variant}")));
                return Some(format!(
                    "`{text}` is a type; name one of its variants, or list them: `[{}]`",
                    variants.join(", ")
                ));
            }
            let declare = || "; declare it with `var`, or with `given` if it is an input".into();
            let is_constant = text.trim_start_matches('_').starts_with(char::is_uppercase);
            (!is_constant)
                .then(|| format!("unknown variable `{text}`{}", suggestion(text, known).unwrap_or_else(declare)))
        }
        [ty, variant] => {
            let owner = enums.iter().find(|owner| owner.header.name.symbol == ty.symbol)?;
            variant_names(owner).all(|name| name != &*variant.text).then(|| {
                let variants = Vec::from_iter(variant_names(owner).map(|variant| format!("{}::{variant}", ty.text)));
                let all = || match &*variant.text {
                    "ALL" | "VARIANTS" | "VALUES" => {
                        format!("; to go through them, list them: `[{}]`", variants.join(", "))
                    }
                    _ => format!("; it has {}", enumeration(variant_names(owner))),
                };
                let help = suggestion(&variant.text, variant_names(owner)).unwrap_or_else(all);
                format!("`{}` has no variant `{}`{help}", ty.text, variant.text)
            })
        }
        _ => None,
    }
}

fn variant_names(owner: &Enum) -> impl Iterator<Item = &str> {
    owner.variants.iter().map(|variant| &*variant.name.text)
}
