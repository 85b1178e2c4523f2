//! What users call.

mod calls;
mod explain;
#[cfg(feature = "std")]
mod limit;
#[cfg(feature = "rayon")]
mod parallel;
mod propagation;
mod size;
mod stepping;

pub use self::calls::{count, propagate, solve, solver};
pub use self::explain::{Conflict, Explain, Statement, Violation, explain, verify};
#[cfg(feature = "std")]
pub use self::limit::Limit;
#[cfg(feature = "rayon")]
pub use self::parallel::{count as par_count, solve as par_solve};
pub use self::propagation::Propagation;
pub use self::size::solver_size;
pub use self::stepping::{Solver, Step};
