//! `x == y + offset`, which several constraints test or enforce.

use crate::base::{Int, Word, hot};
use crate::constraints::precedence::cite_above;
use crate::state::{Failure, Past, Shape, Store, windows};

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

/// The values that lay within the bounds of both `x` and `y + offset`.
#[inline(always)]
fn shared_values<S: Shape>(
    past: &Past<'_, '_, S>,
    x: S::Id,
    y: S::Id,
    offset: S::Int,
) -> impl Iterator<Item = S::Int> + use<S> {
    let ([x_min, x_max], [y_min, y_max]) = (past.bounds(x), past.bounds(y));
    let (first, last) = (x_min.max(y_min + offset), x_max.min(y_max + offset));
    core::iter::successors(Some(first), |&value| Some(value + Int::ONE)).take_while(move |&value| value <= last)
}

/// Whether `x == y + offset` was ruled out.
pub fn are_disjoint<S: Shape>(past: &Past<'_, '_, S>, x: S::Id, y: S::Id, offset: S::Int) -> bool {
    if past.is_word(x) && past.is_word(y) {
        return (past.word(x) & past.word(y).shift(past.now.base(y) + offset - past.now.base(x))).is_empty();
    }
    shared_values(past, x, y, offset).all(|value| !past.contains(x, value) || !past.contains(y, value - offset))
}

/// Cites why it was. Always true.
pub fn cite_disjoint<S: Shape>(past: &mut Past<'_, '_, S>, x: S::Id, y: S::Id, offset: S::Int) -> bool {
    // One domain is cited as it is, and of the other that it has none of those values.
    let is_first = past.is_assumed(x) || !past.is_assumed(y) && past.value(x).is_some();
    let (x, y, offset) = if is_first { (x, y, offset) } else { (y, x, -offset) };
    if past.is_word(x) && past.is_word(y) {
        past.cite_domain(x);
        past.cite_none_of(y, past.word(x).shift(past.now.base(x) - offset - past.now.base(y)));
    } else if !cite_above(past, x, y, offset) && !cite_above(past, y, x, -offset) {
        let ([x_min, x_max], [y_min, y_max]) = (past.bounds(x), past.bounds(y));
        if x_min >= y_min + offset {
            past.cite_min(x, x_min)
        } else {
            past.cite_min(y, y_min)
        }
        if x_max <= y_max + offset {
            past.cite_max(x, x_max)
        } else {
            past.cite_max(y, y_max)
        }
        for value in shared_values(past, x, y, offset) {
            if past.contains(x, value) { past.cite_absent(y, value - offset) } else { past.cite_absent(x, value) }
        }
    }
    true
}
