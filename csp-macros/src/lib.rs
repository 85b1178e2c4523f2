//! The `csp!` macro of `csp-dsl`. Use it through that crate.
//!
//! | stage | module | makes |
//! |---|---|---|
//! | parse | `cfg`, `parse` | a `syntax` tree |
//! | resolve | `resolve` | errors for unknown and duplicate names |
//! | unroll | `unroll` | for each model a typed `Problem` without loops, as part of a `model::Block` |
//! | analyse | `analyse` | its tables, and what the attributes ask to be worked out |
//! | emit | `emit` | Rust items |
//!
//! `elaborate` runs the first three stages on the text of a block. It needs no rustc, so a test can go on from
//! `block.models[0].flat.problem` to solutions. `expand` runs all five.
#![forbid(unsafe_code)]

mod analyse;
mod cfg;
mod diagnostics;
mod emit;
mod model;
mod parse;
mod resolve;
#[cfg(test)]
mod robustness;
mod scope;
mod syntax;
#[cfg(test)]
mod tests;
mod unroll;

use proc_macro2::{TokenStream, TokenTree};

use crate::diagnostics::Diagnostics;
use crate::model::Block;

/// What `csp!` expands to: the path of `csp-dsl` in square brackets, then the block.
#[doc(hidden)]
#[proc_macro]
pub fn csp_items(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut trees = TokenStream::from(input).into_iter();
    match trees.next() {
        Some(TokenTree::Group(root)) => expand(&root.stream(), trees.collect()).into(),
        _ => quote::quote!(::core::compile_error!("write `csp! { ... }`");).into(),
    }
}

fn expand(root: &TokenStream, tokens: TokenStream) -> TokenStream {
    if let Some(alternatives) = cfg::split(root, &tokens) {
        return alternatives;
    }
    let (mut block, mut errors) = elaborate(tokens);
    for model in &mut block.models {
        model.analysis = analyse::analyse(model, &mut errors);
    }
    emit::emit(root, &block, &errors)
}

pub(crate) fn elaborate(tokens: TokenStream) -> (Block, Vec<syn::Error>) {
    let mut diagnostics = Diagnostics::default();
    let mut items = parse::parse(tokens, &mut diagnostics);
    resolve::resolve(&mut items, &mut diagnostics);
    let block = unroll::unroll(&items, &mut diagnostics);
    (block, diagnostics.finish())
}
