//! Depth-first search as a state machine over an explicit stack, so that it can pause anywhere.

mod assume;
mod backtrack;
mod branch;
mod goal;
mod path;
mod propagate;
mod select;
mod snapshots;
mod stats;
mod view;

pub use goal::Goal;
pub use path::Frame;
pub use select::{INITIAL_WEIGHT, MAX_WEIGHT_LIMIT};
pub use stats::Stats;
pub(crate) use view::Decided;

use snapshots::Snapshots;

use crate::Model;
use crate::memory::{Arrays, carve, copy, fill};
use crate::network::Network;
use crate::shape::{Id, Int, Shape};
use crate::small::opaque;
use crate::state::{Agenda, Check, Cursor, Domains, Failure, Store, bits};
use crate::strategy::{Event, Inference, Observer, RestartPolicy, Search};
use crate::tables::{Branch, Tables};

/// What the engine does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Phase {
    /// No model is loaded. It is zero, like the rest of a new solver.
    Empty = 0,
    /// A model is loaded, but the state has yet to be set up for it.
    Loaded,
    /// Go to the root.
    Start,
    /// Propagate at the root.
    Root,
    /// Open a node, or find that every variable is decided.
    Select,
    /// Take the next branch of the top node.
    Branch,
    /// Propagate that branch.
    Decision,
    /// Return to the deepest node that has a branch left.
    Backtrack,
    /// Propagate at the root, on the way to a node whose snapshot was overwritten.
    Rebuild,
    /// Propagate what is left of the top node.
    Refutation,
    /// The whole tree has been searched.
    Done,
    /// An invariant did not hold.
    Broken,
}

/// The scalars of a search. Here and in the other `repr(C)` structs the busiest fields come first, where a Cortex-M0
/// reaches them in one instruction.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Control<X> {
    pub depth: X,
    /// Where the snapshot of the top node lies in the ring.
    slot: u8,
    /// How many nodes, from the top, still have their snapshots.
    kept: u8,
    pub phase: Phase,
    /// Whether solutions must improve.
    pub optimizes: bool,
    /// False once starting over could repeat a solution, or another solver's work.
    pub may_restart: bool,
    cursor: Cursor<X>,
    pub stats: Stats,
}

impl<X: Id> Control<X> {
    pub const EMPTY: Self = Control {
        stats: Stats::ZERO,
        cursor: Cursor::START,
        depth: X::ZERO,
        slot: 0,
        kept: 0,
        phase: Phase::Empty,
        optimizes: false,
        may_restart: false,
    };

    /// Forgets the path and the statistics, in a way that does not link `memset`.
    #[inline(always)]
    pub fn clear(&mut self) {
        let depth = opaque(0_u32);
        let zero = depth.into();
        self.stats = Stats { nodes: zero, values_tried: zero, failures: zero, propagations: zero, depth };
        (self.depth, self.slot, self.kept, self.phase) = (X::ZERO, 0, 0, Phase::Empty);
    }
}

/// Why [`Engine::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Solution,
    Budget,
    Done,
}

/// A solver's state seen through slices. It does not depend on the model's type, so models share its code.
#[repr(C)]
pub(crate) struct Engine<'a, S: Shape> {
    pub control: &'a mut Control<S::Id>,
    frames: &'a mut [Frame<S::Id>],
    pub store: Store<'a, S>,
    /// For a bisecting node, by depth: its least value, the last of its lower half, and its greatest.
    splits: &'a mut [[S::Int; 3]],
    snapshots: Snapshots<'a, S>,
    /// The values that nodes have tried, where they go in no fixed order.
    tried: &'a mut [S::Word],
    /// How often each variable was involved in a failure.
    weights: &'a mut [u16],
    /// Short of MAC: the declared variables that search has not assigned yet.
    unassigned: &'a mut [u32],
    /// The order of each pair of tasks in the best solution.
    phases: &'a mut [u32],
    pub goal: Option<&'a mut Goal<S::Int>>,
    /// Present only for strategies that read it, so that it is not linked for the others.
    network: Option<&'a Network<'a>>,
}

impl<'a, S: Shape> Engine<'a, S> {
    /// `None` if the memory is not that of these tables.
    #[inline(always)]
    pub fn new(
        tables: &'a Tables<'a, S>,
        arrays: Arrays<'a, S>,
        control: &'a mut Control<S::Id>,
        check: Check<'a>,
        network: Option<&'a Network<'a>>,
    ) -> Option<Self> {
        let Arrays { mut words, mut ints, mut bits, fixed, weights, frames, goal } = arrays;
        let sizes = &tables.sizes;
        let domains = Domains::new(
            tables,
            carve(&mut words, sizes.words.index())?,
            carve(&mut ints, 2 * sizes.bounds.index())?.as_chunks_mut().0,
            carve(&mut words, sizes.holes.index())?,
        );
        let agenda = Agenda { cursor: control.cursor, fixed, pending: carve(&mut bits, sizes.groups.index())? };
        let (flags, scratch) = (carve(&mut bits, sizes.flags.index())?, carve(&mut ints, sizes.scratch.index())?);
        Some(Engine {
            store: Store::new(domains, agenda, flags, scratch, check),
            control,
            frames,
            splits: carve(&mut ints, 3 * sizes.splits.index())?.as_chunks_mut().0,
            tried: carve(&mut words, sizes.tried.index())?,
            weights,
            unassigned: carve(&mut bits, sizes.marks.index())?,
            phases: carve(&mut bits, sizes.phases.index())?,
            snapshots: Snapshots { words, bounds: ints.as_chunks_mut().0, flags: bits },
            goal: goal.first_mut(),
            network,
        })
    }

    /// Writes back what the engine holds by value.
    #[inline(always)]
    pub fn close(&mut self) {
        // An assignment would link `memmove`.
        core::mem::swap(&mut self.control.cursor, &mut self.store.agenda.cursor);
        if self.store.is_broken() {
            self.control.phase = Phase::Broken;
        }
    }

    /// Forgets the last search, and fixes the givens.
    #[inline(always)]
    pub fn set_up(&mut self, model: &impl Model) {
        self.clear();
        let mut number = 0;
        model.givens(&mut |value| {
            self.give(number, value);
            number += 1;
        });
        self.control.phase = Phase::Start;
    }

    fn clear(&mut self) {
        let tables = self.store.tables();
        if S::WEIGHTS {
            fill(self.weights, select::INITIAL_WEIGHT);
            self.weights.iter_mut().zip(tables.weights).for_each(|(weight, &initial)| *weight = initial.into());
        }
        copy(self.store.domains.words, tables.initial_words);
        self.store.agenda.clear();
        if S::BOUNDS {
            copy(self.store.domains.bounds, tables.initial_bounds);
        }
        if S::PROPAGATORS {
            fill(self.store.scratch, Int::ZERO);
        }
        if let (true, Some(goal), Some((objective, _))) = (S::OBJECTIVE, &mut self.goal, tables.objective) {
            **goal = Goal::new(self.store.bounds(objective));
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

    /// Searches until the next solution, or past all of them if there is a `count` to add them to.
    pub fn run<T: Search>(&mut self, strategy: &mut T, budget: &mut u32, mut count: Option<&mut u64>) -> Stop {
        loop {
            let phase = self.control.phase;
            self.control.phase = match phase {
                Phase::Empty | Phase::Loaded | Phase::Done | Phase::Broken => return Stop::Done,
                _ if *budget == 0 => return Stop::Budget,
                Phase::Root | Phase::Decision | Phase::Rebuild | Phase::Refutation => match self.propagate::<T>(budget)
                {
                    Some(result) => self.settle(strategy, result),
                    None => return Stop::Budget,
                },
                Phase::Start | Phase::Select | Phase::Branch | Phase::Backtrack => {
                    *budget -= 1;
                    match phase {
                        Phase::Start => self.start::<T>(),
                        Phase::Branch => self.branch(strategy),
                        Phase::Backtrack => self.backtrack(strategy),
                        _ => match self.select(strategy) {
                            Some(position) => self.open::<T>(position),
                            None if !self.accept::<T>() => self.fail(),
                            None => {
                                self.control.phase = Phase::Backtrack;
                                let Some(count) = &mut count else { return Stop::Solution };
                                **count = count.wrapping_add(1);
                                continue;
                            }
                        },
                    }
                }
            };
            if self.store.is_broken() {
                return Stop::Done;
            }
        }
    }

    pub fn start<T: Search>(&mut self) -> Phase {
        (self.control.depth, self.control.slot, self.control.kept) = (Id::ZERO, 0, 0);
        if T::Observer::IS_ACTIVE {
            self.store.reset();
            self.save();
        }
        self.reset::<T>();
        if self.demand_improvement().is_ok() { Phase::Root } else { self.exhaust() }
    }

    /// Returns the domains to where they were before any decision.
    fn reset<T: Search>(&mut self) {
        match self.store.tables().root {
            Some((words, bounds, flags)) if S::ROOT && T::Inference::AC3_FIRST => {
                copy(self.store.domains.words, words);
                copy(self.store.domains.bounds, bounds);
                copy(self.store.flags, flags);
                self.store.agenda.clear();
            }
            _ => self.store.reset(),
        }
        if !T::Inference::IS_FULL {
            self.unassigned.fill(0);
            for &Branch(var, ..) in self.store.tables().declared() {
                bits::set(self.unassigned, var.index(), true);
            }
        }
    }

    /// Acts on the result of a propagation.
    #[inline(always)]
    fn settle<T: Search>(&mut self, strategy: &mut T, result: Result<(), Failure>) -> Phase {
        let phase = self.control.phase;
        if T::Observer::IS_ACTIVE && (phase == Phase::Root || phase != Phase::Rebuild && self.control.kept > 0) {
            self.report_removals(strategy.watcher());
        }
        match (phase, result) {
            (Phase::Root, Ok(())) => Phase::Select,
            (Phase::Decision, Ok(())) => self.descend::<T>(),
            (Phase::Rebuild, Ok(())) if !T::Inference::IS_FULL => self.replay::<T>(),
            (Phase::Refutation, Ok(())) => {
                self.save();
                self.control.kept = self.control.kept.max(1);
                Phase::Branch
            }
            (Phase::Refutation, Err(Failure)) => self.abandon(),
            (Phase::Root | Phase::Decision, Err(Failure)) => self.fail(),
            _ => self.store.broken(Phase::Broken),
        }
    }

    #[inline(always)]
    fn fail(&mut self) -> Phase {
        self.control.stats.failures = self.control.stats.failures.wrapping_add(1);
        Phase::Backtrack
    }

    /// Starts over if the strategy says so.
    #[inline(always)]
    fn restarts<T: Search>(&mut self, strategy: &mut T) -> bool {
        let enabled = T::Restarts::ALWAYS || T::Restarts::IF_LARGE && S::RESTARTS && self.store.tables().is_large;
        if !(enabled
            && self.control.may_restart
            && strategy.restart_policy().is_due(self.control.stats.failures, || self.control.progress(self.frames)))
        {
            return false;
        }
        self.perturb(strategy.restart_policy().noise() ^ (self.control.stats.failures as u32) << 16);
        if let (true, Some(goal)) = (S::OBJECTIVE, &mut self.goal) {
            goal.stop_leaping();
        }
        strategy.watcher().observe(Event::Restart);
        true
    }

    /// The solution that the domains hold.
    #[inline(always)]
    pub fn solution<M: Model>(&self, model: &M) -> M::Solution {
        let mut position = 0;
        let mut next = || {
            position += 1;
            self.value(position - 1)
        };
        model.solution(&mut next, self.objective())
    }

    /// The number that a declared variable is fixed to.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn value(&self, position: usize) -> i64 {
        let tables = self.store.tables();
        let Some(&Branch(var, ..)) = tables.branches.get(position) else { return self.store.broken(0) };
        debug_assert!(self.store.is_fixed(var));
        let value = self.store.min(var);
        match tables.list(position) {
            Some(list) => list.get(value.index()).map_or_else(|| self.store.broken(0), |value| value.to_i64()),
            None => value.to_i64(),
        }
    }
}
