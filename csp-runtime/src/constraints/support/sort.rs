//! Sorting in the scratch space.

use crate::base::shell_sort;
use crate::state::Shape;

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
        shell_sort(slots, |a, b| a.first() > b.first())?;
    }
    Some(slots)
}

#[cfg(test)]
mod tests {
    use super::sorted;
    use crate::base::mix;
    use crate::state::{Widths, feature};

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
