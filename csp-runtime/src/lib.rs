//! The solver behind [`csp-dsl`](https://docs.rs/csp-dsl), which is the crate to depend on.
//!
//! It is an engine over constant tables, with all its state in memory whose size the compiler has worked out. It does not
//! allocate unless a model asks for the heap, and has no path to a panic in an optimised build.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "std")]
extern crate std;

#[expect(missing_docs, reason = "public only for `internal`")]
mod calls;
mod error;
mod explain;
mod export;
mod handle;
#[cfg(feature = "std")]
mod limit;
#[expect(missing_docs, reason = "public only for `internal`")]
mod local;
#[expect(missing_docs, reason = "public only for `internal`")]
mod memory;
mod model;
#[expect(missing_docs, reason = "public only for `internal`")]
mod network;
#[cfg(feature = "rayon")]
mod parallel;
mod propagation;
mod propagators;
mod random;
mod search;
#[expect(missing_docs, reason = "public only for `internal`")]
mod shape;
mod small;
mod solver;
mod state;
#[cfg(feature = "serde")]
mod stored_value;
pub mod strategy;
#[expect(missing_docs, reason = "public only for `internal`")]
mod tables;
mod unroll;

pub use error::{Error, Name};
pub use explain::{Conflict, Statement, Violation};
pub use handle::{Handle, Var};
#[cfg(feature = "std")]
pub use limit::Limit;
pub use local::{LocalSearch, MinConflicts};
pub use model::Model;
pub use propagation::Propagation;
pub use search::Stats;
pub use solver::{Solver, Step};
pub use strategy::Strategy;

/// What the compiler and generated code use. Not part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::calls::{count, propagate, solve, solver};
    pub use crate::explain::{Explain, explain, verify};
    pub use crate::export::{to_dot, to_minizinc};
    pub use crate::local::{LocalInline, LocalMemory, local_lengths, min_conflicts};
    pub use crate::memory::{Arrays, Inline, Lengths, Memory, lengths, solver_size};
    pub use crate::model::{FitsStack, Given};
    pub use crate::network::evaluate::Assignment;
    pub use crate::network::graph::{Code, Graph, Node, Op, number, words};
    pub use crate::network::{Field, Network};
    #[cfg(feature = "rayon")]
    pub use crate::parallel::{count as par_count, solve as par_solve};
    pub use crate::propagators::{
        ARC_LANES, KINDS, Kernel, Kind, MAX_RUN, Outcome, PLACE, PREDICATE_SCRATCH, Relation, Status, kernel, kernels,
    };
    pub use crate::search::{Frame, Goal, INITIAL_WEIGHT, MAX_WEIGHT_LIMIT};
    pub use crate::shape::{Id, Int, Shape, Wide, Widths, Word, feature, wide, wide_pairs};
    pub use crate::state::{LANE_COUNTS, Store};
    pub use crate::tables::{Branch, Change, List, Propagator, Rows, Shift, Sizes, Tables, Watch, traits};
}
