//! Lazy clause generation: a search that learns a clause from each conflict. `search` has the main loop.
//!
//! It works on the same store as depth-first search, but undoes by a trail, which also says why each value went. All its
//! memory is fixed: a full store of clauses evicts some, and a full trail ends the turn. It may therefore never end by itself,
//! and leaves it to depth-first search to be complete.

mod activity;
mod analysis;
mod audit;
mod clauses;
mod cut;
mod decide;
mod explain;
mod propagate;
pub mod search;
pub mod state;
