//! Typed references to variables.

use core::fmt;
use core::marker::PhantomData;

/// Names one variable of the model `M`, and converts between its values and the solver's numbers.
///
/// ```
/// use csp_dsl::{Handle, Model, Propagation, csp};
///
/// fn is_decided<M: Model>(state: &mut Propagation<M>, variable: impl Handle<M>) -> bool {
///     state.size(variable) == 1
/// }
///
/// csp! { model M { var a, b in 1..=2; a < b; } }
/// assert!(is_decided(&mut M.propagate()?, M::vars().a));
/// # Ok::<(), csp_dsl::Error>(())
/// ```
pub trait Handle<M>: Copy {
    /// The variable's declared type.
    type Value;

    #[doc(hidden)]
    fn number(self) -> usize;
    #[doc(hidden)]
    fn decode(self, number: i64) -> Self::Value;
    #[doc(hidden)]
    fn encode(self, value: Self::Value) -> Option<i64>;
}

/// A variable of type `T` in the model `M`. `M::vars()` has one for each, under the names of the block.
///
/// ```
/// use csp_dsl::{Var, csp};
///
/// csp! { model M { var q: [u8; 2] in 1..=3; q[0] < q[1]; } }
/// let first: Var<M, u8> = M::vars().q[0];
/// assert!(M.propagate()?.values(first).eq([1, 2]));
/// # Ok::<(), csp_dsl::Error>(())
/// ```
pub struct Var<M, T> {
    number: usize,
    decode: fn(i64) -> T,
    encode: fn(T) -> Option<i64>,
    model: PhantomData<fn() -> M>,
}

impl<M, T> Var<M, T> {
    #[doc(hidden)]
    pub const fn new(number: usize, decode: fn(i64) -> T, encode: fn(T) -> Option<i64>) -> Self {
        Var { number, decode, encode, model: PhantomData }
    }
}

impl<M, T> Handle<M> for Var<M, T> {
    type Value = T;

    fn number(self) -> usize {
        self.number
    }

    fn decode(self, number: i64) -> T {
        (self.decode)(number)
    }

    fn encode(self, value: T) -> Option<i64> {
        (self.encode)(value)
    }
}

impl<M, T> Clone for Var<M, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M, T> Copy for Var<M, T> {}

impl<M, T> fmt::Debug for Var<M, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Var").field(&self.number).finish()
    }
}
