//! A built model, as the engine runs it.

#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Arc;
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt::{self, Display};

use csp_runtime::internal::{self as runtime, Explainer, Kernels, Network, Tables, Widths, feature};
use csp_runtime::strategy::Search;
use csp_runtime::{Error, MinConflicts, Model, Propagation, Solver, Strategy};

use super::{BuildError, Draft, Solution};
use crate::heap::{Heap, HeapNotebook, HeapWorkspace, LocalHeap};
use crate::layout::Instance;
use crate::network::NetworkImage;
use crate::problem::Problem;
use crate::program::Options;

/// One engine for all built models. `i128` would hold the few that this does not, at a price to all the others.
type Shape = Widths<u64, i64, u32, { feature::ALL & !feature::VARYING }>;

pub const ON_HEAP: Options = Options {
    max_ram: None,
    heap: true,
    givens_size: 0,
    narrow_words: true,
    allowance: None,
    is_depth_first: false,
    head_start: None,
    is_large: false,
    learn: None,
};

/// A `check` that pulls its arguments from the engine.
pub type Predicate = Arc<dyn Fn(&mut dyn FnMut() -> i64) -> bool + Send + Sync>;

pub fn predicate(arity: usize, holds: impl Fn(&[i64]) -> bool + Send + Sync + 'static) -> Predicate {
    Arc::new(move |next| {
        let (mut few, mut many) = ([0; 16], Vec::new());
        let values = few.get_mut(..arity).unwrap_or_else(|| {
            many.resize(arity, 0);
            &mut many
        });
        values.fill_with(next);
        holds(values)
    })
}

/// A model ready to solve, with the calls of a `csp!` model. A reference to it is a [`Model`].
///
/// It does not borrow its builder, and on targets with atomics can be sent to and shared between threads.
///
/// ```
/// use csp_dsl::builder::Builder;
///
/// let model = Builder::new("Pair");
/// let (a, b) = (model.int("a", 1..=3), model.int("b", 1..=3));
/// model.require(a.lt(b));
/// let pair = model.build()?;
///
/// assert_eq!(pair.count(), Ok(3));
/// assert!(pair.solver()?.all(|solution| solution[a] < solution[b]));
/// assert!(pair.propagate()?.values(b).eq([2, 3]));
/// assert!(pair.to_minizinc()?.to_string().contains("constraint 'a' < 'b';"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct CompiledModel {
    instance: Instance<Shape>,
    network: NetworkImage,
    predicates: Vec<Predicate>,
    builder: usize,
    /// Kept for `explain`, which compiles parts of it.
    pub(super) problem: Problem,
    /// By statement.
    pub(super) labels: Vec<String>,
}

// The calls are `#[inline]` so that only a program that makes one compiles the engine behind it.
impl CompiledModel {
    pub(super) fn new(draft: &Draft, builder: usize) -> Result<Self, BuildError> {
        let mut problem = draft.problem.clone();
        if problem.has_penalties() {
            problem.add_penalties()?;
        }
        let image = problem.compile(&ON_HEAP)?.image;
        if image.int_bits > i64::BITS {
            return Err(BuildError::TooWide);
        }
        let mut labels = vec![String::new(); draft.labels.len()];
        draft.labels.iter().for_each(|(label, &statement)| labels[statement as usize].clone_from(label));
        let (instance, network, predicates) = (image.instance(), NetworkImage::new(&problem), draft.predicates.clone());
        Ok(CompiledModel { instance, network, predicates, builder, problem, labels })
    }

    /// Finds a solution; with an objective, a proven optimum.
    ///
    /// # Errors
    /// [`Error::Unsatisfiable`] if there is none.
    #[inline]
    pub fn solve(&self) -> Result<Solution, Error> {
        runtime::solve(self)
    }

    /// Counts the solutions by visiting each. The objective is ignored.
    ///
    /// # Errors
    /// Only [`Error::Internal`].
    #[inline]
    pub fn count(&self) -> Result<u64, Error> {
        runtime::count(self)
    }

    /// A solver to iterate over, or to run in steps.
    ///
    /// # Errors
    /// None so far; the type is that of a `csp!` model's.
    #[inline]
    pub fn solver(&self) -> Result<Solver<&Self>, Error> {
        self.solver_with(Strategy::new())
    }

    /// A solver with a strategy of your choice.
    ///
    /// # Errors
    /// Those of [`solver`](Self::solver).
    #[inline]
    pub fn solver_with<T: Search>(&self, strategy: T) -> Result<Solver<&Self, T>, Error> {
        runtime::solver_with(self, strategy)
    }

    /// Runs AC-3 without search, to read what is left of each variable and fix some by hand. Pass it only variables of
    /// this model's builder: it knows them by their position alone.
    ///
    /// # Errors
    /// [`Error::Unsatisfiable`] if a domain becomes empty.
    #[inline]
    pub fn propagate(&self) -> Result<Propagation<&Self>, Error> {
        runtime::propagate(self)
    }

    /// Looks for a solution by min-conflicts local search.
    ///
    /// # Errors
    /// [`Error::GaveUp`] at the step limit.
    #[inline]
    pub fn min_conflicts(&self, settings: MinConflicts) -> Result<Solution, Error> {
        runtime::min_conflicts(self, settings)
    }

    /// Like `solve`, on all the threads of rayon's pool. Of several equally good solutions, any may come.
    ///
    /// # Errors
    /// Those of [`solve`](Self::solve).
    #[cfg(feature = "rayon")]
    #[inline]
    pub fn par_solve(&self) -> Result<Solution, Error> {
        runtime::par_solve(self)
    }

    /// Like `count`, on all the threads of rayon's pool.
    ///
    /// # Errors
    /// Those of [`count`](Self::count).
    #[cfg(feature = "rayon")]
    #[inline]
    pub fn par_count(&self) -> Result<u64, Error> {
        runtime::par_count(self)
    }

    /// The constraint graph in the DOT language of Graphviz, to print or to write to a file.
    #[inline]
    #[must_use]
    pub fn to_dot(&self) -> impl Display {
        runtime::to_dot(self)
    }

    /// The model as a MiniZinc program that has the same solutions.
    ///
    /// # Errors
    /// [`Error::CheckNotExportable`] if it has a `check`.
    #[inline]
    pub fn to_minizinc(&self) -> Result<impl Display, Error> {
        runtime::to_minizinc(self)
    }
}

impl Model for &CompiledModel {
    type Solution = Solution;
    type Shape = Shape;
    type Memory = Heap<Shape>;
    type LocalMemory = LocalHeap;
    type Portfolio = HeapWorkspace;
    type Moves = HeapWorkspace;
    type Hints = HeapWorkspace;
    type Notebook = HeapNotebook;

    #[inline]
    fn tables(&self) -> impl Borrow<Tables<'_, Shape>> {
        self.instance.tables()
    }

    #[inline]
    fn kernels(&self) -> Kernels<'_, Self::Shape> {
        Kernels { by_kind: &self.instance.kernels, folded: &[] }
    }

    #[inline]
    fn explainers(&self) -> &[Explainer<Self::Shape>] {
        &self.instance.explainers
    }

    fn network(&self) -> Network<'_> {
        self.network.network()
    }

    fn check(&self, site: u32, next: &mut dyn FnMut() -> i64) -> bool {
        self.predicates.get(site as usize).is_some_and(|holds| holds(next))
    }

    fn solution(&self, number: &impl Fn(usize) -> i64, objective: &impl Fn(usize) -> i64) -> Solution {
        let (values, ranks) = ((0..self.problem.variables.len()).map(number), 0..self.problem.rank_count());
        let ranks: Vec<_> = ranks.map(objective).collect();
        let objective = ranks.first().copied().unwrap_or_else(|| objective(0));
        Solution { values: values.collect(), objective, ranks, builder: self.builder }
    }

    fn values(solution: &Solution, put: &mut impl FnMut(Option<i64>)) {
        solution.values.iter().for_each(|&value| put(Some(value)));
    }
}

impl fmt::Debug for CompiledModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CompiledModel")
            .field("name", &self.problem.name)
            .field("variables", &self.problem.variables.len())
            .field("constraints", &self.problem.constraint_count())
            .finish_non_exhaustive()
    }
}
