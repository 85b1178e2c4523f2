//! The turns of the search of the whole tree.

use super::engine::{Aim, Switches};
use super::guide::Style;
use super::slots::{RESERVED_SLOTS, Slot};
use super::state::{Parked, Stage, Team};
use super::tries::propagate;
use crate::drivers::depth_first::control::{Cause, Phase};
use crate::drivers::depth_first::search::Stop;
use crate::strategy::Adaptive;

pub fn accept_from_tree(team: &mut Team<'_>) -> Option<Stop> {
    if team.engine.bounds().is_some() {
        if *team.engine.switches().reserved > 0 {
            team.engine.save(Slot::Best);
            (team.own.steering.has_best, team.own.has_paid, team.own.parts.settled) = (true, true, 0);
        }
        return Some(Stop::Solution);
    }
    // The rest is an enumeration, which only the tree can do.
    team.own.steering.last_effort = u64::MAX;
    let is_known = team.own.skips_best && team.engine.repeats_best();
    (!is_known).then_some(Stop::Solution)
}

/// Ends the turn of depth-first search.
pub fn park(team: &mut Team<'_>) {
    team.engine.save(Slot::Parked);
    let (depth, progress) = team.engine.park();
    let (spent, before) = (team.own.steering.effort - team.own.began, team.own.parked.progress);
    // It pays as long as, at this pace, it ends within some multiple of all the effort so far.
    let (gain, left) = (u64::from(progress.saturating_sub(before)), u64::from((1_u32 << 31).saturating_sub(progress)));
    team.own.has_paid |= (gain << 4).saturating_mul(team.own.steering.effort >> 10) > left.saturating_mul(spent >> 10);
    let Switches { phase, may_restart, reserved } = team.engine.switches();
    team.own.parked = Parked { depth, progress, is_moving: gain > 0, phase: *phase, may_restart: *may_restart };
    team.own.stage = Stage::Between;
    if core::mem::replace(reserved, RESERVED_SLOTS) < Slot::Root as u8 {
        let root = team.engine.reset();
        propagate(team, Stage::Root, root, Aim::Any);
    }
}

/// Lets depth-first search go on from where it stood, or start over around a better solution if it has not got far.
pub fn resume(team: &mut Team<'_>) {
    let Parked { depth, progress, phase, may_restart, .. } = team.own.parked;
    team.engine.restore(Slot::Parked);
    team.engine.unpark(depth);
    let next = match phase {
        _ if core::mem::take(&mut team.own.is_news) && progress < Adaptive::WELL_ON_ITS_WAY => {
            team.engine.stop_leaping();
            team.own.parked.progress = 0;
            Phase::Start
        }
        Phase::Select if team.engine.demand_improvement().is_ok() => Phase::Propagate(Cause::Decision),
        _ => Phase::Backtrack,
    };
    let switches = team.engine.switches();
    (*switches.phase, *switches.may_restart, *switches.reserved) = (next, may_restart, Slot::Root as u8);
    let end = if team.own.skips_best { u64::MAX } else { team.end_of_turn() };
    let steering = &mut team.own.steering;
    (steering.last_effort, steering.last_failure, steering.style) = (end, u64::MAX, Style::Conservative);
    team.own.stage = Stage::Tree;
}

/// Nothing better is left.
pub fn finish(team: &mut Team<'_>) -> Option<Stop> {
    team.engine.close_gap();
    (team.own.stage, *team.engine.switches().phase) = (Stage::Tree, Phase::Done);
    Some(Stop::Done)
}
