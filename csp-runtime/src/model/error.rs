//! What can go wrong at run time.

use core::fmt;

/// The name of a given or a type, cut after 31 bytes so that an error needs neither a heap nor a lifetime.
///
/// ```
/// # csp_dsl::csp! { model M { given n: u8 in 1..=3; var x in 0..=3; x < n; } }
/// let Err(csp_dsl::Error::InvalidGiven { given, .. }) = (M { n: 0 }).solve() else { panic!() };
/// assert_eq!(given, "n");
/// ```
pub type Name = heapless::String<31, u8>;

/// Why a call has no result.
///
/// ```
/// use csp_dsl::{Error, csp};
///
/// csp! { model Below { given limit: u8 in 0..=9; var x in 1..=9; x < limit; } }
/// assert_eq!(Below { limit: 1 }.solve(), Err(Error::Unsatisfiable));
/// let error = Below { limit: 10 }.solve().unwrap_err();
/// assert_eq!(error.to_string(), "given `limit` is 10, outside its range 0..=9");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(all(feature = "defmt", not(csp_no_defmt)), derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// The search is complete, and there is no solution.
    Unsatisfiable,
    /// A given lies outside what its declaration allows.
    #[non_exhaustive]
    InvalidGiven {
        /// The name of the given.
        given: Name,
        /// Its indices if it is an array: the outermost five.
        element: heapless::Vec<u32, 5, u8>,
        /// The value that was passed; 0 if it is of an outside type.
        #[cfg_attr(feature = "serde", serde(with = "super::stored_value"))]
        value: i128,
        /// The least value allowed.
        min: i64,
        /// The greatest value allowed; below `min` if no number is, as for an outside type.
        max: i64,
    },
    /// Two listed values are spelled differently but are equal, so the model would have told them apart wrongly.
    #[non_exhaustive]
    EqualValues {
        /// One spelling.
        first: Name,
        /// The other.
        second: Name,
    },
    /// Local search reached its step limit, or any search its time limit. A solution may still exist.
    GaveUp,
    /// The solver found its tables or its state inconsistent, and stopped rather than answer wrongly.
    Internal,
    /// The model has a `check`, whose Rust code MiniZinc cannot run.
    CheckNotExportable,
    /// A given list has more elements than its capacity.
    #[non_exhaustive]
    TooLong {
        /// The name of the given.
        given: Name,
        /// How many elements it has. Of an iterator that does not say, at most 65,535 more than the capacity are counted.
        length: usize,
        /// How many it may have.
        capacity: usize,
    },
}

impl Error {
    #[doc(hidden)]
    #[cold]
    pub fn equal_values(first: &str, second: &str) -> Self {
        Error::EqualValues { first: name(first), second: name(second) }
    }

    #[doc(hidden)]
    #[cold]
    pub fn too_long(given: &str, length: usize, capacity: usize) -> Self {
        Error::TooLong { given: name(given), length, capacity }
    }
}

pub(crate) fn name(text: &str) -> Name {
    let mut name = Name::new();
    if name.push_str(text).is_err() {
        _ = (0..=name.capacity()).rev().find_map(|length| text.get(..length)).map(|start| name.push_str(start));
    }
    name
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Unsatisfiable => f.write_str("the model has no solution"),
            Error::InvalidGiven { given, element, value, min, max } => {
                write!(f, "given `{given}")?;
                element.iter().try_for_each(|index| write!(f, "[{index}]"))?;
                if min > max {
                    f.write_str("` has none of the values that its declaration allows")
                } else if (i128::from(*min)..=i128::from(*max)).contains(value) {
                    write!(f, "` is {value}, which is not among its listed values")
                } else {
                    write!(f, "` is {value}, outside its range {min}..={max}")
                }
            }
            Error::EqualValues { first, second } => {
                write!(f, "`{first}` and `{second}` are the same value; spell it one way throughout the model")
            }
            Error::GaveUp => f.write_str("search stopped at its limit; a solution may still exist"),
            Error::Internal => f.write_str("the solver's tables or state are inconsistent"),
            Error::CheckNotExportable => {
                f.write_str("a `check` is Rust code, which MiniZinc cannot run; state it with a `table` or operators")
            }
            Error::TooLong { given, length, capacity } => {
                write!(f, "given `{given}` has {length} elements, more than its capacity of {capacity}")
            }
        }
    }
}

impl core::error::Error for Error {}
