//! Constraints as they were written: expressions, and their values.

pub mod evaluate;
pub mod global;
pub mod graph;
