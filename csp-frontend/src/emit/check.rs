//! Calls the predicates of `check`.

use csp_compiler::internal::Collect;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::codec::filled;
use super::{Emitter, located_at};
use crate::model::{Argument, Level, Site};

impl Emitter<'_> {
    pub(super) fn check(&self) -> TokenStream {
        if self.unrolled.sites.is_empty() {
            return TokenStream::new();
        }
        let (numbers, calls) = (0_u32.., self.unrolled.sites.iter().map(|site| self.call(site)));
        let arms = numbers.zip(calls).map(|(number, call)| quote!(#number => { #call }));
        quote! {
            fn check(
                &self,
                __site: ::core::primitive::u32,
                __next: &mut dyn ::core::ops::FnMut() -> ::core::primitive::i64,
            ) -> ::core::primitive::bool {
                match __site { #(#arms)* _ => false }
            }
        }
    }

    fn call(&self, Site { predicate, has_guard, arguments }: &Site) -> TokenStream {
        let (function, span) = (&predicate.source, located_at(&predicate.source));
        let names =
            (0..arguments.len()).map(|position| format_ident!("__argument_{position}", span = span)).collect_vec();
        let values = arguments.iter().map(|argument| self.argument(argument));
        let types = arguments.iter().map(|argument| self.owned_type(argument)).collect_vec();
        let call = if predicate.is_closure && types.iter().any(Option::is_none) {
            // A closure needs the types of its parameters before its body, so the arguments go first.
            let types = (0..arguments.len()).map(|position| format_ident!("__T{position}")).collect_vec();
            quote_spanned! {span=>
                fn __apply<#(#types),*>(
                    #(#names: #types,)*
                    __predicate: fn(#(#types),*) -> ::core::primitive::bool,
                ) -> ::core::primitive::bool {
                    __predicate(#(#names),*)
                }
                __apply(#(#names,)* #function)
            }
        } else {
            // A wrong function gets an error that shows both signatures. Where the function itself says what it takes,
            // the call can still turn `&[T; N]` into `&[T]`.
            let types = types.into_iter().map(|ty| ty.unwrap_or_else(|| quote!(_)));
            quote_spanned! {span=>
                let __predicate: fn(#(#types),*) -> ::core::primitive::bool = #function;
                __predicate(#(#names),*)
            }
        };
        let guard = has_guard.then(|| {
            quote!(if __next() == 0 {
                return false;
            })
        });
        let call = quote!(#(let #names = #values;)* #call);
        let bindings = self.bindings_for(&self.computed_givens(arguments));
        if bindings.is_empty() {
            return quote!(#guard #call);
        }
        quote!(#guard ::core::option::Option::Some(()).and_then(|()| { #bindings ::core::option::Option::Some({ #call }) }) == ::core::option::Option::Some(true))
    }

    /// The computed givens that are passed as they are, by their numbers among the fields.
    fn computed_givens(&self, arguments: &[Argument]) -> Vec<usize> {
        let givens = |argument: &Argument| match argument {
            &Argument::Given(field) if self.unrolled.fields[field].computation.is_some() => vec![field],
            Argument::Array(parts) | Argument::Optional(parts) | Argument::Tuple(_, parts) => {
                self.computed_givens(parts)
            }
            Argument::Reference(target) | Argument::Option(target) => {
                self.computed_givens(std::slice::from_ref(target))
            }
            _ => Vec::new(),
        };
        arguments.iter().flat_map(givens).collect_vec()
    }

    /// The type of an argument that is made of numbers alone.
    fn owned_type(&self, argument: &Argument) -> Option<TokenStream> {
        match argument {
            Argument::Number(ty) => Some(self.scalar_type(*ty)),
            Argument::Array(elements) | Argument::Optional(elements) => {
                let level =
                    Level { capacity: elements.len() as u32, varies: matches!(argument, Argument::Optional(_)) };
                Some(self.nested_type(self.owned_type(elements.first()?)?, &[level]))
            }
            Argument::Tuple(Some(number), _) => Some(self.block.structs[*number].header.name.ident.to_token_stream()),
            Argument::Tuple(None, fields) => {
                let fields = fields.iter().map(|field| self.owned_type(field)).collect_some()?;
                Some(quote!((#(#fields,)*)))
            }
            Argument::Given(_) | Argument::Constant(_) | Argument::Reference(_) | Argument::Option(_) => None,
        }
    }

    fn argument(&self, argument: &Argument) -> TokenStream {
        match argument {
            Argument::Number(ty) => self.decode(*ty, &quote!(__next())),
            Argument::Given(field) => self.place(*field),
            Argument::Constant(spelling) => spelling.tokens.clone(),
            Argument::Array(elements)
                if self.owned_type(argument).is_some() && elements.iter().all(|element| *element == elements[0]) =>
            {
                filled(&[elements.len() as u32], self.argument(&elements[0]))
            }
            Argument::Array(elements) => {
                let elements = elements.iter().map(|element| self.argument(element));
                quote!([#(#elements),*])
            }
            Argument::Optional(elements) => {
                let (root, capacity) = (self.root, elements.len());
                let pushes = elements.chunk_by(|a, b| a == b).map(|run| {
                    let (count, element) = (run.len(), self.argument(&run[0]));
                    quote!(for _ in 0..#count { if let (1, __element) = (__next(), #element) { _ = __list.push(__element); } })
                });
                quote!({ let mut __list = #root::heapless::Vec::<_, #capacity>::new(); #(#pushes)* __list })
            }
            Argument::Tuple(Some(number), fields) => {
                let item = &self.block.structs[*number];
                let (name, members, fields) =
                    (&item.header.name.ident, &item.fields, fields.iter().map(|field| self.argument(field)));
                quote!(#name { #(#members: #fields),* })
            }
            Argument::Tuple(None, fields) => {
                let fields = fields.iter().map(|field| self.argument(field));
                quote!((#(#fields,)*))
            }
            Argument::Option(list) => {
                let list = self.argument(list);
                quote!((#list).pop())
            }
            Argument::Reference(target) => {
                let whole = matches!(**target, Argument::Optional(_)).then(|| quote!([..]));
                let target = self.argument(target);
                quote!(&(#target) #whole)
            }
        }
    }
}
