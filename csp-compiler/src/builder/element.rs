//! Elements of a list that may be missing.

use alloc::vec;
use alloc::vec::Vec;

use super::term::Term;
use super::{Bool, BuildError, Builder, Int};
use crate::error::Result;
use crate::problem::{Expr, Optional, Problem};

/// An element of a list: any integer, or one that is there only under a condition. [`Int::only_if`] has an example.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Element<'b> {
    condition: Term<'b>,
    value: Term<'b>,
}

impl<'b> Int<'b> {
    /// An element that is in its list only where the condition holds, like `if condition { self }` in a `csp!` list. A task or
    /// a rectangle is there if all its parts are.
    ///
    /// ```
    /// let model = csp_dsl::builder::Builder::new("ExceptZero");
    /// let x = model.ints("x", 3, 0..3);
    /// model.require(model.all_different(x.iter().map(|x| x.only_if(x.ne(0)))));
    /// assert_eq!(model.build()?.count(), Ok(13));
    /// # Ok::<(), csp_dsl::builder::BuildError>(())
    /// ```
    pub fn only_if(self, condition: impl Into<Bool<'b>>) -> Element<'b> {
        Element { condition: condition.into().0, value: self.0 }
    }
}

impl<'b, T: Into<Int<'b>>> From<T> for Element<'b> {
    fn from(value: T) -> Self {
        value.into().only_if(true)
    }
}

impl<'b> From<&Element<'b>> for Element<'b> {
    fn from(element: &Element<'b>) -> Self {
        *element
    }
}

impl Builder {
    pub(super) fn elements<'b>(&self, list: impl IntoIterator<Item: Into<Element<'b>>>) -> Vec<Optional> {
        let adopt = |Element { condition, value }| {
            let (condition, value) = (self.adopt(condition), self.adopt(value));
            self.attempt(|draft| draft.problem.optional(condition, value)).unwrap_or(Expr::ZERO.into())
        };
        list.into_iter().map(|element| adopt(element.into())).collect()
    }
}

/// Lists that belong together, with each element there only if those beside it are.
pub fn together<const N: usize>(problem: &mut Problem, lists: [&[Optional]; N]) -> Result<[Vec<Optional>; N]> {
    let (expected, mut joined) = (lists[0].len(), [const { vec![] }; N]);
    if let Some(other) = lists.iter().find(|list| list.len() != expected) {
        return Err(BuildError::UnequalLengths { expected, found: other.len() });
    }
    for position in 0..expected {
        let condition = problem.all(&lists.map(|list| list[position].condition))?;
        for (list, joined) in lists.iter().zip(&mut joined) {
            joined.push(problem.optional(condition, list[position].value)?);
        }
    }
    Ok(joined)
}
