//! The compiled tables as Rust constants. They are written as text and lexed once, which is many times quicker in an
//! unoptimised macro than building them token by token.

use std::fmt::{Debug, Write};

use csp_compiler::internal::runtime::{Code, Propagator, Shift, feature, local_lengths};
use csp_compiler::internal::{Image, NetworkImage, Problem, Program, RowsImage};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The items of `impl Model` that describe the engine's side of a model.
pub fn model_items(root: &TokenStream, problem: &Problem, program: &Program) -> TokenStream {
    let private = quote!(#root::__private);
    let (shape, memory, tables) = (shape(&private, program), memory(&private, program), tables(&private, program));
    let image = NetworkImage::new(problem);
    let [values, counters] = local_lengths(&image.network()).map(Literal::usize_unsuffixed);
    let local = storage(&private, program, quote!(LocalHeap), quote!(LocalInline<#values, #counters>));
    let network = network(&private, &image);
    quote! {
        type Shape = #shape;
        type Memory = #memory;
        type LocalMemory = #local;

        #[inline(always)]
        fn tables(&self) -> impl ::core::borrow::Borrow<#private::Tables<'_, #shape>> {
            const TABLES: &#private::Tables<'static, #shape> = #tables;
            TABLES
        }

        #[inline]
        fn network(&self) -> #private::Network<'_> {
            const NETWORK: #private::Network<'static> = #network;
            NETWORK
        }
    }
}

/// The items of `impl Explain`, from the model with switches and the text and line of each statement.
pub fn explain_items(root: &TokenStream, relaxed: &Program, statements: &[(String, u32)]) -> TokenStream {
    let private = quote!(#root::__private);
    let (shape, memory, tables) = (shape(&private, relaxed), memory(&private, relaxed), tables(&private, relaxed));
    let statements = statements.iter().map(|(text, line)| quote!(#root::Statement::new(#text, #line)));
    quote! {
        type RelaxedShape = #shape;
        type RelaxedMemory = #memory;

        const RELAXED: &'static #private::Tables<'static, #shape> = #tables;
        const STATEMENTS: &'static [#root::Statement] = &[#(#statements),*];
    }
}

fn lex(text: &str) -> TokenStream {
    text.parse().unwrap_or_else(|_| quote!(::core::compile_error!("internal error: malformed tables")))
}

fn shape(private: &TokenStream, Program { image, .. }: &Program) -> TokenStream {
    let Image { word_bits, int_bits, id_bits, features, .. } = image;
    let widths = lex(&format!(
        "::core::primitive::u{word_bits}, ::core::primitive::i{int_bits}, ::core::primitive::u{id_bits}, {features}"
    ));
    quote!(#private::Widths<#widths>)
}

fn memory(private: &TokenStream, program: &Program) -> TokenStream {
    let (shape, lengths) = (shape(private, program), program.lengths().map(Literal::usize_unsuffixed));
    storage(private, program, quote!(Heap<#shape>), quote!(Inline<#shape, #(#lengths),*>))
}

fn storage(private: &TokenStream, program: &Program, heap: TokenStream, inline: TokenStream) -> TokenStream {
    // Without the feature the model gets an error of its own, which a missing type would bury.
    if program.options.heap {
        quote!(#private::if_alloc! { { #private::#heap } else { #private::#inline } })
    } else {
        quote!(#private::#inline)
    }
}

/// A slice literal. The `Debug` form of numbers and of the tables' records is their Rust source.
fn slice<T: Debug>(items: &[T]) -> String {
    format!("&{items:?}")
}

fn words(private: &TokenStream, words: &[Code]) -> TokenStream {
    let bytes = Literal::byte_string(words.as_flattened());
    quote!(#private::words(#bytes))
}

fn tables(private: &TokenStream, Program { image, .. }: &Program) -> TokenStream {
    fn rows<T: Debug>(is_used: bool, starts: &[u32], items: &[T]) -> String {
        format!("Rows {{ starts: {}, items: {} }}", slice(if is_used { starts } else { &[] }), slice(items))
    }
    let uses = |feature: u16| image.features & feature != 0;
    let RowsImage { starts, items: shifts } = &image.shifts;
    let (low, unused) = (u64::MAX >> (u64::BITS - image.word_bits), u64::BITS - image.word_bits);
    let shifts: Vec<_> = shifts.iter().map(|&Shift(var, up, down)| Shift(var, up & low, down >> unused)).collect();
    let mut propagators = String::from("&[");
    for Propagator(kind, scope, numbers) in &image.propagators {
        _ = write!(propagators, "Propagator(Kind::{kind:?}, {scope:?}, {numbers:?}),");
    }
    let fields = [
        ("sizes", format!("{:?}", image.sizes)),
        ("bases", slice(&image.bases)),
        ("initial_words", slice(&image.initial_words)),
        ("initial_bounds", slice(&image.initial_bounds)),
        ("initial_holes", slice(&image.initial_holes)),
        ("hole_starts", slice(&image.hole_starts)),
        ("neighbours", rows(uses(feature::NEIGHBOURS), &image.neighbours.starts, &image.neighbours.items)),
        ("shifts", rows(uses(feature::SHIFTS), starts, &shifts)),
        ("watches", rows(uses(feature::PROPAGATORS), &image.watches.starts, &image.watches.items)),
        ("propagators", propagators + "]"),
        ("kernels", if image.kinds == 0 { "&[]".into() } else { format!("&kernels({})", image.kinds) }),
        ("scopes", slice(&image.scopes)),
        ("numbers", slice(&image.numbers)),
        ("masks", slice(&image.masks.iter().map(|mask| mask & low).collect::<Vec<_>>())),
        ("supports", slice(&image.supports)),
        ("branches", slice(&image.branches)),
        ("orders", slice(&image.orders)),
        ("givens", slice(&image.givens)),
        ("lists", slice(&image.lists)),
        ("objective", format!("::core::option::Option::{:?}", image.objective)),
        ("is_large", image.is_large.to_string()),
    ];
    let fields = lex(&fields.map(|(name, value)| format!("{name}: {value},")).concat());
    let predicates = words(private, &image.predicates);
    quote!({
        use #private::{Branch, Kind, List, Propagator, Rows, Shift, Sizes, Watch, kernels};
        &#private::Tables { #fields predicates: #predicates }
    })
}

fn network(private: &TokenStream, image: &NetworkImage) -> TokenStream {
    let network = image.network();
    let (name, text) = (network.name, network.text);
    let [graph, constraints, parts, scopes, incidence] =
        [network.graph.0, network.constraints, network.parts, network.scopes, network.incidence]
            .map(|table| words(private, table));
    let numbers = lex(&format!(
        "fields: {}, numbers: {}, objective: ::core::option::Option::{:?}, variables: {}, givens: {}, tallies: {}",
        slice(network.fields),
        slice(network.numbers),
        network.objective,
        network.variables,
        network.givens,
        network.tallies,
    ));
    quote!({
        use #private::Field;
        #private::Network {
            name: #name,
            text: #text,
            graph: #private::Graph(#graph),
            constraints: #constraints,
            parts: #parts,
            scopes: #scopes,
            incidence: #incidence,
            #numbers
        }
    })
}
