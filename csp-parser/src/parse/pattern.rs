//! Patterns.

use proc_macro2::Delimiter;

use super::expr::Braces;
use super::{Parentheses, Parser};
use crate::diagnostics::Result;
use crate::syntax::{Binary, Name, Pattern, PatternKind, Token, TokenKind};

/// Where a pattern stands, which decides what a name in it means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// `let`, `for` or a parameter: each name is bound.
    Binding,
    /// `match` or `if let`: a name in capitals is a constant.
    Arm,
    /// `matches!` without a guard, where the arguments of a variant are values unless one has a `_`. So `Some(i)` can use a
    /// loop's index.
    Test,
}

impl Parser<'_> {
    pub(super) fn binding_pattern(&mut self) -> Result<Pattern> {
        self.pattern(Place::Binding)
    }

    pub(super) fn refutable_pattern(&mut self) -> Result<Pattern> {
        self.alternatives(Place::Arm)
    }

    pub(super) fn test_pattern(&mut self) -> Result<Pattern> {
        self.alternatives(Place::Test)
    }

    fn alternatives(&mut self, place: Place) -> Result<Pattern> {
        if place == Place::Binding {
            return self.pattern(place);
        }
        let start = self.position();
        self.eat("|");
        let mut options = vec![self.pattern(place)?];
        while self.eat("|") {
            options.push(self.pattern(place)?);
        }
        Ok(match <[Pattern; 1]>::try_from(options) {
            Ok([only]) => only,
            Err(options) => Pattern { source: self.since(start), kind: PatternKind::Alternatives(options) },
        })
    }

    fn pattern(&mut self, place: Place) -> Result<Pattern> {
        // Values and references to them are the same in a model.
        while (place != Place::Test || !self.is_name(1)) && (self.eat("&") || self.eat("&&")) || self.eat("ref") {}
        if self.text(0) == "mut" {
            let help = "remove this `mut`, and work the value out with `.sum()` or `.fold(start, |total, x| ...)`";
            self.report_here(format!("nothing changes in a model; {help}"));
            self.advance();
        }
        let (start, is_range) = (self.position(), matches!(self.text(1), ".." | "..="));
        let kind = if self.eat("_") {
            PatternKind::Wildcard
        } else if self.text(0) == ".." && self.token(1).is_none_or(|next| next.text() == ",") {
            self.advance();
            PatternKind::Rest
        } else if self.is_group(0, Delimiter::None) && !is_range {
            return self.descend(|parser| parser.within(Delimiter::None, |parser| parser.alternatives(place)));
        } else if self.is_group(0, Delimiter::Bracket) {
            PatternKind::Sequence(self.patterns(Delimiter::Bracket, place)?)
        } else if self.is_group(0, Delimiter::Parenthesis) {
            let parts = |parser: &mut Self| parser.tuple(|parser| parser.alternatives(place));
            match self.descend(|parser| parser.within(Delimiter::Parenthesis, parts))? {
                Parentheses::Single(inner) if !inner.is_rest() => return Ok(inner),
                Parentheses::Single(rest) => PatternKind::Sequence(vec![rest]),
                Parentheses::Tuple(parts) => PatternKind::Sequence(parts),
            }
        } else {
            self.leaf(place)?
        };
        Ok(Pattern { source: self.since(start), kind })
    }

    fn patterns(&mut self, delimiter: Delimiter, place: Place) -> Result<Vec<Pattern>> {
        self.descend(|parser| parser.within(delimiter, |parser| parser.separated(|parser| parser.alternatives(place))))
    }

    /// A pattern that starts with a word or a literal.
    fn leaf(&mut self, place: Place) -> Result<PatternKind> {
        let is_struct = self.structs.contains(self.text(0));
        if is_struct && self.is_group(1, Delimiter::Parenthesis) {
            self.name()?;
            return self.patterns(Delimiter::Parenthesis, place).map(PatternKind::Sequence);
        } else if is_struct && self.is_group(1, Delimiter::Brace) {
            self.name()?;
            let fields = |parser: &mut Self| parser.separated(|parser| parser.field_pattern(place));
            let fields = self.descend(|parser| parser.within(Delimiter::Brace, fields))?;
            return Ok(PatternKind::Fields(fields.into_iter().flatten().collect()));
        } else if place == Place::Binding && self.is_group(1, Delimiter::Parenthesis) {
            return Err(self.report_here("this pattern may not fit; write `if let` or `match`"));
        }
        let is_alone = self.token(1).is_none() || matches!(self.text(1), "|" | "," | "if" | "@" | "=>" | "=");
        let is_lowercase = self.text(0).trim_start_matches('_').starts_with(char::is_lowercase);
        if place == Place::Binding || self.is_name(0) && is_alone && is_lowercase {
            let (name, inner) = (self.name()?, self.eat("@"));
            let inner = inner.then(|| self.descend(|parser| parser.pattern(place))).transpose()?;
            return Ok(PatternKind::Binding(name, inner.map(Box::new)));
        }
        let length = (0..)
            .take_while(|&ahead| self.is_word(ahead) && self.text(ahead) != "if" || self.text(ahead) == "::")
            .count();
        let fields = self.token(length).and_then(|group| group.contents(Delimiter::Parenthesis)).filter(|_| length > 0);
        if fields.is_some_and(|fields| fields.iter().any(|token| self.is_no_value(token, place))) {
            let start = self.position();
            self.cursor.position += length;
            return Ok(PatternKind::Variant(self.since(start), self.patterns(Delimiter::Parenthesis, place)?));
        }
        self.range(Binary::BIT_OR, Braces::Struct).map(PatternKind::Value)
    }

    /// `None` for `..`.
    fn field_pattern(&mut self, place: Place) -> Result<Option<(Name, Pattern)>> {
        if self.eat("..") {
            return Ok(None);
        }
        let field = self.name()?;
        let short = Pattern { source: field.source.clone(), kind: PatternKind::Binding(field.clone(), None) };
        Ok(Some((field, if self.eat(":") { self.alternatives(place)? } else { short })))
    }

    /// Whether a token among the fields of a variant makes them patterns.
    fn is_no_value(&self, token: &Token, place: Place) -> bool {
        let text = token.text();
        match &token.kind {
            // A name in the braces of an outside struct is that of a field.
            TokenKind::Group(delimiter, inner) => {
                let place = if *delimiter == Delimiter::Brace { Place::Test } else { place };
                inner.iter().any(|token| self.is_no_value(token, place))
            }
            _ if matches!(text, "_" | ".." | "..=" | "@") => true,
            _ if place != Place::Arm => false,
            _ => {
                text == "|"
                    || self.structs.contains(text)
                    || text.trim_start_matches('_').starts_with(char::is_lowercase)
            }
        }
    }
}
