//! Stand-ins for the built-ins and the methods, which carry what the editor shows of them.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::syntax::{Builtin, Method, OptionMethod};

const BUILTINS: &[(&str, &str)] = &[
    ("sum", "The sum of the integers; 0 of none."),
    ("min", "The least; of none, undefined."),
    ("max", "The greatest; of none, undefined."),
    ("count", "How many of the Booleans are true."),
    ("count_distinct", "How many different values the list has."),
    ("all", "Whether all of the Booleans are true."),
    ("any", "Whether one of the Booleans is true."),
    ("all_different", "No two values are equal."),
    ("all_equal", "All values are equal."),
    ("increasing", "No value is less than the one before."),
    ("strictly_increasing", "Each value is greater than the one before."),
    ("lex_le", "`a <= b`, as Rust compares lists."),
    ("lex_lt", "`a < b`, as Rust compares lists."),
    ("table", "The tuple is one of the rows."),
    ("cardinality", "`values[k]` occurs `counts[k]` times in the list. Other values are free."),
    ("regular", "An automaton accepts the list. `transitions` lists constant `(from, value, to)`."),
    ("no_overlap", "No two tasks share an instant."),
    ("cumulative", "At every instant, the demands of the tasks add up to at most the capacity."),
    ("no_overlap_2d", "No two rectangles share a cell."),
    ("connected", "The true nodes form one piece, or there are none. `edges` lists constant pairs of positions."),
    ("inverse", "`a[i] == j` exactly when `b[j] == i`."),
    ("circuit", "Going from `i` to `next[i]` is one cycle through every index."),
];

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

fn summary(builtin: &str) -> Option<&'static str> {
    BUILTINS.iter().find(|own| own.0 == builtin).map(|own| own.1)
}

/// The module `__builtins`, and the type `__Term`, which every local of a mirror has. A built-in is imported unless it `is_hidden`.
pub fn stubs(is_hidden: impl Fn(&str) -> bool) -> TokenStream {
    let builtins = Builtin::all().map(|(name, _, parameters)| (name, parameters, summary(name).unwrap_or_default()));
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

#[test]
fn every_builtin_has_a_summary() {
    assert_eq!(
        Vec::from_iter(Builtin::all().filter(|builtin| summary(builtin.0).is_none()).map(|builtin| builtin.0)),
        [""; 0]
    );
}
