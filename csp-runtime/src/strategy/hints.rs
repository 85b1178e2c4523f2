//! Values that the user asks for before the search.

use crate::base::bits;

/// What is asked of one variable.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Hint {
    Try(i64),
    Fix(i64),
    /// Fixed to a value that the model does not know.
    Impossible,
}

impl Hint {
    pub fn value(self) -> Option<i64> {
        match self {
            Hint::Try(value) | Hint::Fix(value) => Some(value),
            Hint::Impossible => None,
        }
    }
}

/// The lengths of the arrays for so many variables: a value and two bits for each.
pub const fn hint_lengths(variables: usize) -> [usize; 2] {
    [variables, variables.div_ceil(16)]
}

/// The hints, by the position of their variables.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Hints<'a> {
    pub(super) values: &'a [i64],
    pub(super) kinds: &'a [u32],
}

impl Hints<'_> {
    pub(crate) const NONE: Self = Hints { values: &[], kinds: &[] };

    #[inline]
    pub(crate) fn get(self, position: usize) -> Option<Hint> {
        let value = *self.values.get(position)?;
        match [0, 1].map(|bit| bits::contains(self.kinds, 2 * position + bit)) {
            [false, false] => None,
            [true, false] => Some(Hint::Try(value)),
            [true, true] => Some(Hint::Fix(value)),
            [false, true] => Some(Hint::Impossible),
        }
    }

    #[inline]
    pub(crate) fn iter(self) -> impl Iterator<Item = (usize, Hint)> {
        (0..self.values.len()).filter_map(move |position| Some((position, self.get(position)?)))
    }
}
