//! The statements of a model.

use proc_macro2::Delimiter;

use super::Parser;
use super::atom::NO_LABELS;
use super::naming::Holder;
use crate::calls::{NO_SETS, is_a_set};
use crate::diagnostics::{Result, suggestion};
use crate::syntax::{
    Attributes, Binary, Declaration, Exit, Expr, ExprKind, For, Let, Name, PatternKind, Sense, Source, Statement,
    StatementKind, Token, TokenKind, Type, TypeKind,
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
        let mut preamble = self.preamble();
        let start = self.position();
        if preamble.is_disabled || self.text(0) == ";" {
            self.skip_statement(start);
            return Ok(None);
        }
        if self.text(0) == "pub" && matches!(self.text(1), "var" | "given") {
            self.report_here("variables and givens are always public; remove this `pub`");
            self.advance();
        }
        let is_hidden = self.text(0) == "var" && preamble.hidden.take().is_some();
        self.forbid_settings(&preamble);
        self.allowances.extend(preamble.attributes.allowances.clone());
        let statement = if matches!(self.text(0), "var" | "given") && self.is_word(1) && self.text(1) != "as" {
            if !is_outermost {
                self.report_here("a declaration must stand at the top level of its model; declare an array there");
            }
            let declaration = Declaration { is_hidden, ..self.declaration(preamble.attributes)? };
            Statement { source: self.since(start), kind: StatementKind::Declaration(Box::new(declaration)) }
        } else {
            self.inner_statement()?
        };
        match statement.kind {
            StatementKind::For(_) | StatementKind::Choice(_) => {}
            // What was read is only the start of what was meant.
            StatementKind::Constraint(_) => self.terminator()?,
            _ => _ = self.terminator(),
        }
        Ok(Some(statement))
    }

    /// Any statement but a declaration, without its `;`.
    pub(super) fn inner_statement(&mut self) -> Result<Statement> {
        let start = self.position();
        let kind = match self.text(0) {
            "minimize" | "maximize" if !self.continues_an_expression(1) && !self.is_a_call() => {
                let sense = if self.advance().mentions("minimize") { Sense::Minimize } else { Sense::Maximize };
                self.has_objective = true;
                StatementKind::Objective(sense, self.expr()?)
            }
            "penalize" if self.starts_a_penalty() => {
                self.advance();
                self.has_objective = true;
                StatementKind::Penalty(self.expr()?)
            }
            "let" => StatementKind::Let(self.binding()?),
            "for" => StatementKind::For(self.repetition(Self::loop_body)?),
            "if" | "match" => StatementKind::Choice(self.choice()?),
            "continue" => self.exit(Exit::Continue)?,
            "break" => self.exit(Exit::Break)?,
            "return" => self.exit(Exit::Return)?,
            keyword @ ("const" | "enum" | "struct" | "fn") => {
                let help = if keyword == "fn" { ", or write a closure, which can use the variables" } else { "" };
                let message = format!("move this `{keyword}` out of the model, to the top of the block{help}");
                return Err(self.report_here(message));
            }
            "not" if self.is_name(1) => return Err(self.report_here("write `!` for `not`")),
            word if self.is_name(0) && self.is_misspelled_keyword(word) => {
                let message =
                    format!("`{word}` starts no statement{}", Self::keyword_suggestion(word).unwrap_or_default());
                return Err(self.report_here(message));
            }
            _ => StatementKind::Constraint(self.expr()?),
        };
        Ok(Statement { source: self.since(start), kind })
    }

    fn is_a_call(&self) -> bool {
        self.functions.contains(self.text(0)) && self.is_group(1, Delimiter::Parenthesis)
    }

    /// Where `penalize` may be a name, it is a keyword only before what cannot follow one.
    fn starts_a_penalty(&self) -> bool {
        let may_be_either = matches!(self.text(1), "-" | "*" | "&") || self.is_group(1, Delimiter::Bracket);
        let is_operand =
            self.token(1).is_none() || matches!(self.text(1), ";" | ",") || self.continues_an_expression(1);
        !self.is_a_call() && if may_be_either { !self.names_penalize } else { !is_operand }
    }

    fn loop_body(&mut self) -> Result<Vec<Statement>> {
        self.exits.extend([Exit::Continue, Exit::Break]);
        let body = self.body(false);
        self.exits.truncate(self.exits.len() - 2);
        body
    }

    fn exit(&mut self, exit: Exit) -> Result<StatementKind> {
        let keyword = self.advance();
        let mistake = match exit {
            _ if self.is_label(0) => NO_LABELS.into(),
            Exit::Return if !self.exits.contains(&exit) => {
                "a model has no `return`; put what follows under an `if`, or in a `fn`, which can return".into()
            }
            _ if !self.exits.contains(&exit) => format!("`{keyword}` belongs in a `for`"),
            _ if self.is_done() || matches!(self.text(0), ";" | ",") => return Ok(StatementKind::Exit(exit)),
            Exit::Return => "only a function with a result returns a value; declare its type, as in `-> bool`".into(),
            _ => format!("`{keyword}` takes no value"),
        };
        Err(self.report(&keyword, mistake))
    }

    fn keyword_suggestion(word: &str) -> Option<String> {
        suggestion(word, ["var", "given", "let", "minimize", "maximize", "penalize"])
    }

    /// A name and then a name or a number on the same line are no missing `;`.
    fn is_misspelled_keyword(&self, word: &str) -> bool {
        let line = |ahead| self.token(ahead).map(|token| token.first_span().start().line);
        let is_number = matches!(self.token(1).map(|token| &token.kind), Some(TokenKind::Literal(_)));
        (self.is_name(1) || is_number) && line(0) == line(1) && Self::keyword_suggestion(word).is_some()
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
        Ok(Declaration { attributes, is_given, is_hidden: false, names, ty, domain, value })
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
        if let Some(ty) = ty.as_ref().filter(|ty| is_a_set(&ty.source)) {
            self.report(&ty.source, NO_SETS);
        }
        if self.eat("=") {
            let value = self.expr_or_skip();
            if let (ExprKind::Closure(_), PatternKind::Binding(name, _)) = (&value.kind, &pattern.kind) {
                self.functions.insert(name.text.to_string());
            }
            return Ok(Let { pattern, ty, value });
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
}

/// Whether `word` stands anywhere as a name does where it is declared.
pub fn may_bind(tokens: &[Token], word: &str) -> bool {
    tokens.iter().enumerate().any(|(at, token)| match &token.kind {
        TokenKind::Group(_, inner) => may_bind(inner, word),
        _ => {
            let ends_name =
                |next: &Token| matches!(next.text(), "," | ":" | "in" | "=" | ";" | "|" | "=>" | "if" | "@");
            token.text() == word && tokens.get(at + 1).is_none_or(ends_name)
        }
    })
}
