//! The solver that users hold.

use core::borrow::Borrow;
use core::fmt;

use super::crew::{Crew, Extra};
use crate::base::{Primitives, Slot};
use crate::drivers::{Control, DepthFirst, Phase, Stats, Stop, propagate_root};
use crate::model::{Error, Incumbent, Memory, Model, Storage, lengths};
use crate::state::{Root, Shape};
use crate::strategy::{RestartPolicy, Search, Strategy, ValueOrder, VariableOrder};

/// What a bounded piece of search came to. [`Solver::step`] has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(all(feature = "defmt", not(csp_no_defmt)), derive(defmt::Format))]
#[must_use]
pub enum Step<T> {
    /// A solution; with an objective, a better one than the last.
    Found(T),
    /// The budget is spent. The next call goes on from here.
    Paused,
    /// There is no further solution; with an objective, the last was the optimum.
    Done,
}

/// A search in progress, with all the memory it will ever need. As an iterator it yields every solution; with an
/// objective, each better than the last, ending on the optimum.
///
/// ```
/// csp_dsl::csp! { model Pair { var a, b in 1..=3; a < b; } }
///
/// let mut pairs: Vec<_> = Pair.solver()?.map(|pair| (pair.a, pair.b)).collect();
/// pairs.sort();
/// assert_eq!(pairs, [(1, 2), (1, 3), (2, 3)]);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone)]
pub struct Solver<M: Model, T = Strategy> {
    pub(crate) memory: M::Memory,
    pub(crate) extra: Extra<M>,
    pub(crate) control: Control<<M::Shape as Primitives>::Id>,
    pub(crate) model: Slot<M>,
    pub(crate) strategy: T,
}

impl<M: Model> Solver<M> {
    /// A solver with no model yet. It is all zero, so as a `static` it takes no room in the program's image.
    ///
    /// ```
    /// use csp_dsl::{Solver, csp};
    /// use std::sync::Mutex;
    ///
    /// csp! { model Half { given n: u8; var half: u8; 2 * half == n; } }
    /// static SOLVER: Mutex<Solver<Half>> = Mutex::new(Solver::new());
    ///
    /// let mut solver = SOLVER.lock().unwrap();
    /// for n in [8, 100] {
    ///     solver.load(Half { n })?;
    ///     assert_eq!(solver.solve()?.half, n / 2);
    /// }
    /// # Ok::<(), csp_dsl::Error>(())
    /// ```
    #[must_use]
    pub const fn new() -> Self {
        Self::with(Strategy::new())
    }
}

impl<M: Model> Default for Solver<M> {
    fn default() -> Self {
        Self::new()
    }
}

impl<M: Model, T: Search> Solver<M, T> {
    /// A solver with no model yet, and this strategy. [`Strategy::of`] has an example.
    #[inline(always)]
    pub const fn with(strategy: T) -> Self {
        Solver { memory: Memory::EMPTY, extra: Extra::EMPTY, control: Control::EMPTY, model: Slot::Empty, strategy }
    }

    /// Starts afresh on `model`. It only checks the givens; the first step does the rest.
    /// [`new`](Solver::new) has an example.
    ///
    /// # Errors
    /// [`Error::InvalidGiven`] or [`Error::EqualValues`]. The solver then holds no model.
    #[inline]
    pub fn load(&mut self, model: M) -> Result<(), Error> {
        self.load_with(model, T::IS_DEFAULT)
    }

    /// On the heap, only a solver that `may_share` its work gets the memory of a portfolio.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn load_with(&mut self, model: M, may_share: bool) -> Result<(), Error> {
        (self.model, self.control.phase) = (Slot::Empty, Phase::Load);
        model.validate()?;
        self.memory.reserve(|| lengths(&model.tables().borrow().sizes, model.tables().borrow().objective.is_some()));
        self.strategy.reserve(|| model.tables().borrow().declared().len());
        if may_share {
            self.extra.reserve(&model);
        }
        self.model = Slot::Loaded(model);
        self.rewind(true);
        Ok(())
    }

    /// A search that ignores the objective counts, and must not restart.
    pub(crate) fn rewind(&mut self, optimizes: bool) {
        self.strategy.variable_order().reset();
        self.strategy.value_order().reset();
        self.strategy.restart_policy().reset();
        self.extra.rewind();
        if M::Shape::RANKS {
            self.memory.arrays().incumbent.fill(Incumbent::ZERO);
        }
        if !matches!(self.model, Slot::Empty) {
            self.control.clear();
            (self.control.optimizes, self.control.may_restart) = (optimizes, optimizes);
        }
    }

    /// Lends out the search, unless no model is loaded or the state is broken by the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn with_search<R>(
        &mut self,
        work: impl FnOnce(&mut DepthFirst<'_, M::Shape>, Crew<'_, M, T>, &M) -> R,
    ) -> Option<R> {
        let Slot::Loaded(model) = &self.model else { return None };
        let (tables, network) = (model.tables(), T::READS_NETWORK.then(|| model.network()));
        let check = |site, next: &mut dyn FnMut() -> i64| model.check(site, next);
        let Some(search) = &mut DepthFirst::new(
            tables.borrow(),
            model.kernels(),
            self.memory.arrays(),
            &mut self.control,
            &check,
            network.as_ref(),
        ) else {
            self.control.phase = Phase::Broken;
            return None;
        };
        if search.control.phase == Phase::Load {
            search.set_up(model);
        }
        let result = work(search, Crew { strategy: &mut self.strategy, extra: &mut self.extra, model }, model);
        search.close();
        (search.control.phase != Phase::Broken).then_some(result)
    }

    /// Searches for at most `budget` units of work. A unit is one revision of a constraint, one choice of a variable or
    /// a value, or one backtrack. Any budget from 1 up makes progress, and the solutions do not depend on it.
    ///
    /// ```
    /// use csp_dsl::{Step, csp};
    ///
    /// csp! { model M { var x, y in 0..=20; x * y == 36; minimize x + y; } }
    /// let mut solver = M.solver()?;
    /// let mut best = None;
    /// loop {
    ///     match solver.step(100) {
    ///         Step::Found(better) => best = Some(better),
    ///         Step::Paused => { /* let other work run */ }
    ///         Step::Done => break,
    ///     }
    /// }
    /// assert_eq!(best.map(|best| best.objective()), Some(12));
    /// # Ok::<(), csp_dsl::Error>(())
    /// ```
    pub fn step(&mut self, mut budget: u32) -> Step<M::Solution> {
        self.spend(&mut budget)
    }

    /// [`step`](Self::step), leaving in `budget` what was not used.
    #[doc(hidden)]
    #[inline]
    pub fn spend(&mut self, budget: &mut u32) -> Step<M::Solution> {
        let step = self.with_search(|search, mut crew, model| match crew.run(search, budget) {
            Stop::Solution => Step::Found(search.solution(model)),
            Stop::Budget | Stop::Interrupted => Step::Paused,
            Stop::Done => Step::Done,
        });
        step.unwrap_or(Step::Done)
    }

    /// The next solution; with an objective, the proven optimum. [`new`](Solver::new) has an example.
    ///
    /// # Errors
    /// [`Error::Unsatisfiable`] if there is none, or none left.
    #[inline]
    pub fn solve(&mut self) -> Result<M::Solution, Error> {
        // Written in place, since each move of a solution costs stack and a call of `memcpy`.
        let (mut found, has_objective) = (Err(Error::Unsatisfiable), self.has_objective());
        self.with_search(|search, mut crew, model| {
            loop {
                match crew.run(search, &mut { u32::MAX }) {
                    Stop::Solution => found = Ok(search.solution(model)),
                    Stop::Budget | Stop::Interrupted => continue,
                    Stop::Done => break,
                }
                if !has_objective {
                    break;
                }
            }
        });
        if self.control.phase == Phase::Broken {
            found = Err(Error::Internal);
        }
        found
    }

    /// Starts afresh and visits every solution, whatever the objective.
    ///
    /// ```
    /// csp_dsl::csp! { model M { var p: [u8; 4] in 0..4; all_different(p); } }
    /// let mut solver = M.solver()?;
    /// assert_eq!(solver.count_solutions(), Ok(24));
    /// assert_eq!(solver.stats().failures, 0);
    /// # Ok::<(), csp_dsl::Error>(())
    /// ```
    ///
    /// # Errors
    /// Only [`Error::Internal`].
    pub fn count_solutions(&mut self) -> Result<u64, Error> {
        self.start_counting();
        let mut count = 0;
        while self.count_for(u32::MAX, &mut count) {}
        self.intact().map(|()| count)
    }

    /// Makes the search yield every solution, whatever the objective, from the start.
    #[doc(hidden)]
    pub fn start_counting(&mut self) {
        self.rewind(false);
    }

    /// Adds solutions to `count`. True if there is more to search.
    pub(crate) fn count_for(&mut self, mut budget: u32, count: &mut u64) -> bool {
        self.with_search(|search, mut crew, _| crew.run_depth_first(search, &mut budget, Some(count)))
            == Some(Stop::Budget)
    }

    #[inline(always)]
    pub(crate) fn has_objective(&self) -> bool {
        M::Shape::OBJECTIVE && matches!(&self.model, Slot::Loaded(model) if model.tables().borrow().objective.is_some())
    }

    /// Propagates at the root, and shows `read` the state. `Err` if that fails, `None` if it takes more than `budget` units.
    #[doc(hidden)]
    pub fn at_root<R>(&mut self, budget: u32, read: impl FnOnce(Root<'_, M::Shape>) -> R) -> Option<Result<R, Error>> {
        self.with_search(|search, _, _| {
            let result = propagate_root(search, Some(budget))?.map_err(|_| Error::Unsatisfiable);
            let store = &search.store;
            Some(result.map(|()| read(Root { words: store.words, bounds: store.bounds, flags: store.flags })))
        })?
    }

    pub(crate) fn intact(&self) -> Result<(), Error> {
        if self.control.phase == Phase::Broken { Err(Error::Internal) } else { Ok(()) }
    }

    /// Whether the whole tree has been searched: the solutions so far are all there are, and the last is optimal.
    ///
    /// ```
    /// csp_dsl::csp! { model M { var a in 1..=2; } }
    /// let mut solver = M.solver()?;
    /// solver.next();
    /// assert!(!solver.is_complete());
    /// solver.by_ref().for_each(drop);
    /// assert!(solver.is_complete());
    /// # Ok::<(), csp_dsl::Error>(())
    /// ```
    pub fn is_complete(&self) -> bool {
        self.control.phase == Phase::Done
    }

    /// The work done since the model was loaded. [`Stats`] has an example.
    pub fn stats(&self) -> Stats {
        self.control.stats
    }

    /// An estimate, from 0 to 1, of the share of the tree that has been searched. It takes all branches of a node to be
    /// equally large, and falls back at a restart.
    ///
    /// ```
    /// csp_dsl::csp! { model M { var a, b in 1..=4; } }
    /// let mut solver = M.solver()?;
    /// solver.nth(8);
    /// assert_eq!(solver.progress(), 0.5);
    /// # Ok::<(), csp_dsl::Error>(())
    /// ```
    pub fn progress(&self) -> f32 {
        let parked = self.extra.portfolio.scalars().and_then(|portfolio| portfolio.own.parked_progress());
        let progress = parked.unwrap_or_else(|| self.control.progress(self.memory.frames()));
        if self.is_complete() { 1.0 } else { progress as f32 / (1_u32 << 31) as f32 }
    }

    /// The strategy's observer. [`Observer`](crate::strategy::Observer) has an example.
    pub fn observer(&mut self) -> &mut T::Observer {
        self.strategy.watcher()
    }
}

impl<M: Model, T: Search> Iterator for Solver<M, T> {
    type Item = M::Solution;

    #[inline]
    fn next(&mut self) -> Option<M::Solution> {
        loop {
            match self.step(u32::MAX) {
                Step::Found(solution) => return Some(solution),
                Step::Paused => {}
                Step::Done => return None,
            }
        }
    }
}

impl<M: Model, T> fmt::Debug for Solver<M, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("phase", &self.control.phase)
            .field("stats", &self.control.stats)
            .finish_non_exhaustive()
    }
}
