//! A run of min-conflicts, as users hold it.

use super::settings::MinConflicts;
use super::walk::{Progress, Walk};
use crate::base::{Generator, Slot};
use crate::model::{Error, LocalMemory, Model};

/// A run of [`MinConflicts`] that can pause, and can live in a `static`.
///
/// ```
/// use csp_dsl::{LocalSearch, MinConflicts, csp};
///
/// csp! { model M { var x: [u8; 8] in 0..8; all_different(x); } }
/// let mut search = LocalSearch::new();
/// search.load(M, MinConflicts::new().random_start())?;
/// let solution = loop {
///     if let Some(solution) = search.step(4)? {
///         break solution;
///     }
///     println!("{} conflicts after {} repairs", search.conflicts(), search.steps());
/// };
/// assert_eq!(solution.x.iter().sum::<u8>(), 28);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone)]
pub struct LocalSearch<M: Model> {
    memory: M::LocalMemory,
    progress: Progress,
    model: Slot<(M, MinConflicts)>,
}

impl<M: Model> LocalSearch<M> {
    /// A search with no model yet.
    #[must_use]
    pub const fn new() -> Self {
        LocalSearch { memory: LocalMemory::EMPTY, progress: Progress::new(Generator::new(0)), model: Slot::Empty }
    }

    /// Starts afresh on `model`.
    ///
    /// # Errors
    /// Those of [`Solver::load`](crate::Solver::load).
    pub fn load(&mut self, model: M, settings: MinConflicts) -> Result<(), Error> {
        self.model = Slot::Empty;
        model.validate()?;
        let network = model.network();
        self.memory.reserve(&network);
        self.progress = Progress::new(Generator::new(settings.seed));
        Walk::new(&model, &network, self.memory.arrays(), &mut self.progress)
            .and_then(Walk::clear)
            .ok_or(Error::Internal)?;
        self.model = Slot::Loaded((model, settings));
        Ok(())
    }

    /// Gives up to `budget` variables a value. `None` if that is not a solution yet, or when optimising no better one.
    ///
    /// # Errors
    /// [`Error::GaveUp`] at the step limit, or with no model loaded.
    pub fn step(&mut self, budget: u32) -> Result<Option<M::Solution>, Error> {
        let Slot::Loaded((model, settings)) = &self.model else { return Err(Error::GaveUp) };
        let network = model.network();
        Walk::new(model, &network, self.memory.arrays(), &mut self.progress)
            .ok_or(Error::Internal)?
            .run(settings, budget)
    }

    /// How many constraints are broken now. An `all_different` counts as its pairs.
    pub fn conflicts(&self) -> u64 {
        self.progress.conflicts
    }

    /// How many repairs have been made.
    pub fn steps(&self) -> u64 {
        self.progress.steps
    }
}

impl<M: Model> Default for LocalSearch<M> {
    fn default() -> Self {
        Self::new()
    }
}

impl<M: Model> core::fmt::Debug for LocalSearch<M> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("LocalSearch").field("progress", &self.progress).finish_non_exhaustive()
    }
}

/// Runs min-conflicts to its end.
#[doc(hidden)]
pub fn min_conflicts<M: Model>(model: M, settings: MinConflicts) -> Result<M::Solution, Error> {
    const {
        assert!(
            size_of::<M::LocalMemory>() as u64 <= 256 << 10,
            "min-conflicts needs more than 256 KiB; put `#[csp(heap)]` on the model, or keep a `LocalSearch` in a `static`"
        );
    }
    let mut search = LocalSearch::new();
    search.load(model, settings)?;
    let (goes_on, mut best) = (settings.optimizes && model.network().objective.is_some(), None);
    loop {
        match search.step(u32::MAX) {
            Ok(Some(solution)) if !goes_on => return Ok(solution),
            Ok(found) => best = found.or(best),
            Err(Error::GaveUp) => return best.ok_or(Error::GaveUp),
            Err(error) => return Err(error),
        }
    }
}
