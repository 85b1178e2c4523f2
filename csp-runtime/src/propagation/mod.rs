//! AC-3, for any driver to call.

mod ac3;

pub use self::ac3::run_kernel;
pub(crate) use self::ac3::{ac3, revise_propagator};
