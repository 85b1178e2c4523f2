//! Local moves: simulated annealing on the objective plus weighted violations. `search` has the main loop.
//!
//! None of it is generic, so it is compiled once, not for each model.

mod annealing;
mod blame;
pub mod chain;
mod choose;
mod evaluation;
mod permutation;
mod profile;
mod schedule;
pub mod search;
mod tour;
