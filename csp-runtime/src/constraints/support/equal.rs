//! `x == y + offset`, which several constraints test or enforce.

use crate::base::{Word, hot};
use crate::state::{Failure, Shape, Store, windows};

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

hot!(
    /// Makes `x == y + offset` arc consistent, as far as the two keep holes.
    pub fn make_equal<S: Shape>(store: &mut Store<'_, S>, x: S::Id, y: S::Id, offset: S::Int) -> Result<(), Failure> {
        if let (Some(xs), Some(ys)) = (store.as_word(x), store.as_word(y)) {
            let distance = store.base(y) + offset - store.base(x);
            store.retain(x, ys.shift(distance))?;
            return store.retain(y, xs.shift(-distance));
        }
        make_windows_equal(store, x, y, offset)
    }
);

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
