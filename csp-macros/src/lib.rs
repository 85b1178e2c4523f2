//! The `csp!` macro of `csp-dsl`. Use it through that crate.
//!
//! The work is done in `csp-frontend`, since tests cannot call into the crate of a procedural macro.
#![forbid(unsafe_code)]

use proc_macro::TokenStream;

/// What `csp!` expands to.
#[doc(hidden)]
#[proc_macro]
pub fn csp_items(input: TokenStream) -> TokenStream {
    csp_frontend::csp_items(input.into()).into()
}
