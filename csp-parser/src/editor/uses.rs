//! Mirrors each use of a name as a statement of Rust that means the same thing by it.

use proc_macro2::{Delimiter, TokenStream};
use quote::quote;

use super::{Declared, Mirror, ident, is_word, position, verbatim};
use crate::syntax::{Builtin, MAX_NESTING, Token, TokenKind};

impl<'a> Mirror<'a> {
    pub(super) fn expression(&mut self, mut tokens: &'a [Token]) -> TokenStream {
        let (mut mirror, mut is_operand) = (TokenStream::new(), true);
        self.depth += 1;
        // Closures nest without brackets. The parser refuses what is deeper.
        while let Some((first, rest)) = tokens.split_first().filter(|_| self.depth <= 2 * MAX_NESTING) {
            let (own, after) = self.binder(tokens, is_operand).unwrap_or_else(|| self.piece(first, rest, tokens));
            mirror.extend(own);
            let last = &tokens[tokens.len() - after.len() - 1];
            is_operand =
                matches!(last.kind, TokenKind::Text(_)) && (!is_word(last) || matches!(last.text(), "move" | "return"));
            tokens = after;
        }
        self.depth -= 1;
        mirror
    }

    /// The mirror of what starts with `first`, which binds no name, and what follows it. `all` is both.
    fn piece(&mut self, first: &'a Token, rest: &'a [Token], all: &'a [Token]) -> (TokenStream, &'a [Token]) {
        let arguments = rest.first().and_then(|next| next.contents(Delimiter::Parenthesis));
        match (&first.kind, first.text(), rest) {
            (TokenKind::Group(Delimiter::Brace, inner), ..) => (self.statements(inner), rest),
            (TokenKind::Group(_, inner), ..) => (self.expression(inner), rest),
            (_, ".", _) => self.member(rest),
            (_, "as" | "->", [ty, after @ ..]) => (self.ty(std::slice::from_ref(ty)), after),
            // Any macro but `matches!` has no names of the model in it.
            (_, _, [bang, group, after @ ..])
                if is_word(first)
                    && bang.text() == "!"
                    && first.is_name()
                    && matches!(group.kind, TokenKind::Group(..)) =>
            {
                (TokenStream::new(), after)
            }
            (_, "check", [_, after @ ..]) if arguments.is_some() && !self.is_callable("check") => {
                // The expansion has the predicate as it is.
                let (name, arguments) = (ident(first), arguments.unwrap_or_default());
                let start = position(arguments, &["|"]).min(position(arguments, &[","]));
                let skipped = if arguments.get(start).is_some_and(|bar| bar.text() == "|") {
                    start + 1 + position(&arguments[start + 1..], &["|"])
                } else {
                    0
                };
                let rest = arguments.get(skipped..).unwrap_or_default();
                let arguments = self.expression(&rest[position(rest, &[","])..]);
                (quote!(_ = &__builtins::#name; #arguments), after)
            }
            _ => self.path(all).unwrap_or((TokenStream::new(), rest)),
        }
    }

    fn is_callable(&self, name: &str) -> bool {
        self.functions.contains(name) || self.locals.iter().rfind(|local| local.0 == name).is_some_and(|local| local.1)
    }

    /// What follows a `.`. A name that is missing gets a stand-in, so that completion finds its place.
    fn member(&mut self, tokens: &'a [Token]) -> (TokenStream, &'a [Token]) {
        let Some((name, mut rest)) = tokens.split_first().filter(|(name, _)| name.is_name()) else {
            let is_missing =
                !self.is_in_rust && tokens.first().is_none_or(|next| !matches!(next.kind, TokenKind::Literal(_)));
            return (if is_missing { quote!(_ = &__Term.len();) } else { TokenStream::new() }, tokens);
        };
        if rest.first().is_some_and(|next| next.text() == "::") {
            rest = &rest[rest
                .iter()
                .position(|token| token.contents(Delimiter::Parenthesis).is_some())
                .unwrap_or(rest.len())..];
        }
        let (is_call, own) =
            (rest.first().is_some_and(|next| next.contents(Delimiter::Parenthesis).is_some()), ident(name));
        let mirror = match (is_call, self.owners.contains_key(name.text())) {
            _ if self.is_in_rust => TokenStream::new(),
            (false, true) => self.field(name),
            (false, false) => quote!(_ = &__Term.#own;),
            // Which of several it means depends on a type.
            (true, _) if self.methods.get(name.text()).is_some_and(|&count| count > 1) => TokenStream::new(),
            (true, _) => quote!(_ = &__Term.#own();),
        };
        (mirror, rest)
    }

    /// Types are not worked out, so this takes a field by its name, if only one struct has that.
    pub(super) fn field(&self, name: &Token) -> TokenStream {
        let (Some([owner]), false) = (self.owners.get(name.text()).map(Vec::as_slice), self.is_in_rust) else {
            return TokenStream::new();
        };
        let (owner, name) = (super::fresh(&owner.to_string()), ident(name));
        quote!(_ = |__value: #owner| __value.#name;)
    }

    /// If `tokens` start with a path: its mirror, and what follows it.
    pub(super) fn path(&mut self, tokens: &'a [Token]) -> Option<(TokenStream, &'a [Token])> {
        let (path, rest) = tokens.split_at(path_length(tokens)?);
        let (name, next) = (path[0].text(), rest.first());
        let own_type = self.own_type.filter(|_| name == "Self").map(super::fresh);
        let (head, tail) = (own_type.map_or_else(|| verbatim(&path[..1]), |own| quote!(#own)), verbatim(&path[1..]));
        let written = quote!(#head #tail);
        let is_local = self.locals.iter().any(|local| local.0 == name);
        let is_call = next.is_some_and(|next| next.contents(Delimiter::Parenthesis).is_some());
        let has_fields = |inner: &[Token]| inner.get(1).is_some_and(|second| second.text() == ":");
        let is_literal = next.and_then(|next| next.contents(Delimiter::Brace)).is_some_and(has_fields);
        let mirror = match (path, self.declared.get(name).filter(|_| !is_local && !is_call)) {
            ([field], _) if next.is_some_and(|next| next.text() == ":") => self.field(field),
            ([_], Some(Declared::Variable)) if !self.is_in_rust => {
                quote!(_ = (&__solution.#written, &__variables.#written);)
            }
            ([_], Some(Declared::Hidden)) if !self.is_in_rust => quote!(_ = &__variables.#written;),
            ([_], Some(Declared::Given)) => quote!(_ = &__model.#written;),
            ([_], Some(Declared::Computed)) => quote!(_ = &#written;),
            _ if self.is_in_rust => TokenStream::new(),
            ([_], _) if is_call && !self.is_callable(name) && Builtin::all().any(|builtin| builtin.0 == name) => {
                quote!(_ = &__builtins::#written;)
            }
            ([_], _)
                if !is_local && !self.is_callable(name) && matches!(name, "minimize" | "maximize" | "penalize") =>
            {
                quote!(_ = &__builtins::#written;)
            }
            ([_, _, method], _) if self.methods.contains_key(method.text()) => {
                let method = ident(method).filter(|_| self.methods[method.text()] == 1).into_iter();
                quote!(let _: #head; #(_ = &__Term::#method;)*)
            }
            ([.., last], _) if last.text() == "::" => quote!(_ = &#written __missing;),
            _ if is_literal || path.len() == 1 && self.types.contains(name) => quote!(let _: #written;),
            _ => quote!(_ = &#written;),
        };
        Some((mirror, rest))
    }

    pub(super) fn ty(&mut self, mut tokens: &'a [Token]) -> TokenStream {
        let mut mirror = TokenStream::new();
        while let Some(first) = tokens.first().filter(|_| !self.is_in_rust) {
            let (path, rest) = tokens.split_at(path_length(tokens).unwrap_or(1));
            let is_named = path.last().is_some_and(|last| last.text().starts_with(char::is_uppercase));
            let is_generic = rest.first().is_some_and(|next| {
                matches!(next.text(), "<" | "=") || next.contents(Delimiter::Parenthesis).is_some()
            });
            if let TokenKind::Group(_, inner) = &first.kind {
                let (element, length) = inner.split_at(position(inner, &[";"]));
                mirror.extend([self.ty(element), self.expression(length)]);
            } else if is_named && !is_generic {
                let path = verbatim(path);
                mirror.extend(quote!(let _: #path;));
            }
            tokens = rest;
        }
        mirror
    }
}

/// How many tokens the path at the start has, without any turbofish. It may end in `::`.
fn path_length(tokens: &[Token]) -> Option<usize> {
    let is_root = |token: &Token| matches!(token.text(), "::" | "crate" | "$crate" | "self" | "Self" | "super");
    tokens.first().filter(|first| {
        first.is_name()
            || is_root(first)
                && tokens.get(1).is_some_and(|next| next.text() == "::" || first.text() == "::" && next.is_name())
    })?;
    let goes_on = |at: usize| match tokens[at].text() {
        "::" => tokens[at - 1].text() != "::" && tokens.get(at + 1).is_none_or(|next| next.text() != "<"),
        text => tokens[at - 1].text() == "::" && (tokens[at].is_name() || text == "super"),
    };
    (1..tokens.len()).find(|&at| !goes_on(at)).or(Some(tokens.len()))
}
