//! Checking givens, and reading what they decide where there is no solver to hold them.

use super::error::{Error, name};
use crate::base::{Code, Divide};
use crate::constraints::{Assignment, Graph};

/// Hands over the value of each given.
pub type Givens<'a> = &'a dyn Fn(&mut dyn FnMut(i64));

/// One declared given, to check values against.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Given<'a> {
    pub name: &'a str,
    /// The lengths of the nested arrays, outermost first; of varying ones, the capacities.
    pub dimensions: &'a [u32],
    pub min: i64,
    pub max: i64,
    /// The values allowed, if they are not the whole range.
    pub listed: &'a [i64],
}

impl Given<'_> {
    /// Checks the element at `position`, counted as if the arrays were flat and full.
    #[inline]
    pub fn validate(&self, position: u32, value: i128) -> Result<(), Error> {
        let allowed =
            |value| (self.min..=self.max).contains(&value) && (self.listed.is_empty() || self.listed.contains(&value));
        if i64::try_from(value).is_ok_and(allowed) { Ok(()) } else { Err(self.error(position, value)) }
    }

    /// The same for a value of an outside type, which has a number only if it is listed somewhere in the model.
    #[inline]
    pub fn validate_listed(&self, position: u32, number: Option<i64>) -> Result<(), Error> {
        let verdict = self.validate(position, number.unwrap_or(-1).into());
        verdict.map_err(|_| Given { min: 1, max: 0, ..*self }.error(position, 0))
    }

    /// The same with the range that other givens decide.
    pub fn within(self, earlier: Givens<'_>, expressions: &[Code], [min, max]: [Code; 2]) -> Result<Self, Error> {
        let end = |root| Graph(expressions).evaluate(root, &Unloaded(earlier)).ok_or(Error::Internal);
        Ok(Given { min: end(min)?, max: end(max)?, ..self })
    }

    #[cold]
    fn error(&self, mut position: u32, value: i128) -> Error {
        let mut element = heapless::Vec::new();
        let mut inner = self.dimensions;
        while let [_, rest @ ..] = inner {
            let stride = rest.iter().fold(1_u32, |product, &length| product.wrapping_mul(length)).max(1);
            let index = position.divide(stride);
            _ = element.push(index);
            (position, inner) = (position - index * stride, rest);
        }
        Error::InvalidGiven { given: name(self.name), element, value, min: self.min, max: self.max }
    }
}

/// The givens of a model, with no variable assigned. With nowhere to keep them, each look takes a pass over all.
pub(crate) struct Unloaded<'a>(pub Givens<'a>);

impl Assignment for Unloaded<'_> {
    const IS_PARTIAL: bool = true;
    const HAS_GLOBALS: bool = false;

    fn variable(&self, _: usize) -> Option<i64> {
        None
    }

    fn given(&self, number: usize) -> Option<i64> {
        let (mut found, mut position) = (None, 0_usize);
        self.0(&mut |value| {
            if position == number {
                found = Some(value);
            }
            position = position.wrapping_add(1);
        });
        found
    }

    fn check(&self, _: u32, _: &mut dyn FnMut() -> i64) -> Option<bool> {
        None
    }
}
