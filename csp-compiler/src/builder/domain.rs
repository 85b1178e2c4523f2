//! Sets of values, from Rust's ranges and lists.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::{Range, RangeInclusive};

use super::term::narrow;
use crate::error::Result;
use crate::problem;

/// A primitive integer of up to 64 bits, or a reference to one.
pub trait Integer: Copy {
    fn widen(self) -> i128;
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Integer for $integer {
            fn widen(self) -> i128 {
                self as i128
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 isize u8 u16 u32 u64 usize);

impl<T: Integer> Integer for &T {
    fn widen(self) -> i128 {
        (*self).widen()
    }
}

/// The values of a variable. It converts from a range, array, slice or `Vec` of any integer type.
///
/// ```
/// use csp_dsl::builder::{Builder, Domain};
///
/// let model = Builder::new("Port");
/// model.int("stop_bits", 1..=2);
/// model.int("baud", [9_600, 115_200]);
/// model.int("parity", Domain::named(["none", "even", "odd"]));
/// assert_eq!(model.build()?.count(), Ok(12));
/// # Ok::<(), csp_dsl::builder::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Domain {
    pub(super) values: Result<problem::Domain>,
    pub(super) labels: Vec<String>,
}

impl Domain {
    /// The positions in a list, from 0. Exports show each by its name.
    pub fn named(names: impl IntoIterator<Item: Display>) -> Self {
        let labels: Vec<_> = names.into_iter().map(|name| name.to_string()).collect();
        Domain { values: Domain::from(0..labels.len()).values, labels }
    }

    fn range(min: i128, max: i128) -> Self {
        let (min, max) = if min > max { (1, 0) } else { (min, max) };
        Domain { values: narrow(min).and_then(|min| Ok(problem::Domain::Range(min, narrow(max)?))), labels: Vec::new() }
    }
}

impl<T: Integer> From<Range<T>> for Domain {
    fn from(range: Range<T>) -> Self {
        Domain::range(range.start.widen(), range.end.widen() - 1)
    }
}

impl<T: Integer> From<RangeInclusive<T>> for Domain {
    fn from(range: RangeInclusive<T>) -> Self {
        Domain::range(range.start().widen(), range.end().widen())
    }
}

impl<T: Integer> FromIterator<T> for Domain {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let values: Result<_> = values.into_iter().map(|value| narrow(value.widen())).collect();
        Domain { values: values.map(problem::Domain::Listed), labels: Vec::new() }
    }
}

macro_rules! lists {
    ($([$($generics:tt)*] $list:ty),*) => {$(
        impl<T: Integer, $($generics)*> From<$list> for Domain {
            fn from(values: $list) -> Self {
                values.iter().collect()
            }
        }
    )*};
}

lists!([const N: usize] [T; N], [const N: usize] &[T; N], [] &[T], [] Vec<T>, [] &Vec<T>);
