//! Patterns: those that bind names, and those of `matches!`, which test a value.

use proc_macro2::Delimiter;

use super::expr::Braces;
use super::{Parentheses, Parser};
use crate::diagnostics::Result;
use crate::syntax::{Binary, Name, Pattern, PatternKind};

impl Parser<'_> {
    pub(super) fn binding_pattern(&mut self) -> Result<Pattern> {
        // Values and references to them are the same in a model.
        while self.eat("&") || self.eat("&&") {}
        if self.text(0) == "mut" {
            self.report_here("nothing changes in a model; remove this `mut`, and add up with `sum(for ...)`");
            self.advance();
        }
        self.pattern(Self::binding_pattern, Self::named_pattern)
    }

    /// A name, or a struct with patterns for its fields.
    fn named_pattern(&mut self) -> Result<PatternKind> {
        let is_struct = self.structs.contains(self.text(0));
        let name = self.name()?;
        if is_struct && self.is_group(0, Delimiter::Parenthesis) {
            let parts = |parser: &mut Self| {
                parser.within(Delimiter::Parenthesis, |parser| parser.separated(Self::binding_pattern))
            };
            self.descend(parts).map(PatternKind::Sequence)
        } else if is_struct && self.is_group(0, Delimiter::Brace) {
            let fields =
                self.descend(|parser| parser.within(Delimiter::Brace, |parser| parser.separated(Self::field_pattern)))?;
            Ok(PatternKind::Fields(fields.into_iter().flatten().collect()))
        } else {
            Ok(PatternKind::Binding(name))
        }
    }

    /// `None` for `..`.
    fn field_pattern(&mut self) -> Result<Option<(Name, Pattern)>> {
        if self.eat("..") {
            return Ok(None);
        }
        let field = self.name()?;
        let short = Pattern { source: field.source.clone(), kind: PatternKind::Binding(field.clone()) };
        Ok(Some((field, if self.eat(":") { self.binding_pattern()? } else { short })))
    }

    pub(super) fn test_pattern(&mut self) -> Result<Pattern> {
        let start = self.position();
        self.eat("|");
        let mut alternatives = vec![self.pattern(Self::test_pattern, Self::tested_value)?];
        while self.eat("|") {
            alternatives.push(self.pattern(Self::test_pattern, Self::tested_value)?);
        }
        Ok(Pattern { source: self.since(start), kind: PatternKind::Alternatives(alternatives) })
    }

    fn tested_value(&mut self) -> Result<PatternKind> {
        let is_alone = self.token(1).is_none() || matches!(self.text(1), "|" | "," | "if" | "@");
        if self.is_name(0) && self.text(0).starts_with(char::is_lowercase) && is_alone {
            let message = format!("as a pattern, `{}` would match everything; compare with `==`", self.text(0));
            return Err(self.report_here(message));
        }
        self.range(Binary::BIT_OR, Braces::Struct).map(PatternKind::Value)
    }

    fn pattern(
        &mut self,
        part: fn(&mut Self) -> Result<Pattern>,
        leaf: fn(&mut Self) -> Result<PatternKind>,
    ) -> Result<Pattern> {
        let start = self.position();
        let is_range = matches!(self.text(1), ".." | "..=");
        let kind = if self.eat("_") {
            PatternKind::Wildcard
        } else if self.is_group(0, Delimiter::None) && !is_range {
            return self.descend(|parser| parser.within(Delimiter::None, part));
        } else if self.is_group(0, Delimiter::Bracket) {
            PatternKind::Sequence(
                self.descend(|parser| parser.within(Delimiter::Bracket, |parser| parser.separated(part)))?,
            )
        } else if self.is_group(0, Delimiter::Parenthesis) {
            match self.descend(|parser| parser.within(Delimiter::Parenthesis, |parser| parser.tuple(part)))? {
                Parentheses::Single(inner) => return Ok(inner),
                Parentheses::Tuple(parts) => PatternKind::Sequence(parts),
            }
        } else if self.text(0) == ".." && self.token(1).is_none_or(|next| next.text() == ",") {
            return Err(self.report_here("a pattern in a model names every part; write `_` for each that is left out"));
        } else {
            leaf(self)?
        };
        Ok(Pattern { source: self.since(start), kind })
    }
}
