//! The turns of the search of the whole tree.

use super::guide::Style;
use super::slots::{RESERVED_SLOTS, Slot};
use super::state::{Parked, Stage, Team};
use super::tries::propagate;
use crate::base::Id;
use crate::drivers::depth_first::branch_and_bound::demand_improvement;
use crate::drivers::depth_first::control::{Cause, Phase};
use crate::drivers::depth_first::hidden::Hidden;
use crate::drivers::depth_first::recompute::go_to_root;
use crate::drivers::depth_first::search::Stop;
use crate::state::Shape;
use crate::strategy::{Adaptive, Search};

#[inline]
pub fn accept_from_tree<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>) -> Option<Stop> {
    let (search, best) = (&*team.search, team.slot(Slot::Best));
    if search.control.optimizes && search.incumbent.is_some() {
        if search.control.reserved > 0 {
            team.search.save_to(best);
            (team.own.steering.has_best, team.own.has_paid, team.own.parts.settled) = (true, true, 0);
        }
        return Some(Stop::Solution);
    }
    // The rest is an enumeration, which only the tree can do.
    team.own.steering.last_effort = u64::MAX;
    let (declared, hidden) = (search.store.tables().declared().iter().enumerate(), Hidden::of(search));
    let mut visible = declared.filter(|&(position, _)| !hidden.has::<S>(position));
    let is_known =
        team.own.skips_best && visible.all(|(_, own)| search.saved(best, own.var) == search.store.min(own.var));
    (!is_known).then_some(Stop::Solution)
}

/// Ends the turn of depth-first search.
#[inline]
pub fn park<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>) {
    let (search, spent) = (&mut *team.search, team.own.steering.effort - team.own.began);
    let (control, before) = (*search.control, team.own.parked.progress);
    let progress = control.progress(search.frames);
    // It pays as long as, at this pace, it ends within some multiple of all the effort so far.
    let (gain, left) = (u64::from(progress.saturating_sub(before)), u64::from((1_u32 << 31).saturating_sub(progress)));
    team.own.has_paid |= (gain << 4).saturating_mul(team.own.steering.effort >> 10) > left.saturating_mul(spent >> 10);
    team.own.parked = Parked {
        depth: control.depth.index() as u32,
        progress,
        is_moving: gain > 0,
        phase: control.phase,
        may_restart: control.may_restart,
    };
    search.save_to(Slot::Parked.of(search.store.tables()));
    search.exchange_path();
    team.own.stage = Stage::Between;
    if core::mem::replace(&mut search.control.reserved, RESERVED_SLOTS) < Slot::Root as u8 {
        let root = go_to_root::<S, T>(search, &team.hints);
        propagate(team, Stage::Root, root, None);
    }
}

/// Lets depth-first search go on from where it stood, or start over around a better solution if it has not got far.
#[inline]
pub fn resume<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>) {
    let Parked { depth, progress, phase, may_restart, .. } = team.own.parked;
    team.search.restore_from(team.slot(Slot::Parked));
    team.search.exchange_path();
    team.search.forget_path();
    team.search.control.reserved = Slot::Root as u8;
    (team.search.control.depth, team.search.control.may_restart) = (Id::new(depth as usize), may_restart);
    team.search.control.phase = match phase {
        _ if core::mem::take(&mut team.own.is_news) && progress < Adaptive::WELL_ON_ITS_WAY => {
            team.search.incumbent.iter_mut().for_each(|incumbent| incumbent.stop_leaping());
            team.own.parked.progress = 0;
            Phase::Start
        }
        Phase::Select if demand_improvement(team.search).is_ok() => Phase::Propagate(Cause::Decision),
        _ => Phase::Backtrack,
    };
    let end = if team.own.skips_best { u64::MAX } else { team.end_of_turn() };
    let steering = &mut team.own.steering;
    (steering.last_effort, steering.last_failure, steering.style) = (end, u64::MAX, Style::Conservative);
    team.own.stage = Stage::Tree;
}

/// Nothing better is left.
#[inline]
pub fn finish<S: Shape, T: Search>(team: &mut Team<'_, '_, S, T>) -> Option<Stop> {
    team.search.incumbent.iter_mut().for_each(|incumbent| incumbent.bound_below(incumbent.best()));
    (team.own.stage, team.search.control.phase) = (Stage::Tree, Phase::Done);
    Some(Stop::Done)
}
