//! Depth-first search. `search` has the main loop, and each step of it has a module.

mod activity;
pub mod assume;
mod backtrack;
mod branch;
pub mod branch_and_bound;
pub mod control;
#[cfg(feature = "rayon")]
pub mod divide;
mod forward_checking;
mod growth;
pub mod guide;
pub mod hidden;
mod hinted;
mod inference;
mod last_conflict;
pub mod recompute;
mod report;
mod scope;
pub mod search;
mod select;
mod snapshots;
mod stages;
pub mod state;
pub mod stats;
mod symmetry;
pub mod tournament;
pub mod view;
pub mod weights;
