//! Propagation and decisions that a caller asks for, rather than search.

use super::branch::open_node;
use super::control::{Cause, Phase};
use super::guide::Guide;
use super::inference::infer;
use super::recompute::{begin_recomputing, repeat_decisions};
use super::search::start;
use super::state::DepthFirst;
use crate::base::Id;
use crate::propagation::Remedies;
use crate::state::{Failure, Shape};
use crate::strategy::Strategy;

/// A user's decisions, which are taken back by repeating the others.
struct ByHand<const IS_REPEATED: bool>;

impl<S: Shape, const IS_REPEATED: bool> Guide<S> for ByHand<IS_REPEATED> {
    const MUST_REPEAT: bool = true;
    // Decisions that have held once must not be refuted the second time.
    const REMEDIES: Remedies = if IS_REPEATED { Remedies::Cycles } else { Remedies::Loops };
}

/// The compiler's, which needs a fixpoint.
struct Ahead;

impl<S: Shape> Guide<S> for Ahead {
    const REMEDIES: Remedies = Remedies::Loops;
}

/// Runs AC-3 before any decision. `None` if that takes more than `budget` units.
#[inline]
pub fn propagate_root<S: Shape>(search: &mut DepthFirst<'_, S>, budget: Option<u32>) -> Option<Result<(), Failure>> {
    search.control.phase = start::<S, Strategy>(search, &());
    match budget {
        _ if S::VARYING && search.control.phase != Phase::Propagate(Cause::Root) => Some(Err(Failure)),
        Some(mut budget) => infer::<S, Strategy, _>(search, &mut Ahead, Cause::Root, &mut budget),
        None => Some(propagate_fully::<S, false>(search)),
    }
}

#[inline]
fn propagate_fully<S: Shape, const IS_REPEATED: bool>(search: &mut DepthFirst<'_, S>) -> Result<(), Failure> {
    loop {
        if let Some(result) =
            infer::<S, Strategy, _>(search, &mut ByHand::<IS_REPEATED>, Cause::Decision, &mut { u32::MAX })
        {
            return result;
        }
    }
}

/// Opens a node with one branch and propagates it, for a user who fixes variables by hand.
#[inline]
pub fn assume<S: Shape>(search: &mut DepthFirst<'_, S>, position: usize, value: S::Int) -> Result<(), Failure> {
    let var = search.store.tables().branches.get(position).ok_or(Failure)?.var;
    if !search.store.contains(var, value) {
        return Err(Failure);
    }
    if !search.path().iter().any(|frame| frame.position.index() == position) {
        open_node(search, &mut Strategy::new(), &mut (), position);
        search.store.assign(var, value)?;
    }
    propagate_fully::<S, false>(search).inspect_err(|_| _ = retract(search))
}

/// Undoes the last [`assume`], if there was one.
#[inline]
pub fn retract<S: Shape>(search: &mut DepthFirst<'_, S>) -> bool {
    if search.top().is_none() {
        return false;
    }
    if search.control.kept > 0 {
        search.restore();
    } else {
        begin_recomputing::<S, Strategy>(search, &());
        if repeat_decisions::<S, Strategy>(search).is_none() || propagate_fully::<S, true>(search).is_err() {
            search.store.broken(());
        }
    }
    search.pop();
    true
}
