//! Writes the Rust items of a block.
//!
//! Generated code shares a scope with the user's. So it names everything by its full path, starts its own names with
//! `__`, and keeps its helpers in an anonymous `const`. It has no path to a panic, and does not grow with the length of
//! an array.

mod check;
mod codec;
mod confirm;
mod docs;
mod engine;
mod formats;
mod givens;
mod items;
mod loading;
mod outside;
#[cfg(test)]
mod snapshot;
mod solution;
mod variables;

use csp_compiler::internal::{Collect, Options, Problem, Program};
use csp_parser::syntax::Source;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use crate::model::{Block, Model, Unrolled};

pub fn emit(root: &TokenStream, block: &Block, errors: &[syn::Error]) -> TokenStream {
    let mut stream: TokenStream = errors.iter().map(syn::Error::to_compile_error).collect();
    let hole = &errors.first().map(syn::Error::to_compile_error).unwrap_or_default();
    stream.extend(block.consts.iter().map(|item| items::constant(block, item, hole)));
    stream.extend(block.enums.iter().map(items::enumeration));
    stream.extend(block.structs.iter().map(items::structure));
    stream.extend(
        block.models.iter().map(|model| Emitter { root, block, model, unrolled: &model.unrolled, hole }.model()),
    );
    stream.extend(errors.is_empty().then(|| formats::formats(root, block)));
    stream
}

/// Writes one model.
struct Emitter<'a> {
    /// The path of `csp-dsl`.
    root: &'a TokenStream,
    block: &'a Block,
    model: &'a Model,
    unrolled: &'a Unrolled,
    /// Stands for a value that an error has left open. It repeats the first error: rustc prints that once,
    /// and is silent about whatever depends on it.
    hole: &'a TokenStream,
}

impl Emitter<'_> {
    fn model(&self) -> TokenStream {
        let Emitter { root, model, .. } = self;
        let (generics, ty, visibility) = (self.generics(), self.model_type(), self.method_visibility());
        let (model_struct, solution_struct, solution_type) =
            (self.model_struct(), self.solution_struct(), self.solution_type());
        let ([shape, engine], variables, solution) = (self.engine(), self.variables(), self.solution_items());
        let (conversions, assertions) = (
            self.conversions(),
            [
                self.warning("NO_SOLUTION", model.analysis.warning.as_deref()),
                self.warning("NO_LEARNING", model.analysis.unlearned.as_deref()),
                self.ram_assertion(),
            ],
        );
        let (helpers, inputs) = if model.is_broken {
            (Vec::new(), Vec::new())
        } else {
            let helpers = vec![
                self.codecs(),
                self.outside_constants(),
                self.listed_values(),
                self.unlike_assertions(),
                self.width_assertions(),
            ];
            (helpers, vec![self.validate(), self.givens(), self.check()])
        };
        let fits_stack = (!model.analysis.is_too_large_for_stack)
            .then(|| quote!(impl #generics #root::__private::FitsStack for #ty {}));
        let (explain, allowances) = (self.explain(), &model.header.attributes.allowances);
        let parallel =
            (!model.header.attributes.opt_outs.rayon).then(|| quote!(#root::__parallel_methods! { #visibility }));
        quote! {
            #allowances
            #model_struct
            #allowances
            #solution_struct
            #allowances
            const _: () = {
                #(#helpers)*
                #shape
                impl #generics #root::Model for #ty {
                    type Solution = #solution_type;
                    #engine
                    #(#inputs)*
                    #conversions
                }
                impl #generics #ty {
                    #root::__methods! { #visibility }
                    #parallel
                }
                #fits_stack
                #explain
                #variables
                #solution
                #(#assertions)*
            };
        }
    }

    /// A value of any type. rust-analyzer would take the hole by itself for `()`.
    fn unknown_value(&self) -> TokenStream {
        let hole = self.hole;
        quote!(loop { #hole })
    }

    /// A type that rustc accepts anywhere. The hole by itself would be taken for `()`.
    fn unknown_type(&self) -> TokenStream {
        let hole = self.hole;
        quote!(<[(); #hole] as ::core::iter::IntoIterator>::Item)
    }

    fn generics(&self) -> Option<TokenStream> {
        let lifetimes = &self.model.lifetimes;
        (!lifetimes.is_empty()).then(|| quote!(<#(#lifetimes),*>))
    }

    fn model_type(&self) -> TokenStream {
        let (name, generics) = (&self.model.header.name.ident, self.generics());
        quote!(#name #generics)
    }

    fn solution_type(&self) -> Ident {
        let name = &self.model.header.name;
        format_ident!("{}Solution", &*name.text, span = name.ident.span())
    }

    /// The items for beside `impl Model`, and those for inside it.
    fn engine(&self) -> [TokenStream; 2] {
        let root = self.root;
        let items = |problem: &Problem, program: &Program| {
            [
                engine::shape_items(root, program, self.is_like_another(program)),
                engine::model_items(root, problem, program),
            ]
        };
        let [shape, items] = match &self.model.analysis.program {
            Some(program) => items(&self.unrolled.problem, program),
            None => with_empty_program(items),
        };
        let error = self.model.settings.heap.as_ref().map(|heap| {
            let error = heap
                .error("`heap` needs the feature `alloc` of `csp-dsl`; turn it on in Cargo.toml")
                .to_compile_error();
            quote!(#root::__if_alloc! { {} else { #error } })
        });
        [quote!(#shape #error), items]
    }

    /// Whether another model of the block could share an engine with this one.
    fn is_like_another(&self, program: &Program) -> bool {
        let programs = self.block.models.iter().filter_map(|model| model.analysis.program.as_ref());
        programs.filter(|other| engine::have_one_shape(program, other)).count() > 1
    }

    fn explain(&self) -> Option<TokenStream> {
        let Emitter { root, model, .. } = self;
        model.settings.explain.as_ref()?;
        let (generics, ty, visibility) = (self.generics(), self.model_type(), self.method_visibility());
        let items = match &model.analysis.relaxed {
            Some(relaxed) => {
                let lines = self.unrolled.statements.iter().map(|statement| statement.in_model().line());
                let statements = model.quotations.iter().cloned().zip(lines).collect_vec();
                engine::explain_items(root, relaxed, &statements)
            }
            None => with_empty_program(|_, program| engine::explain_items(root, program, &[])),
        };
        Some(quote! {
            impl #generics #root::__private::Explain for #ty { #items }
            impl #generics #ty { #root::__explain_methods! { #visibility } }
        })
    }

    /// Stable Rust gives a macro no way to warn but to use something deprecated.
    fn warning(&self, name: &str, note: Option<&str>) -> Option<TokenStream> {
        let (name, note) = (Ident::new(name, self.model.header.name.ident.span()), note?);
        Some(quote! {
            const _: () = {
                #[deprecated(note = #note)]
                const #name: () = ();
                #name
            };
        })
    }

    /// The macro can only estimate the size of a given of an outside type.
    fn ram_assertion(&self) -> Option<TokenStream> {
        let Emitter { root, model, .. } = self;
        let (limit, setting) = (model.max_ram? as u64, model.settings.max_ram.as_ref()?);
        let (name, lifetimes) = (&model.header.name.ident, model.lifetimes.iter().map(|_| quote!('static)));
        let size = quote!(::core::mem::size_of::<#root::Solver<#name<#(#lifetimes),*>>>());
        let message = format!(
            "with its givens, the solver of `{name}` needs more than {limit} bytes; pass large givens by reference"
        );
        let assertion = assertion(&quote!(#size as ::core::primitive::u64 <= #limit), &message, &setting.source);
        (!model.is_broken && !model.analysis.exceeds_max_ram).then(|| quote!(const _: () = #assertion;))
    }
}

/// Tables for a model with errors, so that the code which uses it still compiles.
fn with_empty_program<T: Default>(items: impl FnOnce(&Problem, &Program) -> T) -> T {
    let problem = Problem::new("");
    problem.compile(&Options::default()).map(|program| items(&problem, &program)).unwrap_or_default()
}

/// A span that errors show as `source` but that lints still take for generated code.
fn located_at(source: &Source) -> Span {
    // An editor would list each such token as a definition of the user's name.
    if csp_parser::editor::is_active() { Span::call_site() } else { Span::call_site().located_at(source.ends().0) }
}

/// An assertion for a `const`, which fails at `source`. It is no `assert!`, in which rust-analyzer misreads negative literals.
fn assertion(condition: &impl ToTokens, message: &str, source: &Source) -> TokenStream {
    quote_spanned!(located_at(source)=> match #condition { true => {} false => ::core::panic!("{}", #message) })
}
