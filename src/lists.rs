//! Lists of varying length, on their way into a solver and out of it.

use core::borrow::Borrow;

use csp_runtime::Error;
use heapless::Vec;

/// Checks the length of a given list.
#[inline]
pub fn fits(given: &str, length: usize, capacity: usize) -> Result<(), Error> {
    if length <= capacity { Ok(()) } else { Err(Error::too_long(given, length, capacity)) }
}

/// Gathers a computed list.
#[inline]
pub fn collect<I: IntoIterator, T, const N: usize>(
    given: &str,
    items: I,
    mut element: impl FnMut(I::Item) -> Result<T, Error>,
) -> Result<Vec<T, N>, Error> {
    let (mut list, mut items) = (Vec::new(), items.into_iter());
    while let Some(item) = items.next() {
        if list.is_full() {
            // The rest may never end.
            let rest = match items.size_hint() {
                (least, Some(most)) if least == most => least,
                _ => items.take(usize::from(u16::MAX - 1)).fold(0, |count: usize, _| count.wrapping_add(1)),
            };
            return Err(Error::too_long(given, rest.saturating_add(N).saturating_add(1), N));
        }
        _ = list.push(element(item)?);
    }
    Ok(list)
}

/// An element of a computed list, which an iterator may give by reference.
#[inline]
pub fn copied<T: Copy>(item: impl Borrow<T>) -> Result<T, Error> {
    Ok(*item.borrow())
}

/// A list in a solution. A length below zero makes it empty.
#[inline]
pub fn list<T, const N: usize>(length: i64, mut element: impl FnMut(usize) -> T) -> Vec<T, N> {
    let mut list = Vec::new();
    (0..N).take_while(|&index| (index as i64) < length).for_each(|index| _ = list.push(element(index)));
    list
}
