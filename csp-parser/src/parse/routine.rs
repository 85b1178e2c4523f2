//! Functions and closures.

use std::mem;

use proc_macro2::Delimiter;

use super::Parser;
use super::block::drop_returns;
use crate::diagnostics::Result;
use crate::syntax::{Exit, Expr, ExprKind, Function, Name, Pattern, Routine, RoutineBody, Token, Type, TypeKind};

impl Parser<'_> {
    /// What follows the name. It always succeeds, so that the calls stay silent.
    pub(super) fn function(&mut self, name: Name) -> Function {
        let (start, errors, mut lengths) = (self.position(), self.diagnostics.count(), Vec::new());
        self.has_objective = false;
        let routine = self.signature_and_body(&mut lengths).unwrap_or_else(|_| {
            self.cursor.position = start;
            self.skip_item();
            let body = RoutineBody::Value(Expr { source: name.source.clone(), kind: ExprKind::Error });
            Routine { parameters: Vec::new(), result: None, body, symbols: Vec::new() }
        });
        Function {
            owner: self.owner.clone(),
            name,
            lengths,
            routine,
            has_objective: self.has_objective,
            is_broken: self.diagnostics.count() > errors,
        }
    }

    fn signature_and_body(&mut self, lengths: &mut Vec<Name>) -> Result<Routine> {
        if self.text(0) == "<" {
            // Of the generic parameters, only lengths mean anything to a model.
            let start = self.position();
            self.generic_arguments()?;
            let end = mem::replace(&mut self.cursor.position, start);
            while self.position() < end {
                if self.advance().mentions("const") {
                    lengths.push(self.name()?);
                }
            }
        }
        let parameters = self.within(Delimiter::Parenthesis, |parser| {
            parser.separated(|parser| match parser.receiver()? {
                Some(receiver) => Ok((receiver, None)),
                None => match parser.parameter()? {
                    (pattern, None) => Err(parser.report(&pattern.source, "a parameter needs a type, as in `x: u8`")),
                    typed => Ok(typed),
                },
            })
        })?;
        let result = self.result_type()?;
        let has_bounds = self.eat("where");
        while has_bounds && !self.is_done() && !self.is_group(0, Delimiter::Brace) {
            self.advance();
        }
        let body = self.routine_body(result.is_none(), Self::block)?;
        Ok(Routine { parameters, result, body, symbols: Vec::new() })
    }

    pub(super) fn closure(&mut self) -> Result<Routine> {
        let (first_word, mut parameters) = (self.words.len(), Vec::new());
        self.eat("move");
        if !self.eat("||") {
            self.expect("|")?;
            while !self.eat("|") {
                parameters.push(self.parameter()?);
                if !self.eat(",") && self.text(0) != "|" {
                    return Err(self.report_here("expected `|` to end the parameters; for a magnitude, write `.abs()`"));
                }
            }
        }
        let result = self.result_type()?;
        let braces = self.token(0).and_then(|group| group.contents(Delimiter::Brace));
        let has_statements = result.is_none() && braces.is_some_and(has_statements);
        let body = self.routine_body(has_statements, Self::expr)?;
        let mut symbols: Vec<_> = self.words[first_word..].iter().map(|word| word.symbol).collect();
        symbols.sort_unstable();
        symbols.dedup();
        Ok(Routine { parameters, result, body, symbols })
    }

    fn parameter(&mut self) -> Result<(Pattern, Option<Type>)> {
        let pattern = self.binding_pattern()?;
        let ty = self.eat(":").then(|| {
            self.eat("&&");
            self.ty()
        });
        Ok((pattern, ty.transpose()?))
    }

    /// `None` for `()` too.
    fn result_type(&mut self) -> Result<Option<Type>> {
        let ty = self.eat("->").then(|| self.ty()).transpose()?;
        Ok(ty.filter(|ty| !matches!(&ty.kind, TypeKind::Tuple(fields) if fields.is_empty())))
    }

    fn routine_body(&mut self, has_statements: bool, value: fn(&mut Self) -> Result<Expr>) -> Result<RoutineBody> {
        let outer = mem::replace(&mut self.exits, vec![Exit::Return]);
        let body = if has_statements {
            self.body(false).map(RoutineBody::Statements)
        } else {
            value(self).map(|mut value| {
                drop_returns(&mut value);
                RoutineBody::Value(value)
            })
        };
        self.exits = outer;
        body
    }
}

/// Whether the braces of a closure hold statements, and no value: a `;` in them ends something other than a `let` or an exit.
fn has_statements(tokens: &[Token]) -> bool {
    let mut parts = tokens.split(|token| token.text() == ";");
    let tail = parts.next_back().unwrap_or_default();
    let states = |part: &[Token]| match part {
        [first, _, ..] if first.text() == "return" => false,
        [first, ..] => !matches!(first.text(), "let" | "continue" | "unreachable" | "panic"),
        [] => false,
    };
    let mut nested = tail.iter().filter_map(|token| token.contents(Delimiter::Brace));
    parts.any(states)
        || tail.first().is_some_and(|first| matches!(first.text(), "for" | "if" | "match"))
            && nested.any(has_statements)
}
