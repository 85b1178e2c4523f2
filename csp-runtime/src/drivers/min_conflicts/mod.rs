//! Min-conflicts local search.

pub mod search;
pub mod settings;
pub mod walk;
