//! Constraints on two variables, all arc consistent.

use super::util::make_equal;
use super::{Outcome, Status, entailed_if, malformed};
use crate::shape::{Int, Shape, Word};
use crate::state::Store;
use crate::unroll::unrolled;

/// AC-3's revise, a word at a time, for all the arcs that leave one variable.
#[inline(always)]
pub fn arcs<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], offsets: &[S::Int]) -> Outcome {
    let [source, targets @ ..] = vars else { return malformed(store) };
    let (values, masks) = (store.word(*source), store.tables().masks);
    for (&target, offset) in targets.iter().zip(offsets) {
        let mut supported = S::Word::EMPTY;
        for bit in values.members() {
            let Some(&row) = masks.get(offset.index() + bit as usize) else { return malformed(store) };
            supported |= row;
        }
        store.retain(target, supported)?;
    }
    entailed_if(values.is_single(), Status::Fixpoint)
}

pub fn arc_pairs<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], offset: &[S::Int]) -> Outcome {
    vars.as_chunks::<2>().0.iter().try_fold(Status::Fixpoint, |status, pair| arcs(store, pair, offset).map(|_| status))
}

/// How many arcs `arc_lanes` revises at once.
pub const ARC_LANES: usize = 8;

#[inline(always)]
pub fn arc_lanes<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let ([source, targets @ ..], &[masks]) = (vars, numbers) else { return malformed(store) };
    let (values, runs) = (store.word(*source), targets.as_chunks::<ARC_LANES>().0);
    let rows = store.tables().masks.get(masks.index()..).unwrap_or(&[]).as_chunks::<ARC_LANES>().0;
    unrolled!(3, for run, targets in runs => {
        let mut supported = [S::Word::EMPTY; ARC_LANES];
        for bit in values.members() {
            let Some(row) = rows.get(bit as usize * runs.len() + run) else { return malformed(store) };
            supported = core::array::from_fn(|lane| supported[lane] | row[lane]);
        }
        // Whether a target loses a value is hard to predict, so those that do are gathered without a branch.
        let mut losses = 0_u8;
        unrolled!(8, for lane, target in targets, supported in supported => {
            losses |= u8::from(!(store.word(target) & !supported).is_empty()) << lane;
        })?;
        for lane in losses.members().map(|lane| lane as usize % ARC_LANES) {
            store.retain(targets[lane], supported[lane])?;
        }
    })?;
    entailed_if(values.is_single(), Status::Fixpoint)
}

#[inline(always)]
pub fn precedence<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let (&[x, y], &[c]) = (vars, numbers) else { return malformed(store) };
    at_most(store, x, y, c)
}

#[inline(always)]
pub fn equality<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let (&[x, y], &[c]) = (vars, numbers) else { return malformed(store) };
    make_equal(store, x, y, c)?;
    // Where only one of the two keeps holes, its new bounds may be news to the other.
    Ok(if store.as_word(x).is_some() && store.as_word(y).is_some() { Status::Fixpoint } else { Status::Unsettled })
}

/// `x <= y + c`, for two different variables.
#[cfg_attr(not(target_os = "none"), inline(always))]
pub fn at_most<S: Shape>(store: &mut Store<'_, S>, x: S::Id, y: S::Id, c: S::Int) -> Outcome {
    let ([x_min, x_max], [y_min, y_max]) = (store.bounds(x), store.bounds(y));
    store.set_max(x, y_max + c)?;
    store.set_min(y, x_min - c)?;
    entailed_if(x_max <= y_min + c || x_min == x_max || y_min == y_max, Status::Fixpoint)
}
