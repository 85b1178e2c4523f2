//! Goes through statements and expressions with the names that are in scope.

use std::collections::{HashMap, HashSet};

use super::{Declared, path_error};
use crate::calls;
use crate::diagnostics::Diagnostics;
use crate::scope::Scope;
use crate::syntax::{
    CallForm, Called, Choice, Expr, ExprKind, For, Function, Items, Let, Name, Pattern, PatternKind, Routine,
    RoutineBody, Source, Statement, StatementKind, Type, TypeKind,
};

pub struct Resolver<'a> {
    items: &'a Items,
    scope: Scope<&'a str>,
    shadowed: &'a mut HashSet<usize>,
    diagnostics: &'a mut Diagnostics,
    /// The functions that have been named, each with where.
    pub calls: Vec<(usize, Source)>,
    /// The function that this is in, which does not see the variables of a model.
    function: Option<&'a Function>,
}

impl<'a> Resolver<'a> {
    pub fn new(items: &'a Items, shadowed: &'a mut HashSet<usize>, diagnostics: &'a mut Diagnostics) -> Self {
        let mut resolver =
            Resolver { items, scope: Scope::default(), shadowed, diagnostics, calls: Vec::new(), function: None };
        items.consts.iter().for_each(|constant| resolver.declare(&constant.header.name));
        resolver
    }

    pub fn function(&mut self, function: &'a Function) {
        self.function = Some(function);
        function.lengths.iter().for_each(|length| self.declare(length));
        self.routine(&function.routine);
    }

    fn routine(&mut self, Routine { parameters, body, .. }: &'a Routine) {
        let mark = self.scope.mark();
        self.bind_all(parameters.iter().map(|(pattern, _)| pattern));
        match body {
            RoutineBody::Value(value) => self.expr(value),
            RoutineBody::Statements(statements) => self.body(statements),
        }
        self.scope.restore(mark);
    }

    /// Notes a use of the function with this name, if there is one.
    fn is_function(&mut self, owner: Option<&Name>, name: &Name) -> bool {
        let number = self.items.functions.iter().position(|function| function.is(owner, name));
        self.calls.extend(number.map(|number| (number, name.source.clone())));
        number.is_some()
    }

    /// Notes the methods that a call may mean. Types are not known yet, so of several only those count that may have an objective.
    fn method(&mut self, name: &Name, is_ambiguous: bool) {
        let methods = Vec::from_iter(self.items.functions.iter().enumerate().filter(|(_, own)| own.is_method(name)));
        let is_certain = !is_ambiguous && methods.len() == 1;
        let is_other = self.function.is_none_or(|caller| !caller.is_method(name));
        let may_state = |method: &Function| is_other && matches!(method.routine.body, RoutineBody::Statements(_));
        let called = methods.iter().filter(|(_, method)| is_certain || may_state(method));
        self.calls.extend(called.map(|&(number, _)| (number, name.source.clone())));
    }

    fn path(&mut self, path: &[Name], source: &Source) {
        if matches!(path, [name] if self.scope.get(name).is_some() || self.is_function(None, name))
            || matches!(path, [owner, name] if self.is_function(Some(owner), name))
        {
            return;
        }
        let declares = |statement: &Statement, name: &Name| matches!(&statement.kind, StatementKind::Declaration(own) if own.names.iter().any(|own| own.symbol == name.symbol));
        let mut statements = self.items.models.iter().flat_map(|model| &model.body);
        if let ([name], true) = (path, self.function.is_some())
            && statements.any(|statement| declares(statement, name))
        {
            let help = "pass it as a parameter, or write a closure in the model";
            self.diagnostics.report(source, format!("a function cannot see `{source}` of a model; {help}"));
        } else if let Some(message) = path_error(path, &self.items.enums, self.scope.values().copied()) {
            self.diagnostics.report(source, message);
        }
    }

    fn declare(&mut self, name: &'a Name) {
        if self.scope.get(name).is_some() {
            self.shadowed.insert(name.symbol);
        }
        self.scope.bind(name, &name.text);
    }

    fn bind(&mut self, pattern: &'a Pattern) {
        self.bind_all([pattern]);
    }

    fn bind_all(&mut self, patterns: impl IntoIterator<Item = &'a Pattern> + Clone) {
        patterns.clone().into_iter().for_each(|pattern| self.pattern(pattern));
        let mut contexts = HashMap::<usize, Declared>::new();
        for name in patterns.into_iter().flat_map(Pattern::bindings) {
            contexts.entry(name.context).or_default().is_new(&name.text, name, self.diagnostics);
            self.declare(name);
        }
    }

    pub fn body(&mut self, statements: &'a [Statement]) {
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
                StatementKind::Constraint(expr) | StatementKind::Objective(_, expr) | StatementKind::Penalty(expr) => {
                    self.expr(expr)
                }
                StatementKind::Exit(_) => {}
                StatementKind::For(repetition) => self.repetition(repetition, |this, body| this.body(body)),
                StatementKind::Choice(choice) => self.choice(choice, |this, body| this.body(body)),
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

    fn choice<Body>(&mut self, choice: &'a Choice<Body>, body: fn(&mut Self, &'a Body)) {
        self.exprs(&choice.subject);
        for arm in &choice.arms {
            let mark = self.scope.mark();
            self.bind_all(&arm.pattern);
            self.exprs(&arm.guard);
            body(self, &arm.body);
            self.scope.restore(mark);
        }
    }

    pub fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Path(path) => self.path(path, &expr.source),
            ExprKind::Call(called, arguments) => self.call(called, arguments),
            ExprKind::Closure(routine) => self.routine(routine),
            ExprKind::Return(value) => {
                let help =
                    "write `if ... { ... } else { ... }`, or for a loop `.all(...)`, `.any(...)` or `.find(...)`";
                self.diagnostics
                    .report(&expr.source, format!("`return` works only where a function could end; {help}"));
                self.expr(value);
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
            | ExprKind::Check(_, parts) => self.exprs(parts),
            ExprKind::Matches(value, pattern, guard) => {
                self.expr(value);
                let mark = self.scope.mark();
                self.bind(pattern);
                self.exprs(guard.as_deref());
                self.scope.restore(mark);
            }
            ExprKind::Record(_, fields, rest) => {
                self.exprs(fields.iter().map(|(_, value)| value).chain(rest.as_deref()))
            }
            ExprKind::For(repetition) => self.repetition(repetition, Self::expr),
            ExprKind::Choice(choice) => self.choice(choice, Self::expr),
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
            | ExprKind::Skip
            | ExprKind::Panic
            | ExprKind::Error => {}
        }
    }

    fn call(&mut self, Called { name, form }: &'a Called, arguments: &'a [Expr]) {
        match *form {
            CallForm::Associated(ref owner) => _ = self.is_function(Some(owner), name),
            CallForm::Method(own) => self.method(name, own.is_some()),
            // A name in scope may be a closure, or may merely read like the function or the built-in.
            CallForm::Plain(_) if self.scope.get(name).is_some() || self.is_function(None, name) => {}
            CallForm::Plain(builtin) => {
                let functions = self.items.functions.iter().filter(|function| function.owner.is_none());
                let names = functions.map(|function| &*function.name.text);
                if let Err((place, message)) = calls::builtin(name, builtin, arguments, names) {
                    self.diagnostics.report(&place, message);
                    return;
                }
            }
        }
        self.exprs(arguments);
    }

    fn pattern(&mut self, pattern: &'a Pattern) {
        let parts = pattern.parts();
        match &pattern.kind {
            PatternKind::Value(value) => self.expr(value),
            PatternKind::Alternatives(options) => {
                let symbols =
                    |option: &Pattern| HashSet::<_>::from_iter(option.bindings().iter().map(|name| name.symbol));
                if let Some(odd) = options.iter().find(|option| symbols(option) != symbols(&options[0])) {
                    self.diagnostics.report(&odd.source, "each alternative of a pattern must bind the same names");
                }
            }
            _ => {}
        }
        let most = usize::from(!matches!(pattern.kind, PatternKind::Alternatives(_) | PatternKind::Fields(_)));
        if let Some(extra) = parts.iter().filter(|part| part.is_rest()).nth(most) {
            self.diagnostics.report(&extra.source, "`..` can stand once in a tuple or an array");
        }
        parts.into_iter().for_each(|part| self.pattern(part));
    }
}
