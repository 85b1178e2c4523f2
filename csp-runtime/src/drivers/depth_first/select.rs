//! Which variable to branch on.

use super::guide::Guide;
use super::hidden::Hidden;
use super::last_conflict::last_conflict;
use super::state::DepthFirst;
use super::tournament::{has_tournament, winner};
use super::view::view;
use crate::base::{Id, Int, SAVES_FLASH, Word, bits, mix};
use crate::constraints::each_open_lane;
use crate::state::{Branch, Shape, traits};
use crate::strategy::{Inference, RestartPolicy, Search, ValueOrder, VariableOrder};

/// Pieces multiply the tree, so bisection gets its chance without them.
pub const FAILURES_BEFORE_PIECES: u64 = 32;

/// The least `size / weight` so far.
#[derive(Clone, Copy)]
struct Best {
    size: u32,
    weight: u32,
    position: usize,
}

impl Best {
    /// Loses to any candidate.
    const NONE: Self = Best { size: 1, weight: 0, position: usize::MAX };

    #[inline(always)]
    fn offer(&mut self, position: usize, size: u32, weight: u32) {
        let size = size.min(u32::from(u16::MAX));
        if size * self.weight < self.size * weight {
            *self = Best { size, weight, position };
        }
    }

    /// Like [`offer`](Self::offer), for candidates that come in any order: of two equals, the first declared wins.
    #[inline(always)]
    fn offer_unordered(&mut self, position: usize, size: u32, weight: u32) {
        let size = size.min(u32::from(u16::MAX));
        if size * self.weight < self.size * weight + u32::from(position < self.position) {
            *self = Best { size, weight, position };
        }
    }

    #[inline(always)]
    fn position(self) -> Option<usize> {
        (self.weight > 0).then_some(self.position)
    }
}

/// The position among the branches of the next variable, or `None` if all are decided.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn select_variable<S: Shape, T: Search>(
    search: &mut DepthFirst<'_, S>,
    strategy: &mut T,
    guide: &mut impl Guide<S>,
) -> Option<usize> {
    let mut hidden = Hidden::of(search);
    let open = loop {
        match select_open(search, strategy, guide, hidden) {
            None if S::HIDDEN && !hidden.is_empty() => hidden = Hidden::NONE,
            open => break open,
        }
    };
    // Without AC-3 at the root, most constraints first run after a decision. So one is made even if none is left.
    if T::Inference::IS_MAC && !T::Inference::AC3_FIRST && search.control.depth == Id::ZERO {
        return open.or_else(|| (0..search.store.tables().declared().len()).find(|&at| search.store.exists(at)));
    }
    open
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn select_open<S: Shape, T: Search>(
    search: &mut DepthFirst<'_, S>,
    strategy: &mut T,
    guide: &mut impl Guide<S>,
    hidden: Hidden<'_>,
) -> Option<usize> {
    if T::Variables::IS_DEFAULT {
        let guided = guide.variable(search).filter(|&position| !hidden.has::<S>(position));
        if guided.is_some() {
            return guided;
        }
        let culprit = last_conflict(search).filter(|&position| !hidden.has::<S>(position));
        // That no variable is open makes a solution, so that is checked the long way.
        if S::TOURNAMENT
            && has_tournament(search)
            && T::Inference::IS_FULL
            && let Some(best) = culprit.or_else(|| winner(search)).filter(|&position| !hidden.has::<S>(position))
        {
            return Some(best);
        }
        return least_size_over_weight::<S, T>(search, culprit, hidden);
    }
    let (noise, view) = (strategy.restart_policy().noise(), view::<S, T>(search, None));
    let open = open::<S, T>(search, hidden);
    let tie = |position: usize| if noise == 0 { 0 } else { mix(noise ^ position as u32) };
    open.map(|(position, _)| (strategy.variable_order().key(view.variable(position)), tie(position), position))
        .min()
        .map(|best| best.2)
}

#[inline(always)]
fn is_open<S: Shape, T: Search>(search: &DepthFirst<'_, S>, var: S::Id) -> bool {
    if T::Inference::IS_MAC { !search.store.is_fixed(var) } else { bits::contains(search.unassigned, var.index()) }
}

/// The declared variables that may be branched on, with their positions.
#[inline(always)]
fn open<'s, S: Shape, T: Search>(
    search: &'s DepthFirst<'_, S>,
    hidden: Hidden<'s>,
) -> impl DoubleEndedIterator<Item = (usize, &'s Branch<S::Id>)> {
    let declared = search.store.tables().declared().iter().enumerate();
    declared.filter(move |&(position, branch)| is_open::<S, T>(search, branch.var) && !hidden.has::<S>(position))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn least_size_over_weight<S: Shape, T: Search>(
    search: &DepthFirst<'_, S>,
    culprit: Option<usize>,
    hidden: Hidden<'_>,
) -> Option<usize> {
    let tables = search.store.tables();
    if S::PROPAGATORS && !SAVES_FLASH && tables.follows_order {
        return open::<S, T>(search, hidden).next().map(|(first, _)| first);
    }
    let (declared, orders_first) = (tables.declared(), S::ORDERS && T::Inference::IS_MAC);
    let (mut best, mut later) = (Best::NONE, Best::NONE);
    let waits = |traits: u8| orders_first && traits & traits::TIMED != 0 || S::CREEP && traits & traits::DEPENDENT != 0;
    let positions = search.store.reach().and_then(|reach| tables.varying.positions.get(..reach.positions));
    if const { S::LANE_COUNT > 0 && !S::HIDDEN } && T::Inference::IS_MAC {
        // The declared variables are the first lanes.
        each_open_lane(&search.store, declared.len(), |lane| {
            let var = Id::new(lane as usize);
            let (size, weight) = (search.store.word(var).count(), search.weights.of(var));
            match tables.varying.positions.get(lane as usize) {
                Some(position) => best.offer_unordered(position.index(), size, weight),
                None => best.offer(lane as usize, size, weight),
            }
        });
    } else if let Some(positions) = positions {
        for position in positions.iter().map(|position| position.index()) {
            if let Some(&Branch { var, traits, .. }) =
                declared.get(position).filter(|own| is_open::<S, T>(search, own.var) && !hidden.has::<S>(position))
            {
                let rank = if waits(traits) { &mut later } else { &mut best };
                rank.offer_unordered(position, search.store.size(var), search.weights.of(var));
            }
        }
    } else {
        for (position, &Branch { var, traits, .. }) in declared.iter().enumerate() {
            if is_open::<S, T>(search, var) && !hidden.has::<S>(position) {
                let rank = if waits(traits) { &mut later } else { &mut best };
                rank.offer(position, search.store.size(var), search.weights.of(var));
            }
        }
    }
    if orders_first {
        let orders = search.store.reach().and_then(|reach| tables.orders.get(..reach.orders)).unwrap_or(tables.orders);
        let pairs = tables.branches.get(declared.len()..).unwrap_or(&[]);
        // An order that the strategy's values say nothing about is left to follow from them.
        let is_governed = |branch: &Branch<_>| match branch.traits {
            traits::PIECE => S::CYCLES && T::IS_DEFAULT && search.control.stats.failures >= FAILURES_BEFORE_PIECES,
            traits => !T::Values::IS_CUSTOM || traits & traits::INDIRECT == 0,
        };
        for (first, (pairs, orders)) in (declared.len()..).step_by(32).zip(pairs.chunks(32).zip(orders.chunks(32))) {
            // Which are open is hard to predict, so they are gathered without a branch.
            let open = pairs.iter().rev().fold(0, |open, pair| 2 * open + u32::from(!search.store.is_fixed(pair.var)));
            for at in open.members().map(|at| at as usize) {
                let Some((_, &[x, y])) = pairs.get(at).filter(|&pair| is_governed(pair)).zip(orders.get(at)) else {
                    continue;
                };
                if !hidden.has::<S>(first + at) {
                    let size = search.store.size(x).saturating_add(search.store.size(y));
                    best.offer(first + at, size, search.weights.of(x) + search.weights.of(y));
                }
            }
        }
    }
    let position = best.position().or(later.position())?;
    match declared.get(position) {
        Some(&Branch { traits, .. }) if S::SPLITS && traits & traits::WIDE != 0 => {
            culprit.or_else(|| widest::<S, T>(search, traits, hidden))
        }
        Some(&Branch { traits, .. }) if S::PROPAGATORS && traits & traits::ORDERED != 0 => open::<S, T>(search, hidden)
            .find(|(_, branch)| branch.traits & traits::ORDERED != 0)
            .map(|(first, _)| first),
        _ => Some(position),
    }
}

/// Bisection refutes whole boxes only if all their sides shrink together, so here the largest domain goes first.
#[inline]
fn widest<S: Shape, T: Search>(search: &DepthFirst<'_, S>, like: u8, hidden: Hidden<'_>) -> Option<usize> {
    let kind = |traits: u8| traits & (traits::WIDE | traits::TIMED);
    let wide = open::<S, T>(search, hidden).filter(|(_, branch)| kind(branch.traits) == kind(like));
    // The logarithm of width times weight.
    let score = |var| {
        let gap = (search.store.max(var) - search.store.min(var)).to_i64() as u64;
        u64::BITS + u32::BITS - gap.leading_zeros() - search.weights.of(var).leading_zeros()
    };
    wide.rev().max_by_key(|(_, branch)| score(branch.var)).map(|(position, _)| position)
}
