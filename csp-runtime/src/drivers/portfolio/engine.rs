//! What the portfolio asks of the search of one model.

use core::cmp::Ordering;
use core::marker::PhantomData;

use super::guide::{Steered, Steering};
use super::parts::keep_parts;
use super::slots::Slot;
use crate::base::{Generator, Id, Int};
use crate::drivers::depth_first::branch_and_bound::{accept_solution, bound_objective, demand_improvement};
use crate::drivers::depth_first::control::Phase;
use crate::drivers::depth_first::hidden::Hidden;
use crate::drivers::depth_first::recompute::go_to_root;
use crate::drivers::depth_first::search::{self as depth_first, Stop};
use crate::drivers::depth_first::state::DepthFirst;
use crate::drivers::depth_first::view::view;
use crate::drivers::learning::search::{self as learning, Goal};
use crate::drivers::learning::state::{Aids, Learning};
use crate::drivers::neighbourhoods::keep::{draw_neighbourhood, keep};
use crate::drivers::neighbourhoods::relax::Kind;
use crate::model::landscape::Landscape;
use crate::model::{Incumbent, Pages};
use crate::state::{Failure, Shape};
use crate::strategy::{Hints, Inspect, Search, Strategy};

/// The scalars of depth-first search that the portfolio sets.
pub struct Switches<'s> {
    pub phase: &'s mut Phase,
    pub may_restart: &'s mut bool,
    pub reserved: &'s mut u8,
}

/// How a solution of a try must compare with the best so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    Any,
    AsGood,
    Better,
}

/// A search, whatever its shape. A try has bounds of its own on the objective, since what it refutes holds only there.
pub trait Engine {
    fn switches(&mut self) -> Switches<'_>;
    fn failures(&self) -> u64;
    fn is_broken(&self) -> bool;
    /// Stands where other code would panic.
    fn break_down(&self);
    /// Shows `read` the present domains.
    fn inspect(&self, read: &mut dyn FnMut(&dyn Inspect));

    /// Runs depth-first search below the snapshot `root`, if there is one.
    fn descend(&mut self, steering: &mut Steering, root: Option<Slot>, is_try: bool, budget: &mut u32) -> Stop;
    /// Runs learning, as a try. `None` if an invariant is broken.
    fn learn(
        &mut self,
        memory: (&mut Learning, Pages<'_>),
        goal: Goal,
        effort: &mut u64,
        budget: &mut u32,
    ) -> Option<learning::Stop>;

    fn save(&mut self, slot: Slot);
    fn restore(&mut self, slot: Slot);
    /// Returns the domains to where they were before any propagation.
    fn reset(&mut self) -> Result<(), Failure>;
    fn forget_path(&mut self);
    /// Puts the path aside. Returns its depth, and the share of the tree that lies behind it.
    fn park(&mut self) -> (u32, u32);
    fn unpark(&mut self, depth: u32);

    /// The value of a declared variable in the best solution.
    fn best(&self, position: usize) -> Option<i64>;
    /// Whether the domains hold what looks like the best solution.
    fn repeats_best(&self) -> bool;
    /// Fixes a declared variable, if it exists.
    fn assign(&mut self, position: usize, value: i64) -> Result<(), Failure>;
    /// Draws a neighbourhood of the best solution, and fixes the rest and the first `settled` parts.
    fn keep_rest(&mut self, draw: (Kind, u32), generator: &mut Generator, settled: usize) -> Result<(), Failure>;
    /// Fixes all other parts as they are in the best solution.
    fn isolate(&mut self, part: usize) -> Result<(), Failure>;
    fn has_part(&self, part: usize) -> bool;

    /// The lower bound of the objective and its best value, if solutions must improve.
    fn bounds(&self) -> Option<[i64; 2]>;
    /// Sets the bounds of the next try.
    fn aim(&mut self, aim: Aim);
    /// Narrows the objective to those bounds.
    fn demand_aim(&mut self) -> Result<(), Failure>;
    /// Narrows the objective to what improves on the best solution.
    fn demand_improvement(&mut self) -> Result<(), Failure>;
    /// Takes note of the value of a try's solution, and compares it with the best before. `None` without an objective.
    fn accept_try(&mut self) -> Option<Ordering>;
    fn stop_leaping(&mut self);
    /// Takes note that no solution has an objective below its present domain.
    fn bound_objective(&mut self);
    /// Takes note that no solution is better than the best.
    fn close_gap(&mut self);
    fn is_gap_closed(&self) -> bool;
}

/// The one kind of [`Engine`].
pub struct Searcher<'t, 'a, S: Shape, T: Search> {
    pub search: &'t mut DepthFirst<'a, S>,
    pub strategy: &'t mut T::Cold,
    pub hints: Hints<'t>,
    pub landscape: &'t Landscape<'a>,
    pub trial: &'t mut Incumbent<S::Int>,
    pub aids: Aids<'t, S>,
}

impl<S: Shape, T: Search> Searcher<'_, '_, S, T> {
    #[inline(always)]
    fn slot(&self, slot: Slot) -> u8 {
        slot.of(self.search.store.tables())
    }

    /// Exchanges the bounds of the whole search for those of the try, or back.
    #[inline]
    fn exchange_bounds(&mut self) {
        if let Some(incumbent) = &mut self.search.incumbent {
            core::mem::swap(*incumbent, self.trial);
        }
    }
}

impl<S: Shape, T: Search> Engine for Searcher<'_, '_, S, T> {
    fn switches(&mut self) -> Switches<'_> {
        let control = &mut *self.search.control;
        Switches { phase: &mut control.phase, may_restart: &mut control.may_restart, reserved: &mut control.reserved }
    }

    fn failures(&self) -> u64 {
        self.search.control.stats.failures
    }

    fn is_broken(&self) -> bool {
        self.search.control.phase == Phase::Broken || self.search.store.is_broken()
    }

    fn break_down(&self) {
        self.search.store.broken(());
    }

    fn inspect(&self, read: &mut dyn FnMut(&dyn Inspect)) {
        read(&view::<S, Strategy>(self.search, None));
    }

    fn descend(&mut self, own: &mut Steering, root: Option<Slot>, is_try: bool, budget: &mut u32) -> Stop {
        let (landscape, hints, root) = (self.landscape, self.hints, root.map(|root| self.slot(root)));
        let guide = &mut Steered::<T> { own, landscape, hints, root, strategy: PhantomData };
        if is_try {
            self.exchange_bounds();
        }
        let stop = depth_first::run(self.search, self.strategy, guide, budget, None);
        if is_try {
            self.exchange_bounds();
        }
        stop
    }

    fn learn(
        &mut self,
        memory: (&mut Learning, Pages<'_>),
        goal: Goal,
        effort: &mut u64,
        budget: &mut u32,
    ) -> Option<learning::Stop> {
        if !S::LEARNING {
            return None;
        }
        let limit = self.search.incumbent.as_ref().map(|whole| whole.best().min(self.trial.best() - Int::ONE));
        let stop =
            learning::run(self.search, memory, &self.aids, (goal, limit, self.slot(Slot::Best)), effort, budget)?;
        if stop == learning::Stop::Solution {
            self.exchange_bounds();
            accept_solution::<S, T::Cold>(self.search, true);
            self.exchange_bounds();
        }
        Some(stop)
    }

    fn save(&mut self, slot: Slot) {
        self.search.save_to(self.slot(slot));
    }

    fn restore(&mut self, slot: Slot) {
        self.search.restore_from(self.slot(slot));
    }

    fn reset(&mut self) -> Result<(), Failure> {
        if T::IS_WARM {
            go_to_root::<S, T::Cold>(self.search, &self.hints)
        } else {
            go_to_root::<S, T::Cold>(self.search, &())
        }
    }

    fn forget_path(&mut self) {
        self.search.forget_path();
    }

    fn park(&mut self) -> (u32, u32) {
        let progress = self.search.control.progress(self.search.frames);
        self.search.exchange_path();
        (self.search.control.depth.index() as u32, progress)
    }

    fn unpark(&mut self, depth: u32) {
        self.search.exchange_path();
        self.search.forget_path();
        self.search.control.depth = Id::new(depth as usize);
    }

    fn best(&self, position: usize) -> Option<i64> {
        self.search.saved_value(self.slot(Slot::Best), position)
    }

    fn repeats_best(&self) -> bool {
        let (search, best, hidden) = (&*self.search, self.slot(Slot::Best), Hidden::of(self.search));
        for (position, own) in search.store.tables().declared().iter().enumerate() {
            if !hidden.has::<S>(position) && search.saved(best, own.var) != search.store.min(own.var) {
                return false;
            }
        }
        true
    }

    fn assign(&mut self, position: usize, value: i64) -> Result<(), Failure> {
        if S::VARYING && !self.search.store.exists(position) { Ok(()) } else { self.search.assign(position, value) }
    }

    fn keep_rest(&mut self, draw: (Kind, u32), generator: &mut Generator, settled: usize) -> Result<(), Failure> {
        let best = self.slot(Slot::Best);
        let from = draw_neighbourhood(self.search, self.landscape, best, draw, generator);
        keep_parts(self.search, best, &|part| part < settled)?;
        keep(self.search, self.landscape, best, from)
    }

    fn isolate(&mut self, part: usize) -> Result<(), Failure> {
        keep_parts(self.search, self.slot(Slot::Best), &|other| other != part)
    }

    fn has_part(&self, part: usize) -> bool {
        S::PARTS && self.search.store.tables().parts.iter().any(|own| own.index() >= part)
    }

    fn bounds(&self) -> Option<[i64; 2]> {
        let whole = self.search.incumbent.as_ref().filter(|_| self.search.control.optimizes)?;
        Some([whole.lower_bound().to_i64(), whole.best().to_i64()])
    }

    fn aim(&mut self, aim: Aim) {
        if let (Some(whole), Some(objective)) = (&self.search.incumbent, self.search.store.tables().objective) {
            *self.trial = whole.up_to(match aim {
                Aim::Any => self.search.store.max(objective.var),
                Aim::AsGood => whole.best(),
                Aim::Better => whole.best() - Int::ONE,
            });
        }
    }

    fn demand_aim(&mut self) -> Result<(), Failure> {
        let Some(objective) = self.search.store.tables().objective else { return Ok(()) };
        self.search.store.set_max(objective.var, self.trial.best() - Int::ONE)
    }

    fn demand_improvement(&mut self) -> Result<(), Failure> {
        demand_improvement(self.search)
    }

    fn accept_try(&mut self) -> Option<Ordering> {
        let (whole, value) = (self.search.incumbent.as_mut()?, self.trial.best());
        let order = value.cmp(&whole.best());
        if order.is_le() {
            whole.tighten(value);
        }
        Some(order)
    }

    fn stop_leaping(&mut self) {
        if let Some(whole) = &mut self.search.incumbent {
            whole.stop_leaping();
        }
    }

    fn bound_objective(&mut self) {
        bound_objective(self.search);
    }

    fn close_gap(&mut self) {
        if let Some(whole) = &mut self.search.incumbent {
            whole.bound_below(whole.best());
        }
    }

    fn is_gap_closed(&self) -> bool {
        self.search.incumbent.as_ref().is_some_and(|whole| whole.lower_bound() == whole.best())
    }
}
