//! Placeholder.
#![no_std]
pub mod network { pub mod graph; pub mod evaluate; }
#[doc(hidden)]
pub mod internal { pub use crate::network::graph::*; pub use crate::network::evaluate::*; }
