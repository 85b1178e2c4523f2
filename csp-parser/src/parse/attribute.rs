//! Attributes, `#[csp(...)]` among them.

use std::rc::Rc;

use proc_macro2::{Delimiter, TokenStream};
use quote::{ToTokens, quote};

use super::Parser;
use crate::diagnostics::{Result, enumeration, suggestion};
use crate::syntax::{Attributes, Expr, IntType, Name, Settings, Source};

const SETTINGS: &str = "allow_unsatisfiable solvable unique const_solution max_ram heap learn depth_first \
    explain budget max_size no_serde no_defmt no_rayon hidden";

/// All that stands before an item, a variant or a statement.
#[derive(Default)]
pub struct Preamble {
    pub attributes: Attributes,
    pub settings: Settings,
    /// The first `#[csp(...)]` that is meant for an item.
    pub csp: Option<Source>,
    /// Whether it asks for more than an enum can have.
    pub needs_model: bool,
    /// Where it says `hidden`, which is for a `var`.
    pub hidden: Option<Source>,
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
        self.forbid_hiding(preamble);
    }

    pub(super) fn forbid_hiding(&mut self, preamble: &Preamble) {
        if let Some(hidden) = &preamble.hidden {
            self.report(hidden, "`#[csp(hidden)]` belongs on a `var`");
        }
    }

    /// Returns whether the attribute carries over as it is.
    fn attribute(&mut self, preamble: &mut Preamble) -> Result<bool> {
        if self.is_group(0, Delimiter::None) {
            return self.within(Delimiter::None, |parser| parser.attribute(preamble));
        }
        let start = self.position();
        if self.eat("csp") {
            let (csp, inner) =
                (self.since(start), self.token(0).and_then(|group| group.contents(Delimiter::Parenthesis)));
            if !inner.is_some_and(|inner| matches!(inner, [only] if only.text() == "hidden")) {
                preamble.csp.get_or_insert(csp);
            }
            self.within(Delimiter::Parenthesis, |parser| parser.separated(|parser| parser.setting(preamble)))?;
        } else if self.eat("derive") {
            let derives = self.within(Delimiter::Parenthesis, |parser| parser.separated(Self::derive))?;
            preamble.attributes.derives.extend(derives);
        } else if self.eat("cfg") {
            // By now each condition has been replaced with `all()` or `any()`.
            preamble.is_disabled |= self.advance().mentions("any");
        } else {
            preamble.attributes.has_doc |= self.text(0) == "doc" && self.text(1) == "=";
            let name = if self.is_group(1, Delimiter::Parenthesis) { self.text(0).to_owned() } else { String::new() };
            while !self.is_done() {
                self.advance();
            }
            let meta = self.since(start);
            self.verify::<syn::Meta>(&meta, "an attribute")?;
            let attributes = &mut preamble.attributes;
            match name.as_str() {
                "serde" => attributes.serde.push(meta),
                // One item of the block becomes several, and a lint that is expected may fire in only some of them.
                "allow" | "expect" => {
                    let lints = &meta.tokens()[1].trees;
                    let allowance = quote!(#[allow #(#lints)*]);
                    attributes.tokens.extend(allowance.clone());
                    attributes.allowances.extend(allowance);
                }
                "repr" => {
                    attributes.repr = meta.words().into_iter().find_map(IntType::named).or(attributes.repr);
                    return Ok(true);
                }
                _ => return Ok(true),
            }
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

    fn setting(&mut self, preamble: &mut Preamble) -> Result<()> {
        let name = self.word()?;
        let value = if self.eat("=") { Some(Rc::new(self.expr()?)) } else { None };
        let (settings, opt_outs) = (&mut preamble.settings, &mut preamble.attributes.opt_outs);
        preamble.needs_model |= !matches!(&*name.text, "no_serde" | "no_defmt");
        let place = Some(name.source.clone());
        match &*name.text {
            "allow_unsatisfiable" => settings.allow_unsatisfiable = place,
            "solvable" => settings.solvable = place,
            "unique" => settings.unique = place,
            "const_solution" => settings.const_solution = place,
            "heap" => settings.heap = place,
            "depth_first" => settings.depth_first = place,
            "explain" => settings.explain = place,
            "hidden" => preamble.hidden = place,
            "no_serde" => opt_outs.serde = true,
            "no_defmt" => opt_outs.defmt = true,
            "no_rayon" => opt_outs.rayon = true,
            "max_ram" => return self.number_setting(&name, &mut settings.max_ram, value),
            "learn" => return self.number_setting(&name, &mut settings.learn, value),
            "budget" => return self.number_setting(&name, &mut settings.budget, value),
            "max_size" => return self.number_setting(&name, &mut settings.max_size, value),
            text => {
                let names = SETTINGS.split(' ');
                let all = || format!("; the attributes are {}", enumeration(names.clone()));
                let help = suggestion(text, names.clone()).unwrap_or_else(all);
                self.report(&name.source, format!("unknown attribute `{text}`{help}"));
                self.until(",");
                return Ok(());
            }
        }
        if let Some(value) = value {
            self.report(&value.source, format!("`{0}` takes no value; write `#[csp({0})]`", name.text));
        }
        Ok(())
    }

    fn number_setting(&mut self, name: &Name, setting: &mut Option<Rc<Expr>>, value: Option<Rc<Expr>>) -> Result<()> {
        let text = &name.text;
        if value.is_none() {
            self.report(&name.source, format!("`{text}` needs a number, as in `{text} = 4096`"));
        } else if std::mem::replace(setting, value).is_some() {
            self.report(&name.source, format!("`{text}` is set twice; keep one"));
        }
        Ok(())
    }
}
