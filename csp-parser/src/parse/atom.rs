//! Expressions without an operator: literals, paths, brackets, and what starts with a keyword.

use proc_macro2::Delimiter;
use syn::Lit;

use super::expr::Braces;
use super::{Parentheses, Parser};
use crate::diagnostics::Result;
use crate::syntax::{CallForm, Called, Expr, ExprKind, IntType, Name, TokenKind};

pub const NO_LABELS: &str =
    "a model has no labels; move the inner loop into a `fn` or a closure, and `return` from that";

impl Parser<'_> {
    pub(super) fn atom(&mut self, braces: Braces) -> Result<Expr> {
        let start = self.position();
        let kind = match self.token(0).map(|token| &token.kind) {
            Some(TokenKind::Literal(literal)) => self.literal(Lit::new(literal.clone()))?,
            Some(&TokenKind::Group(delimiter @ (Delimiter::Parenthesis | Delimiter::None), _)) => {
                match self.within(delimiter, |parser| parser.tuple(Self::expr))? {
                    Parentheses::Single(inner) => ExprKind::Parenthesized(Box::new(inner)),
                    Parentheses::Tuple(fields) => ExprKind::Tuple(fields),
                }
            }
            Some(TokenKind::Group(Delimiter::Bracket, _)) => self.within(Delimiter::Bracket, Self::array)?,
            Some(TokenKind::Group(Delimiter::Brace, _)) => return self.block(),
            _ => self.worded(braces)?,
        };
        Ok(self.node(start, kind))
    }

    fn worded(&mut self, braces: Braces) -> Result<ExprKind> {
        let refusal = match self.text(0) {
            "true" | "false" => return Ok(ExprKind::Bool(self.advance().mentions("true"))),
            "for" => return Ok(ExprKind::For(Box::new(self.repetition(Self::block)?))),
            "if" | "match" => return Ok(ExprKind::Choice(Box::new(self.choice()?))),
            "|" | "||" | "move" => return Ok(ExprKind::Closure(Box::new(self.closure()?))),
            "continue" if !self.is_label(1) => {
                self.advance();
                return Ok(ExprKind::Skip);
            }
            "return" => {
                self.advance();
                return Ok(ExprKind::Return(Box::new(self.expr()?)));
            }
            "use" => "a block has no `use`; write each name in full, as in `Side::Left`",
            "const" | "enum" | "struct" | "fn" => "move this item to the top of the block, or write a `let`",
            "self" if self.text(1) != "::" && self.owner.is_none() => {
                "a model has no `self`; write the name of the variable or given alone"
            }
            "::" | "crate" | "$crate" | "self" | "super" => return self.path(braces),
            _ if self.is_name(0) => return self.path(braces),
            "break" => "a list cannot `break`; end it with `.take_while(|item| ...)`",
            _ if self.is_label(0) || self.text(0) == "continue" => NO_LABELS,
            "_" => "`_` works only in a pattern, alone or in a tuple or an array; spell out the values",
            "while" | "loop" => {
                "a model repeats only with `for`; give it the most turns that it can take, and leave it early: \
                 `for i in 0..N { if done { break; } ... }`"
            }
            _ => return Err(self.expected("an expression")),
        };
        Err(self.report_here(refusal))
    }

    fn literal(&mut self, literal: Lit) -> Result<ExprKind> {
        let source = self.advance();
        let kind = match literal {
            Lit::Int(float) if matches!(float.suffix(), "f32" | "f64") => float.base10_parse().map(ExprKind::Float),
            Lit::Int(integer) => match IntType::named(integer.suffix()) {
                None if !integer.suffix().is_empty() => {
                    let message = format!("`{}` is no integer type; to multiply, write `*`", integer.suffix());
                    return Err(self.report(&source, message));
                }
                ty => integer.base10_parse().map(|value| ExprKind::Integer(value, ty)),
            },
            Lit::Float(float) => float.base10_parse().map(ExprKind::Float),
            Lit::Byte(byte) => Ok(ExprKind::Integer(byte.value().into(), Some(IntType::U8))),
            Lit::ByteStr(bytes) => Ok(ExprKind::Bytes(bytes.value())),
            Lit::Str(text) => Ok(ExprKind::Str(text.value())),
            Lit::Char(character) => Ok(ExprKind::Char(character.value())),
            _ => return Err(self.report(&source, "a model cannot hold this kind of literal")),
        };
        kind.map_err(|_| self.report(&source, "this number is too large; the values of a model fit in `i64`"))
    }

    fn array(&mut self) -> Result<ExprKind> {
        if !self.cursor.tokens.iter().any(|token| token.text() == ";") {
            return Ok(ExprKind::Array(self.separated(Self::expr)?));
        }
        let element = self.expr()?;
        self.expect(";")?;
        Ok(ExprKind::Repeat(Box::new(element), Box::new(self.expr()?)))
    }

    /// What is in the braces of a literal of a block's struct.
    fn record(&mut self, name: Name) -> Result<ExprKind> {
        let (mut fields, mut rest) = (Vec::new(), None);
        self.separated(|parser| {
            if parser.eat("..") {
                return parser.expr().map(|base| rest = Some(Box::new(base)));
            }
            let field = parser.name()?;
            let short = Expr { source: field.source.clone(), kind: ExprKind::Path(vec![field.clone()]) };
            fields.push((field, if parser.eat(":") { parser.expr()? } else { short }));
            Ok(())
        })?;
        Ok(ExprKind::Record(Box::new(name), fields, rest))
    }

    fn path(&mut self, braces: Braces) -> Result<ExprKind> {
        let start = self.position();
        let is_global = self.eat("::");
        let mut segments = vec![self.word()?];
        while self.eat("::") {
            if self.text(0) == "<" {
                self.generic_arguments()?;
            } else {
                segments.push(self.word()?);
            }
        }
        let path = self.since(start);
        let is_plain = !is_global && path.tokens().len() == 1;
        if !is_plain {
            self.verify::<syn::ExprPath>(&path, "a path")?;
        }
        let is_capitalized = segments.last().is_some_and(|last| last.text.starts_with(char::is_uppercase));
        let is_callee = is_plain && (!is_capitalized || self.functions.contains(&*segments[0].text));
        if self.text(0) == "!" && matches!(self.token(1).map(|token| &token.kind), Some(TokenKind::Group(..))) {
            self.macro_call(&path)
        } else if self.is_group(0, Delimiter::Parenthesis) && is_callee {
            self.call(segments.remove(0))
        } else if let ([owner, name], true) = (&segments[..], self.is_group(0, Delimiter::Parenthesis))
            && self.methods.contains(&(owner.ident.to_string(), name.ident.to_string()))
        {
            let called = Called { name: name.clone(), form: CallForm::Associated(owner.clone()) };
            Ok(ExprKind::Call(Box::new(called), self.arguments()?))
        } else if self.is_group(0, Delimiter::Parenthesis) {
            Ok(ExprKind::Construct(path, self.arguments()?))
        } else if self.is_group(0, Delimiter::Brace) && braces == Braces::Struct && is_capitalized {
            if is_plain && self.structs.contains(path.tokens()[0].text()) {
                return self.within(Delimiter::Brace, |parser| parser.record(segments.remove(0)));
            }
            self.advance();
            self.verify::<syn::ExprStruct>(&self.since(start), "a struct")?;
            Ok(ExprKind::Struct)
        } else if is_global {
            // An empty path names nothing in the block.
            Ok(ExprKind::Path(Vec::new()))
        } else {
            Ok(ExprKind::Path(segments))
        }
    }
}
