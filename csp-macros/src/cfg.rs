//! `#[cfg]`. A macro cannot evaluate a condition, so it calls itself once for each outcome and lets rustc keep one.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use crate::syntax::MAX_NESTING;

/// Both calls for the first condition in `block` that is still open.
pub fn split(root: &TokenStream, block: &TokenStream) -> Option<TokenStream> {
    let mut condition = None;
    let enabled = decide(block.clone(), &mut condition, &quote!(cfg(all())), 0)?;
    let disabled = decide(block.clone(), &mut condition, &quote!(cfg(any())), 0)?;
    Some(quote! {
        #[cfg(all(#condition))]
        #root::__private::csp_items! { [#root] #enabled }
        #[cfg(not(all(#condition)))]
        #root::__private::csp_items! { [#root] #disabled }
    })
}

/// Puts `outcome` for each `cfg(condition)`, which is the first open one unless it is already chosen. Returns `None` if
/// nothing changes.
fn decide(
    stream: TokenStream,
    condition: &mut Option<TokenStream>,
    outcome: &TokenStream,
    depth: usize,
) -> Option<TokenStream> {
    let mut trees: Vec<_> = stream.into_iter().collect();
    let (mut has_changed, mut follows_hash) = (false, false);
    for tree in &mut trees {
        if let TokenTree::Group(group) = tree
            && depth < MAX_NESTING
        {
            let is_attribute = follows_hash && group.delimiter() == Delimiter::Bracket;
            let contents = if is_attribute {
                let found = open_condition(group.stream());
                let is_chosen =
                    |found: &TokenStream| condition.get_or_insert(found.clone()).to_string() == found.to_string();
                found.filter(is_chosen).map(|_| outcome.clone())
            } else {
                decide(group.stream(), condition, outcome, depth + 1)
            };
            if let Some(contents) = contents {
                let span = group.span();
                *group = Group::new(group.delimiter(), contents);
                group.set_span(span);
                has_changed = true;
            }
        }
        follows_hash = matches!(tree, TokenTree::Punct(punct) if punct.as_char() == '#');
    }
    has_changed.then(|| trees.into_iter().collect())
}

fn open_condition(attribute: TokenStream) -> Option<TokenStream> {
    match &attribute.into_iter().collect::<Vec<_>>()[..] {
        [TokenTree::Group(fragment)] if fragment.delimiter() == Delimiter::None => open_condition(fragment.stream()),
        [TokenTree::Ident(name), TokenTree::Group(condition)] if name == "cfg" => {
            let is_decided = matches!(condition.stream().to_string().replace(' ', "").as_str(), "all()" | "any()");
            (!is_decided).then(|| condition.stream())
        }
        _ => None,
    }
}
