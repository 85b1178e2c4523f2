//! The solver behind [`csp-dsl`](https://docs.rs/csp-dsl), which is the crate to depend on.
//!
//! It is an engine over constant tables, with all its state in memory whose size the compiler has worked out. It does not
//! allocate unless a model asks for the heap, and has no path to a panic in an optimised build.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "std")]
extern crate std;

// The floors, from the ground up. Each uses only those before it, which a test in `csp-harness` checks.
#[expect(missing_docs, reason = "public only for `internal`")]
mod base;

#[expect(missing_docs, reason = "public only for `internal`")]
mod state;

#[expect(missing_docs, reason = "public only for `internal`")]
mod constraints;

mod propagation;

#[expect(missing_docs, reason = "public only for `internal`")]
mod model;

pub mod strategy;

mod drivers;

mod export;

#[expect(missing_docs, reason = "public only for `internal`")]
mod solver;

pub use drivers::{LocalSearch, MinConflicts, Stats};
pub use model::{Error, Handle, Model, Name, Var};
#[cfg(feature = "std")]
pub use solver::{Answer, Limit};
pub use solver::{Conflict, Propagation, Solver, Statement, Step, Violation};
pub use strategy::Strategy;

/// What the compiler and generated code use. Not part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::base::{Code, Id, Int, Primitives, Record, Records, Wide, Word, number, wide, wide_pairs, words};
    pub use crate::constraints::*;
    pub use crate::drivers::{
        Driver, HEAT, INITIAL_WEIGHT, LONGEST_CHAIN, MAX_WEIGHT_LIMIT, RESERVED_SLOTS, min_conflicts, moves_lengths,
        tournament_length,
    };
    pub use crate::export::{to_dot, to_minizinc};
    pub use crate::model::{
        Arrays, Audit, Binding, Blank, Claim, Field, FitsStack, Frame, Given, Incumbent, Inline, InlineNotebook,
        InlineWorkspace, Ledger, Lengths, LocalInline, LocalMemory, Mark, Memory, Network, Notebook, OpenNotebook,
        Pages, Parts, Storage, UNUSED, Workspace, landscape, lengths, local_lengths, notebook_lengths,
    };
    pub use crate::propagation::{run_kernel, workings_length};
    pub use crate::solver::{
        Explain, count, explain, learning_size, portfolio_size, propagate, solve, solver, solver_size, solver_with,
        verify,
    };
    #[cfg(feature = "rayon")]
    pub use crate::solver::{par_count, par_solve};
    pub use crate::state::*;
    pub use crate::strategy::hints::hint_lengths;
    pub use crate::{__if_folding as if_folding, __if_hosted as if_hosted};
}
