//! What several propagators share.

use crate::shape::{Int, Shape, Word};
use crate::state::{Failure, Store, windows};

/// A direction along the number line, so that a rule for lower bounds serves the upper ones too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Forward,
    /// Every value is negated.
    Mirrored,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Forward, Side::Mirrored];

    /// The bounds of `var + offset`, seen from this side.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn bounds<S: Shape>(self, store: &Store<'_, S>, var: S::Id, offset: S::Int) -> [S::Int; 2] {
        let [min, max] = store.bounds(var);
        if self == Side::Forward { [min + offset, max + offset] } else { [-(max + offset), -(min + offset)] }
    }

    /// Raises the lower bound of `var + offset`, seen from this side.
    #[cfg_attr(not(target_os = "none"), inline)]
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn raise<S: Shape>(
        self,
        store: &mut Store<'_, S>,
        var: S::Id,
        offset: S::Int,
        to: S::Int,
    ) -> Result<(), Failure> {
        if self == Side::Forward { store.set_min(var, to - offset) } else { store.set_max(var, -to - offset) }
    }

    #[inline(always)]
    pub fn opposite(self) -> Side {
        if self == Side::Forward { Side::Mirrored } else { Side::Forward }
    }
}

/// Writes `records` to the start of `scratch`, sorted by their first field. The standard sorts can panic and are large, so
/// this is insertion sort, and Shell's for long lists.
#[inline]
pub fn sorted<S: Shape, const N: usize>(
    scratch: &mut [S::Int],
    records: impl Iterator<Item = [S::Int; N]>,
) -> Option<&mut [[S::Int; N]]> {
    const LONG: usize = 1024;
    let (slots, mut length) = (scratch.as_chunks_mut::<N>().0, 0);
    for record in records {
        let mut front = slots.get_mut(..=length)?;
        while let [.., before, gap] = front
            && before.first() > record.first()
            && !(S::SUSPENDS && length >= LONG)
        {
            *gap = *before;
            front = front.split_last_mut()?.1;
        }
        *front.last_mut()? = record;
        length += 1;
    }
    let slots = slots.get_mut(..length)?;
    if S::SUSPENDS && length > LONG {
        shell_sort(slots)?;
    }
    Some(slots)
}

#[cold]
fn shell_sort<I: Int, const N: usize>(records: &mut [[I; N]]) -> Option<()> {
    let mut gap = records.len();
    while gap > 1 {
        gap = (gap / 3) | 1;
        for mut at in gap..records.len() {
            let record = *records.get(at)?;
            while let Some(&before) = records.get(at.wrapping_sub(gap))
                && before.first() > record.first()
            {
                *records.get_mut(at)? = before;
                at -= gap;
            }
            *records.get_mut(at)? = record;
        }
    }
    Some(())
}

/// The values that the bounds of both `x` and `y + offset` allow.
#[inline(always)]
fn overlap<S: Shape>(store: &Store<'_, S>, x: S::Id, y: S::Id, offset: S::Int) -> [S::Int; 2] {
    let ([x_min, x_max], [y_min, y_max]) = (store.bounds(x), store.bounds(y));
    [x_min.max(y_min + offset), x_max.min(y_max + offset)]
}

/// Whether `x == y + offset` is still possible.
#[inline]
pub fn can_equal<S: Shape>(store: &Store<'_, S>, x: S::Id, y: S::Id, offset: S::Int) -> bool {
    if let Some(word) = store.as_word(x) {
        return !(word & store.window(y, store.base(x) - offset)).is_empty();
    }
    let common = |start| store.window(x, start) & store.window(y, start - offset);
    windows::<S>(overlap(store, x, y, offset)).any(|start| !common(start).is_empty())
}

/// Makes `x == y + offset` arc consistent, as far as the two keep holes.
#[cfg_attr(not(target_os = "none"), inline(always))]
pub fn make_equal<S: Shape>(store: &mut Store<'_, S>, x: S::Id, y: S::Id, offset: S::Int) -> Result<(), Failure> {
    if let (Some(xs), Some(ys)) = (store.as_word(x), store.as_word(y)) {
        let distance = store.base(y) + offset - store.base(x);
        store.retain(x, ys.shift(distance))?;
        return store.retain(y, xs.shift(-distance));
    }
    make_windows_equal(store, x, y, offset)
}

fn make_windows_equal<S: Shape>(store: &mut Store<'_, S>, x: S::Id, y: S::Id, offset: S::Int) -> Result<(), Failure> {
    let [min, max] = overlap(store, x, y, offset);
    store.restrict(x, [min, max])?;
    store.restrict(y, [min - offset, max - offset])?;
    if store.keeps_holes(x) && store.keeps_holes(y) {
        for start in windows::<S>([min, max]) {
            let gone = !(store.window(x, start) & store.window(y, start - offset));
            store.remove_window(x, start, gone)?;
            store.remove_window(y, start - offset, gone)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::sorted;
    use crate::random::mix;
    use crate::shape::{Widths, feature};

    #[test]
    fn lists_of_any_length_are_sorted_and_keep_their_records() {
        let record = |number: u32| [(mix(number) % 500) as i32, number as i32];
        for length in [0, 1, 7, 1024, 1025, 3000] {
            let scratch = &mut [0; 6000];
            let records = sorted::<Widths<u8, i32, u8, { feature::ALL }>, 2>(scratch, (0..length).map(record)).unwrap();
            assert!(records.is_sorted_by_key(|record| record[0]));
            records.sort_unstable_by_key(|record| record[1]);
            assert!(records.iter().copied().eq((0..length).map(record)));
        }
    }
}
