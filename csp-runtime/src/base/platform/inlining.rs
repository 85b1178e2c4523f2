//! The policy for inlining.
//!
//! A hosted build inlines a propagator's helpers into it, so that the model's tables fold into constants. On bare metal
//! every copy costs flash. A function that is too small to matter is plain `#[inline(always)]`; a larger one on the path of
//! propagation goes in one of these macros:
//!
//! | macro | hosted | bare metal |
//! |---|---|---|
//! | `hot!` | always inlined | as the optimiser likes |
//! | `shared!` | always inlined | one copy |
//! | `large!` | as the optimiser likes | one copy |
//!
//! A debug build inlines none of these, since that only makes more code to compile. For that reason, a function of ten lines or
//! more that is to be inlined on every target has its `inline(always)` under `not(debug_assertions)`.
//!
//! The steps of a driver are at least `#[inline]`. Otherwise each module is compiled apart, and without LTO each links a copy
//! of the model's tables.

macro_rules! hot {
    ($($function:tt)*) => {
        #[cfg_attr(not(any(target_os = "none", debug_assertions)), inline(always))]
        $($function)*
    };
}

macro_rules! shared {
    ($($function:tt)*) => {
        #[cfg_attr(not(any(target_os = "none", debug_assertions)), inline(always))]
        #[cfg_attr(target_os = "none", inline(never))]
        $($function)*
    };
}

macro_rules! large {
    ($($function:tt)*) => {
        #[cfg_attr(not(target_os = "none"), inline)]
        #[cfg_attr(target_os = "none", inline(never))]
        $($function)*
    };
}

pub(crate) use {hot, large, shared};
