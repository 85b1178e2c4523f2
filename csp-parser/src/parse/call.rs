//! Calls: functions, methods, `check` and macros.

use proc_macro2::Delimiter;

use super::Parser;
use crate::calls::{NO_SETS, is_a_set, unknown_method, wrong_arity};
use crate::diagnostics::Result;
use crate::syntax::{
    Binary, Builtin, CallForm, Called, Expr, ExprKind, Method, Name, Predicate, Source, Token, TokenKind,
};

impl Parser<'_> {
    pub(super) fn arguments(&mut self) -> Result<Vec<Expr>> {
        self.within(Delimiter::Parenthesis, |parser| parser.separated(Self::expr))
    }

    pub(super) fn call(&mut self, name: Name) -> Result<ExprKind> {
        if &*name.text == "check" && !self.functions.contains("check") {
            return self.within(Delimiter::Parenthesis, Self::check);
        }
        let builtin = Builtin::all().find(|signature| signature.0 == &*name.text);
        Ok(ExprKind::Call(Box::new(Called { name, form: CallForm::Plain(builtin) }), self.arguments()?))
    }

    /// What follows the `.`.
    pub(super) fn method(&mut self, receiver: Expr) -> Result<ExprKind> {
        let name = self.name()?;
        let (text, start) = (&*name.text, self.position());
        if self.eat("::") {
            self.generic_arguments()?;
        }
        if !self.is_group(0, Delimiter::Parenthesis) {
            return Ok(ExprKind::Member(Box::new(receiver), Box::new(name)));
        } else if text == "collect" && is_a_set(&self.since(start)) {
            return Err(self.report(&self.since(start), NO_SETS));
        } else if matches!(text, "collect" | "sum" | "product")
            && self.since(start).tokens().get(2).is_some_and(|ty| ty.text() == "Option")
        {
            let help = "test `.all(|x| x.is_some())`, and go on with `.flatten()`";
            return Err(self.report(&self.since(start), format!("`{text}` makes no `Option` in a model; {help}")));
        }
        let mut signatures = Method::ALL.iter().filter(|signature| signature.0 == text);
        if self.methods.iter().any(|(_, method)| name.ident == method) {
            let mut arguments = self.arguments()?;
            let own = signatures.find(|signature| signature.2.len() == arguments.len()).map(|signature| signature.1);
            arguments.insert(0, receiver);
            return Ok(ExprKind::Call(Box::new(Called { name, form: CallForm::Method(own) }), arguments));
        }
        let Some(first) = signatures.clone().next() else {
            let arguments = self.advance();
            // Of `list.sort().dedup()`, the first mistake is enough.
            if !matches!(receiver.kind, ExprKind::Error) {
                let is_on_given =
                    receiver.source.tokens().first().is_some_and(|first| self.givens.contains(first.text()));
                self.report(&name.source, unknown_method(text, &receiver.source, &arguments, is_on_given));
            }
            return Ok(ExprKind::Error);
        };
        let mut arguments = self.arguments()?;
        Ok(match signatures.find(|signature| signature.2.len() == arguments.len()) {
            None => {
                self.report(&name.source, wrong_arity(text, first.2, arguments.len()));
                ExprKind::Error
            }
            Some(&(_, Method::Arithmetic(operation), _)) => {
                ExprKind::Chain(Box::new(receiver), vec![(Binary::Arithmetic(operation), arguments.remove(0))])
            }
            Some(&(_, method, _)) => ExprKind::Method(method, Box::new(receiver), arguments),
        })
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
        if let [name] = source.tokens()
            && self.functions.contains(name.text())
        {
            let help = format!("call it as it is: `{source}(...)`");
            return Err(
                self.report(&source, format!("`{source}` is a part of the model, and needs no `check`; {help}"))
            );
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
        let name = path.tokens().last().map_or("", Token::text);
        if name == "matches" {
            return self.within(Delimiter::Parenthesis, Self::matches);
        }
        let arguments = self.advance();
        let help = match name {
            // By now the condition has been replaced with `all()` or `any()`.
            "cfg" => return Ok(ExprKind::Bool(arguments.mentions("all"))),
            "unreachable" | "panic" => return Ok(ExprKind::Panic),
            "vec" => "write a list as `[a, b]`",
            _ if name.contains("assert") => "a condition by itself is a constraint, as in `a == b;`",
            _ => "only `matches!`, `cfg!`, `unreachable!` and `panic!` work in a model",
        };
        self.report(path, format!("the macro cannot expand `{path}!`; {help}"));
        Ok(ExprKind::Error)
    }

    fn matches(&mut self) -> Result<ExprKind> {
        let value = self.expr()?;
        self.expect(",")?;
        let has_guard = (0..self.cursor.tokens.len()).any(|ahead| self.text(ahead) == "if");
        let pattern = if has_guard { self.refutable_pattern() } else { self.test_pattern() }?;
        let guard = self.eat("if").then(|| self.expr()).transpose()?;
        self.eat(",");
        let is_used = |name: &&Name| guard.as_ref().is_some_and(|guard| guard.source.mentions(&name.text));
        if let Some(name) = pattern.bindings().into_iter().find(|name| !is_used(name) && !name.text.starts_with('_')) {
            let message = format!("as a pattern, `{}` would match everything; compare with `==`", name.text);
            return Err(self.report(&name.source, message));
        }
        Ok(ExprKind::Matches(Box::new(value), Box::new(pattern), guard.map(Box::new)))
    }
}
