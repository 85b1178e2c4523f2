//! The items of a block.

use proc_macro2::{Delimiter, Literal, TokenStream};
use quote::ToTokens;

use super::Parser;
use super::naming::Holder;
use crate::diagnostics::Result;
use crate::syntax::{Const, Enum, Header, Items, Member, Model, Settings, Source, Struct, Variant};

impl Parser<'_> {
    pub(super) fn items(&mut self) -> Items {
        let mut items = Items::default();
        while !self.is_done() {
            let start = self.position();
            if !self.eat(";") && self.item(&mut items).is_err() {
                self.cursor.position = start;
                self.skip_item();
            }
        }
        items
    }

    /// Skips to where the next item seems to start.
    pub(super) fn skip_item(&mut self) {
        loop {
            let is_end = self.text(0) == ";" || self.is_group(0, Delimiter::Brace);
            self.advance();
            if self.is_done() || is_end && self.is_at_item() {
                return;
            }
        }
    }

    fn is_at_item(&self) -> bool {
        matches!(self.text(0), "#" | "pub" | "const" | "enum" | "struct" | "fn" | "impl" | "model")
    }

    fn item(&mut self, items: &mut Items) -> Result<()> {
        let mut preamble = self.preamble();
        if preamble.is_disabled {
            self.skip_item();
            return Ok(());
        }
        let visibility = self.visibility()?;
        if self.text(0) == "const" && self.text(1) == "fn" {
            self.advance();
        }
        let keyword = self.text(0).to_owned();
        match keyword.as_str() {
            "model" => self.forbid_hiding(&preamble),
            "enum" if !preamble.needs_model => {}
            "const" | "enum" | "struct" | "fn" => self.forbid_settings(&preamble),
            "var" | "given" | "let" | "for" | "if" | "minimize" | "maximize" => {
                return Err(
                    self.report_here(format!("`{keyword}` belongs in a model: `model Name {{ {keyword} ... }}`"))
                );
            }
            "impl" => {
                self.forbid_settings(&preamble);
                return self.implementation(&mut items.functions);
            }
            "use" | "static" | "type" | "mod" | "trait" => {
                let help = match &*keyword {
                    "type" => "write the type itself wherever the alias stands".into(),
                    "static" => "write a `const`".into(),
                    _ => format!("move this `{keyword}` out of it"),
                };
                let items = "`const`, `enum`, `struct`, `fn`, `impl` and `model`";
                return Err(self.report_here(format!("a block holds only {items}; {help}")));
            }
            _ => return Err(self.expected("`const`, `enum`, `struct`, `fn`, `impl` or `model`")),
        }
        self.advance();
        let is_derived = matches!(keyword.as_str(), "const" | "struct") || preamble.attributes.has_other_derive();
        self.naming(&mut preamble.attributes, if is_derived { Holder::Derived } else { Holder::Item });
        let header = Header { attributes: preamble.attributes, visibility, name: self.name()? };
        match keyword.as_str() {
            "const" => items.consts.push(self.constant(header)?),
            "enum" => items.enums.push(self.enumeration(header)?),
            "struct" => items.structs.push(self.structure(header)?),
            "fn" => items.functions.push(self.function(header.name)),
            _ => items.models.push(self.model(header, preamble.settings)?),
        }
        Ok(())
    }

    pub(super) fn visibility(&mut self) -> Result<TokenStream> {
        let start = self.position();
        if self.eat("pub") && self.is_group(0, Delimiter::Parenthesis) {
            self.advance();
            self.verify::<syn::Visibility>(&self.since(start), "a visibility")?;
        }
        Ok(self.since(start).to_token_stream())
    }

    fn constant(&mut self, header: Header) -> Result<Const> {
        if !self.eat(":") {
            let message = format!("a `const` needs a type, as in `const {}: usize`", header.name.text);
            return Err(self.report(&header.name.source, message));
        }
        let ty = self.ty()?;
        self.expect("=")?;
        let (start, errors) = (self.position(), self.diagnostics.count());
        let value = self.expr().ok().filter(|_| self.diagnostics.count() == errors);
        self.diagnostics.truncate(errors);
        let value = value.filter(|_| self.text(0) == ";" || self.is_done() || self.is_at_item());
        if value.is_none() {
            self.cursor.position = start;
            let initializer = self.until(";");
            self.verify::<syn::Expr>(&initializer, "an expression")?;
        }
        let initializer = self.since(start);
        if !self.eat(";") {
            self.missing_semicolon();
        }
        Ok(Const { header, ty, initializer, value })
    }

    fn enumeration(&mut self, header: Header) -> Result<Enum> {
        let holder = if header.attributes.has_other_derive() { Holder::Derived } else { Holder::Member };
        let variants = self.within(Delimiter::Brace, |parser| parser.separated(|parser| parser.variant(holder)))?;
        Ok(Enum { header, variants: variants.into_iter().flatten().collect() })
    }

    fn variant(&mut self, holder: Holder) -> Result<Option<Variant>> {
        let mut preamble = self.preamble();
        self.forbid_settings(&preamble);
        self.naming(&mut preamble.attributes, holder);
        let name = self.name()?;
        if self.is_group(0, Delimiter::Parenthesis) || self.is_group(0, Delimiter::Brace) {
            let fields = self.advance();
            let message =
                "an enum of a block has no fields; declare it outside and list its values: `var x: E in [...]`";
            self.report(&fields, message);
        }
        let discriminant = if self.eat("=") { Some(self.expr()?) } else { None };
        Ok((!preamble.is_disabled).then_some(Variant { attributes: preamble.attributes, name, discriminant }))
    }

    fn structure(&mut self, header: Header) -> Result<Struct> {
        if self.text(0) == "<" {
            return Err(self.report_here(
                "a struct of a block takes no parameters; declare it outside, and read it in a computed given",
            ));
        }
        let (start, is_tuple) = (self.position(), self.is_group(0, Delimiter::Parenthesis));
        let mut fields = Vec::new();
        self.within(if is_tuple { Delimiter::Parenthesis } else { Delimiter::Brace }, |parser| {
            parser
                .separated(|parser| parser.member(is_tuple.then_some(fields.len())).map(|member| fields.extend(member)))
        })?;
        if is_tuple {
            self.expect(";")?;
        }
        Ok(Struct { header, fields, body: self.since(start) })
    }

    /// A field, which in a tuple struct has a `position` for a name.
    fn member(&mut self, position: Option<usize>) -> Result<Option<Member>> {
        let preamble = self.preamble();
        self.forbid_settings(&preamble);
        // In `pub (u8, u8)` the brackets are the type.
        if position.is_some() && self.text(0) == "pub" && self.token(2).is_none_or(|next| next.text() == ",") {
            self.advance();
        }
        self.visibility()?;
        let (name, tokens) = match position {
            Some(position) => (position.to_string().into(), Literal::usize_unsuffixed(position).to_token_stream()),
            None => {
                let name = self.name()?;
                self.expect(":")?;
                (name.text, name.ident.to_token_stream())
            }
        };
        let ty = self.ty()?;
        Ok((!preamble.is_disabled).then_some(Member { name, tokens, ty }))
    }

    fn model(&mut self, mut header: Header, settings: Settings) -> Result<Model> {
        let errors = self.diagnostics.count();
        let lifetimes = if self.eat("<") { self.lifetimes()? } else { Vec::new() };
        self.has_objective = false;
        let functions = self.functions.clone();
        self.allowances = header.attributes.allowances.clone();
        let body = self.body(true)?;
        // Its closures end here.
        self.functions = functions;
        header.attributes.allowances = self.allowances.clone();
        let is_broken = self.diagnostics.count() > errors;
        Ok(Model { header, settings, lifetimes, body, has_objective: self.has_objective, is_broken })
    }

    fn lifetimes(&mut self) -> Result<Vec<Source>> {
        let mut lifetimes = Vec::new();
        while !self.eat(">") {
            if !self.is_lifetime() {
                let message = "a model takes only lifetimes as parameters; for a size, declare a given whose greatest value \
                               is the capacity: `given n: usize in 0..=16;` and `var x: [u8; n];`";
                self.report_here(message);
                self.until(">");
                self.expect(">")?;
                break;
            }
            lifetimes.push(self.advance());
            if self.text(0) != ">" {
                self.expect(",")?;
            }
        }
        Ok(lifetimes)
    }
}
