//! The choice of integer types.

use core::fmt::Debug;

use super::int::{Id, Int};
use super::word::Word;

/// The three types that a model's tables and state are made of. The compiler picks the narrowest that will do.
pub trait Primitives: Copy + Debug + 'static {
    /// Holds a small domain, one bit a value.
    type Word: Word;
    /// Holds every value and every intermediate result.
    type Int: Int;
    /// Holds every variable number and table offset.
    type Id: Id;
}
