//! Stand-ins for the built-ins and the methods, which carry what the editor shows of them.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::syntax::{Builtin, Method, OptionMethod};

/// What reads like a call and is none, each with its parameters.
const KEYWORDS: &[(&str, &[&str], &str)] = &[
    ("check", &["predicate", "arguments"], "A predicate of Rust holds for the arguments. It must capture nothing."),
    ("minimize", &["objective"], "Asks for the least value. In a tuple, each only breaks the ties of those before it."),
    (
        "maximize",
        &["objective"],
        "Asks for the greatest value. In a tuple, each only breaks the ties of those before it.",
    ),
    ("penalize", &["amount"], "Where this is reached, the objective is worse by so much."),
];

/// The module `__builtins`, and the type `__Term`, which every local of a mirror has. A built-in is imported unless it `is_hidden`.
pub fn stubs(is_hidden: impl Fn(&str) -> bool) -> TokenStream {
    let builtins = Builtin::SUMMARIES.iter().map(|&((name, _, parameters), summary)| (name, parameters, summary));
    let builtins = builtins.chain(KEYWORDS.iter().copied());
    let imports = builtins.clone().filter(|own| !is_hidden(own.0)).map(|own| format_ident!("{}", own.0));
    let functions = builtins.map(|(name, parameters, summary)| {
        let (name, parameters) = (format_ident!("{name}"), parameters.iter().map(|own| format_ident!("{own}")));
        quote!(#[doc = #summary] pub fn #name(#(#parameters: Term),*) {})
    });
    let mut all = Method::ALL.to_vec();
    all.sort_by_key(|method| method.0);
    let methods = all.chunk_by(|a, b| a.0 == b.0).map(|forms| {
        let calls =
            Vec::from_iter(forms.iter().map(|(name, _, parameters)| format!("`.{name}({})`", parameters.join(", "))));
        let meaning = match forms[forms.len() - 1].1 {
            Method::Arithmetic(_) | Method::Integer(_) => {
                "as in Rust, but exact. Where Rust would panic, it is undefined."
            }
            Method::Option(OptionMethod::Unwrap) => "as in Rust. Where Rust would panic, it is undefined.",
            _ => "as in Rust.",
        };
        let (name, doc) = (format_ident!("{}", forms[0].0), format!("{} is {meaning}", calls.join(" or ")));
        quote!(#[doc = #doc] pub fn #name(&self) {})
    });
    quote! {
        mod __builtins {
            /// A value of a model: a number, a Boolean, a variant, a tuple or a list.
            pub struct Term;
            impl Term { #(#methods)* }
            #(#functions)*
        }
        use __builtins::{Term as __Term, #(#imports),*};
    }
}
