//! Operations on slices that cannot panic, and on bare metal link no `memcpy` or `memset`.

use super::int::Id;
use super::platform::small::{SAVES_FLASH, keep_loop};

/// Takes the first `length` elements off `array`.
#[inline(always)]
pub(crate) fn carve<'a, T>(array: &mut &'a mut [T], length: usize) -> Option<&'a mut [T]> {
    let (front, rest) = core::mem::take(array).split_at_mut_checked(length)?;
    *array = rest;
    Some(front)
}

/// Copies as many elements as both hold.
#[inline(always)]
pub(crate) fn copy<T: Copy>(to: &mut [T], from: &[T]) {
    let length = to.len().min(from.len());
    match (to.get_mut(..length), from.get(..length)) {
        (Some(to), Some(from)) if !SAVES_FLASH => to.copy_from_slice(from),
        _ => to.iter_mut().zip(from).for_each(|(to, from)| {
            keep_loop();
            *to = *from;
        }),
    }
}

/// Sets every element.
#[inline(always)]
pub(crate) fn fill<T: Copy>(to: &mut [T], value: T) {
    to.iter_mut().for_each(|to| {
        keep_loop();
        *to = value;
    });
}

/// The part of a pool from one offset up to another.
#[inline(always)]
pub(crate) fn slice<T, X: Id>(pool: &[T], [start, end]: [X; 2]) -> Option<&[T]> {
    pool.get(start.index()..end.index())
}
