//! The first solution under `connected`. Nodes that are picked all over the graph leave islands, and search learns too late that
//! other constraints forbid the bridges. So it first joins the true nodes along shortest paths, and then grows their piece.

use super::branch::open_node;
use super::control::Phase;
use super::guide::Guide;
use super::hidden::Hidden;
use super::state::DepthFirst;
use crate::constraints::{Lead, lead};
use crate::model::Mode;
use crate::state::Shape;
use crate::strategy::{Inference, Rule, Search, ValueOrder, VariableOrder};

/// Growth has so many failures to itself. From then on it takes turns with the usual order, each twice as long as the last.
const FIRST_TURN: u64 = 512;

/// The variable that growth would decide next, if it is its turn.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn grow<S: Shape, T: Search>(search: &mut DepthFirst<'_, S>, guide: &mut impl Guide<S>) -> Option<Lead> {
    if S::CONNECTED
        && T::Variables::IS_DEFAULT
        && T::Inference::IS_MAC
        && is_due(search)
        && guide.variable(search).is_none()
    {
        best_lead(search)
    } else {
        None
    }
}

/// Unless the strategy or the objective knows better, the node is tried as true first.
#[inline(never)]
pub fn open_on_lead<S: Shape, T: Search>(
    search: &mut DepthFirst<'_, S>,
    strategy: &mut T,
    guide: &mut impl Guide<S>,
    Lead { position, descends, joins }: Lead,
) -> Phase {
    let next = open_node(search, strategy, guide, position);
    if T::Values::RULE == Rule::Default && !guide.picks(search, position) && (joins || search.incumbent.is_none()) {
        search.update_top(|frame| frame.mode = if descends { Mode::Descending } else { Mode::Ascending });
    }
    next
}

fn is_due<S: Shape>(search: &DepthFirst<'_, S>) -> bool {
    let is_first = search.control.may_restart && !search.incumbent.as_ref().is_some_and(|best| best.has_solution());
    let turn = u64::BITS - (search.control.stats.failures / FIRST_TURN).leading_zeros();
    is_first && turn.is_multiple_of(2) && !search.store.tables().connected.is_empty()
}

fn best_lead<S: Shape>(search: &mut DepthFirst<'_, S>) -> Option<Lead> {
    let (hidden, constraints) = (Hidden::of(search), search.store.tables().connected);
    let leads = constraints.iter().filter_map(|&index| lead(&mut search.store, index as usize));
    // All pieces are joined before any grows.
    leads.filter(|lead| !hidden.has::<S>(lead.position)).min_by_key(|lead| !lead.joins)
}
