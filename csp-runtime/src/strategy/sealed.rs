//! Keeps other crates from implementing the traits that the engine must know every case of.

pub trait Sealed {}
