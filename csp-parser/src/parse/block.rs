//! Braces that stand for a value.

use proc_macro2::Delimiter;

use super::Parser;
use crate::diagnostics::Result;
use crate::syntax::{Arm, Expr, ExprKind};

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Result<Expr> {
        let start = self.position();
        let kind = self.within(Delimiter::Brace, Self::block_contents)?;
        Ok(self.node(start, kind))
    }

    /// Any number of `let`s and early exits, then the value.
    fn block_contents(&mut self) -> Result<ExprKind> {
        let mut bindings = Vec::new();
        while self.text(0) == "let" {
            bindings.push(self.binding()?);
            self.expect(";")?;
        }
        let (start, keyword) = (self.position(), self.text(0).to_owned());
        let value = if keyword == "if" && self.token(1).is_some() && self.exits_early() {
            self.early_exit()?
        } else {
            self.expr()?
        };
        if matches!(value.kind, ExprKind::Return(_) | ExprKind::Skip | ExprKind::Panic) {
            self.eat(";");
        } else if self.text(0) == ";" && self.token(1).is_none() {
            return Err(self.report_here("these braces stand for a value, which takes no `;`; remove it"));
        } else if self.text(0) == ";" || matches!(&*keyword, "for" | "if" | "match") && !self.is_done() {
            let help =
                "join conditions with `&&`, `.all(...)` or `.any(...)`, or state them in a `fn` without a result";
            let message =
                format!("before their value, these braces take only `let` and `if ... {{ return ...; }}`; {help}");
            return Err(self.report(&self.since(start), message));
        }
        Ok(ExprKind::Block(bindings, Box::new(value)))
    }

    /// Whether an `if` without a last `else` comes next, with more behind it.
    fn exits_early(&self) -> bool {
        let ends_chain = |&ahead: &usize| self.is_group(ahead, Delimiter::Brace) && self.text(ahead + 1) != "else";
        let end = (1..self.cursor.tokens.len() - self.position()).find(ends_chain);
        let leaves = |ahead| {
            let inner = self.token(ahead).and_then(|group| group.contents(Delimiter::Brace)).unwrap_or_default();
            inner.iter().any(|token| matches!(token.text(), "return" | "continue" | "unreachable" | "panic"))
        };
        end.is_some_and(|end| self.text(end - 1) != "else" && self.token(end + 1).is_some() && leaves(end))
    }

    /// `if c { return a; } b` is `if c { return a } else { b }`.
    fn early_exit(&mut self) -> Result<Expr> {
        let start = self.position();
        let mut choice = self.descend(Self::choice::<Expr>)?;
        if let Some(arm) = choice.arms.iter().find(|arm| !diverges(&arm.body)) {
            return Err(
                self.report(&arm.body.source, "this value is lost, since more follows; write `return` before it")
            );
        }
        self.eat(";");
        let rest = self.position();
        let kind = self.descend(Self::block_contents)?;
        choice.arms.push(Arm { pattern: None, guard: None, body: self.node(rest, kind) });
        Ok(self.node(start, ExprKind::Choice(Box::new(choice))))
    }
}

fn diverges(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Block(_, value) => diverges(value),
        ExprKind::Choice(choice) => choice.is_total() && choice.arms.iter().all(|arm| diverges(&arm.body)),
        kind => matches!(kind, ExprKind::Return(_) | ExprKind::Skip | ExprKind::Panic | ExprKind::Error),
    }
}

/// Removes each `return` whose value is that of all of `expr` anyway.
pub fn drop_returns(expr: &mut Expr) {
    match &mut expr.kind {
        ExprKind::Return(value) => {
            drop_returns(value);
            *expr = Expr { source: value.source.clone(), kind: std::mem::replace(&mut value.kind, ExprKind::Error) };
        }
        ExprKind::Block(_, value) => drop_returns(value),
        ExprKind::Choice(choice) => choice.arms.iter_mut().for_each(|arm| drop_returns(&mut arm.body)),
        _ => {}
    }
}
