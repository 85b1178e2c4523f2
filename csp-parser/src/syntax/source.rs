//! Where a piece of syntax came from: for errors, for quoting it, and for handing it back to rustc.

use std::fmt::{self, Display};
use std::ops::Range;
use std::rc::Rc;

use proc_macro2::{Delimiter, LineColumn, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;

use super::token::{Token, TokenKind};

/// A run of tokens.
#[derive(Clone)]
pub struct Source {
    siblings: Rc<[Token]>,
    range: Range<usize>,
}

/// Tells one [`Source`] from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SourceId(*const Token, usize);

impl Source {
    pub fn new(siblings: &Rc<[Token]>, range: Range<usize>) -> Self {
        Source { siblings: siblings.clone(), range }
    }

    pub fn tokens(&self) -> &[Token] {
        self.siblings.get(self.range.clone()).unwrap_or_default()
    }

    /// All tokens within its brackets, and the position of its first.
    pub fn start(&self) -> (Rc<[Token]>, usize) {
        (self.siblings.clone(), self.range.start)
    }

    pub fn id(&self) -> SourceId {
        SourceId(self.tokens().as_ptr(), self.range.len())
    }

    /// From the start of this source to the end of a later one within the same brackets.
    pub fn to(&self, last: &Source) -> Source {
        let end = if Rc::ptr_eq(&self.siblings, &last.siblings) { last.range.end } else { self.range.end };
        Source::new(&self.siblings, self.range.start..end)
    }

    /// The spans of the first and the last token, since stable Rust cannot join them.
    pub fn ends(&self) -> (Span, Span) {
        let tokens = self.tokens();
        let first = tokens.first().map_or_else(Span::call_site, Token::first_span);
        (first, tokens.last().map_or(first, Token::last_span))
    }

    pub fn line(&self) -> u32 {
        self.ends().0.start().line.try_into().unwrap_or(u32::MAX)
    }

    pub fn error(&self, message: impl Display) -> syn::Error {
        let marker = |span| {
            let mut marker = Punct::new('.', Spacing::Alone);
            marker.set_span(span);
            TokenTree::Punct(marker)
        };
        let (first, last) = self.ends();
        syn::Error::new_spanned(TokenStream::from_iter([marker(first), marker(last)]), message)
    }

    /// The identifiers, keywords and operators at any depth, without any `r#` and in no particular order.
    pub fn words(&self) -> Vec<&str> {
        let (mut words, mut pending) = (Vec::new(), Vec::from_iter(self.tokens()));
        while let Some(token) = pending.pop() {
            match &token.kind {
                TokenKind::Group(_, inner) => pending.extend(inner.iter()),
                TokenKind::Text(text) => words.push(text.trim_start_matches("r#")),
                _ => {}
            }
        }
        words
    }

    pub fn mentions(&self, word: &str) -> bool {
        self.words().contains(&word)
    }

    /// The text as written, on one line.
    pub fn text(&self) -> String {
        self.print(None, usize::MAX)
    }

    /// The text as written, with its line breaks and indentation, cut after about `limit` bytes.
    pub fn lines(&self, limit: usize) -> String {
        self.print(Some(self.ends().0.start().column), limit)
    }

    fn print(&self, margin: Option<usize>, limit: usize) -> String {
        let mut printer = Printer { text: String::new(), end: None, margin, limit };
        printer.tokens(self.tokens());
        if printer.text.len() > limit {
            printer.text.push_str(" ...");
        }
        printer.text
    }
}

/// The text, cut to a length that suits a message.
impl Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.print(None, 60))
    }
}

impl ToTokens for Source {
    fn to_tokens(&self, stream: &mut TokenStream) {
        self.tokens().iter().for_each(|token| token.append_to(stream));
    }
}

/// Recovers the spacing from the positions of the tokens.
struct Printer {
    text: String,
    /// Where the last token ended.
    end: Option<LineColumn>,
    /// The column that counts as no indentation, if line breaks are kept.
    margin: Option<usize>,
    /// The length after which no more is printed, since asking for positions is slow.
    limit: usize,
}

impl Printer {
    fn tokens(&mut self, tokens: &[Token]) {
        for token in tokens {
            if self.text.len() > self.limit {
                return;
            }
            match (&token.kind, &token.trees[0]) {
                (TokenKind::Group(delimiter, inner), TokenTree::Group(group)) => {
                    let (open, close) = match delimiter {
                        Delimiter::Parenthesis | Delimiter::None => ("(", ")"),
                        Delimiter::Bracket => ("[", "]"),
                        Delimiter::Brace => ("{", "}"),
                    };
                    self.word(open, group.span_open(), group.span_open());
                    self.tokens(inner);
                    if self.text.len() <= self.limit {
                        self.word(close, group.span_close(), group.span_close());
                    }
                }
                (TokenKind::TooDeep, _) => self.text.push_str("..."),
                _ => {
                    let word: String = token.trees.iter().map(ToString::to_string).collect();
                    self.word(&word, token.first_span(), token.last_span());
                }
            }
        }
    }

    fn word(&mut self, word: &str, first: Span, last: Span) {
        let (start, end) = (first.start(), last.end());
        // Tokens that another macro made or moved have no telling positions, so some spaces are ruled out by custom.
        let hugs = self.text.ends_with(['(', '[', '.']) || matches!(word, ")" | "]" | "," | ";" | "." | ".." | "..=");
        match (self.end, self.margin) {
            (Some(previous), Some(margin)) if (1..=3).contains(&start.line.saturating_sub(previous.line)) => {
                self.text.push('\n');
                self.text.push_str(&" ".repeat(start.column.saturating_sub(margin).min(40)));
            }
            (Some(previous), _) if (previous != start || start == end) && !hugs => self.text.push(' '),
            _ => {}
        }
        self.text.push_str(word);
        self.end = Some(end);
    }
}
