//! Variables that point into a list.

use crate::base::Int;
use crate::state::{Failure, Shape, Store};

/// Keeps the values that are positions in a list of this length.
pub fn keep_indices<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], length: usize) -> Result<(), Failure> {
    vars.iter().try_for_each(|&var| store.restrict(var, [Int::ZERO, S::Int::from_u32(length as u32) - Int::ONE]))
}
