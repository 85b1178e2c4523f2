//! What the solver needs to know of a model.

use core::borrow::Borrow;

use super::audit::Audit;
use super::error::Error;
use super::local_memory::LocalMemory;
use super::memory::Memory;
use super::network::Network;
use super::notebook::Notebook;
use super::workspace::Workspace;
use crate::state::{Explainer, Kernels, Shape, Tables};

/// A model that can be solved. `csp!` implements it; name it as a bound to write code for any model.
///
/// ```
/// use csp_dsl::{Model, Solver, csp};
///
/// fn first_two<M: Model>(solver: Solver<M>) -> Vec<M::Solution> {
///     solver.take(2).collect()
/// }
///
/// csp! { model Die { var eyes in 1..=6; } }
/// assert_eq!(first_two(Die.solver()?).len(), 2);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
pub trait Model: Copy {
    /// An assignment of the model's variables.
    type Solution;

    #[doc(hidden)]
    type Shape: Shape;
    #[doc(hidden)]
    type Memory: Memory<Self::Shape>;
    #[doc(hidden)]
    type LocalMemory: LocalMemory;
    #[doc(hidden)]
    type Portfolio: Workspace;
    #[doc(hidden)]
    type Moves: Workspace;
    #[doc(hidden)]
    type Hints: Workspace;
    #[doc(hidden)]
    type Notebook: Notebook;

    #[doc(hidden)]
    fn tables(&self) -> impl Borrow<Tables<'_, Self::Shape>>;

    #[doc(hidden)]
    fn kernels(&self) -> Kernels<'_, Self::Shape>;

    /// By the number of the kind, if the model learns.
    #[doc(hidden)]
    fn explainers(&self) -> &[Explainer<Self::Shape>] {
        &[]
    }

    #[doc(hidden)]
    fn audit(&self) -> Option<Audit<'_>> {
        None
    }

    #[doc(hidden)]
    fn network(&self) -> Network<'_>;

    /// Checks the givens against their ranges, and that listed values spelled differently do differ.
    #[doc(hidden)]
    fn validate(&self) -> Result<(), Error> {
        Ok(())
    }

    /// Hands over the value of each given, in the order of declaration. Called only after `validate` has passed, so
    /// `None` means that a computed given has changed since.
    #[doc(hidden)]
    fn givens(&self, _put: &mut impl FnMut(i64)) -> Option<()> {
        Some(())
    }

    /// Calls the predicate of a `check`, pulling its arguments from `next`.
    #[doc(hidden)]
    fn check(&self, _site: u32, _next: &mut dyn FnMut() -> i64) -> bool {
        false
    }

    /// Builds a solution from the value of each variable, by its position. The varying lengths come after the variables.
    /// `objective` takes the number of a rank, or 0.
    #[doc(hidden)]
    fn solution(&self, number: &impl Fn(usize) -> i64, objective: &impl Fn(usize) -> i64) -> Self::Solution;

    /// The reverse of `solution`. A value that has no number, such as one that was never listed, is `None`, and so is each
    /// element that an array lacks to its capacity, and each hidden variable.
    #[doc(hidden)]
    fn values(solution: &Self::Solution, put: &mut impl FnMut(Option<i64>));
}

/// Marks the models whose solver is small enough to be returned by value.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "the solver of `{Self}` needs more than 256 KiB, too much for the stack",
    label = "this would keep the solver on the stack",
    note = "put `#[csp(heap)]` on the model (feature `alloc`), or keep `Solver::new()` in a `static` and `load` it"
)]
pub trait FitsStack {}
