//! Types, as far as the macro looks into them.

use proc_macro2::Delimiter;

use super::{Parentheses, Parser};
use crate::diagnostics::Result;
use crate::syntax::{Expr, IntType, TokenKind, Type, TypeKind};

impl Parser<'_> {
    pub(super) fn ty(&mut self) -> Result<Type> {
        self.descend(|parser| {
            let start = parser.position();
            let kind = parser.type_kind()?;
            Ok(Type { source: parser.since(start), kind })
        })
    }

    /// The type after `as`, where `<` compares.
    pub(super) fn cast_type(&mut self) -> Result<Type> {
        if !self.is_word(0) || self.text(1) == "::" {
            return self.ty();
        }
        let start = self.position();
        let kind = self.named_type()?;
        Ok(Type { source: self.since(start), kind })
    }

    fn type_kind(&mut self) -> Result<TypeKind> {
        if self.is_group(0, Delimiter::None) {
            Ok(self.within(Delimiter::None, Self::ty)?.kind)
        } else if self.is_group(0, Delimiter::Bracket) {
            self.within(Delimiter::Bracket, |parser| Ok(TypeKind::Array(Box::new(parser.ty()?), parser.length()?)))
        } else if self.is_group(0, Delimiter::Parenthesis) {
            Ok(match self.within(Delimiter::Parenthesis, |parser| parser.tuple(Self::ty))? {
                Parentheses::Single(inner) => inner.kind,
                Parentheses::Tuple(fields) => TypeKind::Tuple(fields),
            })
        } else if self.eat("&") {
            let lifetime = self.is_lifetime().then(|| self.advance());
            if self.text(0) == "mut" {
                return Err(
                    self.report_here("a model is `Copy`, so it holds only shared references; remove this `mut`")
                );
            }
            Ok(TypeKind::Reference(lifetime, Box::new(self.ty()?)))
        } else if self.is_name(0) && !matches!(self.text(1), "::" | "<" | "!" | "+") {
            self.named_type()
        } else {
            self.other_type()
        }
    }

    fn length(&mut self) -> Result<Option<Expr>> {
        if self.eat(";") { self.expr().map(Some) } else { Ok(None) }
    }

    fn named_type(&mut self) -> Result<TypeKind> {
        let name = self.word()?;
        Ok(match IntType::named(&name.text) {
            Some(integer) => TypeKind::Integer(integer),
            None if &*name.text == "bool" => TypeKind::Bool,
            None => TypeKind::Named(name),
        })
    }

    fn other_type(&mut self) -> Result<TypeKind> {
        let start = self.position();
        if matches!(self.token(0).map(|token| &token.kind), Some(TokenKind::Literal(_))) {
            return Err(self.report_here("expected a type; a domain follows `in`, as in `var x in 1..=9;`"));
        }
        while !self.is_done()
            && !matches!(self.text(0), "in" | "=" | ";" | "," | "|" | ">" | ">>" | "where" | "var" | "given" | "let")
        {
            if self.is_group(0, Delimiter::Brace) && !self.since(start).mentions("!") {
                break;
            }
            if self.text(0) == "<" {
                self.generic_arguments()?;
            } else {
                self.advance();
            }
        }
        self.verify::<syn::Type>(&self.since(start), "a type")?;
        Ok(self.option_type(start).unwrap_or(TypeKind::Other))
    }

    /// Reads the type since `start` once more, if it is an `Option` of one that the macro can follow.
    fn option_type(&mut self, start: usize) -> Option<TypeKind> {
        let (end, errors) = (self.position(), self.diagnostics.count());
        let depth = self.since(end - 1).tokens().first().filter(|last| matches!(last.text(), ">" | ">>"))?.text().len();
        let mut openings = self.cursor.tokens[start..end].chunks_exact(2).take(depth);
        openings.all(|pair| (pair[0].text(), pair[1].text()) == ("Option", "<")).then_some(())?;
        self.cursor.position = (start + 2 * depth).min(end);
        let inner = self.ty().ok().filter(|_| self.position() + 1 == end && self.diagnostics.count() == errors);
        self.cursor.position = end;
        self.diagnostics.truncate(errors);
        let kind = TypeKind::Option(Box::new(inner?));
        Some(if depth == 1 { kind } else { TypeKind::Option(Box::new(Type { source: self.since(start + 2), kind })) })
    }

    /// Skips from `<` to its `>`.
    pub(super) fn generic_arguments(&mut self) -> Result<()> {
        let mut open = 0_usize;
        loop {
            match self.text(0) {
                text @ ("<" | "<<") => open += text.len(),
                text @ (">" | ">>") => open = open.saturating_sub(text.len()),
                _ if self.is_done() || self.text(0) == ";" => return Err(self.expected("`>`")),
                _ => {}
            }
            self.advance();
            if open == 0 {
                return Ok(());
            }
        }
    }
}
