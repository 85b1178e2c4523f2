//! Tokens to syntax tree, by recursive descent. After a mistake, parsing goes on with the next statement or item.

mod atom;
mod attribute;
mod block;
mod call;
mod choice;
mod expr;
mod item;
mod methods;
mod naming;
mod pattern;
mod routine;
mod statement;
mod ty;

use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::mem;
use std::rc::Rc;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;

use crate::diagnostics::{Diagnostics, Reported, Result};
use crate::hygiene::{Hygiene, Word};
use crate::syntax::{Exit, Items, MAX_NESTING, Name, Source, Token, TokenKind, tokenize};

/// How tall a syntax tree may be. Operators and method calls add to it without any brackets.
const MAX_HEIGHT: usize = 2 * MAX_NESTING;

/// Also returns each identifier that was read.
pub fn parse(tokens: TokenStream, hygiene: &Hygiene, diagnostics: &mut Diagnostics) -> (Items, Vec<Word>) {
    let tokens = tokenize(tokens);
    let declared = |keyword: &str| {
        tokens.windows(2).filter(|pair| pair[0].text() == keyword).map(|pair| pair[1].text().into()).collect()
    };
    let mut parser = Parser {
        structs: declared("struct"),
        functions: declared("fn"),
        methods: methods::declared(&tokens),
        owner: None,
        names_penalize: statement::may_bind(&tokens, "penalize"),
        exits: Vec::new(),
        givens: HashSet::new(),
        ends_at_assignment: false,
        cursor: Cursor { tokens, position: 0, group: None },
        diagnostics,
        hygiene,
        symbols: HashMap::new(),
        words: Vec::new(),
        depth: 0,
        height: 0,
        has_objective: false,
        allowances: TokenStream::new(),
    };
    let items = parser.items();
    (Items { homonyms: hygiene.homonyms(&parser.words), ..items }, parser.words)
}

/// A position within one pair of brackets.
struct Cursor {
    tokens: Rc<[Token]>,
    position: usize,
    /// The brackets themselves.
    group: Option<Source>,
}

struct Parser<'a> {
    cursor: Cursor,
    diagnostics: &'a mut Diagnostics,
    hygiene: &'a Hygiene,
    symbols: HashMap<Rc<str>, usize>,
    words: Vec<Word>,
    /// How many nodes will stand above the one being parsed, as far as is known.
    depth: usize,
    /// The greatest depth within the current operand.
    height: usize,
    /// The names of the block's structs, which may be declared after their use, and of the givens so far.
    structs: HashSet<String>,
    givens: HashSet<Rc<str>>,
    /// The same of its functions, and of the closures so far.
    functions: HashSet<String>,
    /// The type and the name of each function in an `impl`.
    methods: HashSet<(String, String)>,
    /// The type of the `impl` that this is in.
    owner: Option<Name>,
    /// Whether something in the block may be called `penalize`.
    names_penalize: bool,
    /// The ways to leave the statements around this one.
    exits: Vec<Exit>,
    /// Whether an `=` is that of a computed given, and no mistake for `==`.
    ends_at_assignment: bool,
    /// Whether the current model or function has one, or a penalty.
    has_objective: bool,
    /// The `#[allow]`s on the statements of the current model.
    allowances: TokenStream,
}

impl Parser<'_> {
    fn token(&self, ahead: usize) -> Option<&Token> {
        self.cursor.tokens.get(self.cursor.position + ahead)
    }

    /// The word or operator that lies `ahead`, or else "".
    fn text(&self, ahead: usize) -> &str {
        self.token(ahead).map_or("", Token::text)
    }

    fn is_done(&self) -> bool {
        self.token(0).is_none()
    }

    fn is_group(&self, ahead: usize, wanted: Delimiter) -> bool {
        matches!(self.token(ahead), Some(Token { kind: TokenKind::Group(delimiter, _), .. }) if *delimiter == wanted)
    }

    fn is_word(&self, ahead: usize) -> bool {
        self.token(ahead).is_some_and(|token| matches!(token.trees[0], TokenTree::Ident(_)))
    }

    fn is_lifetime(&self) -> bool {
        self.is_label(0)
    }

    fn is_label(&self, ahead: usize) -> bool {
        self.token(ahead).is_some_and(|token| matches!(token.kind, TokenKind::Lifetime))
    }

    /// Whether an identifier that is no keyword lies `ahead`.
    fn is_name(&self, ahead: usize) -> bool {
        self.token(ahead).is_some_and(Token::is_name)
    }

    fn position(&self) -> usize {
        self.cursor.position
    }

    /// The tokens taken since `start`.
    fn since(&self, start: usize) -> Source {
        Source::new(&self.cursor.tokens, start..self.position())
    }

    /// Takes one token.
    fn advance(&mut self) -> Source {
        let start = self.position();
        self.cursor.position += usize::from(!self.is_done());
        self.since(start)
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.text(0) == text;
        self.cursor.position += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Takes the tokens before the next `text`, or all that are left.
    fn until(&mut self, text: &str) -> Source {
        let start = self.position();
        while !self.is_done() && self.text(0) != text {
            self.advance();
        }
        self.since(start)
    }

    /// The next token, or else the last, or else the empty brackets.
    fn here(&self) -> Source {
        let Cursor { tokens, position, group } = &self.cursor;
        match tokens.len().checked_sub(1).map(|last| last.min(*position)) {
            Some(position) => Source::new(tokens, position..position + 1),
            None => group.clone().unwrap_or_else(|| self.since(0)),
        }
    }

    fn report(&mut self, source: &Source, message: impl Display) -> Reported {
        self.diagnostics.report(source, message)
    }

    fn report_here(&mut self, message: impl Display) -> Reported {
        self.report(&self.here(), message)
    }

    fn expected(&mut self, what: &str) -> Reported {
        match self.token(0).map(|token| &token.kind) {
            Some(TokenKind::TooDeep) => self.too_deep(),
            Some(_) => self.report_here(format!("expected {what}, found `{}`", self.here())),
            None if self.cursor.tokens.is_empty() => self.report_here(format!("expected {what} in here")),
            None => self.report_here(format!("expected {what} after this")),
        }
    }

    fn too_deep(&mut self) -> Reported {
        self.report_here(format!(
            "this is nested too deeply: the limits are {MAX_NESTING} brackets and {MAX_HEIGHT} operations; \
             name a part of it with `let`"
        ))
    }

    /// Parses a child of the current node.
    fn descend<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_HEIGHT {
            return Err(self.too_deep());
        }
        self.depth += 1;
        self.height = self.height.max(self.depth);
        let result = parse(self);
        self.depth -= 1;
        result
    }

    /// Parses the whole contents of the brackets that come next.
    fn within<T>(&mut self, delimiter: Delimiter, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let tokens = match self.token(0).map(|token| &token.kind) {
            Some(TokenKind::Group(found, tokens)) if *found == delimiter => tokens.clone(),
            _ if delimiter == Delimiter::Brace => return Err(self.expected("`{`")),
            _ if delimiter == Delimiter::Bracket => return Err(self.expected("`[`")),
            _ => return Err(self.expected("`(`")),
        };
        let group = Some(self.advance());
        let outer = mem::replace(&mut self.cursor, Cursor { tokens, position: 0, group });
        let result = match parse(self) {
            Ok(_) if !self.is_done() => Err(self.expected("the closing bracket")),
            result => result,
        };
        self.cursor = outer;
        result
    }

    /// Parses up to the closing bracket, with commas between and perhaps after.
    fn separated<T>(&mut self, mut parse: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.is_done() {
            items.push(parse(self)?);
            if !self.is_done() {
                self.expect(",")?;
            }
        }
        Ok(items)
    }

    /// Like [`separated`](Self::separated), but one item without a comma stands for itself and makes no tuple.
    fn tuple<T>(&mut self, parse: impl FnMut(&mut Self) -> Result<T>) -> Result<Parentheses<T>> {
        let has_comma = self.cursor.tokens.last().is_some_and(|last| last.text() == ",");
        let mut items = self.separated(parse)?;
        Ok(if items.len() == 1 && !has_comma {
            Parentheses::Single(items.remove(0))
        } else {
            Parentheses::Tuple(items)
        })
    }

    fn name(&mut self) -> Result<Name> {
        if self.is_name(0) { self.word() } else { Err(self.expected("a name")) }
    }

    /// An identifier or a keyword.
    fn word(&mut self) -> Result<Name> {
        let Some(TokenTree::Ident(ident)) = self.token(0).map(|token| token.trees[0].clone()) else {
            return Err(self.expected("a name"));
        };
        let text: Rc<str> = self.text(0).trim_start_matches("r#").into();
        let fresh = self.symbols.len();
        let symbol = *self.symbols.entry(text.clone()).or_insert(fresh);
        let context = self.hygiene.context(self.words.len());
        self.words.push(Word { symbol, ident: ident.clone() });
        Ok(Name { ident, text, symbol, context, source: self.advance() })
    }

    /// Checks Rust that goes to rustc as it is, where a syntax error would take the whole expansion with it.
    fn verify<T: syn::parse::Parse>(&mut self, source: &Source, what: &str) -> Result<()> {
        // syn recurses without a limit, so what is large is left to rustc alone.
        const MAX_SIZE: usize = 200;
        if source.tokens().is_empty() {
            return Err(self.expected(what));
        }
        if source.tokens().iter().map(Token::size).sum::<usize>() > MAX_SIZE {
            return Ok(());
        }
        let parsed = syn::parse2::<T>(source.to_token_stream());
        parsed.map(drop).map_err(|error| self.report(source, format!("this is not {what}: {error}")))
    }
}

enum Parentheses<T> {
    Single(T),
    Tuple(Vec<T>),
}
