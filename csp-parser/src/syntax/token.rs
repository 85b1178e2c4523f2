//! Tokens in the form that the parser wants: operators in one piece, and nesting bounded.

use std::rc::Rc;

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

/// How deep brackets may nest. With the parser's own limit, it bounds every recursion in this crate.
pub const MAX_NESTING: usize = 128;

const LONG_OPERATORS: [&str; 19] = [
    "..=", "...", "..", "::", "==", "!=", "<=", ">=", "&&", "||", "<<", ">>", "->", "=>", "+=", "-=", "*=", "/=", "%=",
];

#[derive(Clone)]
pub struct Token {
    pub kind: TokenKind,
    /// What it was made from; never empty.
    pub trees: Vec<TokenTree>,
}

#[derive(Clone)]
pub enum TokenKind {
    /// An identifier, a keyword or an operator.
    Text(String),
    Lifetime,
    Literal(proc_macro2::Literal),
    Group(Delimiter, Rc<[Token]>),
    /// A group beyond [`MAX_NESTING`].
    TooDeep,
}

impl Token {
    pub fn text(&self) -> &str {
        if let TokenKind::Text(text) = &self.kind { text } else { "" }
    }

    /// Whether it is an identifier and no keyword.
    pub fn is_name(&self) -> bool {
        const KEYWORDS: &str = "_ abstract as async await become box break const continue crate do dyn else enum \
            extern false final fn for if impl in let loop macro match mod move mut override priv pub ref return self \
            Self static struct super trait true try type typeof unsafe unsized use virtual where while yield $crate";
        let (text, is_word) = (self.text(), matches!(self.trees[0], TokenTree::Ident(_)));
        is_word && !(KEYWORDS.contains(text) && KEYWORDS.split(' ').any(|keyword| keyword == text))
    }

    /// What is in it, if it is these brackets.
    pub fn contents(&self, wanted: Delimiter) -> Option<&[Token]> {
        if let TokenKind::Group(delimiter, inner) = &self.kind { (*delimiter == wanted).then_some(inner) } else { None }
    }

    pub fn first_span(&self) -> Span {
        self.trees[0].span()
    }

    pub fn last_span(&self) -> Span {
        self.trees[self.trees.len() - 1].span()
    }

    /// Hands the token back to rustc, which ignores the invisible brackets around a `$n:expr` once a procedural macro
    /// has seen them. Real ones keep the precedence.
    pub fn append_to(&self, stream: &mut TokenStream) {
        match &self.kind {
            TokenKind::Group(delimiter, inner) if self.has_invisible_group() => {
                let mut contents = TokenStream::new();
                inner.iter().for_each(|token| token.append_to(&mut contents));
                let delimiter = if *delimiter == Delimiter::None { Delimiter::Parenthesis } else { *delimiter };
                stream.extend([TokenTree::Group(Group::new(delimiter, contents))]);
            }
            _ => stream.extend(self.trees.iter().cloned()),
        }
    }

    fn has_invisible_group(&self) -> bool {
        let TokenKind::Group(delimiter, inner) = &self.kind else { return false };
        *delimiter == Delimiter::None || inner.iter().any(Token::has_invisible_group)
    }

    /// The tokens in it, itself included.
    pub fn size(&self) -> usize {
        match &self.kind {
            TokenKind::Group(_, inner) => 1 + inner.iter().map(Token::size).sum::<usize>(),
            TokenKind::TooDeep => u32::MAX as usize,
            _ => 1,
        }
    }
}

pub fn tokenize(stream: TokenStream) -> Rc<[Token]> {
    nested(stream, 0).into()
}

fn nested(stream: TokenStream, depth: usize) -> Vec<Token> {
    let trees: Vec<_> = stream.into_iter().collect();
    let (mut tokens, mut rest) = (Vec::new(), &trees[..]);
    while let Some(first) = rest.first() {
        let (kind, length) = match first {
            TokenTree::Group(_) if depth == MAX_NESTING => (TokenKind::TooDeep, 1),
            TokenTree::Group(group) => {
                let inner = nested(group.stream(), depth + 1);
                if group.delimiter() == Delimiter::None && needs_no_brackets(&inner) {
                    tokens.extend(inner);
                    rest = &rest[1..];
                    continue;
                }
                (TokenKind::Group(group.delimiter(), inner.into()), 1)
            }
            TokenTree::Ident(ident) => (TokenKind::Text(ident.to_string()), 1),
            TokenTree::Literal(literal) => (TokenKind::Literal(literal.clone()), 1),
            TokenTree::Punct(punct) if punct.as_char() == '\'' && matches!(rest.get(1), Some(TokenTree::Ident(_))) => {
                (TokenKind::Lifetime, 2)
            }
            TokenTree::Punct(_) => {
                let operator = operator(rest);
                let length = operator.len();
                (TokenKind::Text(operator), length)
            }
        };
        tokens.push(Token { kind, trees: rest[..length].to_vec() });
        rest = &rest[length..];
    }
    tokens
}

/// Whether a fragment from `macro_rules!` is a single token, a visibility, an item or a `let`.
fn needs_no_brackets(fragment: &[Token]) -> bool {
    fragment.len() <= 1
        || matches!(fragment[0].text(), "pub" | "#" | "const" | "enum" | "struct" | "fn" | "impl" | "let")
}

/// The longest operator at the start of `trees`.
fn operator(trees: &[TokenTree]) -> String {
    let mut text = String::new();
    for tree in trees.iter().take(3) {
        let TokenTree::Punct(punct) = tree else { break };
        text.push(punct.as_char());
        if punct.spacing() == Spacing::Alone {
            break;
        }
    }
    while text.len() > 1 && !LONG_OPERATORS.contains(&text.as_str()) {
        text.pop();
    }
    text
}
