//! The language of `csp-dsl`. Use it through that crate: nothing here is a public interface.
//!
//! | stage | module | makes |
//! |---|---|---|
//! | parse | `cfg`, `parse` | a `syntax` tree |
//! | resolve | `resolve`, `hygiene` | errors for unknown and duplicate names, and which names of one text are the same |
//! | unroll | `unroll` | for each model a typed `Problem` without loops, as part of a `model::Block` |
//! | analyse | `analyse` | its tables, and what the attributes ask to be worked out |
//! | emit | `emit` | Rust items |
//!
//! The first two are in `csp-parser`. `elaborate` runs the first three stages on the text of a block. It needs no rustc,
//! so a test can go on from `block.models[0].unrolled.problem` to solutions. `csp_items` runs all five, and for rust-analyzer
//! `editor` too.
#![forbid(unsafe_code)]

mod analyse;
mod emit;
#[doc(hidden)]
pub mod model;
#[cfg(test)]
mod robustness;
mod unroll;

use csp_compiler::internal::Collect;
use csp_parser::diagnostics::Diagnostics;
use csp_parser::hygiene::Hygiene;
use csp_parser::{cfg, editor, parse, resolve};
use proc_macro2::{TokenStream, TokenTree};

/// What `csp!` expands to: the path of `csp-dsl` in square brackets, then the block. Between them may stand what rustc
/// has said about hygiene, and an `@`.
#[doc(hidden)]
pub fn csp_items(input: TokenStream) -> TokenStream {
    let trees = input.into_iter().collect_vec();
    let (root, hygiene, block) = match &trees[..] {
        [TokenTree::Group(root), TokenTree::Group(answers), TokenTree::Punct(at), block @ ..]
            if at.as_char() == '@' =>
        {
            (root, Hygiene::new(answers.stream()), block)
        }
        [TokenTree::Group(root), block @ ..] => (root, Hygiene::default(), block),
        _ => return quote::quote!(::core::compile_error!("write `csp! { ... }`");),
    };
    let (root, block) = (&root.stream(), TokenStream::from_iter(block.iter().cloned()));
    cfg::split(root, &block).unwrap_or_else(|| {
        let mirror = (hygiene.is_unasked() && editor::is_active()).then(|| editor::mirror(block.clone()));
        mirror.into_iter().chain([expand(root, &hygiene, block)]).collect()
    })
}

/// Each `#[cfg]` in `tokens` has been settled.
fn expand(root: &TokenStream, hygiene: &Hygiene, tokens: TokenStream) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    let (mut items, words) = parse::parse(tokens.clone(), hygiene, &mut diagnostics);
    let shadowed = resolve::resolve(&mut items, &mut diagnostics);
    if let Some(question) = hygiene.question(root, &tokens, &words, &shadowed) {
        return question;
    }
    let mut block = unroll::unroll(&items, &mut diagnostics);
    let mut errors = diagnostics.finish();
    for model in &mut block.models {
        model.analysis = analyse::analyse(model, &mut errors);
    }
    emit::emit(root, &block, &errors)
}

/// The block with its loops unrolled, and its errors.
#[doc(hidden)]
pub fn elaborate(tokens: TokenStream) -> (model::Block, Vec<syn::Error>) {
    let mut diagnostics = Diagnostics::default();
    let (mut items, _) = parse::parse(tokens, &Hygiene::default(), &mut diagnostics);
    resolve::resolve(&mut items, &mut diagnostics);
    let block = unroll::unroll(&items, &mut diagnostics);
    (block, diagnostics.finish())
}
