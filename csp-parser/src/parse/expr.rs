//! Operators, by precedence climbing.

use proc_macro2::{Delimiter, Spacing, TokenTree};

use super::{MAX_HEIGHT, Parser};
use crate::diagnostics::Result;
use crate::syntax::{Binary, Comparison, Expr, ExprKind, Source, TokenKind, Unary};

/// What braces after a path mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Braces {
    Struct,
    /// The body of an `if` or a `for`.
    Body,
}

impl Parser<'_> {
    pub(super) fn expr(&mut self) -> Result<Expr> {
        self.range(0, Braces::Struct)
    }

    /// The expression between `if` or `in` and the body.
    pub(super) fn head(&mut self) -> Result<Expr> {
        self.range(0, Braces::Body)
    }

    pub(super) fn node(&self, start: usize, kind: ExprKind) -> Expr {
        Expr { source: self.since(start), kind }
    }

    /// A range or less, whose operators bind tighter than `floor`.
    pub(super) fn range(&mut self, floor: u8, braces: Braces) -> Result<Expr> {
        let first = self.position();
        let is_range = |parser: &Self| matches!(parser.text(0), ".." | "..=" | "...");
        let start = if is_range(self) { None } else { Some(self.binary(floor, braces)?) };
        let start = match start {
            Some(expr) if !is_range(self) => return Ok(expr),
            start => start.map(Box::new),
        };
        if self.text(0) == "..." {
            self.report_here("write `..=` for a range that includes its end");
        }
        let is_inclusive = self.text(0) != "..";
        self.advance();
        let ends_pattern = floor > 0 && matches!(self.text(0), "|" | "if" | "=>");
        let is_open = self.is_done()
            || ends_pattern
            || matches!(self.text(0), ";" | "," | "=")
            || self.is_group(0, Delimiter::Brace);
        let end = if is_open && !is_inclusive { None } else { Some(Box::new(self.binary(floor, braces)?)) };
        Ok(self.node(first, ExprKind::Range { start, end, is_inclusive }))
    }

    fn operator(&self) -> Option<(Binary, u8)> {
        // In `a && let`, the rest is for the `if` to refuse.
        if self.text(1) == "let" {
            return None;
        }
        Binary::spelled(if self.text(0) == "=" && !self.ends_at_assignment { "==" } else { self.text(0) })
    }

    pub(super) fn binary(&mut self, floor: u8, braces: Braces) -> Result<Expr> {
        let start = self.position();
        let mut left = self.growing(|parser| parser.unary(braces), Self::cast)?;
        while let Some((_, precedence)) = self.operator().filter(|&(_, precedence)| precedence > floor) {
            let mut rest = Vec::new();
            while let Some((operator, _)) = self.operator().filter(|&(_, next)| next == precedence) {
                if self.text(0) == "=" {
                    self.report_here("`=` assigns, and a model assigns nothing; write `==` to compare");
                }
                self.forbid_power();
                self.advance();
                rest.push((operator, self.descend(|parser| parser.binary(precedence, braces))?));
            }
            left = self.chain(start, left, rest);
        }
        if let operator @ ("+=" | "-=" | "*=" | "/=" | "%=") = self.text(0) {
            let message = format!("`{operator}` assigns, and a model assigns nothing; to add up, write `sum(for ...)`");
            return Err(self.report_here(message));
        }
        Ok(left)
    }

    /// Rust would read `x ** 2` as `x * (*2)`, and here that would pass.
    fn forbid_power(&mut self) {
        let first = self.token(0).map(|token| &token.trees[0]);
        let is_joint = matches!(first, Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint);
        if is_joint && self.text(0) == "*" && self.text(1) == "*" {
            let stars = Source::new(&self.cursor.tokens, self.position()..self.position() + 2);
            self.report(&stars, "there is no `**`; write a power as `x.pow(2)`");
        }
    }

    fn chain(&mut self, start: usize, first: Expr, rest: Vec<(Binary, Expr)>) -> Expr {
        if let [(Binary::Compare(a), middle), (Binary::Compare(b), last), ..] = &rest[..] {
            let fix = if *a == Comparison::Ne && *b == Comparison::Ne {
                format!("all_different([{}, {}, {}])", first.source, middle.source, last.source)
            } else {
                format!("{} && {}", first.source.to(&middle.source), middle.source.to(&last.source))
            };
            self.report(&self.since(start), format!("comparisons cannot be chained; write `{fix}`"));
            return self.node(start, ExprKind::Error);
        }
        self.node(start, ExprKind::Chain(Box::new(first), rest))
    }

    /// An operand, wrapped in whatever `suffix` finds after it. Each wrapping pushes the whole operand one level down.
    fn growing(
        &mut self,
        operand: impl FnOnce(&mut Self) -> Result<Expr>,
        suffix: fn(&mut Self, usize, Expr) -> Result<Expr>,
    ) -> Result<Expr> {
        let (start, outer) = (self.position(), std::mem::replace(&mut self.height, self.depth));
        let mut expr = operand(self)?;
        loop {
            let before = self.position();
            expr = suffix(self, start, expr)?;
            if self.position() == before {
                self.height = self.height.max(outer);
                return Ok(expr);
            }
            self.height += 1;
            if self.height > MAX_HEIGHT {
                return Err(self.too_deep());
            }
        }
    }

    fn cast(&mut self, start: usize, operand: Expr) -> Result<Expr> {
        if !self.eat("as") {
            return Ok(operand);
        }
        let ty = self.cast_type()?;
        Ok(self.node(start, ExprKind::Cast(Box::new(operand), Box::new(ty))))
    }

    fn unary(&mut self, braces: Braces) -> Result<Expr> {
        let start = self.position();
        let operator = match self.text(0) {
            "-" => Unary::Negate,
            "!" => Unary::Not,
            "&" | "&&" => Unary::Borrow,
            "*" => Unary::Dereference,
            _ => return self.growing(|parser| parser.descend(|parser| parser.atom(braces)), Self::postfix),
        };
        self.advance();
        let operand = self.descend(|parser| parser.unary(braces))?;
        Ok(self.node(start, ExprKind::Unary(operator, Box::new(operand))))
    }

    fn postfix(&mut self, start: usize, operand: Expr) -> Result<Expr> {
        if self.is_group(0, Delimiter::Bracket) {
            let index = self.descend(|parser| parser.within(Delimiter::Bracket, Self::index))?;
            return Ok(self.node(start, ExprKind::Index(Box::new(operand), Box::new(index))));
        }
        if self.text(0) == "?" {
            return Err(
                self.report_here("a model has no `?`; write `.and_then(|x| ...)`, `.map(|x| ...)` or a `match`")
            );
        }
        if !self.eat(".") {
            return Ok(operand);
        }
        let Some(TokenKind::Literal(literal)) = self.token(0).map(|token| &token.kind) else {
            let kind = self.descend(|parser| parser.method(operand))?;
            return Ok(self.node(start, kind));
        };
        // `pair.0.1` ends in one floating-point token.
        let fields: std::result::Result<Vec<usize>, _> = literal.to_string().split('.').map(str::parse).collect();
        let fields = fields.map_err(|_| self.expected("a method or the number of a field"))?;
        self.advance();
        Ok(fields.into_iter().fold(operand, |tuple, field| self.node(start, ExprKind::Field(Box::new(tuple), field))))
    }

    fn index(&mut self) -> Result<Expr> {
        let index = self.expr()?;
        if self.text(0) == "," {
            return Err(self.report_here("index one level at a time, as in `grid[row][column]`"));
        }
        Ok(index)
    }
}
