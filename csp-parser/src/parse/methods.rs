//! `impl` blocks. Their functions are inlined like any other.

use std::collections::HashSet;
use std::rc::Rc;

use proc_macro2::{Delimiter, Ident, TokenTree};

use super::Parser;
use crate::diagnostics::Result;
use crate::syntax::{Function, Name, Pattern, PatternKind, Token, TokenKind};

/// The type and the name of each function in an `impl` of the block, which may come after its use.
pub fn declared(tokens: &[Token]) -> HashSet<(String, String)> {
    let blocks = tokens.windows(3).filter(|block| block[0].text() == "impl");
    let functions = blocks.flat_map(|block| {
        let pairs = block[2].contents(Delimiter::Brace).unwrap_or_default().windows(2);
        pairs.filter(|pair| pair[0].text() == "fn").map(|pair| (block[1].text().into(), pair[1].text().into()))
    });
    functions.collect()
}

/// The same tokens with the name of a type for each `Self`.
fn spelled_out(tokens: &[Token], owner: &Name) -> Rc<[Token]> {
    let replace = |token: &Token| match &token.kind {
        TokenKind::Group(delimiter, inner) => {
            Token { kind: TokenKind::Group(*delimiter, spelled_out(inner, owner)), trees: token.trees.clone() }
        }
        _ if token.text() == "Self" => {
            let mut ident: Ident = owner.ident.clone();
            ident.set_span(token.first_span());
            Token { kind: TokenKind::Text(ident.to_string()), trees: vec![TokenTree::Ident(ident)] }
        }
        _ => token.clone(),
    };
    tokens.iter().map(replace).collect()
}

impl Parser<'_> {
    /// From `impl` to its end.
    pub(super) fn implementation(&mut self, functions: &mut Vec<Function>) -> Result<()> {
        if !self.is_name(1) || !self.is_group(2, Delimiter::Brace) {
            return Err(self.report_here("a block takes only `impl Name { ... }`; move this one out of it"));
        }
        self.advance();
        let owner = self.name()?;
        self.within(Delimiter::Brace, |parser| {
            parser.cursor.tokens = spelled_out(&parser.cursor.tokens, &owner);
            parser.owner = Some(owner);
            while !parser.is_done() {
                let start = parser.position();
                if parser.associated_item(functions).is_err() {
                    parser.cursor.position = start;
                    parser.skip_item();
                }
            }
            parser.owner = None;
            Ok(())
        })
    }

    fn associated_item(&mut self, functions: &mut Vec<Function>) -> Result<()> {
        let preamble = self.preamble();
        if preamble.is_disabled {
            self.skip_item();
            return Ok(());
        }
        self.forbid_settings(&preamble);
        self.visibility()?;
        if self.text(0) == "const" && self.text(1) != "fn" {
            return Err(self.report_here("move this `const` out of the `impl`, to the top of the block"));
        }
        self.eat("const");
        self.expect("fn")?;
        self.name().map(|name| functions.push(self.function(name)))
    }

    /// `self` or `&self`, if that comes next.
    pub(super) fn receiver(&mut self) -> Result<Option<Pattern>> {
        let Some(length) =
            (0..4).take_while(|&ahead| self.text(ahead) != ",").position(|ahead| self.text(ahead) == "self")
        else {
            return Ok(None);
        };
        if self.owner.is_none() {
            return Err(self.report_here("only a function in an `impl` has a `self`"));
        } else if (0..length).any(|ahead| self.text(ahead) == "mut") {
            return Err(
                self.report_here("nothing changes in a model; take `self` or `&self`, and return the new value")
            );
        }
        self.cursor.position += length;
        let name = self.word()?;
        Ok(Some(Pattern { source: name.source.clone(), kind: PatternKind::Binding(name, None) }))
    }
}
