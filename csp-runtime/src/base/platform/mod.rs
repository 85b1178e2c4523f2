//! All that depends on the target.

pub mod bit_counts;
mod folding;
pub mod frame;
pub mod inlining;
pub mod small;
#[cfg_attr(target_arch = "avr", path = "wide_avr.rs")]
pub mod wide;
