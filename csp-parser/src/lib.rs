//! The syntax of `csp-dsl`. Use it through that crate: nothing here is a public interface.
//!
//! It takes the tokens of a block to a tree whose names are known, from which `csp-frontend` goes on. It depends on no other
//! part of the project, so Cargo builds it at the same time as the runtime.
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod calls;
#[doc(hidden)]
pub mod cfg;
#[doc(hidden)]
pub mod diagnostics;
#[doc(hidden)]
pub mod editor;
#[doc(hidden)]
pub mod hygiene;
#[doc(hidden)]
pub mod parse;
#[doc(hidden)]
pub mod resolve;
#[doc(hidden)]
pub mod scope;
#[doc(hidden)]
pub mod syntax;
