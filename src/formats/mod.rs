//! `serde` and `defmt` for solutions and for the enums of a block. The procedural macro describes each type to the macros
//! here, which expand to nothing without their feature.
//!
//! In a bound, `for<'__any>` keeps a field's type that lacks the trait from being an error: the impl just does not apply.

#[cfg(all(feature = "defmt", not(csp_no_defmt)))]
mod logging;
#[cfg(feature = "serde")]
pub mod storage;

#[cfg(all(feature = "defmt", not(csp_no_defmt)))]
pub use defmt;
#[cfg(feature = "serde")]
pub use serde;

#[cfg(any(not(feature = "defmt"), csp_no_defmt))]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_defmt {
    ($($description:tt)*) => {};
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_serde {
    ($($description:tt)*) => {};
}
