#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

#[cfg_attr(feature = "serde", expect(missing_docs, reason = "public only for generated code"))]
mod formats;
mod lists;
mod methods;
#[expect(missing_docs, reason = "public only for generated code")]
mod outside;

#[cfg(feature = "alloc")]
pub use csp_compiler::builder;
#[cfg(feature = "std")]
pub use csp_runtime::{Answer, Limit};
pub use csp_runtime::{
    Conflict, Error, Handle, LocalSearch, MinConflicts, Model, Name, Propagation, Solver, Statement, Stats, Step,
    Strategy, Var, Violation, strategy,
};
/// The crate of the `Vec` that holds an array of varying length in a solution.
pub use heapless;

/// Declares constants, enums, structs and models. Each model becomes a struct of its givens, with the methods `solve`, `count`,
/// `solver` and more, and a struct `…Solution` of its variables.
///
/// ```
/// use csp_dsl::csp;
///
/// csp! {
///     enum Color { Red, Green, Blue }
///
///     model Map {
///         var wa, nt, sa: Color;
///         wa != nt; wa != sa; nt != sa;
///     }
/// }
///
/// let map: MapSolution = Map.solve()?;
/// assert_ne!(map.wa, map.nt);
/// assert_eq!(Map.count(), Ok(6));
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[cfg_attr(
    all(target_arch = "avr", target_feature = "eijmpcall"),
    deprecated = "on an AVR with more than 128 KiB of flash, LLVM misplaces arguments, so the solver can be wrong or crash"
)]
#[cfg_attr(
    all(target_arch = "avr", target_feature = "mul", not(target_feature = "eijmpcall")),
    deprecated = "on AVR, LLVM can lose the result of a `mul` instruction; build with `-Ctarget-feature=-mul`"
)]
#[macro_export]
macro_rules! csp {
    ($($tokens:tt)*) => {
        $crate::__private::csp_items! { [$crate] $($tokens)* }
    };
}

/// What generated code uses. Not part of the public interface.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "alloc")]
    pub use csp_compiler::internal::{Heap, HeapNotebook, HeapWorkspace, LocalHeap};
    pub use csp_macros::csp_items;
    pub use csp_runtime::internal::*;

    pub use crate::__if_alloc as if_alloc;
    #[cfg(any(all(feature = "defmt", not(csp_no_defmt)), feature = "serde"))]
    pub use crate::formats::*;
    pub use crate::lists::{collect, copied, fits, list};
    pub use crate::outside::{Cast, Exact, is_signed};
}

/// The manual's code is tested too.
#[cfg(all(doctest, feature = "rayon", feature = "serde"))]
mod manual {
    macro_rules! pages {
        ($($page:ident)*) => {$(
            #[doc = include_str!(concat!("../docs/", stringify!($page), ".md"))]
            mod $page {}
        )*};
    }

    pages!(architecture builder embedded errors export language performance recipes search testing tutorial);
}
