//! Loops over a propagator's variables that disappear where those are constants.

use super::shape::Shape;

/// Calls `body` with each index below `length`. In a model whose propagators are folded, the first `LIMIT` calls (at most
/// 32) are written out: the optimiser would not do that by itself, and then could not fold the variables into them.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn unroll<S: Shape, const LIMIT: usize, E>(
    length: usize,
    mut body: impl FnMut(usize) -> Result<(), E>,
) -> Result<(), E> {
    macro_rules! calls {
        ($($index:literal)*) => {$(
            if const { $index < LIMIT && S::IS_FOLDED } {
                if $index == length {
                    return Ok(());
                }
                body($index)?;
            }
        )*};
    }
    calls!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);
    (if S::IS_FOLDED { LIMIT } else { 0 }..length).try_for_each(body)
}

/// A `for` loop over slices of equal length, by [`unroll`]. Its body may use `?` on a [`Failure`](crate::state::Failure).
macro_rules! unrolled {
    ($limit:literal, for $index:ident, $($item:ident in $slice:expr),+ => $body:block) => {
        $crate::state::unroll::unroll::<S, $limit, $crate::state::outcome::Failure>(
            usize::MAX$(.min($slice.len()))+,
            #[inline(always)]
            |$index| {
                if let ($(Some(&$item),)+) = ($($slice.get($index),)+) $body
                Ok(())
            },
        )
    };
}

pub(crate) use unrolled;
