//! Large-neighbourhood search: keep most of the best solution, and search the rest depth-first for a while.

pub mod keep;
pub mod relax;
pub mod sizes;
