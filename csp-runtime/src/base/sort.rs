//! A sort that cannot panic, and is small.

/// Shell's sort. It is not stable.
pub fn shell_sort<T: Copy>(items: &mut [T], is_after: impl Fn(&T, &T) -> bool) -> Option<()> {
    let mut gap = items.len();
    while gap > 1 {
        gap = (gap / 3) | 1;
        for mut at in gap..items.len() {
            let item = *items.get(at)?;
            while let Some(&before) = items.get(at.wrapping_sub(gap))
                && is_after(&before, &item)
            {
                *items.get_mut(at)? = before;
                at -= gap;
            }
            *items.get_mut(at)? = item;
        }
    }
    Some(())
}
