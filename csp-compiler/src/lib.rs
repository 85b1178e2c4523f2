//! The compiler behind `csp-dsl`.
#![no_std]
#![forbid(unsafe_code)]
#![allow(dead_code)]

extern crate alloc;

mod dag;
mod encode;
mod error;
mod interval;
mod problem;

/// What `csp-macros` uses. Not part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::error::BuildError;
    pub use crate::problem::{Domain, Expr, Field, Problem, Sense};
}
