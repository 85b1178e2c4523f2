//! The compiler behind [`csp-dsl`](https://docs.rs/csp-dsl), which is the crate to depend on.
//!
//! It takes a flat model to the tables that `csp-runtime` solves: expressions, then variables and propagators, then their
//! layout. It knows no Rust syntax, so it serves the `csp!` macro and models made at run time alike.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

#[expect(missing_docs, reason = "public only for `internal`")]
mod analysis;
#[cfg(feature = "builder")]
pub mod builder;
mod collections;
mod dag;
mod encode;
mod error;
mod flat;
mod form;
mod heap;
mod interval;
mod landscape;
#[expect(missing_docs, reason = "public only for `internal`")]
mod layout;
mod learning;
mod lower;
#[expect(missing_docs, reason = "public only for `internal`")]
mod network;
mod parts;
mod portfolio;
#[expect(missing_docs, reason = "public only for `internal`")]
mod problem;
#[expect(missing_docs, reason = "public only for `internal`")]
mod program;
mod remedies;
mod requirements;
#[expect(missing_docs, reason = "public only for `internal`")]
mod runner;
mod sets;

/// What `csp-frontend` uses. Not part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::analysis::{Contradiction, DEFAULT_BUDGET, Goal, Outcome, contradiction, search};
    pub use crate::collections::{Collect, PushAll};
    pub use crate::error::BuildError;
    pub use crate::heap::{Heap, HeapNotebook, HeapWorkspace, LocalHeap};
    pub use crate::layout::{Image, Instance, Lanes, RootImage, RowsImage, VaryingImage};
    pub use crate::network::NetworkImage;
    pub use crate::problem::{Domain, Expr, Field, Optional, Problem, Sense};
    pub use crate::program::{Options, Program};
    pub use crate::runner::{Checks, Found, Runner, Widest};
    pub use csp_runtime::internal as runtime;
}
