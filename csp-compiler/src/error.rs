//! Why a model cannot be compiled.

use alloc::string::String;
use core::fmt;

/// A mistake in a model.
///
/// ```
/// use csp_dsl::builder::{BuildError, Builder};
///
/// let model = Builder::new("Empty");
/// model.int("x", 1..1);
/// assert!(matches!(model.build(), Err(BuildError::EmptyDomain { .. })));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuildError {
    /// An expression may take a value outside `i64`.
    #[non_exhaustive]
    Overflow {
        /// The bound of the expression that does not fit.
        reaches: i128,
    },
    /// A variable has no value to take.
    #[non_exhaustive]
    EmptyDomain {
        /// Its name.
        name: String,
    },
    /// Two variables have one name.
    #[non_exhaustive]
    DuplicateName {
        /// That name.
        name: String,
    },
    /// Lists that belong together differ in length.
    #[non_exhaustive]
    UnequalLengths {
        /// The length of the first.
        expected: usize,
        /// The length of the one that differs.
        found: usize,
    },
    /// `min` or `max` of nothing.
    EmptyList,
    /// A constant index lies outside its list.
    #[non_exhaustive]
    IndexOutOfRange {
        /// The index.
        index: i64,
        /// The length of the list.
        length: usize,
    },
    /// The model has more than one objective.
    TwoObjectives,
    /// An expression of one builder was used in another.
    ForeignExpression,
    /// The model passes a limit on size or nesting.
    #[non_exhaustive]
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// How many of them are allowed.
        limit: u64,
    },
    /// A built model's values come so near the ends of `i64` that solving it would need wider integers.
    TooWide,
    /// The model has both penalties and a ranked objective.
    PenaltyWithRanks,
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overflow { reaches } => {
                write!(f, "possible overflow: this may reach {reaches}, outside `i64`; narrow the ranges it depends on")
            }
            Self::EmptyDomain { name } => write!(f, "the domain of `{name}` is empty"),
            Self::DuplicateName { name } => write!(f, "the name `{name}` is declared twice"),
            Self::UnequalLengths { expected, found } => {
                write!(f, "lists of unequal length: expected {expected} elements, found {found}")
            }
            Self::EmptyList => f.write_str("an empty list has no least or greatest element"),
            Self::IndexOutOfRange { index, length } => {
                write!(f, "index out of range: the length is {length} but the index is {index}")
            }
            Self::TwoObjectives => f.write_str("a model has at most one objective"),
            Self::PenaltyWithRanks => {
                f.write_str("with a ranked objective a penalty has no rank; add it to the one that it belongs to")
            }
            Self::ForeignExpression => f.write_str("an expression of one builder is used in another"),
            Self::TooLarge { what, limit } => write!(f, "the model is too large: more than {limit} {what}"),
            Self::TooWide => f.write_str("a built model's values and sums must stay below 2^61; narrow the ranges"),
        }
    }
}

impl core::error::Error for BuildError {}

pub(crate) type Result<T, E = BuildError> = core::result::Result<T, E>;
