//! What rust-analyzer needs to see inside a block.
//!
//! It follows a token of a macro call to wherever the expansion has that token. The tables of a model have none of its names, so
//! for rust-analyzer alone the expansion starts with a *mirror*: code that never runs, in which each name of the block is bound or
//! used as it is there. Each use is a statement of its own, so that no type can be wrong.
//!
//! The mirror is made from tokens, not from the syntax tree. To complete a name, rust-analyzer expands the block with and without
//! a made-up word at the cursor, and needs both alike up to there, although only one of them may parse.

mod reference;
mod scopes;
mod uses;

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::syntax::{Token, tokenize};

/// Whether the macro runs for rust-analyzer, which does so in a server of its own.
pub fn is_active() -> bool {
    static IS_ACTIVE: LazyLock<bool> = LazyLock::new(|| {
        let program = std::env::current_exe().unwrap_or_default();
        program.file_name().is_some_and(|name| name.to_string_lossy().contains("analyzer"))
    });
    *IS_ACTIVE
}

/// What a name in a model stands for, other than a local.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Declared {
    Variable,
    Hidden,
    Given,
    Computed,
}

#[derive(Default)]
struct Mirror<'a> {
    /// The enums and structs of the block.
    types: HashSet<&'a str>,
    /// The structs that have a field of each name.
    owners: HashMap<&'a str, Vec<Ident>>,
    functions: HashSet<&'a str>,
    /// How many `impl`s have a function of each name.
    methods: HashMap<&'a str, usize>,
    /// What `Self` stands for.
    own_type: Option<&'a str>,
    declared: HashMap<&'a str, Declared>,
    /// The innermost last, each with whether it may be a closure.
    locals: Vec<(&'a str, bool)>,
    /// In the Rust of a computed given, which the expansion has too, but without the links to the givens.
    is_in_rust: bool,
    /// The expressions under way.
    depth: usize,
}

/// Each `#[cfg]` in `block` has been settled.
pub fn mirror(block: TokenStream) -> TokenStream {
    let (tokens, mut mirror) = (tokenize(block), Mirror::default());
    let items: Vec<_> = statements(&tokens).filter_map(item).collect();
    for item in &items {
        match item.keyword {
            "fn" => _ = mirror.functions.insert(item.name.text()),
            "impl" => {
                let methods = statements(item.body.unwrap_or_default()).filter_map(self::item);
                methods.for_each(|method| *mirror.methods.entry(method.name.text()).or_default() += 1);
            }
            "enum" | "struct" => _ = mirror.types.insert(item.name.text()),
            _ => {}
        }
        let fields = item.body.filter(|_| item.keyword == "struct").unwrap_or_default().windows(2);
        for pair in fields.filter(|pair| pair[1].text() == ":") {
            mirror.owners.entry(pair[0].text()).or_default().extend(ident(item.name));
        }
    }
    let reference = reference::stubs(|name| mirror.functions.contains(name));
    let items = items.iter().map(|item| mirror.item(item));
    quote! {
        #[allow(warnings, unused, nonstandard_style)]
        const _: () = { #reference #(#items)* };
    }
}

struct Item<'a> {
    /// Its doc comments.
    attributes: &'a [Token],
    keyword: &'a str,
    name: &'a Token,
    /// What stands between the name and the braces.
    signature: &'a [Token],
    body: Option<&'a [Token]>,
}

impl<'a> Item<'a> {
    fn parameters(&self) -> impl Iterator<Item = &'a [Token]> + use<'a> {
        let list = self.signature.iter().find_map(|token| token.contents(Delimiter::Parenthesis));
        list.unwrap_or_default().split(|token| token.text() == ",")
    }
}

fn item(tokens: &[Token]) -> Option<Item<'_>> {
    let at = tokens.iter().position(|token| matches!(token.text(), "enum" | "struct" | "fn" | "impl" | "model"))?;
    let (name, rest) = tokens[at + 1..].split_first().filter(|(name, _)| name.is_name())?;
    let body = rest.last().and_then(|last| last.contents(Delimiter::Brace));
    let signature = &rest[..rest.len() - usize::from(body.is_some())];
    Some(Item { attributes: attributes(tokens), keyword: tokens[at].text(), name, signature, body })
}

impl<'a> Mirror<'a> {
    fn item(&mut self, item: &Item<'a>) -> TokenStream {
        let (Some(name), Some(body)) = (ident(item.name), item.body) else { return TokenStream::new() };
        (self.declared, self.locals) = Default::default();
        let mut mirror = match item.keyword {
            "model" => self.model(item.name.text(), body),
            "fn" => {
                for parameter in item.parameters() {
                    self.pattern(&parameter[..position(parameter, &[":"])], true);
                }
                let (attributes, signature, body) =
                    (verbatim(item.attributes), verbatim(item.signature), self.statements(body));
                quote!(#attributes fn #name #signature { #body loop {} })
            }
            "impl" => {
                self.own_type = Some(item.name.text());
                let methods =
                    TokenStream::from_iter(statements(body).filter_map(self::item).map(|own| self.method(&own)));
                quote!(impl __Term { #methods } const _: Option<#name> = None;)
            }
            // The expansion has the discriminants as numbers.
            "enum" => {
                let discriminants =
                    body.split(|token| token.text() == ",").filter_map(|own| own.get(position(own, &["="]) + 1..));
                let uses = TokenStream::from_iter(discriminants.map(|discriminant| self.expression(discriminant)));
                quote!(const _: () = { fn __discriminants() { #uses } };)
            }
            _ => TokenStream::new(),
        };
        mirror.extend(self.settings(item.attributes));
        mirror
    }

    /// It joins the language's methods, which take no arguments here. So its signature goes into its docs.
    fn method(&mut self, item: &Item<'a>) -> TokenStream {
        self.locals.clear();
        let (name, attributes) = (ident(item.name), verbatim(item.attributes));
        let signature = format!("\n\n`fn {}{}`", item.name.text(), verbatim(item.signature));
        let parameters = TokenStream::from_iter(item.parameters().map(|own| self.typed_pattern(own, true)));
        let result = self.ty(&item.signature[position(item.signature, &["->"])..]);
        let body = self.statements(item.body.unwrap_or_default());
        quote!(#attributes #[doc = #signature] fn #name(&self) { #parameters #result #body })
    }

    /// The values in a `#[csp(max_ram = BYTES)]`.
    fn settings(&mut self, attributes: &'a [Token]) -> TokenStream {
        let lists = attributes.iter().filter_map(|token| match token.contents(Delimiter::Bracket)? {
            [name, list] if name.text() == "csp" => list.contents(Delimiter::Parenthesis),
            _ => None,
        });
        let settings = lists.flat_map(|list| list.split(|token| token.text() == ","));
        let uses = TokenStream::from_iter(settings.filter_map(|own| own.get(2..)).map(|value| self.expression(value)));
        if uses.is_empty() { uses } else { quote!(const _: () = { fn __settings() { #uses } };) }
    }

    /// Each variable and given gets a local too, for completion to offer.
    fn model(&mut self, name: &str, body: &'a [Token]) -> TokenStream {
        let mut locals = TokenStream::new();
        for statement in statements(body) {
            let Some((keyword, rest)) = scopes::declaration(without_attributes(statement)) else { continue };
            let is_hidden = has_attribute(statement, "csp(hidden)");
            let declared = match (keyword, is_hidden, position(rest, &["="]) < rest.len()) {
                ("given", _, true) => Declared::Computed,
                ("given", ..) => Declared::Given,
                (_, true, _) => Declared::Hidden,
                _ => Declared::Variable,
            };
            for token in rest[..position(rest, &[":", "in", "=", ";"])].iter().filter(|token| token.is_name()) {
                self.declared.insert(token.text(), declared);
                let (own, fresh) = (ident(token), fresh(token.text()));
                locals.extend(match declared {
                    Declared::Variable => quote!(let #fresh = __solution.#fresh;),
                    Declared::Given => quote!(let #fresh = __model.#fresh;),
                    Declared::Hidden => quote!(let #fresh = __variables.#fresh;),
                    Declared::Computed => quote!(let #own = __Term;),
                });
            }
        }
        let (model, solution, body) =
            (fresh(name), format_ident!("{}Solution", name.trim_start_matches("r#")), self.statements(body));
        quote! {
            const _: () = {
                fn __model(__model: #model, __solution: #solution) {
                    let __variables = #model::vars();
                    #locals
                    #body
                }
            };
        }
    }
}

/// Splits at each `;`, and after the braces that end an item or a statement. What `#[cfg]` leaves out is skipped.
fn statements(mut tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    let split = move || {
        let bare = without_attributes(tokens);
        let keyword = bare.iter().map(Token::text).find(|word| !matches!(*word, "pub" | "const" | ""));
        let is_item = matches!(keyword, Some("enum" | "struct" | "fn" | "impl" | "model"))
            && bare.get(1).is_some_and(|next| is_word(next) || bare[0].text() == "pub");
        let ends_with_braces =
            is_item || bare.first().is_some_and(|first| matches!(first.text(), "for" | "if" | "match"));
        let is_end = |&at: &usize| {
            let goes_on =
                tokens.get(at + 1).is_some_and(|next| matches!(next.text(), "else" | "in" | "=") || is_braces(next));
            tokens[at].text() == ";" || ends_with_braces && is_braces(&tokens[at]) && !goes_on
        };
        let statement;
        (statement, tokens) = tokens.split_at((0..tokens.len()).find(is_end).map_or(tokens.len(), |end| end + 1));
        (!statement.is_empty()).then_some(statement)
    };
    std::iter::from_fn(split).filter(|statement| !is_disabled(statement))
}

fn is_disabled(tokens: &[Token]) -> bool {
    has_attribute(tokens, "cfg(any())")
}

fn has_attribute(tokens: &[Token], text: &str) -> bool {
    let mut contents = attributes(tokens).iter().filter_map(|token| token.contents(Delimiter::Bracket));
    contents.any(|inner| verbatim(inner).to_string().replace(' ', "") == text)
}

fn attributes(tokens: &[Token]) -> &[Token] {
    &tokens[..tokens.len() - without_attributes(tokens).len()]
}

fn without_attributes(mut tokens: &[Token]) -> &[Token] {
    while let [hash, brackets, rest @ ..] = tokens
        && hash.text() == "#"
        && brackets.contents(Delimiter::Bracket).is_some()
    {
        tokens = rest;
    }
    tokens
}

/// Where the first of these words or operators is, or else the end.
fn position(tokens: &[Token], texts: &[&str]) -> usize {
    tokens.iter().position(|token| texts.contains(&token.text())).unwrap_or(tokens.len())
}

fn is_braces(token: &Token) -> bool {
    token.contents(Delimiter::Brace).is_some()
}

fn ident(token: &Token) -> Option<Ident> {
    if let TokenTree::Ident(ident) = &token.trees[0] { Some(ident.clone()) } else { None }
}

fn is_word(token: &Token) -> bool {
    matches!(token.trees[0], TokenTree::Ident(_))
}

/// The same name, but not one of the user's tokens.
fn fresh(name: &str) -> Ident {
    format_ident!("{name}")
}

fn verbatim(tokens: &[Token]) -> TokenStream {
    let mut stream = TokenStream::new();
    tokens.iter().for_each(|token| token.append_to(&mut stream));
    stream
}
