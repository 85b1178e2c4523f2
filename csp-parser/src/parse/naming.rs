//! `#[serde(...)]` where no derive of the user's reads it: the names under which a solution or an enum is stored.

use std::mem;

use proc_macro2::Delimiter;
use quote::{ToTokens, quote};

use super::{Cursor, Parser};
use crate::diagnostics::{Result, enumeration};
use crate::syntax::{Attributes, Case, Naming, TokenKind};

/// What the attribute stands on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holder {
    /// A model or an enum.
    Item,
    /// A variable or a variant.
    Member,
    /// Something whose `#[serde]` is for a derive of the user's.
    Derived,
}

impl Parser<'_> {
    /// Reads the `#[serde]`s among `attributes`, or else lets them carry over.
    pub(super) fn naming(&mut self, attributes: &mut Attributes, holder: Holder) {
        for meta in mem::take(&mut attributes.serde) {
            if holder == Holder::Derived {
                attributes.tokens.extend(quote!(#[#meta]));
                continue;
            }
            let (tokens, start) = meta.start();
            let outer = mem::replace(&mut self.cursor, Cursor { tokens, position: start + 1, group: None });
            _ = self.within(Delimiter::Parenthesis, |parser| {
                parser.separated(|parser| parser.naming_rule(&mut attributes.naming, holder))
            });
            self.cursor = outer;
        }
    }

    fn naming_rule(&mut self, naming: &mut Naming, holder: Holder) -> Result<()> {
        let key = self.word()?;
        match (&*key.text, holder) {
            ("rename", _) => naming.rename = Some(self.string_value()?),
            ("alias", Holder::Member) => naming.aliases.push(self.string_value()?),
            ("rename_all", Holder::Item) => {
                let spelled = self.string_value()?;
                let Some(&(_, case)) = Case::ALL.iter().find(|(name, _)| *name == spelled) else {
                    let all = enumeration(Case::ALL.map(|(name, _)| name));
                    return Err(self.report(&key.source, format!("unknown case `{spelled}`; the cases are {all}")));
                };
                naming.rename_all = Some(case);
            }
            (text, _) => {
                let known = if holder == Holder::Item { "`rename` and `rename_all`" } else { "`rename` and `alias`" };
                let help = "for more, put `#[csp(no_serde)]` on the model or the enum and implement the traits by hand";
                return Err(self.report(&key.source, format!("`#[serde]` takes {known} here, not `{text}`; {help}")));
            }
        }
        Ok(())
    }

    /// `= "text"`
    fn string_value(&mut self) -> Result<String> {
        self.expect("=")?;
        let is_literal = matches!(self.token(0).map(|token| &token.kind), Some(TokenKind::Literal(_)));
        match syn::parse2::<syn::LitStr>(self.here().to_token_stream()) {
            Ok(literal) if is_literal => {
                self.advance();
                Ok(literal.value())
            }
            _ => Err(self.expected("a string")),
        }
    }
}
