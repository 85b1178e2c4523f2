//! Opening a node of the search tree, and taking its branches.

use super::control::{Cause, Phase};
use super::guide::Guide;
use super::report::report_decision;
use super::state::DepthFirst;
use super::tournament::{has_tournament, is_calm};
use super::view::view;
use crate::base::{Id, Int, Word, bits};
use crate::model::{Frame, Mode};
use crate::state::{Branch, Shape, traits, windows};
use crate::strategy::{Inference, Observer, Rule, Search, ValueOrder};

/// Pushes a node for the variable at `position`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn open_node<S: Shape, T: Search>(
    search: &mut DepthFirst<'_, S>,
    strategy: &mut T,
    guide: &mut impl Guide<S>,
    position: usize,
) -> Phase {
    let depth = search.control.depth.index();
    let (Some(frame), Some(&branch)) = (search.frames.get_mut(depth), search.store.tables().branches.get(position))
    else {
        return search.store.broken(Phase::Broken);
    };
    *frame = Frame { position: Id::new(position), ..Frame::ZERO };
    search.control.depth = Id::new(depth + 1);
    let stats = &mut search.control.stats;
    (stats.nodes, stats.depth) = (stats.nodes.wrapping_add(1), stats.depth.max(depth as u32 + 1));
    // An observer is told what a decision removes, which is read off the snapshot.
    if !T::Observer::IS_ACTIVE && is_calm(search) {
        search.control.kept = 0;
    } else {
        search.push_snapshot();
    }
    let mode = mode(search, strategy, guide, position, branch);
    search.update_top(|frame| frame.mode = mode);
    Phase::Branch
}

/// In which order a new node goes through its values.
#[cfg_attr(not(debug_assertions), inline(always))]
fn mode<S: Shape, T: Search, G: Guide<S>>(
    search: &mut DepthFirst<'_, S>,
    strategy: &mut T,
    guide: &mut G,
    position: usize,
    Branch { var, tried, traits }: Branch<S::Id>,
) -> Mode {
    let tables = search.store.tables();
    let pair = position.wrapping_sub(tables.declared().len());
    let descends = match tables.orders.get(pair) {
        Some(&starts) if S::ORDERS => goes_first(search, strategy, guide, pair, starts),
        _ if T::Values::IS_CUSTOM || G::IS_ACTIVE && guide.picks(search, position) => {
            if traits & traits::WIDE == 0 {
                let [first, last] =
                    search.store.bounds(var).map(|bound| tried.index() + search.store.locate(var, bound).0);
                search
                    .tried
                    .get_mut(first..last + 1)
                    .map_or_else(|| search.store.broken(()), |words| words.fill(Word::EMPTY));
            }
            // Two values need no record of which was tried.
            let is_pair = G::IS_ACTIVE
                && S::OBJECTIVE
                && T::IS_DEFAULT
                && traits & traits::WIDE == 0
                && search.store.size(var) == 2;
            let first = is_pair.then(|| view::<S, T>(search, None).nearest(position, guide.value(search, position)?));
            let Some(first) = first.flatten() else { return Mode::Picked };
            first != search.store.min(var)
        }
        _ if T::Values::RULE == Rule::Default => S::OBJECTIVE && traits & traits::DESCENDING != 0,
        _ => T::Values::RULE == Rule::Largest,
    };
    if descends { Mode::Descending } else { Mode::Ascending }
}

/// Whether to try first that the task which starts at `x` comes before the one at `y`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn goes_first<S: Shape, T: Search>(
    search: &DepthFirst<'_, S>,
    strategy: &mut T,
    guide: &mut impl Guide<S>,
    pair: usize,
    [x, y]: [S::Id; 2],
) -> bool {
    let ([x_min, x_max], [y_min, y_max]) = (search.store.bounds(x), search.store.bounds(y));
    let by_time = x_min + x_max <= y_min + y_max;
    if let Some(order) = guide.order(by_time) {
        return order;
    } else if search.incumbent.as_ref().is_some_and(|incumbent| incumbent.has_solution()) {
        return bits::contains(search.best_orders, pair);
    }
    match T::Values::RULE {
        _ if T::Values::IS_CUSTOM => {
            let (view, declared) = (view::<S, T>(search, None), search.store.tables().declared());
            let [x, y] = [x, y].map(|start| {
                let position = declared.iter().position(|branch| branch.var == start);
                position.map(|position| strategy.value_order().choose(view.variable(position)))
            });
            if x == y { by_time } else { x < y }
        }
        Rule::Smallest | Rule::Bisect => x_min <= y_min,
        Rule::Largest => x_max < y_max,
        _ => by_time,
    }
}

/// Takes the next branch of the top node.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn next_branch<S: Shape, T: Search, G: Guide<S>>(
    search: &mut DepthFirst<'_, S>,
    strategy: &mut T,
    guide: &mut G,
) -> Phase {
    let Some((frame, branch @ Branch { var, .. })) = search.top() else { return search.store.broken(Phase::Broken) };
    if T::Inference::IS_MAC && !T::Inference::AC3_FIRST && search.control.depth.index() == 1 {
        search.store.wake_all();
    }
    if S::WORDS
        && sweeps_words::<T>()
        && !(G::IS_ACTIVE && frame.mode == Mode::Picked)
        && (!S::BOUNDS || search.store.as_word(var).is_some())
    {
        let word = search.store.word(var);
        let bit = if descends::<S, T>(frame) { word.last() } else { word.first() };
        take_branch(search, word.count() - 1);
        let decided = search.store.retain(var, S::Word::ONE.up(bit));
        return if decided.is_ok() { Phase::Propagate(Cause::Decision) } else { search.control.fail() };
    }
    let bounds = search.store.bounds(var);
    let Some((values, left)) = next_values(search, strategy, guide, frame, branch, bounds) else {
        return search.abandon_node();
    };
    take_branch(search, left);
    report_decision(search, strategy, frame.position.index(), values);
    if search.store.restrict(var, values).is_err() {
        return search.control.fail();
    }
    if !T::Inference::IS_FULL {
        bits::set(search.unassigned, var.index(), values[0] != values[1]);
    }
    if T::Inference::IS_NONE {
        search.store.agenda.clear();
        if !view::<S, T>(search, None).is_consistent(frame.position.index()) {
            search.weights.raise(&search.store, &[var]);
            return search.control.fail();
        }
    } else if !T::Inference::IS_MAC {
        search.store.announce(var, bounds[0] == bounds[1]);
    }
    Phase::Propagate(Cause::Decision)
}

/// The least and the greatest value of the next branch, and how many branches are left after it. `None` if there is none.
#[cfg_attr(not(debug_assertions), inline(always))]
fn next_values<S: Shape, T: Search, G: Guide<S>>(
    search: &mut DepthFirst<'_, S>,
    strategy: &mut T,
    guide: &mut G,
    frame: Frame<S::Id>,
    Branch { var, tried, traits }: Branch<S::Id>,
    [min, max]: [S::Int; 2],
) -> Option<([S::Int; 2], u32)> {
    Some(if S::SPLITS && traits & traits::WIDE != 0 {
        split(search, strategy, guide, frame, [min, max])
    } else if (T::Values::IS_CUSTOM || G::IS_ACTIVE) && frame.mode == Mode::Picked {
        let (value, left) = pick(search, strategy, guide, frame.position.index())?;
        let (index, bit) = search.store.locate(var, value);
        let word = search.tried.get_mut(tried.index() + index);
        word.map_or_else(|| search.store.broken(()), |word| *word |= S::Word::ONE.up(bit));
        ([value; 2], left)
    } else if T::Values::RULE == Rule::Bisect && frame.mode == Mode::Ascending {
        ([min, min + (max - min).half()], u32::from(frame.left).max((min < max).into()))
    } else {
        ([if frame.mode == Mode::Descending { max } else { min }; 2], search.store.size(var) - 1)
    })
}

/// Whether a node tries its greatest value first. For most models and strategies this is known to be false, and then costs no code.
#[inline(always)]
pub fn descends<S: Shape, T: Search>(frame: Frame<S::Id>) -> bool {
    (S::OBJECTIVE || S::ORDERS || S::CONNECTED || matches!(T::Values::RULE, Rule::Largest))
        && frame.mode == Mode::Descending
}

/// Whether one-word domains are gone through bit by bit, with nothing else to do on the way.
const fn sweeps_words<T: Search>() -> bool {
    T::Inference::IS_FULL && !T::Observer::IS_ACTIVE && !matches!(T::Values::RULE, Rule::Bisect | Rule::Custom)
}

#[inline(always)]
fn take_branch<S: Shape>(search: &mut DepthFirst<'_, S>, left: u32) {
    search.update_top(|frame| frame.left = left.min(255) as u8);
    search.control.stats.values_tried = search.control.stats.values_tried.wrapping_add(1);
}

/// The half of a wide domain to go into, and how many are left after it.
#[inline]
fn split<S: Shape, T: Search, G: Guide<S>>(
    search: &mut DepthFirst<'_, S>,
    strategy: &mut T,
    guide: &mut G,
    frame: Frame<S::Id>,
    [min, max]: [S::Int; 2],
) -> ([S::Int; 2], u32) {
    let (index, position) = (search.top_index(), frame.position);
    let (mode, left) = match frame.mode {
        Mode::Lower => (Mode::Upper, 0),
        Mode::Upper => (Mode::Lower, 0),
        first => {
            let middle = min + (max - min).half();
            let is_upper = match first {
                Mode::Picked => {
                    pick(search, strategy, guide, position.index()).is_some_and(|(value, _)| value > middle)
                }
                _ => first == Mode::Descending,
            } && min < max;
            // Often nothing stands against the first value, and then bisecting down to it is a waste.
            let probes = is_first_visit::<S, T>(search, guide, position)
                && !matches!(T::Values::RULE, Rule::Bisect | Rule::Custom)
                && !(G::IS_ACTIVE && first == Mode::Picked);
            let cut = if !probes {
                middle
            } else if is_upper {
                max - Int::ONE
            } else {
                min
            };
            search.splits.get_mut(index).map_or_else(|| search.store.broken(()), |split| *split = [min, cut, max]);
            (if is_upper { Mode::Upper } else { Mode::Lower }, u32::from(min < max))
        }
    };
    search.update_top(|frame| frame.mode = mode);
    (Frame { mode, ..frame }.half(search.splits.get(index)).unwrap_or_else(|| search.store.broken([min, max])), left)
}

/// Whether no node above the top one is on its variable.
#[inline(always)]
fn is_first_visit<S: Shape, T: Search>(search: &mut DepthFirst<'_, S>, guide: &impl Guide<S>, position: S::Id) -> bool {
    // A path may be too long to go through for each node. Until other drivers have had a turn, full inference has no use for
    // `unassigned`, so that keeps the variables that any node was on.
    let keeps_visits = T::Inference::IS_FULL && has_tournament(search) && guide.root().is_none();
    if keeps_visits && !bits::contains(search.unassigned, position.index()) {
        bits::set(search.unassigned, position.index(), true);
        return true;
    }
    !search.path().iter().take(search.top_index()).rev().any(|above| above.position == position)
}

/// The value that the guide or the strategy likes best of those not yet tried, and how many others there are.
#[inline]
fn pick<S: Shape, T: Search>(
    search: &DepthFirst<'_, S>,
    strategy: &mut T,
    guide: &mut impl Guide<S>,
    position: usize,
) -> Option<(S::Int, u32)> {
    let view = view::<S, T>(search, Some(position));
    let Branch { var, traits, .. } = *search.store.tables().branches.get(position)?;
    let count = if traits & traits::WIDE != 0 {
        search.store.size(var)
    } else {
        windows::<S>([search.store.base(var), search.store.max(var)])
            .map(|start| view.untried(var, start).count())
            .sum()
    };
    let left = count.checked_sub(1)?;
    let wanted =
        guide.value(search, position).unwrap_or_else(|| strategy.value_order().choose(view.variable(position)));
    Some((view.nearest(position, wanted)?, left))
}

/// Whether the top node has halved a narrow domain, and goes on halving it without opening another.
#[inline(always)]
pub fn is_bisecting<S: Shape, T: Search>(search: &DepthFirst<'_, S>) -> bool {
    T::Values::RULE == Rule::Bisect
        && search.top().is_some_and(|(frame, Branch { var, .. })| {
            let is_unassigned = !T::Inference::IS_MAC && bits::contains(search.unassigned, var.index());
            frame.mode == Mode::Ascending && (is_unassigned || !search.store.is_fixed(var))
        })
}
