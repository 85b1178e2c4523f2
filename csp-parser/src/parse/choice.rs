//! `if`, `if let` and `match`, around values or around statements.

use proc_macro2::Delimiter;

use super::Parser;
use super::expr::Braces;
use crate::diagnostics::Result;
use crate::syntax::{Arm, Choice, Expr, ExprKind, PatternKind, Source, Statement, StatementKind};

/// What the arms of a choice hold.
pub trait Body: Sized {
    fn in_braces(parser: &mut Parser<'_>) -> Result<Self>;
    /// After the `=>` of a `match`.
    fn bare(parser: &mut Parser<'_>) -> Result<Self>;
    fn of(choice: Choice<Self>, source: Source) -> Self;
}

impl Body for Expr {
    fn in_braces(parser: &mut Parser<'_>) -> Result<Self> {
        if parser.token(0).and_then(|group| group.contents(Delimiter::Brace)).is_some_and(<[_]>::is_empty) {
            return Ok(Expr { source: parser.advance(), kind: ExprKind::Skip });
        }
        parser.block()
    }

    fn bare(parser: &mut Parser<'_>) -> Result<Self> {
        parser.expr()
    }

    fn of(choice: Choice<Self>, source: Source) -> Self {
        Expr { source, kind: ExprKind::Choice(Box::new(choice)) }
    }
}

impl Body for Vec<Statement> {
    fn in_braces(parser: &mut Parser<'_>) -> Result<Self> {
        parser.body(false)
    }

    fn bare(parser: &mut Parser<'_>) -> Result<Self> {
        if parser.token(0).and_then(|group| group.contents(Delimiter::Parenthesis)).is_some_and(<[_]>::is_empty) {
            parser.advance();
            return Ok(Vec::new());
        }
        parser.descend(Parser::inner_statement).map(|statement| vec![statement])
    }

    fn of(choice: Choice<Self>, source: Source) -> Self {
        vec![Statement { source, kind: StatementKind::Choice(choice) }]
    }
}

impl Parser<'_> {
    pub(super) fn choice<B: Body>(&mut self) -> Result<Choice<B>> {
        if self.eat("match") {
            let subject = Some(self.head()?);
            return Ok(Choice { subject, is_match: true, arms: self.within(Delimiter::Brace, Self::arms)? });
        }
        let mut choice = Choice { subject: None, is_match: false, arms: Vec::new() };
        loop {
            self.expect("if")?;
            let (pattern, guard) = if self.eat("let") {
                self.ends_at_assignment = true;
                let pattern = self.refutable_pattern();
                self.ends_at_assignment = false;
                let pattern = pattern.and_then(|pattern| self.expect("=").map(|()| pattern))?;
                // As in Rust, the value ends before any `&&`.
                choice.subject = Some(self.binary(2, Braces::Body)?);
                (Some(pattern), (self.text(1) != "let" && self.eat("&&")).then(|| self.head()).transpose()?)
            } else {
                (None, Some(self.head()?))
            };
            if self.text(1) == "let" && self.text(0) == "&&" {
                return Err(self.report_here("a `let` must come first in its `if`; write one `if` inside another"));
            }
            choice.arms.push(Arm { pattern, guard, body: B::in_braces(self)? });
            if !self.eat("else") {
                return Ok(choice);
            }
            let start = self.position();
            let body = match (self.text(0), self.text(1)) {
                ("if", "let") => B::of(self.descend(Self::choice)?, self.since(start)),
                ("if", _) => continue,
                _ => B::in_braces(self)?,
            };
            choice.arms.push(Arm { pattern: None, guard: None, body });
            return Ok(choice);
        }
    }

    fn arms<B: Body>(&mut self) -> Result<Vec<Arm<B>>> {
        let mut arms = Vec::new();
        while !self.is_done() {
            let preamble = self.preamble();
            self.forbid_settings(&preamble);
            let pattern = self.refutable_pattern()?;
            let guard = self.eat("if").then(|| self.expr()).transpose()?;
            self.expect("=>")?;
            let needs_no_comma = self.is_group(0, Delimiter::Brace) || matches!(self.text(0), "if" | "match" | "for");
            let body = if self.is_group(0, Delimiter::Brace) { self.descend(B::in_braces)? } else { B::bare(self)? };
            if !self.eat(",") && !needs_no_comma && !self.is_done() {
                return Err(self.expected("`,`"));
            }
            if let (PatternKind::Binding(name, None), None, false) = (&pattern.kind, &guard, self.is_done()) {
                let message =
                    format!("as a pattern, `{0}` matches everything; to compare, write `v if v == {0}`", name.text);
                self.report(&pattern.source, message);
            }
            arms.extend((!preamble.is_disabled).then_some(Arm { pattern: Some(pattern), guard, body }));
        }
        Ok(arms)
    }
}
