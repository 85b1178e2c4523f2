//! Checks every name once, so that a misspelling is an error even where a loop or a constant condition skips it.

use std::collections::{HashMap, HashSet};

use crate::diagnostics::{Diagnostics, enumeration, suggestion};
use crate::scope::Scope;
use crate::syntax::{
    Enum, Expr, ExprKind, For, If, Items, Let, Model, Name, Pattern, PatternKind, Statement, StatementKind, Type,
    TypeKind,
};

/// Reports and removes the later of two things with one name, then reports the names that stand for nothing.
///
/// Returns the symbols of which one binding hides another. Only for those does hygiene matter.
pub fn resolve(items: &mut Items, diagnostics: &mut Diagnostics) -> HashSet<usize> {
    remove_duplicates(items, diagnostics);
    let Items { consts, enums, models, .. } = items;
    let mut shadowed = HashSet::new();
    for model in models {
        let errors = diagnostics.count();
        remove_duplicate_fields(model, diagnostics);
        let mut resolver = Resolver { enums, scope: Scope::default(), shadowed: &mut shadowed, diagnostics };
        consts.iter().for_each(|constant| resolver.declare(&constant.header.name));
        resolver.body(&model.body);
        model.is_broken |= diagnostics.count() > errors;
    }
    // In a `const`, the macro reports an unknown name when it gets there, since rustc may know more.
    let values = consts.iter().filter_map(|constant| constant.value.as_ref());
    let discriminants =
        enums.iter().flat_map(|item| &item.variants).filter_map(|variant| variant.discriminant.as_ref());
    let diagnostics = &mut Diagnostics::default();
    let mut resolver = Resolver { enums, scope: Scope::default(), shadowed: &mut shadowed, diagnostics };
    consts.iter().for_each(|constant| resolver.declare(&constant.header.name));
    resolver.exprs(values.chain(discriminants));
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
            if enums.iter().any(|owner| owner.header.name.symbol == name.symbol) {
                return Some(format!("`{text}` is a type; name one of its variants, or list them: `[{text}::A, ...]`"));
            }
            let declare = || "; declare it with `var`, or with `given` if it is an input".into();
            let is_constant = text.trim_start_matches('_').starts_with(char::is_uppercase);
            (!is_constant)
                .then(|| format!("unknown variable `{text}`{}", suggestion(text, known).unwrap_or_else(declare)))
        }
        [ty, variant] => {
            let owner = enums.iter().find(|owner| owner.header.name.symbol == ty.symbol)?;
            variant_names(owner).all(|name| name != &*variant.text).then(|| {
                let all = || format!("; it has {}", enumeration(variant_names(owner)));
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

struct Resolver<'a> {
    enums: &'a [Enum],
    scope: Scope<&'a str>,
    shadowed: &'a mut HashSet<usize>,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Resolver<'a> {
    fn declare(&mut self, name: &'a Name) {
        if self.scope.get(name).is_some() {
            self.shadowed.insert(name.symbol);
        }
        self.scope.bind(name, &name.text);
    }

    fn bind(&mut self, pattern: &'a Pattern) {
        let mut contexts = HashMap::<usize, Declared>::new();
        for name in pattern.bindings() {
            contexts.entry(name.context).or_default().is_new(&name.text, name, self.diagnostics);
            self.declare(name);
        }
    }

    fn body(&mut self, statements: &'a [Statement]) {
        let mark = self.scope.mark();
        for statement in statements {
            if let StatementKind::Declaration(declaration) = &statement.kind {
                declaration.names.iter().for_each(|name| self.declare(name));
            }
        }
        for statement in statements {
            match &statement.kind {
                StatementKind::Declaration(declaration) => {
                    declaration.ty.iter().for_each(|ty| self.ty(ty));
                    self.exprs(&declaration.domain);
                }
                StatementKind::Let(binding) => self.binding(binding),
                StatementKind::Constraint(expr) | StatementKind::Objective(_, expr) => self.expr(expr),
                StatementKind::For(repetition) => self.repetition(repetition, |this, body| this.body(body)),
                StatementKind::If(conditional) => self.conditional(conditional, |this, body| this.body(body)),
            }
        }
        self.scope.restore(mark);
    }

    fn ty(&mut self, ty: &'a Type) {
        match &ty.kind {
            TypeKind::Array(element, length) => {
                self.ty(element);
                self.exprs(length);
            }
            TypeKind::Reference(_, target) => self.ty(target),
            _ => {}
        }
    }

    fn binding(&mut self, binding: &'a Let) {
        self.expr(&binding.value);
        self.bind(&binding.pattern);
    }

    fn repetition<Body>(&mut self, repetition: &'a For<Body>, body: fn(&mut Self, &'a Body)) {
        self.expr(&repetition.list);
        let mark = self.scope.mark();
        self.bind(&repetition.pattern);
        body(self, &repetition.body);
        self.scope.restore(mark);
    }

    fn conditional<Body>(&mut self, conditional: &'a If<Body>, body: fn(&mut Self, &'a Body)) {
        for (condition, then) in &conditional.arms {
            self.expr(condition);
            body(self, then);
        }
        conditional.otherwise.iter().for_each(|otherwise| body(self, otherwise));
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Path(path) => {
                let is_declared = matches!(&path[..], [name] if self.scope.get(name).is_some());
                if !is_declared && let Some(message) = path_error(path, self.enums, self.scope.values().copied()) {
                    self.diagnostics.report(&expr.source, message);
                }
            }
            ExprKind::Parenthesized(inner)
            | ExprKind::Unary(_, inner)
            | ExprKind::Cast(inner, _)
            | ExprKind::Field(inner, _)
            | ExprKind::Member(inner, _) => {
                self.expr(inner);
            }
            ExprKind::Chain(first, rest) => {
                self.exprs([&**first].into_iter().chain(rest.iter().map(|(_, operand)| operand)))
            }
            ExprKind::Range { start, end, .. } => self.exprs(start.iter().chain(end).map(Box::as_ref)),
            ExprKind::Repeat(first, second) | ExprKind::Index(first, second) => self.exprs([&**first, &**second]),
            ExprKind::Method(_, receiver, arguments) => self.exprs([&**receiver].into_iter().chain(arguments)),
            ExprKind::Construct(_, parts)
            | ExprKind::Array(parts)
            | ExprKind::Tuple(parts)
            | ExprKind::Call(_, parts)
            | ExprKind::Check(_, parts) => self.exprs(parts),
            ExprKind::Matches(value, pattern) => {
                self.expr(value);
                self.pattern(pattern);
            }
            ExprKind::Record(_, fields, rest) => {
                self.exprs(fields.iter().map(|(_, value)| value).chain(rest.as_deref()))
            }
            ExprKind::For(repetition) | ExprKind::Filter(repetition) => self.repetition(repetition, Self::expr),
            ExprKind::If(conditional) => self.conditional(conditional, Self::expr),
            ExprKind::Block(bindings, value) => {
                let mark = self.scope.mark();
                bindings.iter().for_each(|binding| self.binding(binding));
                self.expr(value);
                self.scope.restore(mark);
            }
            ExprKind::Integer(..)
            | ExprKind::Bool(_)
            | ExprKind::Bytes(_)
            | ExprKind::Str(_)
            | ExprKind::Char(_)
            | ExprKind::Float(_)
            | ExprKind::Struct
            | ExprKind::Error => {}
        }
    }

    fn pattern(&mut self, pattern: &'a Pattern) {
        match &pattern.kind {
            PatternKind::Value(value) => self.expr(value),
            PatternKind::Sequence(parts) | PatternKind::Alternatives(parts) => {
                parts.iter().for_each(|part| self.pattern(part))
            }
            PatternKind::Wildcard | PatternKind::Binding(_) | PatternKind::Fields(_) => {}
        }
    }
}
