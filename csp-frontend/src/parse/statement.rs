//! The statements of a model.

use csp_compiler::internal::Sense;
use proc_macro2::Delimiter;

use super::Parser;
use super::naming::Holder;
use crate::diagnostics::{Result, suggestion};
use crate::syntax::{
    Attributes, Binary, Declaration, Expr, ExprKind, For, If, Let, Name, Source, Statement, StatementKind, Type,
    TypeKind,
};

impl Parser<'_> {
    /// Statements in braces.
    pub(super) fn body(&mut self, is_outermost: bool) -> Result<Vec<Statement>> {
        self.within(Delimiter::Brace, |parser| {
            let mut statements = Vec::new();
            while !parser.is_done() {
                let start = parser.position();
                match parser.descend(|parser| parser.statement(is_outermost)) {
                    Ok(statement) => statements.extend(statement),
                    Err(_) => parser.skip_statement(start),
                }
            }
            Ok(statements)
        })
    }

    fn skip_statement(&mut self, start: usize) {
        self.cursor.position = start;
        let ends_with_braces =
            matches!(self.text(0), "for" | "if" | "while" | "loop" | "match" | "enum" | "struct" | "fn");
        while !self.is_done() && !self.eat(";") {
            let goes_on = self.text(1) == "else" || self.is_group(1, Delimiter::Brace);
            let is_last = ends_with_braces && self.is_group(0, Delimiter::Brace) && !goes_on;
            self.advance();
            if is_last {
                return;
            }
        }
    }

    fn statement(&mut self, is_outermost: bool) -> Result<Option<Statement>> {
        let preamble = self.preamble();
        self.forbid_settings(&preamble);
        let start = self.position();
        if preamble.is_disabled || self.text(0) == ";" {
            self.skip_statement(start);
            return Ok(None);
        }
        self.allowances.extend(preamble.attributes.allowances.clone());
        let kind = match self.text(0) {
            "var" | "given" if self.is_word(1) && self.text(1) != "as" => {
                if !is_outermost {
                    let message = "a declaration cannot stand in a `for` or an `if`; declare an array before it";
                    self.report_here(message);
                }
                StatementKind::Declaration(Box::new(self.declaration(preamble.attributes)?))
            }
            "minimize" | "maximize" if !self.continues_an_expression(1) => {
                let sense = if self.advance().mentions("minimize") { Sense::Minimize } else { Sense::Maximize };
                self.has_objective = true;
                StatementKind::Objective(sense, self.expr()?)
            }
            "let" => StatementKind::Let(self.binding()?),
            "for" => StatementKind::For(self.repetition(|parser| parser.body(false))?),
            "if" => StatementKind::If(self.conditional(|parser| parser.body(false))?),
            keyword @ ("const" | "enum" | "struct") => {
                return Err(
                    self.report_here(format!("move this `{keyword}` out of the model, to the top of the block"))
                );
            }
            "pub" if matches!(self.text(1), "var" | "given") => {
                self.report_here("variables and givens are always public; remove this `pub`");
                self.advance();
                return self.statement(is_outermost);
            }
            "not" if self.is_name(1) => return Err(self.report_here("write `!` for `not`")),
            word if self.is_name(0) && self.is_name(1) && self.is_misspelled_keyword(word) => {
                let message =
                    format!("`{word}` starts no statement{}", Self::keyword_suggestion(word).unwrap_or_default());
                return Err(self.report_here(message));
            }
            _ => StatementKind::Constraint(self.expr()?),
        };
        let source = self.since(start);
        match kind {
            StatementKind::For(_) | StatementKind::If(_) => {}
            // What was read is only the start of what was meant.
            StatementKind::Constraint(_) => self.terminator()?,
            _ => _ = self.terminator(),
        }
        Ok(Some(Statement { source, kind }))
    }

    fn keyword_suggestion(word: &str) -> Option<String> {
        suggestion(word, ["var", "given", "let", "minimize", "maximize"])
    }

    /// Two names in a row on one line are no missing `;`.
    fn is_misspelled_keyword(&self, word: &str) -> bool {
        let line = |ahead| self.token(ahead).map(|token| token.first_span().start().line);
        line(0) == line(1) && Self::keyword_suggestion(word).is_some()
    }

    /// Whether the token `ahead` can follow a name but cannot start an expression.
    fn continues_an_expression(&self, ahead: usize) -> bool {
        let text = self.text(ahead);
        matches!(text, "." | "as" | "=") || Binary::spelled(text).is_some() && text != "-"
    }

    /// The `;`, which the last statement in braces may leave out. Fails if it has to skip anything.
    fn terminator(&mut self) -> Result<()> {
        if self.is_done() || self.eat(";") {
            return Ok(());
        }
        let starts_statement = self.is_word(0) && !matches!(self.text(0), "in" | "and" | "or") || self.text(0) == "#";
        if self.text(0) == "," {
            self.report_here("statements end with `;`, not `,`");
            self.advance();
        } else if starts_statement || self.is_on_a_new_line() {
            self.missing_semicolon();
        } else {
            let reported = match self.text(0) {
                "and" => self.report_here("write `&&` for `and`"),
                "or" => self.report_here("write `||` for `or`"),
                "in" => self.report_here("`in` belongs to `var` and `for`; to test a value, write `list.contains(&x)`"),
                "=>" | "->" => self.report_here("write an implication as `if condition { constraint; }`"),
                _ => self.expected("`;`"),
            };
            self.until(";");
            return Err(reported);
        }
        Ok(())
    }

    fn is_on_a_new_line(&self) -> bool {
        self.since(0).ends().1.end().line < self.here().ends().0.start().line
    }

    pub(super) fn missing_semicolon(&mut self) {
        self.report(&self.since(self.position().saturating_sub(1)), "missing `;` after this");
    }

    /// Once the names are known it always succeeds, so that their uses stay silent.
    fn declaration(&mut self, mut attributes: Attributes) -> Result<Declaration> {
        let is_given = self.advance().mentions("given");
        self.naming(&mut attributes, if is_given { Holder::Derived } else { Holder::Member });
        let mut names = vec![self.name()?];
        while self.eat(",") {
            names.push(self.name()?);
        }
        if let [_, second, ..] = &names[..]
            && (attributes.naming.rename.is_some() || !attributes.naming.aliases.is_empty())
        {
            self.report(&second.source, "`#[serde]` would give these variables one name; declare each on its own");
        }
        let start = self.position();
        let ty = self.eat(":").then(|| {
            self.ty().unwrap_or_else(|_| {
                self.until(";");
                Type { source: self.since(start), kind: TypeKind::Error }
            })
        });
        let domain = match self.text(0) {
            "in" => {
                self.advance();
                self.ends_at_assignment = is_given;
                let domain = self.expr_or_skip();
                self.ends_at_assignment = false;
                Some(domain)
            }
            "=" if !is_given => {
                self.report_here("write `in` before a domain, as in `var x in 1..=9;`, or use `let` to name a value");
                Some(Expr { source: self.until(";"), kind: ExprKind::Error })
            }
            _ => None,
        };
        self.givens.extend(names.iter().filter(|_| is_given).map(|name| name.text.clone()));
        let value = (is_given && self.eat("=")).then(|| self.computation(&names));
        Ok(Declaration { attributes, is_given, names, ty, domain, value })
    }

    /// The right side of a computed given.
    fn computation(&mut self, names: &[Name]) -> Source {
        let value = self.until(";");
        if let [_, second, ..] = names {
            self.report(&second.source, "a computed given has one name; declare each on its own");
        }
        _ = self.verify::<syn::Expr>(&value, "an expression");
        value
    }

    /// `let`, without the `;`.
    pub(super) fn binding(&mut self) -> Result<Let> {
        self.advance();
        let pattern = self.binding_pattern()?;
        let ty = if self.eat(":") { Some(self.ty()?) } else { None };
        if self.eat("=") {
            return Ok(Let { pattern, ty, value: self.expr_or_skip() });
        }
        self.report_here("a `let` names a value, as in `let end = start + 3;`; for an unknown, use `var`");
        Ok(Let { pattern, ty, value: Expr { source: self.until(";"), kind: ExprKind::Error } })
    }

    fn expr_or_skip(&mut self) -> Expr {
        self.expr().unwrap_or_else(|_| Expr { source: self.until(";"), kind: ExprKind::Error })
    }

    pub(super) fn repetition<Body>(&mut self, body: fn(&mut Self) -> Result<Body>) -> Result<For<Body>> {
        self.advance();
        let pattern = self.binding_pattern()?;
        self.expect("in")?;
        Ok(For { pattern, list: self.head()?, body: body(self)? })
    }

    pub(super) fn conditional<Body>(&mut self, body: fn(&mut Self) -> Result<Body>) -> Result<If<Body>> {
        let mut arms = Vec::new();
        while self.eat("if") {
            arms.push((self.head()?, body(self)?));
            if !self.eat("else") {
                return Ok(If { arms, otherwise: None });
            }
        }
        Ok(If { arms, otherwise: Some(body(self)?) })
    }
}
