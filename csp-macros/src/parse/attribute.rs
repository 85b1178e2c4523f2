//! Attributes, `#[csp(...)]` among them.

use std::rc::Rc;

use proc_macro2::{Delimiter, TokenStream};
use quote::{ToTokens, quote};

use super::Parser;
use crate::diagnostics::{Result, enumeration, suggestion};
use crate::syntax::{Attributes, IntType, Settings, Source};

const SETTINGS: [&str; 9] =
    ["allow_unsatisfiable", "solvable", "unique", "const_solution", "max_ram", "heap", "explain", "budget", "max_size"];

/// All that stands before an item, a variant or a statement.
#[derive(Default)]
pub struct Preamble {
    pub attributes: Attributes,
    pub settings: Settings,
    /// The first `#[csp(...)]`.
    pub csp: Option<Source>,
    /// Whether a `#[cfg]` leaves out what follows.
    pub is_disabled: bool,
}

impl Parser<'_> {
    pub(super) fn preamble(&mut self) -> Preamble {
        let mut preamble = Preamble::default();
        while self.text(0) == "#" && self.is_group(1, Delimiter::Bracket) {
            let start = self.position();
            self.advance();
            if let Ok(true) = self.within(Delimiter::Bracket, |parser| parser.attribute(&mut preamble)) {
                preamble
                    .attributes
                    .tokens
                    .extend(self.since(start).tokens().iter().flat_map(|token| token.trees.clone()));
            }
        }
        preamble
    }

    pub(super) fn forbid_settings(&mut self, preamble: &Preamble) {
        if let Some(csp) = &preamble.csp {
            self.report(csp, "`#[csp(...)]` belongs on a `model`");
        }
    }

    /// Returns whether the attribute carries over as it is.
    fn attribute(&mut self, preamble: &mut Preamble) -> Result<bool> {
        if self.is_group(0, Delimiter::None) {
            return self.within(Delimiter::None, |parser| parser.attribute(preamble));
        }
        let start = self.position();
        if self.eat("csp") {
            preamble.csp.get_or_insert(self.since(start));
            self.within(Delimiter::Parenthesis, |parser| {
                parser.separated(|parser| parser.setting(&mut preamble.settings))
            })?;
        } else if self.eat("derive") {
            let derives = self.within(Delimiter::Parenthesis, |parser| parser.separated(Self::derive))?;
            preamble.attributes.derives.extend(derives);
        } else if self.eat("cfg") {
            // By now each condition has been replaced with `all()` or `any()`.
            preamble.is_disabled |= self.advance().mentions("any");
        } else {
            preamble.attributes.has_doc |= self.text(0) == "doc" && self.text(1) == "=";
            let (is_allowance, is_repr) = (self.text(0) == "allow", self.text(0) == "repr");
            while !self.is_done() {
                self.advance();
            }
            let meta = self.since(start);
            self.verify::<syn::Meta>(&meta, "an attribute")?;
            if is_repr && let Some(repr) = meta.words().into_iter().find_map(IntType::named) {
                preamble.attributes.repr = Some(repr);
            }
            if is_allowance {
                preamble.attributes.allowances.extend(quote!(#[#meta]));
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn derive(&mut self) -> Result<(String, TokenStream)> {
        if self.is_group(0, Delimiter::None) {
            return self.within(Delimiter::None, Self::derive);
        }
        let path = self.until(",");
        self.verify::<syn::Path>(&path, "the name of a derive")?;
        Ok((path.tokens().last().map_or("", |last| last.text()).into(), path.to_token_stream()))
    }

    fn setting(&mut self, settings: &mut Settings) -> Result<()> {
        let name = self.word()?;
        let value = if self.eat("=") { Some(Rc::new(self.expr()?)) } else { None };
        let flag = match &*name.text {
            "allow_unsatisfiable" => &mut settings.allow_unsatisfiable,
            "solvable" => &mut settings.solvable,
            "unique" => &mut settings.unique,
            "const_solution" => &mut settings.const_solution,
            "heap" => &mut settings.heap,
            "explain" => &mut settings.explain,
            text => {
                let number = match text {
                    "max_ram" => &mut settings.max_ram,
                    "budget" => &mut settings.budget,
                    "max_size" => &mut settings.max_size,
                    _ => {
                        let all = || format!("; the attributes are {}", enumeration(SETTINGS));
                        let help = suggestion(text, SETTINGS).unwrap_or_else(all);
                        self.report(&name.source, format!("unknown attribute `{text}`{help}"));
                        self.until(",");
                        return Ok(());
                    }
                };
                if value.is_none() {
                    self.report(&name.source, format!("`{text}` needs a number, as in `{text} = 4096`"));
                } else if std::mem::replace(number, value).is_some() {
                    self.report(&name.source, format!("`{text}` is set twice; keep one"));
                }
                return Ok(());
            }
        };
        if let Some(value) = value {
            self.report(&value.source, format!("`{0}` takes no value; write `#[csp({0})]`", name.text));
        }
        *flag = Some(name.source);
        Ok(())
    }
}
