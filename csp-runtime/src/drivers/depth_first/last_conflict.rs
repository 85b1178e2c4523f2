//! Last-conflict reasoning (Lecoutre, Saïs, Tabary and Vidal 2009), for wide variables. Once a decision on one has failed, search
//! stays with it until it has a value. If it has none, the other domains are then not bisected in vain.

use super::state::DepthFirst;
use crate::base::{Id, Int};
use crate::propagation::culprit;
use crate::state::{Shape, traits};

/// Takes note that the decision of the top node has failed.
#[inline(always)]
pub fn note_conflict<S: Shape>(search: &mut DepthFirst<'_, S>) {
    if S::TABLEAU
        && let Some((frame, branch)) = search.top()
        && branch.traits & traits::WIDE != 0
        && let Some(culprit) = culprit(&mut search.store).filter(|culprit| **culprit == Int::ZERO)
    {
        *culprit = Int::from_u32(frame.position.index() as u32 + 1);
    }
}

/// The position of the variable to stay with.
#[inline(always)]
pub fn last_conflict<S: Shape>(search: &mut DepthFirst<'_, S>) -> Option<usize> {
    let position = culprit(&mut search.store)?.index().checked_sub(1)?;
    if !search.store.is_fixed(search.store.tables().branches.get(position)?.var) {
        return Some(position);
    }
    *culprit(&mut search.store)? = Int::ZERO;
    None
}
