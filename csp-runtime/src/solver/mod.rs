//! What users call.

mod bound;
mod calls;
mod crew;
mod explain;
mod favour;
#[cfg(feature = "std")]
mod limit;
#[cfg(feature = "rayon")]
mod parallel;
mod propagation;
#[cfg(feature = "rayon")]
mod shared_best;
mod size;
mod stepping;
mod warm_start;

pub use self::calls::{count, propagate, solve, solver, solver_with};
pub use self::explain::{Conflict, Explain, Statement, Violation, explain, verify};
#[cfg(feature = "std")]
pub use self::limit::{Answer, Limit};
#[cfg(feature = "rayon")]
pub use self::parallel::{count as par_count, solve as par_solve};
pub use self::propagation::Propagation;
pub use self::size::{learning_size, portfolio_size, solver_size};
pub use self::stepping::{Solver, Step};
