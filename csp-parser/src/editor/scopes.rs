//! Mirrors the forms that bind names, each as a block of Rust with a `let` for each name.

use proc_macro2::{Delimiter, TokenStream};
use quote::quote;

use super::{Mirror, ident, is_braces, is_disabled, position, statements, without_attributes};
use crate::syntax::{Token, TokenKind};

/// The keyword of a `var` or a `given`, and what follows it.
pub fn declaration(tokens: &[Token]) -> Option<(&str, &[Token])> {
    let (keyword, rest) = tokens.split_first().filter(|(keyword, _)| matches!(keyword.text(), "var" | "given"))?;
    rest.first().is_some_and(Token::is_name).then(|| (keyword.text(), rest))
}

/// What stands before the first of these words or operators, and what stands after it.
fn split<'t>(tokens: &'t [Token], texts: &[&str]) -> (&'t [Token], &'t [Token]) {
    let at = position(tokens, texts);
    (&tokens[..at], tokens.get(at + 1..).unwrap_or_default())
}

/// The head of a `for`, an `if` or a `match`, the contents of its braces, and what follows them.
fn split_at_body(tokens: &[Token]) -> (&[Token], &[Token], &[Token]) {
    // Each such keyword in the head has braces of its own.
    let mut open = 0_usize;
    for (at, token) in tokens.iter().enumerate() {
        match token.contents(Delimiter::Brace) {
            Some(body) if open == 0 && at > 0 => return (&tokens[..at], body, &tokens[at + 1..]),
            Some(_) => open = open.saturating_sub(1),
            None => {
                let is_else = token.text() == "else" && tokens.get(at + 1).is_some_and(is_braces);
                open += usize::from(is_else || matches!(token.text(), "for" | "if" | "match"));
            }
        }
    }
    (tokens, &[], &[])
}

impl<'a> Mirror<'a> {
    fn scope(&mut self, mirror: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let mark = self.locals.len();
        let inner = mirror(self);
        self.locals.truncate(mark);
        // Where nothing is typed yet, completion looks at what follows, which must still be in the scope.
        quote!({ #inner _ = (); })
    }

    pub(super) fn statements(&mut self, tokens: &'a [Token]) -> TokenStream {
        self.scope(|this| statements(tokens).map(|statement| this.statement(without_attributes(statement))).collect())
    }

    fn statement(&mut self, tokens: &'a [Token]) -> TokenStream {
        if let Some((_, rest)) = declaration(tokens) {
            let (declaration, computation) = split(rest, &["="]);
            let (head, domain) = split(declaration, &["in"]);
            let mut uses = self.ty(split(head, &[":"]).1);
            uses.extend(self.expression(domain));
            self.is_in_rust = true;
            uses.extend(self.expression(computation));
            self.is_in_rust = false;
            return uses;
        }
        match tokens {
            [keyword, rest @ ..] if keyword.text() == "let" => {
                let (left, value) = split(rest, &["="]);
                let is_closure = value.first().is_some_and(|first| matches!(first.text(), "|" | "||" | "move"));
                self.expression(value).into_iter().chain(self.typed_pattern(left, is_closure)).collect()
            }
            _ => self.expression(tokens),
        }
    }

    pub(super) fn typed_pattern(&mut self, tokens: &'a [Token], may_be_closure: bool) -> TokenStream {
        let (pattern, ty) = split(tokens, &[":"]);
        self.ty(ty).into_iter().chain(self.pattern(pattern, may_be_closure)).collect()
    }

    /// If `tokens` start with a form that binds names: its mirror, and what follows it. `is_operand` if no operator can start here.
    pub(super) fn binder(&mut self, tokens: &'a [Token], is_operand: bool) -> Option<(TokenStream, &'a [Token])> {
        let (first, rest) = tokens.split_first()?;
        Some(match (first.text(), rest) {
            ("for", _) => {
                let (pattern, rest) = split(rest, &["in"]);
                let (list, body, rest) = split_at_body(rest);
                let list = self.expression(list);
                let turn =
                    self.scope(|this| this.pattern(pattern, true).into_iter().chain(this.statements(body)).collect());
                (quote!(#list #turn), rest)
            }
            ("if", [keyword, rest @ ..]) if keyword.text() == "let" => {
                let (pattern, rest) = split(rest, &["="]);
                let (head, body, rest) = split_at_body(rest);
                let (subject, guard) = split(head, &["&&"]);
                let subject = self.expression(subject);
                let arm = self.scope(|this| {
                    [this.pattern(pattern, false), this.expression(guard), this.statements(body)].into_iter().collect()
                });
                (quote!(#subject #arm), rest)
            }
            ("match", _) => {
                let (subject, arms, rest) = split_at_body(rest);
                (self.expression(subject).into_iter().chain(self.arms(arms)).collect(), rest)
            }
            ("matches", [bang, group, rest @ ..]) if bang.text() == "!" => {
                let (subject, arm) = split(group.contents(Delimiter::Parenthesis)?, &[","]);
                (self.expression(subject).into_iter().chain(self.arm(arm, &[], false)).collect(), rest)
            }
            ("|", _) if is_operand => {
                let (parameters, rest) = split(rest, &["|"]);
                let (body, rest) = rest.split_at(position(rest, &[",", ";"]));
                let closure = self.scope(|this| {
                    let parameters = parameters.split(|token| token.text() == ",");
                    let bindings = TokenStream::from_iter(parameters.map(|own| this.typed_pattern(own, true)));
                    bindings.into_iter().chain(this.expression(body)).collect()
                });
                (closure, rest)
            }
            _ => return None,
        })
    }

    fn arms(&mut self, mut tokens: &'a [Token]) -> TokenStream {
        let mut arms = TokenStream::new();
        while !tokens.is_empty() {
            let (head, rest) = split(tokens, &["=>"]);
            let is_block =
                rest.first().is_some_and(|first| is_braces(first) || matches!(first.text(), "for" | "if" | "match"));
            let ends_block = |&at: &usize| {
                is_block && is_braces(&rest[at]) && rest.get(at + 1).is_none_or(|next| next.text() != "else")
            };
            let end = (0..rest.len()).find(ends_block).map_or(rest.len(), |at| at + 1).min(position(rest, &[","]));
            if !is_disabled(head) {
                arms.extend(self.arm(without_attributes(head), &rest[..end], true));
            }
            tokens = &rest[end + usize::from(rest.get(end).is_some_and(|next| next.text() == ","))..];
        }
        arms
    }

    /// In `matches!`, only a name that the guard has can be a new one.
    fn arm(&mut self, head: &'a [Token], body: &'a [Token], binds_freely: bool) -> TokenStream {
        let (pattern, guard) = split(head, &["if"]);
        self.scope(|this| {
            let pattern =
                if binds_freely || !guard.is_empty() { this.pattern(pattern, false) } else { this.expression(pattern) };
            [pattern, this.expression(guard), this.expression(body)].into_iter().collect()
        })
    }

    /// Binds the names in lowercase, and uses the others. A name that comes again, in another alternative, is used too.
    pub(super) fn pattern(&mut self, tokens: &'a [Token], may_be_closure: bool) -> TokenStream {
        self.pattern_from(tokens, self.locals.len(), may_be_closure)
    }

    fn pattern_from(&mut self, mut tokens: &'a [Token], mark: usize, may_be_closure: bool) -> TokenStream {
        let mut mirror = TokenStream::new();
        while let Some((first, mut rest)) = tokens.split_first() {
            let (text, next) = (first.text(), rest.first().map_or("", Token::text));
            if let TokenKind::Group(_, inner) = &first.kind {
                mirror.extend(self.pattern_from(inner, mark, may_be_closure));
            } else if first.is_name() && next == ":" {
                mirror.extend(self.field(first));
            } else if first.is_name() && next != "::" && !text.trim_start_matches('_').starts_with(char::is_uppercase) {
                let (name, is_known) = (ident(first), self.locals[mark..].iter().any(|local| local.0 == text));
                self.locals.push((text, may_be_closure));
                mirror.extend(
                    (!self.is_in_rust)
                        .then(|| if is_known { quote!(_ = &#name;) } else { quote!(let #name = __Term;) }),
                );
            } else if let Some((path, after)) = self.path(tokens) {
                mirror.extend(path);
                rest = after;
            }
            tokens = rest;
        }
        mirror
    }
}
