//! Whether a model gets an engine of its own, with its tables folded in. That depends on the build, which a procedural
//! macro cannot see.

/// Expands to its first block where a model gets its own engine, and to its second where it shares one. The flag says
/// whether the block has another model that it could share with.
#[cfg(all(not(debug_assertions), not(any(target_os = "none", target_family = "wasm"))))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_folding {
    ($are_alike:tt { $($yes:tt)* } else { $($no:tt)* }) => { $($yes)* };
}

#[cfg(all(not(debug_assertions), any(target_os = "none", target_family = "wasm")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_folding {
    (false { $($yes:tt)* } else { $($no:tt)* }) => { $($yes)* };
    (true { $($yes:tt)* } else { $($no:tt)* }) => { $($no)* };
}

#[cfg(debug_assertions)]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_folding {
    ($are_alike:tt { $($yes:tt)* } else { $($no:tt)* }) => { $($no)* };
}

/// Expands to its first block where speed counts for more than the size of the code, and to its second elsewhere.
#[cfg(not(any(target_os = "none", target_family = "wasm")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_hosted {
    ({ $($yes:tt)* } else { $($no:tt)* }) => { $($yes)* };
}

#[cfg(any(target_os = "none", target_family = "wasm"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_hosted {
    ({ $($yes:tt)* } else { $($no:tt)* }) => { $($no)* };
}
