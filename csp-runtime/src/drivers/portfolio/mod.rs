//! The portfolio: depth-first search and the other drivers take turns on one store. `search` has the main loop.
//!
//! Only depth-first search is sure to end. Its path is put aside while the others work, and what they find reaches it as a
//! better bound and as values to try first.
//!
//! Only `engine` and `guide` are compiled for each model.

pub mod engine;
mod guide;
mod lessons;
mod moves;
mod parts;
pub mod search;
pub mod shares;
pub mod slots;
pub mod state;
mod tree;
mod tries;
