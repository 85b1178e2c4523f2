//! The nodes of the search tree: opening one, taking its branches, and going back.

use super::select::blame;
use super::{Control, Engine, Phase};
use crate::shape::{Id, Int, Shape, Word};
use crate::small::Divide;
use crate::state::{Failure, Outline, bits, windows};
use crate::strategy::{Event, Inference, Level, Observer, Rule, Search, ValueOrder};
use crate::tables::{Branch, traits};

/// How a node goes through the values of its variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
enum Mode {
    /// From the least up. What has been tried need not be stored: it is all up to the value last tried.
    Ascending = 0,
    Descending,
    /// As the strategy picks them.
    Picked,
    /// In the lower half of a split.
    Lower,
    Upper,
}

/// One node on the path from the root.
#[derive(Clone, Copy, Debug)]
pub struct Frame<X> {
    /// Of its variable among the branches.
    pub(super) position: X,
    mode: Mode,
    /// Branches finished, and branches after the present one; both stop counting at 255.
    pub(super) finished: u8,
    pub(super) left: u8,
}

impl<X: Id> Frame<X> {
    pub(crate) const ZERO: Self = Frame { position: X::ZERO, mode: Mode::Ascending, finished: 0, left: 0 };

    /// The values of the present branch, if the node is a split.
    #[inline]
    pub(super) fn half<I: Int>(&self, split: Option<&[I; 3]>) -> Option<[I; 2]> {
        match (self.mode, *split?) {
            (Mode::Lower, [min, cut, _]) => Some([min, cut]),
            (Mode::Upper, [_, cut, max]) => Some([cut + I::ONE, max]),
            _ => None,
        }
    }
}

impl<X: Id> Control<X> {
    /// The share of the tree that lies behind, in units of 2⁻³¹, if each branch of a node were equally large.
    pub fn progress(&self, frames: &[Frame<X>]) -> u32 {
        let (mut behind, mut share) = (0, 1_u32 << 31);
        for frame in frames.iter().take(self.depth.index()) {
            share = share.divide(u32::from(frame.finished) + u32::from(frame.left) + 1);
            behind += share * u32::from(frame.finished);
        }
        behind
    }
}

/// With at least this many values left, it pays to propagate what a node has refuted before trying the next.
const WORTH_PROPAGATING: u32 = 3;

impl<S: Shape> Engine<'_, S> {
    #[inline(always)]
    fn top_index(&self) -> usize {
        self.control.depth.index().wrapping_sub(1)
    }

    #[inline(always)]
    pub(super) fn top(&self) -> Option<(Frame<S::Id>, Branch<S::Id>)> {
        let frame = *self.frames.get(self.top_index())?;
        Some((frame, *self.store.tables().branches.get(frame.position.index())?))
    }

    #[inline(always)]
    fn update_top(&mut self, change: impl FnOnce(&mut Frame<S::Id>)) {
        let index = self.top_index();
        self.frames.get_mut(index).map_or_else(|| self.store.broken(()), change);
    }

    pub(super) fn path(&self) -> &[Frame<S::Id>] {
        self.frames.get(..self.control.depth.index()).unwrap_or_else(|| self.store.broken(&[]))
    }

    /// Pushes a node for the variable at `position`.
    #[inline(always)]
    pub(super) fn open<T: Search>(&mut self, position: usize) -> Phase {
        let depth = self.control.depth.index();
        let (Some(frame), Some(&branch)) = (self.frames.get_mut(depth), self.store.tables().branches.get(position))
        else {
            return self.store.broken(Phase::Broken);
        };
        *frame = Frame { position: Id::new(position), ..Frame::ZERO };
        self.control.depth = Id::new(depth + 1);
        let stats = &mut self.control.stats;
        (stats.nodes, stats.depth) = (stats.nodes.wrapping_add(1), stats.depth.max(depth as u32 + 1));
        self.push_snapshot();
        let mode = self.mode::<T>(position, branch);
        self.update_top(|frame| frame.mode = mode);
        Phase::Branch
    }

    #[inline(always)]
    fn mode<T: Search>(&mut self, position: usize, Branch(var, tried, traits): Branch<S::Id>) -> Mode {
        let tables = self.store.tables();
        let pair = position.wrapping_sub(tables.declared().len());
        let descends = match (T::Values::RULE, tables.orders.get(pair)) {
            (_, Some(&[x, y])) if S::ORDERS => match &self.goal {
                Some(goal) if goal.has_solution() => bits::contains(self.phases, pair),
                _ => self.store.min(x) + self.store.max(x) <= self.store.min(y) + self.store.max(y),
            },
            (Rule::Default, _) => S::OBJECTIVE && traits & traits::DESCENDING != 0,
            (Rule::Largest, _) => true,
            (Rule::Smallest | Rule::Bisect, _) => false,
            (Rule::Custom, _) => {
                if traits & traits::WIDE == 0 {
                    let [first, last] =
                        self.store.bounds(var).map(|bound| tried.index() + self.store.locate(var, bound).0);
                    self.tried
                        .get_mut(first..last + 1)
                        .map_or_else(|| self.store.broken(()), |words| words.fill(Word::EMPTY));
                }
                return Mode::Picked;
            }
        };
        if descends { Mode::Descending } else { Mode::Ascending }
    }

    /// Takes the next branch of the top node.
    #[inline(always)]
    pub(super) fn branch<T: Search>(&mut self, strategy: &mut T) -> Phase {
        let Some((frame, Branch(var, tried, traits))) = self.top() else { return self.store.broken(Phase::Broken) };
        if T::Inference::LEVEL == Level::Mac && !T::Inference::AC3_FIRST && self.control.depth.index() == 1 {
            self.store.wake_all();
        }
        if S::WORDS && Self::sweeps_words::<T>() && (!S::BOUNDS || self.store.as_word(var).is_some()) {
            let word = self.store.word(var);
            let bit = if Self::descends::<T>(frame) { word.last() } else { word.first() };
            self.take_branch(word.count() - 1);
            return if self.store.retain(var, S::Word::ONE.up(bit)).is_ok() { Phase::Decision } else { self.fail() };
        }
        let [min, max] = self.store.bounds(var);
        let (values, left) = if S::SPLITS && traits & traits::WIDE != 0 {
            self.split(strategy, frame, [min, max])
        } else if T::Values::RULE == Rule::Custom && frame.mode == Mode::Picked {
            let Some((value, left)) = self.pick(strategy, frame.position.index()) else { return self.abandon() };
            let (index, bit) = self.store.locate(var, value);
            self.tried
                .get_mut(tried.index() + index)
                .map_or_else(|| self.store.broken(()), |word| *word |= S::Word::ONE.up(bit));
            ([value; 2], left)
        } else if T::Values::RULE == Rule::Bisect && frame.mode == Mode::Ascending {
            ([min, min + (max - min).half()], u32::from(frame.left).max((min < max).into()))
        } else {
            ([if frame.mode == Mode::Descending { max } else { min }; 2], self.store.size(var) - 1)
        };
        self.take_branch(left);
        if T::Observer::IS_ACTIVE {
            self.report_decision::<T>(strategy.watcher(), frame.position.index(), values);
        }
        if self.store.restrict(var, values).is_err() {
            return self.fail();
        }
        if T::Inference::IS_FULL {
            return Phase::Decision;
        }
        bits::set(self.unassigned, var.index(), values[0] != values[1]);
        if T::Inference::LEVEL == Level::Backtracking {
            self.store.agenda.clear();
            if !self.view::<T>(None).is_consistent(frame.position.index()) {
                blame(&self.store, self.weights, &[var]);
                return self.fail();
            }
        }
        if T::Inference::LEVEL == Level::ForwardChecking {
            self.store.announce(var, min == max);
        }
        Phase::Decision
    }

    /// For most models and strategies this is known to be false, and then costs no code.
    #[inline(always)]
    fn descends<T: Search>(frame: Frame<S::Id>) -> bool {
        (S::OBJECTIVE || S::ORDERS || matches!(T::Values::RULE, Rule::Largest)) && frame.mode == Mode::Descending
    }

    /// Whether one-word domains are gone through bit by bit, with nothing else to do on the way.
    const fn sweeps_words<T: Search>() -> bool {
        T::Inference::IS_FULL && !T::Observer::IS_ACTIVE && !matches!(T::Values::RULE, Rule::Bisect | Rule::Custom)
    }

    #[inline(always)]
    fn take_branch(&mut self, left: u32) {
        self.update_top(|frame| frame.left = left.min(255) as u8);
        self.control.stats.values_tried = self.control.stats.values_tried.wrapping_add(1);
    }

    /// The half of a wide domain to go into, and how many are left after it.
    fn split<T: Search>(
        &mut self,
        strategy: &mut T,
        frame: Frame<S::Id>,
        [min, max]: [S::Int; 2],
    ) -> ([S::Int; 2], u32) {
        let (index, position) = (self.top_index(), frame.position);
        let (mode, left) = match frame.mode {
            Mode::Lower => (Mode::Upper, 0),
            Mode::Upper => (Mode::Lower, 0),
            first => {
                let middle = min + (max - min).half();
                let is_upper = match first {
                    Mode::Picked => self.pick(strategy, position.index()).is_some_and(|(value, _)| value > middle),
                    _ => first == Mode::Descending,
                } && min < max;
                // Often nothing stands against the first value, and then bisecting down to it is a waste.
                let is_first_visit = !self.path().iter().take(index).any(|above| above.position == position);
                let probes = is_first_visit && !matches!(T::Values::RULE, Rule::Bisect | Rule::Custom);
                let cut = if !probes {
                    middle
                } else if is_upper {
                    max - Int::ONE
                } else {
                    min
                };
                self.splits.get_mut(index).map_or_else(|| self.store.broken(()), |split| *split = [min, cut, max]);
                (if is_upper { Mode::Upper } else { Mode::Lower }, u32::from(min < max))
            }
        };
        self.update_top(|frame| frame.mode = mode);
        (Frame { mode, ..frame }.half(self.splits.get(index)).unwrap_or_else(|| self.store.broken([min, max])), left)
    }

    /// The value that the strategy likes best of those not yet tried, and how many others there are.
    fn pick<T: Search>(&self, strategy: &mut T, position: usize) -> Option<(S::Int, u32)> {
        let view = self.view::<T>(Some(position));
        let Branch(var, _, traits) = *self.store.tables().branches.get(position)?;
        let count = if traits & traits::WIDE != 0 {
            self.store.size(var)
        } else {
            windows::<S>([self.store.base(var), self.store.max(var)])
                .map(|start| view.untried(var, start).count())
                .sum()
        };
        let left = count.checked_sub(1)?;
        Some((view.nearest(position, strategy.value_order().choose(view.variable(position)))?, left))
    }

    /// Goes on after a branch has propagated.
    #[inline(always)]
    pub(super) fn descend<T: Search>(&mut self) -> Phase {
        match self.top() {
            // Bisecting a narrow domain stays on one node.
            Some((frame, Branch(var, ..))) if T::Values::RULE == Rule::Bisect && frame.mode == Mode::Ascending => {
                let is_open = T::Inference::LEVEL != Level::Mac && bits::contains(self.unassigned, var.index());
                if is_open || !self.store.is_fixed(var) { Phase::Branch } else { Phase::Select }
            }
            _ => Phase::Select,
        }
    }

    /// Gives up the remaining branches of the top node.
    #[inline(always)]
    pub(super) fn abandon(&mut self) -> Phase {
        self.update_top(|frame| frame.left = 0);
        self.fail()
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) {
        self.control.depth = Id::new(self.top_index());
        self.pop_snapshot();
    }

    #[inline(always)]
    pub(super) fn backtrack<T: Search>(&mut self, strategy: &mut T) -> Phase {
        let var = loop {
            let Some((frame, Branch(var, ..))) = self.top() else { return self.exhaust() };
            if !T::Inference::IS_FULL && frame.position.index() < self.store.tables().declared().len() {
                bits::set(self.unassigned, var.index(), true);
            }
            strategy.watcher().observe(Event::Backtrack { depth: self.control.depth.index() });
            if frame.left > 0 {
                break var;
            }
            self.pop();
        };
        self.update_top(|frame| (frame.finished, frame.left) = (frame.finished.saturating_add(1), frame.left - 1));
        if self.restarts(strategy) {
            return Phase::Start;
        }
        if self.control.kept == 0 {
            self.rebuild::<T>();
            return if T::Inference::IS_FULL { self.replay::<T>() } else { Phase::Rebuild };
        }
        let refuted = self.store.outline(var);
        self.restore();
        self.refute::<T>(&refuted, false)
    }

    /// Takes from the top node's variable the values up to those just `refuted`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn refute<T: Search>(&mut self, refuted: &Outline<S>, is_rebuilt: bool) -> Phase {
        let Some((frame, Branch(var, ..))) = self.top() else { return self.store.broken(Phase::Broken) };
        let is_sweep = matches!(frame.mode, Mode::Ascending | Mode::Descending);
        let narrowed = if is_sweep { self.store.pass(var, refuted, !Self::descends::<T>(frame)) } else { Ok(()) };
        if let Err(Failure) = narrowed.and_then(|()| self.demand_improvement()) {
            return self.abandon();
        }
        if T::Inference::LEVEL == Level::Backtracking {
            self.store.agenda.clear();
        }
        let has_propagators = S::PROPAGATORS && self.store.tables().sizes.needed != Id::ZERO;
        let pays = has_propagators && T::Inference::IS_FULL && is_sweep && self.store.size(var) >= WORTH_PROPAGATING;
        if is_rebuilt || pays { Phase::Refutation } else { Phase::Branch }
    }

    /// Opens a node with one branch and propagates it, for a user who fixes variables by hand.
    pub(crate) fn assume<T: Search>(&mut self, position: usize, value: S::Int) -> Result<(), Failure> {
        let var = self.store.tables().branches.get(position).ok_or(Failure)?.0;
        if !self.store.contains(var, value) {
            return Err(Failure);
        }
        if !self.path().iter().any(|frame| frame.position.index() == position) {
            self.open::<T>(position);
            self.store.assign(var, value)?;
        }
        self.settle_fully::<T>().inspect_err(|_| _ = self.retract::<T>())
    }

    /// Undoes the last [`assume`](Self::assume), if there was one.
    pub(crate) fn retract<T: Search>(&mut self) -> bool {
        if self.top().is_none() {
            return false;
        }
        if self.control.kept > 0 {
            self.restore();
        } else {
            self.rebuild::<T>();
            if self.repeat_decisions::<T>().is_none() || self.settle_fully::<T>().is_err() {
                self.store.broken(());
            }
        }
        self.pop();
        true
    }

    /// Splits off the branches left at the shallowest node that has any. Called with `keep` on one copy of a solver and
    /// without on the other, it leaves the two with disjoint trees.
    #[cfg(feature = "rayon")]
    pub(crate) fn divide(&mut self, keep: bool) {
        let Some(fork) = self.fork() else { return };
        if keep {
            self.frames.iter_mut().take(fork + 1).for_each(|frame| frame.left = 0);
        } else {
            (fork + 1..self.control.depth.index()).for_each(|_| self.pop());
            self.control.phase = Phase::Backtrack;
        }
    }

    /// The top node is left out, since its variable may not show what it has tried.
    #[cfg(feature = "rayon")]
    pub(crate) fn fork(&self) -> Option<usize> {
        self.path().split_last()?.1.iter().position(|frame| frame.left > 0)
    }
}
