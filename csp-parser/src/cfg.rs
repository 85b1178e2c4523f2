//! `#[cfg]`, `#[cfg_attr]` and `cfg!`. A macro cannot evaluate a condition, so it calls itself once for each outcome and lets
//! rustc keep one.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use crate::syntax::MAX_NESTING;

/// Both calls for the first condition in `block` that is still open.
pub fn split(root: &TokenStream, block: &TokenStream) -> Option<TokenStream> {
    let mut condition = None;
    let enabled = decide(block.clone(), &mut condition, true, 0)?;
    let disabled = decide(block.clone(), &mut condition, false, 0)?;
    Some(quote! {
        #[cfg(all(#condition))]
        #root::__private::csp_items! { [#root] #enabled }
        #[cfg(not(all(#condition)))]
        #root::__private::csp_items! { [#root] #disabled }
    })
}

/// Settles each attribute on `condition`, which is the first open one unless it is already chosen. Returns `None` if
/// nothing changes.
fn decide(stream: TokenStream, condition: &mut Option<TokenStream>, holds: bool, depth: usize) -> Option<TokenStream> {
    let (mut trees, mut has_changed) = (Vec::new(), false);
    for tree in stream {
        let TokenTree::Group(group) = &tree else {
            trees.push(tree);
            continue;
        };
        let refilled = |contents| {
            let mut refilled = Group::new(group.delimiter(), contents);
            refilled.set_span(group.span());
            TokenTree::Group(refilled)
        };
        let hash = trees.last().filter(|last| is_punct(last, '#') && group.delimiter() == Delimiter::Bracket).cloned();
        let is_macro = matches!(&trees[..], [.., TokenTree::Ident(name), bang] if is_punct(bang, '!') && name == "cfg");
        let mut is_chosen =
            |found: &TokenStream| condition.get_or_insert(found.clone()).to_string() == found.to_string();
        if is_macro {
            if !is_settled(&group.stream()) && is_chosen(&group.stream()) {
                trees.push(refilled(if holds { quote!(all()) } else { quote!(any()) }));
                has_changed = true;
                continue;
            }
        } else if let Some(hash) = hash {
            if let Some(found) = Conditional::open(group.stream()).filter(|found| is_chosen(&found.condition)) {
                trees.pop();
                trees.extend(found.settled(holds).into_iter().flat_map(|meta| [hash.clone(), refilled(meta)]));
                has_changed = true;
                continue;
            }
        } else if depth < MAX_NESTING
            && let Some(contents) = decide(group.stream(), condition, holds, depth + 1)
        {
            trees.push(refilled(contents));
            has_changed = true;
            continue;
        }
        trees.push(tree);
    }
    has_changed.then(|| trees.into_iter().collect())
}

/// A `cfg` or a `cfg_attr`.
struct Conditional {
    condition: TokenStream,
    /// What a `cfg_attr` stands for.
    attributes: Option<Vec<TokenStream>>,
}

impl Conditional {
    /// `None` for any other attribute, and for one that is settled.
    fn open(attribute: TokenStream) -> Option<Self> {
        match &attribute.into_iter().collect::<Vec<_>>()[..] {
            [TokenTree::Group(fragment)] if fragment.delimiter() == Delimiter::None => Self::open(fragment.stream()),
            [TokenTree::Ident(name), TokenTree::Group(condition)] if name == "cfg" => {
                let condition = condition.stream();
                (!is_settled(&condition)).then_some(Conditional { condition, attributes: None })
            }
            [TokenTree::Ident(name), TokenTree::Group(arguments)] if name == "cfg_attr" => {
                let trees: Vec<_> = arguments.stream().into_iter().collect();
                let mut parts = trees.split(|tree| is_punct(tree, ',')).map(|part| part.iter().cloned().collect());
                let condition = parts.next().filter(|first: &TokenStream| !first.is_empty())?;
                let attributes = Some(parts.filter(|part| !part.is_empty()).collect());
                (!is_spelled(&condition, "any()")).then_some(Conditional { condition, attributes })
            }
            _ => None,
        }
    }

    /// The attributes that take its place.
    fn settled(self, holds: bool) -> Vec<TokenStream> {
        match (self.attributes, holds) {
            (None, true) => vec![quote!(cfg(all()))],
            (None, false) => vec![quote!(cfg(any()))],
            (Some(attributes), true) => attributes,
            // It stays in sight: whoever derives `Serialize` in some builds gets ours in none.
            (Some(attributes), false) => vec![quote!(cfg_attr(any(), #(#attributes),*))],
        }
    }
}

fn is_punct(tree: &TokenTree, wanted: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

fn is_settled(condition: &TokenStream) -> bool {
    is_spelled(condition, "all()") || is_spelled(condition, "any()")
}

fn is_spelled(tokens: &TokenStream, text: &str) -> bool {
    tokens.to_string().replace(' ', "") == text
}
