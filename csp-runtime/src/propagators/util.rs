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

/// Writes `records` to the start of `scratch`, sorted by their first field. It sorts by insertion, since the standard
/// sorts can panic and are large.
#[inline]
pub fn sorted<I: Int, const N: usize>(
    scratch: &mut [I],
    records: impl Iterator<Item = [I; N]>,
) -> Option<&mut [[I; N]]> {
    let (slots, mut length) = (scratch.as_chunks_mut::<N>().0, 0);
    for record in records {
        let mut front = slots.get_mut(..=length)?;
        while let [.., before, gap] = front
            && before.first() > record.first()
        {
            *gap = *before;
            front = front.split_last_mut()?.1;
        }
        *front.last_mut()? = record;
        length += 1;
    }
    slots.get_mut(..length)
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
