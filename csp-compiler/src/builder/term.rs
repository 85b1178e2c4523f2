//! An expression without its type, and how it gets into a builder.

use alloc::vec::Vec;

use super::chain::LinkId;
use super::{BuildError, Builder};
use crate::error::Result;
use crate::problem::{Expr, Problem};

/// A plain number and an empty sum know no builder, so they and what is computed from them alone stand for themselves.
#[derive(Clone, Copy, Debug)]
pub enum Term<'b> {
    Node(&'b Builder, Expr),
    Chain(&'b Builder, LinkId),
    /// Outside `i64`, it becomes a mistake of the builder that gets it.
    Constant(i128),
    /// A constant divided by zero.
    Undefined,
}

impl<'b> Term<'b> {
    pub fn builder(self) -> Option<&'b Builder> {
        match self {
            Term::Node(builder, _) | Term::Chain(builder, _) => Some(builder),
            Term::Constant(_) | Term::Undefined => None,
        }
    }

    /// Applies an operation in the builder of its operands.
    pub fn apply(operands: &[Self], operation: impl FnOnce(&mut Problem, &[Expr]) -> Result<Expr>) -> Self {
        let run = |builder: &Builder| {
            let operands = builder.adopt_all(operands.iter().copied());
            builder.attempt(|draft| operation(&mut draft.problem, &operands))
        };
        if let Some(builder) = operands.iter().find_map(|term| term.builder()) {
            return builder.node(run(builder));
        }
        let scratch = Builder::new("");
        let (result, draft) = (run(&scratch), scratch.0.into_inner());
        match (result.and_then(|expr| draft.problem.as_constant(expr)), draft.mistake) {
            (Some(value), _) => Term::Constant(value.into()),
            (_, Some(BuildError::Overflow { reaches })) => Term::Constant(reaches),
            _ => Term::Undefined,
        }
    }

    /// Whether `value` lies within its bounds.
    pub fn may_be(self, value: i64) -> bool {
        match (self, self.builder()) {
            (_, Some(builder)) => {
                let expr = builder.adopt(self);
                builder.0.borrow().problem.dag[expr.value].bounds.contains(value.into())
            }
            (term, None) => matches!(term, Term::Constant(constant) if constant == value.into()),
        }
    }

    pub fn unary(self, operation: impl FnOnce(&mut Problem, Expr) -> Result<Expr>) -> Self {
        Term::apply(&[self], |problem, operands| operation(problem, operands[0]))
    }

    pub fn binary(self, other: Self, operation: impl FnOnce(&mut Problem, Expr, Expr) -> Result<Expr>) -> Self {
        Term::apply(&[self, other], |problem, operands| operation(problem, operands[0], operands[1]))
    }
}

pub fn narrow(value: i128) -> Result<i64> {
    i64::try_from(value).map_err(|_| BuildError::Overflow { reaches: value })
}

impl Builder {
    /// After a mistake any expression will do, since nothing more is added.
    pub(super) fn node(&self, expr: Option<Expr>) -> Term<'_> {
        Term::Node(self, expr.unwrap_or(Expr::FALSE))
    }

    pub(super) fn make(&self, operation: impl FnOnce(&mut Problem) -> Result<Expr>) -> Term<'_> {
        self.node(self.attempt(|draft| operation(&mut draft.problem)))
    }

    pub(super) fn adopt(&self, term: Term<'_>) -> Expr {
        let expr = self.attempt(|draft| match term {
            _ if term.builder().is_some_and(|builder| !core::ptr::eq(builder, self)) => {
                Err(BuildError::ForeignExpression)
            }
            Term::Node(_, expr) => Ok(expr),
            Term::Chain(_, last) => draft.chains.expr(&mut draft.problem, last),
            Term::Constant(value) => Ok(draft.problem.constant(narrow(value)?)),
            Term::Undefined => draft.problem.provided(Expr::ZERO, Expr::FALSE),
        });
        expr.unwrap_or(Expr::FALSE)
    }

    pub(super) fn adopt_all<'b>(&self, terms: impl Iterator<Item = Term<'b>>) -> Vec<Expr> {
        terms.map(|term| self.adopt(term)).collect()
    }
}
