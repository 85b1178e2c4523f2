//! Sets of numbers in slices of `u32`.

#[inline(always)]
pub fn contains(set: &[u32], number: usize) -> bool {
    debug_assert!(number / 32 < set.len());
    set.get(number / 32).is_some_and(|word| word >> (number % 32) & 1 != 0)
}

#[inline(always)]
pub fn set(set: &mut [u32], number: usize, member: bool) {
    debug_assert!(number / 32 < set.len());
    if let Some(word) = set.get_mut(number / 32) {
        *word = *word & !(1 << (number % 32)) | u32::from(member) << (number % 32);
    }
}
