//! Opening a node of the search tree, and taking its branches.

use super::path::{Frame, Mode};
use super::select::blame;
use super::{Engine, Phase};
use crate::shape::{Id, Int, Shape, Word};
use crate::state::{bits, windows};
use crate::strategy::{Inference, Level, Observer, Rule, Search, ValueOrder};
use crate::tables::{Branch, traits};

impl<S: Shape> Engine<'_, S> {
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
    pub(super) fn descends<T: Search>(frame: Frame<S::Id>) -> bool {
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
}
