//! The compiled tables as Rust constants. They are written as text and lexed once, which is many times quicker in an
//! unoptimised macro than building them token by token.

use std::fmt::{Debug, Write};

use csp_compiler::internal::runtime::{
    Code, Kind, Propagator, Shift, Watch, feature, hint_lengths, local_lengths, notebook_lengths,
};
use csp_compiler::internal::{Collect, Image, NetworkImage, Problem, Program, RootImage, RowsImage, VaryingImage};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// With at most this many propagators, and variables in them, each gets code of its own.
const MAX_FOLDED: [usize; 2] = [64, 600];

/// The tables, and the shape of the engine that runs them, for beside `impl Model`.
///
/// An optimised build gives a model an engine of its own, with the tables folded into it. Models share engines in a debug
/// build, to save time, and on bare metal if they `are_alike`, to save flash. All find the same solutions in the same order.
pub fn shape_items(root: &TokenStream, program: &Program, are_alike: bool) -> TokenStream {
    let (private, image) = (quote!(#root::__private), &program.image);
    let (shared, tables, lanes) = (shape(&private, program), tables(&private, program), image.lanes());
    let mut folded = String::new();
    let watched = &image.propagators[..image.sizes.watched as usize];
    if watched.len() <= MAX_FOLDED[0]
        && watched.iter().map(|Propagator { scope: [start, end], .. }| end - start).sum::<u32>() as usize
            <= MAX_FOLDED[1]
    {
        for (index, Propagator { kind, scope, numbers }) in watched.iter().enumerate() {
            let kind = Kind::ALL[usize::from(*kind)];
            let [scope, numbers] = [scope, numbers].map(|&[start, end]| start as usize..end as usize);
            let (scope, numbers) = (slice(&image.scopes[scope]), slice(&image.numbers[numbers]));
            _ = write!(
                folded,
                "|__store| run_kernel(__store, {index}, const {{ Kind::{kind:?}.kernel() }}, {scope}, {numbers}),"
            );
        }
    }
    let (is_folded, unfolded) = (!folded.is_empty(), kernels(&private, image));
    let by_kind = by_kind(&private, if is_folded { unfolded_kinds(image) } else { image.kinds });
    let (folded, rows, watches) = (lex(&folded), lex(&slice(&lanes.rows)), lex(&slice(&lanes.watches)));
    let count = lanes.count;
    quote! {
        const __TABLES: &#private::Tables<'static, __Shape> = #tables;
        #private::if_folding! { #are_alike {
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            pub struct __Shape;

            impl #private::Primitives for __Shape {
                type Word = <#shared as #private::Primitives>::Word;
                type Int = <#shared as #private::Primitives>::Int;
                type Id = <#shared as #private::Primitives>::Id;
            }

            impl #private::Shape for __Shape {
                type Link<'__tables> = ();
                const FEATURES: ::core::primitive::u32 = <#shared as #private::Shape>::FEATURES;
                const TABLES: ::core::option::Option<&'static #private::Tables<'static, Self>> = ::core::option::Option::Some(__TABLES);
                #private::if_hosted! {{
                    const IS_FOLDED: ::core::primitive::bool = #is_folded;
                    const LANES: &'static [Self::Word] = #rows;
                    const LANE_COUNT: ::core::primitive::usize = #count;
                    const LANE_WATCHES: &'static [[::core::primitive::u128; 3]] = #watches;
                } else {}}
            }

            const __KERNELS: #private::Kernels<'static, __Shape> = #private::if_hosted! {{{
                use #private::{Kind, run_kernel};
                #private::Kernels { by_kind: #by_kind, folded: &[#folded] }
            }} else { #unfolded }};
        } else {
            type __Shape = #shared;
            const __KERNELS: #private::Kernels<'static, __Shape> = #unfolded;
        }}
    }
}

/// The items of `impl Model` that describe the engine's side of a model.
pub fn model_items(root: &TokenStream, problem: &Problem, program: &Program) -> TokenStream {
    let private = quote!(#root::__private);
    let memory = memory(&private, &quote!(__Shape), program);
    let image = NetworkImage::new(problem);
    let [values, counters] = local_lengths(&image.network()).map(Literal::usize_unsuffixed);
    let local = storage(&private, program, quote!(LocalHeap), quote!(LocalInline<#values, #counters>));
    let network = network(&private, &image);
    let portfolio = (!program.image.landscape.is_empty()).then_some([0; 2]);
    let [portfolio, moves, hints] =
        [portfolio, program.moves_lengths(), Some(hint_lengths(image.network().variables as usize))].map(|lengths| {
            let Some([numbers, counters]) = lengths.map(|lengths| lengths.map(Literal::usize_unsuffixed)) else {
                return quote!(());
            };
            storage(&private, program, quote!(HeapWorkspace), quote!(InlineWorkspace<#numbers, #counters>))
        });
    let (notebook, explainers) = learning(&private, program);
    quote! {
        type Shape = __Shape;
        type Memory = #memory;
        type LocalMemory = #local;
        type Portfolio = #portfolio;
        type Moves = #moves;
        type Hints = #hints;
        type Notebook = #notebook;

        #explainers

        #[inline(always)]
        fn tables(&self) -> impl ::core::borrow::Borrow<#private::Tables<'_, __Shape>> {
            __TABLES
        }

        #[inline(always)]
        fn kernels(&self) -> #private::Kernels<'_, __Shape> {
            __KERNELS
        }

        #[inline]
        fn network(&self) -> #private::Network<'_> {
            const NETWORK: #private::Network<'static> = #network;
            NETWORK
        }
    }
}

/// The type of a model's notebook, and if it learns, the method that names its explanations.
fn learning(private: &TokenStream, program: &Program) -> (TokenStream, TokenStream) {
    let Image { notebook, kinds, .. } = &program.image;
    if notebook.trail == 0 {
        return (quote!(()), TokenStream::new());
    }
    let lengths = notebook_lengths(notebook).map(Literal::usize_unsuffixed);
    let explainers = quote! {
        #[inline(always)]
        fn explainers(&self) -> &[#private::Explainer<__Shape>] {
            const { &#private::Kind::explainers(#kinds) }
        }
    };
    (storage(private, program, quote!(HeapNotebook), quote!(InlineNotebook<#(#lengths),*>)), explainers)
}

/// The items of `impl Explain`, from the model with switches and the text and line of each statement.
pub fn explain_items(root: &TokenStream, relaxed: &Program, statements: &[(String, u32)]) -> TokenStream {
    let private = quote!(#root::__private);
    let (shape, tables) = (shape(&private, relaxed), tables(&private, relaxed));
    let (memory, kernels) = (memory(&private, &shape, relaxed), kernels(&private, &relaxed.image));
    let statements = statements.iter().map(|(text, line)| quote!(#root::Statement::new(#text, #line)));
    quote! {
        type RelaxedShape = #shape;
        type RelaxedMemory = #memory;

        const RELAXED: &'static #private::Tables<'static, #shape> = #tables;
        const RELAXED_KERNELS: #private::Kernels<'static, #shape> = #kernels;
        const STATEMENTS: &'static [#root::Statement] = &[#(#statements),*];
    }
}

/// The kinds that are still looked up when all watched propagators are folded. Compiling the others again would be a waste.
fn unfolded_kinds(image: &Image) -> u64 {
    if image.propagator_kinds().any(|kind| matches!(kind, Kind::Guarded | Kind::Shortened)) {
        return image.kinds;
    }
    image.propagators[image.sizes.watched as usize..].iter().fold(0, |kinds, once| kinds | 1 << once.kind)
}

fn by_kind(private: &TokenStream, kinds: u64) -> TokenStream {
    if kinds == 0 { quote!(&[]) } else { quote!(&#private::Kind::kernels(#kinds)) }
}

/// The kernels, where none is folded.
fn kernels(private: &TokenStream, image: &Image) -> TokenStream {
    let by_kind = by_kind(private, image.kinds);
    quote!(#private::Kernels { by_kind: #by_kind, folded: &[] })
}

fn lex(text: &str) -> TokenStream {
    text.parse().unwrap_or_else(|_| quote!(::core::compile_error!("internal error: malformed tables")))
}

/// Whether two models could run on one engine.
pub fn have_one_shape(a: &Program, b: &Program) -> bool {
    let shape = |Program { image, .. }: &Program| (image.word_bits, image.int_bits, image.id_bits, image.features);
    shape(a) == shape(b)
}

fn is_wide(image: &Image) -> bool {
    image.int_bits > 32
}

fn shape(private: &TokenStream, Program { image, .. }: &Program) -> TokenStream {
    let Image { word_bits, int_bits, id_bits, features, .. } = image;
    let primitive = |name: String| lex(&format!("::core::primitive::{name}"));
    let [word, int, id] = [format!("u{word_bits}"), format!("i{int_bits}"), format!("u{id_bits}")].map(primitive);
    let int = if is_wide(image) { quote!(#private::Wide<#int>) } else { int };
    let features = Literal::u32_unsuffixed(*features);
    quote!(#private::Widths<#word, #int, #id, #features>)
}

fn memory(private: &TokenStream, shape: &TokenStream, program: &Program) -> TokenStream {
    let lengths = program.lengths().map(Literal::usize_unsuffixed);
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
    fn rows(is_used: bool, starts: &[u32], items: String) -> String {
        format!("Rows {{ starts: {}, items: {items} }}", slice(if is_used { starts } else { &[] }))
    }
    let converted =
        |by: &str, items: String| if is_wide(image) { format!("&{by}({items})") } else { format!("&{items}") };
    let ints = |items: &[i128]| converted("wide", format!("{items:?}"));
    let pairs = |items: &[[i128; 2]]| converted("wide_pairs", format!("{items:?}"));
    let uses = |feature: u32| image.features & feature != 0;
    let RowsImage { starts, items: shifts } = &image.shifts;
    let (low, unused) = (u128::MAX >> (u128::BITS - image.word_bits), u128::BITS - image.word_bits);
    let shifts =
        shifts.iter().map(|&Shift { var, up, down }| Shift { var, up: up & low, down: down >> unused }).collect_vec();
    let mut watches = String::from("&[");
    for Watch { group, change, mask } in &image.watches.items {
        _ = write!(watches, "Watch {{ group: {group}, change: Change::{change:?}, mask: {mask} }},");
    }
    let neighbours = &image.neighbours.items[..];
    let (bytes, neighbours) =
        if neighbours.iter().all(|&var| var <= 0xff) { (neighbours, &[][..]) } else { (&[][..], neighbours) };
    let fields = [
        ("sizes", format!("{:?}", image.sizes)),
        ("bases", ints(&image.bases)),
        ("initial_words", slice(&image.initial_words)),
        ("initial_bounds", pairs(&image.initial_bounds)),
        ("initial_holes", slice(&image.initial_holes(image.word_bits))),
        ("weights", slice(&image.weights)),
        (
            "root",
            image.root.as_ref().map_or("::core::option::Option::None".into(), |RootImage { words, bounds, flags }| {
                format!(
                    "::core::option::Option::Some(Root {{ words: {}, bounds: {}, flags: {} }})",
                    slice(words),
                    pairs(bounds),
                    slice(flags)
                )
            }),
        ),
        ("hole_starts", slice(&image.hole_starts)),
        ("neighbours", rows(uses(feature::NEIGHBOURS), &image.neighbours.starts, slice(neighbours))),
        ("byte_neighbours", slice(bytes)),
        ("shifts", rows(uses(feature::SHIFTS), starts, slice(&shifts))),
        ("watches", rows(uses(feature::PROPAGATORS), &image.watches.starts, watches + "]")),
        ("propagators", slice(&image.propagators)),
        ("kinds", image.kinds.to_string()),
        ("scopes", slice(&image.scopes)),
        ("numbers", ints(&image.numbers)),
        ("masks", slice(&image.masks.iter().map(|mask| mask & low).collect_vec())),
        ("supports", slice(&image.supports)),
        ("branches", slice(&image.branches)),
        ("orders", slice(&image.orders)),
        ("givens", slice(&image.givens)),
        ("varying", varying(&image.varying)),
        ("lists", slice(&image.lists)),
        ("objective", format!("::core::option::Option::{:?}", image.objective)),
        ("weight_limit", image.weight_limit.to_string()),
        ("goes_by_activity", image.goes_by_activity.to_string()),
        ("notebook", format!("{:?}", image.notebook)),
        ("hidden", slice(&image.hidden)),
        ("connected", slice(&image.connected)),
        ("parts", slice(&image.parts)),
        ("interchangeable", ints(&image.interchangeable)),
        ("follows_order", image.follows_order.to_string()),
        ("is_large", image.is_large.to_string()),
        ("allowance", image.allowance.to_string()),
        ("longest_unit", image.longest_unit.to_string()),
    ];
    let fields = lex(&fields.map(|(name, value)| format!("{name}: {value},")).concat());
    let [predicates, landscape] = [&image.predicates, &image.landscape].map(|table| words(private, table));
    quote!({
        use #private::{Array, Branch, Change, Cut, Derived, List, NotebookSizes, Objective, Propagator, Root, Rows, Shift, Sizes, Varying, Watch, wide, wide_pairs};
        &#private::Tables { #fields predicates: #predicates, landscape: #landscape }
    })
}

fn varying(VaryingImage { derived, lengths, cuts, arrays, positions }: &VaryingImage<u32>) -> String {
    format!(
        "Varying {{ derived: &{derived:?}, lengths: &{lengths:?}, cuts: &{cuts:?}, arrays: &{arrays:?}, positions: &{positions:?} }}"
    )
}

fn network(private: &TokenStream, image: &NetworkImage) -> TokenStream {
    let network = image.network();
    let (name, text) = (network.name, network.text);
    let [graph, constraints, parts, scopes, incidence, requirements, definitions, ranks, stages] = [
        network.graph.0,
        network.constraints,
        network.parts,
        network.scopes,
        network.incidence,
        network.requirements,
        network.definitions,
        network.ranks,
        network.stages,
    ]
    .map(|table| words(private, table));
    let numbers = lex(&format!(
        "fields: {}, numbers: {}, objective: ::core::option::Option::{:?}, variables: {}, givens: {}, tallies: {}, weight: {}",
        slice(network.fields),
        slice(network.numbers),
        network.objective,
        network.variables,
        network.givens,
        network.tallies,
        network.weight,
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
            requirements: #requirements,
            definitions: #definitions,
            ranks: #ranks,
            stages: #stages,
            #numbers
        }
    })
}
