//! Patterns: those that bind names, and those of `matches!`, which test a value.

use proc_macro2::Delimiter;

use super::expr::Braces;
use super::{Parentheses, Parser};
use crate::diagnostics::Result;
use crate::syntax::{Binary, Pattern, PatternKind};

impl Parser<'_> {
    pub(super) fn binding_pattern(&mut self) -> Result<Pattern> {
        // Values and references to them are the same in a model.
        while self.eat("&") || self.eat("&&") {}
        if self.text(0) == "mut" {
            self.report_here("nothing changes in a model; remove this `mut`, and add up with `sum(for ...)`");
            self.advance();
        }
        self.pattern(Self::binding_pattern, |parser| parser.name().map(PatternKind::Binding))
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
