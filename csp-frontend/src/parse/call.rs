//! Calls: built-ins, methods, `check` and `matches!`.

use proc_macro2::Delimiter;

use super::Parser;
use crate::diagnostics::{Result, counted, enumeration, suggestion};
use crate::syntax::{Binary, Builtin, Expr, ExprKind, For, Method, Name, Predicate, Signature, Source, TokenKind};

fn find<T>(mut signatures: impl Iterator<Item = Signature<T>>, name: &str) -> Option<Signature<T>> {
    signatures.find(|signature| signature.0 == name)
}

fn names<T>(signatures: impl Iterator<Item = Signature<T>> + Clone) -> impl Iterator<Item = &'static str> + Clone {
    signatures.map(|signature| signature.0)
}

impl Parser<'_> {
    pub(super) fn arguments(&mut self) -> Result<Vec<Expr>> {
        self.within(Delimiter::Parenthesis, |parser| parser.separated(Self::expr))
    }

    pub(super) fn call(&mut self, name: &Name) -> Result<ExprKind> {
        let text = &*name.text;
        if text == "check" {
            return self.within(Delimiter::Parenthesis, Self::check);
        }
        let Some((_, builtin, parameters)) = find(Builtin::all(), text) else {
            let help = if let Some((_, _, parameters)) = find(Method::ALL.iter().copied(), text) {
                format!("; it is a method: `x.{text}({})`", parameters.join(", "))
            } else {
                let own = || format!("; to call a function of your own, write `check({text}, ...)`");
                suggestion(text, names(Builtin::all()).chain(["check"])).unwrap_or_else(own)
            };
            self.advance();
            self.report(&name.source, format!("unknown built-in `{text}`{help}"));
            return Ok(ExprKind::Error);
        };
        let arguments = self.arguments()?;
        if let (["list"], [first, _, ..], Some(last)) = (parameters, &arguments[..], arguments.last()) {
            let all = first.source.to(&last.source);
            self.report(&all, format!("`{text}` takes one list; write `{text}([{all}])`"));
            return Ok(ExprKind::Error);
        }
        let is_complete = self.has_arity(name, parameters, &arguments);
        Ok(if is_complete { ExprKind::Call(builtin, arguments) } else { ExprKind::Error })
    }

    fn has_arity(&mut self, name: &Name, parameters: &[&str], arguments: &[Expr]) -> bool {
        if parameters.len() != arguments.len() {
            let (text, wanted) = (&name.text, counted(parameters.len(), "argument"));
            let message =
                format!("`{text}` takes {wanted}, not {}: `{text}({})`", arguments.len(), parameters.join(", "));
            self.report(&name.source, message);
        }
        parameters.len() == arguments.len()
    }

    /// What follows the `.`.
    pub(super) fn method(&mut self, receiver: Expr) -> Result<ExprKind> {
        let name = self.name()?;
        let text = &*name.text;
        if self.eat("::") {
            self.generic_arguments()?;
        }
        if !self.is_group(0, Delimiter::Parenthesis) {
            return Ok(ExprKind::Member(Box::new(receiver), name));
        } else if text == "filter" {
            return self.within(Delimiter::Parenthesis, |parser| parser.filter(receiver));
        }
        let is_bare =
            matches!(self.token(0).map(|token| &token.kind), Some(TokenKind::Group(_, inner)) if inner.is_empty());
        let signature = find(Method::ALL.iter().copied(), text).filter(|_| !(is_bare && matches!(text, "min" | "max")));
        let Some((_, method, parameters)) = signature else {
            let call = receiver.source.to(&self.advance());
            // Of `list.map(f).sum()`, the first mistake is enough.
            if !matches!(receiver.kind, ExprKind::Error) {
                let is_on_given =
                    receiver.source.tokens().first().is_some_and(|first| self.givens.contains(first.text()));
                let help = method_help(text, &receiver.source, is_on_given.then_some(&call));
                self.report(&name.source, format!("unknown method `{text}`{help}"));
            }
            return Ok(ExprKind::Error);
        };
        let mut arguments = self.arguments()?;
        Ok(match method {
            _ if !self.has_arity(&name, parameters, &arguments) => ExprKind::Error,
            Method::Arithmetic(operation) => {
                ExprKind::Chain(Box::new(receiver), vec![(Binary::Arithmetic(operation), arguments.remove(0))])
            }
            _ => ExprKind::Method(method, Box::new(receiver), arguments),
        })
    }

    /// The closure of `.filter`.
    fn filter(&mut self, list: Expr) -> Result<ExprKind> {
        if !self.eat("|") {
            return Err(self.report_here("`filter` takes a closure, as in `.filter(|x| x != 0)`"));
        }
        let pattern = self.binding_pattern()?;
        if self.eat(":") {
            self.until("|");
        }
        self.expect("|")?;
        let body = self.expr()?;
        self.eat(",");
        Ok(ExprKind::Filter(Box::new(For { pattern, list, body })))
    }

    fn check(&mut self) -> Result<ExprKind> {
        let predicate = self.predicate()?;
        self.eat(",");
        Ok(ExprKind::Check(predicate, self.separated(Self::expr)?))
    }

    fn predicate(&mut self) -> Result<Predicate> {
        if self.is_group(0, Delimiter::None) {
            return self.within(Delimiter::None, Self::predicate);
        }
        let start = self.position();
        self.eat("move");
        let is_closure = matches!(self.text(0), "|" | "||") || self.is_group(0, Delimiter::Parenthesis);
        if self.eat("|") {
            self.until("|");
        }
        while !self.is_done() && self.text(0) != "," {
            let is_turbofish = self.text(0) == "::" && self.text(1) == "<";
            self.advance();
            if is_turbofish {
                self.generic_arguments()?;
            }
        }
        let source = self.since(start);
        if !is_closure && matches!(source.tokens(), [.., last] if matches!(last.kind, TokenKind::Group(..))) {
            return Err(self.report(&source, "`check` takes the function, then its arguments: `check(f, a, b)`"));
        }
        if is_closure {
            self.verify::<syn::Expr>(&source, "a closure")?;
        } else {
            self.verify::<syn::ExprPath>(&source, "the function or closure that `check` takes first")?;
        }
        Ok(Predicate { source, is_closure })
    }

    /// What follows the name of a macro.
    pub(super) fn macro_call(&mut self, path: &Source) -> Result<ExprKind> {
        self.advance();
        if path.tokens().last().is_none_or(|last| last.text() != "matches") {
            self.advance();
            let help =
                if path.mentions("vec") { "write a list as `[a, b]`" } else { "only `matches!` works in a model" };
            self.report(path, format!("the macro cannot expand `{path}!`; {help}"));
            return Ok(ExprKind::Error);
        }
        self.within(Delimiter::Parenthesis, |parser| {
            let value = parser.expr()?;
            parser.expect(",")?;
            let test = ExprKind::Matches(Box::new(value), Box::new(parser.test_pattern()?));
            let kind = if parser.text(0) == "if" {
                let test = parser.node(0, test);
                parser.advance();
                ExprKind::Chain(Box::new(test), vec![(Binary::And, parser.expr()?)])
            } else {
                test
            };
            parser.eat(",");
            Ok(kind)
        })
    }
}

/// `on_given` is the whole call, if it starts from a given.
fn method_help(name: &str, receiver: &Source, on_given: Option<&Source>) -> String {
    let methods = names(Method::ALL.iter().copied()).chain(["filter"]);
    let computed = |call: &Source| {
        let ty = if name.starts_with("is_") { "bool" } else { "u32" };
        format!("; any Rust works in a computed given: `given value: {ty} = {call};`")
    };
    match name {
        "map" | "flat_map" | "for_each" => format!("; write `for item in {receiver} {{ ... }}`"),
        "all" | "any" | "count" => format!("; write `{name}(for item in {receiver} {{ ... }})`"),
        _ if find(Builtin::all(), name).is_some() => format!("; it is a built-in: `{name}({receiver})`"),
        _ => suggestion(name, methods.clone())
            .or_else(|| on_given.map(computed))
            .unwrap_or_else(|| format!("; the methods are {}", enumeration(methods))),
    }
}
