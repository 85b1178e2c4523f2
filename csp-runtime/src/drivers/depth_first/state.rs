//! The state of a depth-first search, and the operations on its path from the root.

use super::control::{Control, Phase};
use super::snapshots::Snapshots;
use super::weights::Weights;
use crate::base::{Id, Int, carve, copy, fill, hot, shared};
use crate::model::{Arrays, Frame, Incumbent, Model, Network, Split};
use crate::propagation::settle;
use crate::state::{Agenda, Branch, Check, Domains, Failure, Kernels, Objective, Shape, Store, Tables};

/// A node on the path, and the variable that it decides.
type OpenNode<X> = (Frame<X>, Branch<X>);

/// A solver's state seen through slices. It does not depend on the model's type, so models share its code.
#[repr(C)]
pub struct DepthFirst<'a, S: Shape> {
    pub control: &'a mut Control<S::Id>,
    /// The open nodes, from the root.
    pub frames: &'a mut [Frame<S::Id>],
    pub store: Store<'a, S>,
    /// By depth, for the nodes that bisect.
    pub(super) splits: &'a mut [Split<S::Int>],
    pub(super) snapshots: Snapshots<'a, S>,
    /// The values that nodes have tried, where they go in no fixed order.
    pub(super) tried: &'a mut [S::Word],
    pub(super) weights: Weights<'a, S>,
    /// Short of MAC: the declared variables that search has not assigned yet.
    pub unassigned: &'a mut [u32],
    /// The order of each pair of tasks in the best solution.
    pub(super) best_orders: &'a mut [u32],
    pub incumbent: Option<&'a mut Incumbent<S::Int>>,
    /// What the best solution has reached in each stage of a ranked objective, if that has several.
    pub stages: &'a mut [Incumbent<S::Int>],
    /// Present only for strategies that read it, so that it is not linked for the others.
    pub(super) network: Option<&'a Network<'a>>,
}

impl<'a, S: Shape> DepthFirst<'a, S> {
    /// `None` if the memory is not that of these tables.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(
        tables: &'a Tables<'a, S>,
        kernels: Kernels<'a, S>,
        arrays: Arrays<'a, S>,
        control: &'a mut Control<S::Id>,
        check: Check<'a>,
        network: Option<&'a Network<'a>>,
    ) -> Option<Self> {
        let Arrays { mut words, mut ints, mut bits, fixed, weights, frames, incumbent } = arrays;
        let sizes = &tables.sizes;
        let domains = Domains::new(
            tables,
            carve(&mut words, sizes.words.index())?,
            carve(&mut ints, 2 * sizes.bounds.index())?.as_chunks_mut().0,
            carve(&mut words, sizes.holes.index())?,
        );
        let agenda = Agenda {
            cursor: control.cursor,
            fixed,
            pending: carve(&mut bits, sizes.pending::<S>())?,
            active: sizes.watched,
        };
        let (flags, scratch) = (carve(&mut bits, sizes.flags.index())?, carve(&mut ints, sizes.scratch.index())?);
        let existence = if S::VARYING { carve(&mut bits, sizes.existence.index())? } else { &mut [] };
        let (incumbent, stages) = match incumbent.len() {
            2.. if S::RANKS => incumbent.split_at_mut_checked(1)?,
            _ => (incumbent, &mut [][..]),
        };
        Some(DepthFirst {
            store: Store::new(domains, agenda, flags, scratch, existence, check, kernels),
            control,
            frames,
            splits: carve(&mut ints, 3 * sizes.splits.index())?.as_chunks_mut().0,
            tried: carve(&mut words, sizes.tried.index())?,
            weights: Weights::new(weights),
            unassigned: carve(&mut bits, sizes.unassigned.index())?,
            best_orders: carve(&mut bits, sizes.best_orders.index())?,
            snapshots: Snapshots { words, bounds: ints.as_chunks_mut().0, flags: bits },
            incumbent: incumbent.first_mut(),
            stages,
            network,
        })
    }

    /// Writes the agenda's cursor back to `control`. The store works on a copy, which is faster.
    #[inline(always)]
    pub fn close(&mut self) {
        // An assignment would link `memmove`.
        core::mem::swap(&mut self.control.cursor, &mut self.store.agenda.cursor);
        if self.store.is_broken() {
            self.control.phase = Phase::Broken;
        }
    }

    /// Forgets the last search, and fixes the givens.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_up(&mut self, model: &impl Model) {
        self.clear();
        let mut number = 0;
        let given = model.givens(&mut |value| {
            self.give(number, value);
            number += 1;
        });
        let is_loaded = given.is_some()
            && (!S::RANKS || self.begin_stage().is_some())
            && (!S::VARYING || settle(&mut self.store).is_some());
        self.control.phase = if is_loaded { Phase::Start } else { Phase::Broken };
    }

    #[inline]
    fn clear(&mut self) {
        let tables = self.store.tables();
        self.weights.reset(tables);
        if S::PORTFOLIO {
            self.control.reserved = 0;
        }
        copy(self.store.domains.words, tables.initial_words);
        self.store.agenda.clear();
        if S::BOUNDS {
            copy(self.store.domains.bounds, tables.initial_bounds);
        }
        if S::PROPAGATORS {
            fill(self.store.scratch, Int::ZERO);
        }
        if let (true, Some(incumbent), Some(objective)) = (S::OBJECTIVE, &mut self.incumbent, tables.objective) {
            **incumbent = Incumbent::new(self.store.bounds(objective.var));
        }
    }

    /// Fixes a given to a value within its range.
    #[inline]
    fn give(&mut self, number: usize, value: i64) {
        let var = self.store.tables().givens.get(number);
        if var.and_then(|&var| self.store.domains.overwrite(var, Int::from_i64(value))).is_none() {
            self.store.broken(());
        }
    }

    /// Fixes a declared variable to one of the user's numbers.
    #[inline]
    pub fn assign(&mut self, position: usize, value: i64) -> Result<(), Failure> {
        let tables = self.store.tables();
        let var =
            tables.declared().get(position).filter(|branch| !self.store.is_absent(branch.var)).ok_or(Failure)?.var;
        let number = match tables.list(position) {
            Some(list) => list.iter().position(|item| item.to_i64() == value).ok_or(Failure)? as i64,
            None => value,
        };
        let [min, max] = self.store.bounds(var).map(Int::to_i64);
        if (min..=max).contains(&number) { self.store.assign(var, Int::from_i64(number)) } else { Err(Failure) }
    }

    /// The least value of a variable in a snapshot.
    #[inline]
    pub fn saved(&self, slot: u8, var: S::Id) -> S::Int {
        // Snapshots leave out what search never changes.
        self.snapshots.min(&self.store, slot, var).unwrap_or_else(|| self.store.min(var))
    }

    /// The same for a declared variable, as one of the user's numbers.
    #[inline]
    pub fn saved_value(&self, slot: u8, position: usize) -> Option<i64> {
        let tables = self.store.tables();
        let value = self.saved(slot, tables.declared().get(position)?.var);
        Some(tables.list(position).map_or(Some(&value), |list| list.get(value.index()))?.to_i64())
    }

    /// The solution that the domains hold.
    #[inline(always)]
    pub fn solution<M: Model>(&self, model: &M) -> M::Solution {
        let objective = |rank: usize| match S::RANKS.then(|| model.network()) {
            Some(network) if !network.ranks.is_empty() => {
                let value = network.ranks.get(rank).and_then(|&node| self.evaluate(&network, node));
                value.unwrap_or_else(|| self.store.broken(0))
            }
            _ => self.objective(),
        };
        model.solution(&|position| self.value(position), &objective)
    }

    shared!(
        /// The number that a declared variable is fixed to. After those come the varying lengths.
        fn value(&self, position: usize) -> i64 {
            let tables = self.store.tables();
            if let (true, Some(index)) = (S::VARYING, position.checked_sub(tables.declared().len())) {
                let length = tables.varying.lengths.get(index);
                return length.map_or_else(|| self.store.broken(0), |&length| self.store.min(length).to_i64());
            }
            let Some(&Branch { var, .. }) = tables.branches.get(position) else { return self.store.broken(0) };
            debug_assert!(self.store.is_fixed(var));
            let value = self.store.min(var);
            match tables.list(position) {
                Some(list) => list.get(value.index()).map_or_else(|| self.store.broken(0), |value| value.to_i64()),
                None => value.to_i64(),
            }
        }
    );

    /// The objective of the solution just found, as the user wrote it.
    #[inline(always)]
    fn objective(&self) -> i64 {
        match self.store.tables().objective {
            Some(Objective { var, is_negated: true }) if S::OBJECTIVE => (-self.store.min(var)).to_i64(),
            Some(Objective { var, is_negated: false }) if S::OBJECTIVE => self.store.min(var).to_i64(),
            _ => 0,
        }
    }
}

/// The path. Each of the deepest nodes has a snapshot of the state before its decision.
impl<S: Shape> DepthFirst<'_, S> {
    #[inline(always)]
    pub fn top_index(&self) -> usize {
        self.control.depth.index().wrapping_sub(1)
    }

    /// The deepest open node.
    #[inline(always)]
    pub fn top(&self) -> Option<OpenNode<S::Id>> {
        let frame = *self.frames.get(self.top_index())?;
        Some((frame, *self.store.tables().branches.get(frame.position.index())?))
    }

    #[inline(always)]
    pub fn update_top(&mut self, change: impl FnOnce(&mut Frame<S::Id>)) {
        let index = self.top_index();
        self.frames.get_mut(index).map_or_else(|| self.store.broken(()), change);
    }

    pub fn path(&self) -> &[Frame<S::Id>] {
        self.frames.get(..self.control.depth.index()).unwrap_or_else(|| self.store.broken(&[]))
    }

    #[inline(always)]
    pub fn forget_path(&mut self) {
        (self.control.depth, self.control.slot, self.control.kept) = (Id::ZERO, 0, 0);
    }

    /// How many slots the ring has.
    #[inline(always)]
    fn ring(&self) -> u8 {
        let slots = self.store.tables().sizes.snapshots.index() as u8;
        if S::PORTFOLIO { slots.wrapping_sub(self.control.reserved) } else { slots }
    }

    /// Gives a new node a slot, taking that of the shallowest if the ring is full.
    #[inline(always)]
    pub fn push_snapshot(&mut self) {
        let (slots, control) = (self.ring(), &mut *self.control);
        control.slot = if control.slot + 1 < slots { control.slot + 1 } else { 0 };
        control.kept = slots.min(control.kept + 1);
        self.save();
    }

    /// Closes the top node.
    #[inline(always)]
    pub fn pop(&mut self) {
        self.control.depth = Id::new(self.top_index());
        let (slots, control) = (self.ring(), &mut *self.control);
        control.slot = if control.slot > 0 { control.slot } else { slots }.wrapping_sub(1);
        control.kept = control.kept.saturating_sub(1);
    }

    /// Gives up the remaining branches of the top node.
    #[inline(always)]
    pub fn abandon_node(&mut self) -> Phase {
        self.update_top(|frame| frame.left = 0);
        self.control.fail()
    }

    hot!(
        /// Copies the state into the slot of the top node.
        pub fn save(&mut self) {
            self.snapshots.save(&self.store, self.control.slot);
        }
    );

    hot!(
        pub fn restore(&mut self) {
            self.snapshots.restore(&mut self.store, self.control.slot);
        }
    );

    #[inline(never)]
    pub fn save_to(&mut self, slot: u8) {
        self.snapshots.save(&self.store, slot);
    }

    #[inline(never)]
    pub fn restore_from(&mut self, slot: u8) {
        self.snapshots.restore(&mut self.store, slot);
    }

    /// Puts the path aside for that of another search, or takes it back.
    #[inline]
    pub fn exchange_path(&mut self) {
        fn exchange<T>(both: &mut [T], used: usize) {
            if let Some((first, second)) = both.split_at_mut_checked(both.len() / 2) {
                first.iter_mut().zip(second).take(used).for_each(|(a, b)| core::mem::swap(a, b));
            }
        }
        // The room for a path can be many times what any has taken.
        let deepest = self.control.stats.depth as usize;
        exchange(self.frames, deepest);
        exchange(self.splits, deepest);
        exchange(self.tried, usize::MAX);
    }
}
