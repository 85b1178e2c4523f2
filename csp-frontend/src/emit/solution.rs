//! The struct of a solution, and how it is made from numbers and taken apart again.

use std::ops::RangeFrom;

use csp_compiler::internal;
use csp_compiler::internal::Collect;
use csp_parser::syntax::Attributes;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::codec::for_each;
use super::{Emitter, items};
use crate::model::{Field, Level, ScalarType, Step};

impl Emitter<'_> {
    pub(super) fn solution_struct(&self) -> TokenStream {
        let header = &self.model.header;
        let derives = ["Copy", "Clone", "Debug", "PartialEq", "Eq", "Hash"];
        let has_lists = self.unrolled.visible().any(|variable| variable.levels.iter().any(|level| level.varies));
        let derives = &derives[usize::from(has_lists)..if self.outside_types().is_empty() { 6 } else { 4 }];
        let attributes =
            items::attributes(&Attributes::default(), derives, &format!("A solution of `{}`.", header.name.text));
        let (visibility, name) = (&header.visibility, self.solution_type());
        let (fields, objective) =
            (self.unrolled.visible().map(|variable| self.field(variable)), self.objective_field().into_iter());
        let ty = self.objective_type();
        quote!(#attributes #visibility struct #name { #(#fields,)* #(#objective: #ty)* })
    }

    pub(super) fn objective_type(&self) -> TokenStream {
        match self.model.ranks {
            0 => quote!(::core::primitive::i64),
            ranks => quote!([::core::primitive::i64; #ranks]),
        }
    }

    /// The private field for the objective, named unlike any variable.
    pub(super) fn objective_field(&self) -> Option<Ident> {
        let mut name = String::from(if self.model.ranks > 0 { "objectives" } else { "objective" });
        while self.unrolled.visible().any(|variable| *variable.name.text == name) {
            name.push('_');
        }
        self.model.has_objective.then(|| format_ident!("{name}"))
    }

    /// The types of the fields that may lack `Eq` or `Hash`.
    fn outside_types(&self) -> Vec<&TokenStream> {
        let is_outside = |variable: &&Field| matches!(variable.numbering, Some((ScalarType::Listed(_), _)));
        self.unrolled.visible().filter(is_outside).filter_map(|variable| variable.ty.as_ref()).collect_vec()
    }

    pub(super) fn solution_items(&self) -> TokenStream {
        let name = self.solution_type();
        let objective = self.objective_field().map(|field| {
            let ty = self.objective_type();
            if self.model.ranks > 0 {
                return quote! {
                    impl #name {
                        /// The value of the first rank of the objective.
                        #[must_use]
                        pub const fn objective(&self) -> ::core::primitive::i64 { self.#field[0] }

                        /// The value of each rank of the objective.
                        #[must_use]
                        pub const fn objectives(&self) -> #ty { self.#field }
                    }
                };
            }
            quote! {
                impl #name {
                    /// The value of the objective.
                    #[must_use]
                    pub const fn objective(&self) -> ::core::primitive::i64 { self.#field }
                }
            }
        });
        let (equality, constant) = (self.conditional_equality(), self.const_solution());
        quote!(#objective #equality #constant)
    }

    /// `Eq` and `Hash` if the outside types have them. The `for` keeps a bound that does not hold from being an error.
    fn conditional_equality(&self) -> Option<TokenStream> {
        let (name, types) = (self.solution_type(), self.outside_types());
        let fields = self.unrolled.visible().map(|variable| variable.name.ident.clone()).chain(self.objective_field());
        (!types.is_empty()).then(|| {
            quote! {
                impl ::core::cmp::Eq for #name where #(for<'__any> #types: ::core::cmp::Eq),* {}
                impl ::core::hash::Hash for #name where #(for<'__any> #types: ::core::hash::Hash),* {
                    fn hash<__H: ::core::hash::Hasher>(&self, __state: &mut __H) {
                        #(::core::hash::Hash::hash(&self.#fields, __state);)*
                    }
                }
            }
        })
    }

    fn const_solution(&self) -> Option<TokenStream> {
        self.model.settings.const_solution.as_ref()?;
        let value = self.model.analysis.solution.as_ref().map_or(self.unknown_value(), |found| {
            let objective =
                self.objective_value(|rank| found.ranks.get(rank).unwrap_or(&found.objective).to_token_stream());
            self.assemble(&objective, |_, ty, declaration| {
                self.nested_literal(ty, &declaration.dimensions, &mut found.values[declaration.first..].iter().copied())
            })
        });
        let (generics, ty, solution) = (self.generics(), self.model_type(), self.solution_type());
        Some(quote! {
            impl #generics #ty {
                /// What `solve` returns, found at compile time.
                pub const SOLUTION: #solution = #value;
            }
        })
    }

    /// The private field, from the value of each rank.
    fn objective_value(&self, rank: impl Fn(usize) -> TokenStream) -> TokenStream {
        let ranks = (0..self.model.ranks).map(&rank);
        if self.model.ranks == 0 { rank(0) } else { quote!([#(#ranks),*]) }
    }

    fn nested_literal(
        &self,
        ty: ScalarType,
        dimensions: &[u32],
        numbers: &mut impl Iterator<Item = i64>,
    ) -> TokenStream {
        let Some((&length, inner)) = dimensions.split_first() else {
            return self.literal(ty, numbers.next().unwrap_or(0));
        };
        let elements = (0..length).map(|_| self.nested_literal(ty, inner, numbers));
        quote!([#(#elements),*])
    }

    /// A solution whose fields are made by `value`, in the order of declaration.
    fn assemble(
        &self,
        objective: &TokenStream,
        mut value: impl FnMut(&Field, ScalarType, &internal::Field) -> TokenStream,
    ) -> TokenStream {
        let fields = self.unrolled.visible().filter_map(|variable| {
            let (name, (ty, declaration)) = (&variable.name.ident, self.unrolled.numbering(variable)?);
            let value = value(variable, ty, declaration);
            Some(quote!(#name: #value))
        });
        let (name, objective_field) = (self.solution_type(), self.objective_field().into_iter());
        quote!(#name { #(#fields,)* #(#objective_field: #objective)* })
    }

    /// `Model::solution` and `Model::values`.
    pub(super) fn conversions(&self) -> TokenStream {
        let (solution, values) = if self.model.is_broken {
            (self.unknown_value(), TokenStream::new())
        } else {
            let declarations = self.unrolled.variables().filter_map(|variable| self.unrolled.numbering(variable));
            let count: usize = declarations.map(|(_, declaration)| declaration.len).sum();
            let solution =
                self.assemble(&self.objective_value(|rank| quote!(__objective(#rank))), |variable, ty, declaration| {
                    let earlier = self.unrolled.variables().take_while(|other| !std::ptr::eq(*other, variable));
                    let mut lengths =
                        count + earlier.flat_map(|other| &other.levels).filter(|level| level.varies).count()..;
                    self.read(
                        ty,
                        &variable.levels,
                        &Literal::usize_suffixed(declaration.first).to_token_stream(),
                        &mut lengths,
                    )
                });
            (solution, self.unrolled.variables().filter_map(|variable| self.put_values(variable)).collect())
        };
        quote! {
            fn solution(
                &self,
                __number: &impl ::core::ops::Fn(::core::primitive::usize) -> ::core::primitive::i64,
                __objective: &impl ::core::ops::Fn(::core::primitive::usize) -> ::core::primitive::i64,
            ) -> Self::Solution {
                #solution
            }

            fn values(
                __solution: &Self::Solution,
                __put: &mut impl ::core::ops::FnMut(::core::option::Option<::core::primitive::i64>),
            ) {
                #values
            }
        }
    }

    /// The nested arrays whose first number is at `position`. Each varying length is at the next of `lengths`.
    fn read(
        &self,
        ty: ScalarType,
        levels: &[Level],
        position: &TokenStream,
        lengths: &mut RangeFrom<usize>,
    ) -> TokenStream {
        let Some((level, inner)) = levels.split_first() else { return self.decode(ty, &quote!(__number(#position))) };
        let (root, length) = (self.root, level.varies.then(|| lengths.next()));
        let stride: usize = inner.iter().map(|level| level.capacity as usize).product();
        let (capacity, element) =
            (Literal::u32_unsuffixed(level.capacity), self.read(ty, inner, &quote!(__at), lengths));
        let element = quote!(|__index| { let __at = #position.wrapping_add(__index.wrapping_mul(#stride)); #element });
        match length {
            Some(length) => quote!(#root::__private::list::<_, #capacity>(__number(#length), #element)),
            None => quote!(::core::array::from_fn::<_, #capacity, _>(#element)),
        }
    }

    fn put_values(&self, variable: &Field) -> Option<TokenStream> {
        let (name, (ty, declaration)) = (&variable.name.ident, self.unrolled.numbering(variable)?);
        if variable.is_hidden {
            let count = declaration.len;
            return Some(quote!(for _ in 0..#count { __put(::core::option::Option::None); }));
        }
        let put = |element: &TokenStream| {
            let number = Self::encode(ty, element);
            quote!(__put(#number);)
        };
        let path = variable.levels.iter().copied().map(Step::Each).collect_vec();
        Some(for_each(
            &quote!(__solution.#name),
            &path,
            &put,
            &|missing| quote!(for _ in 0..#missing { __put(::core::option::Option::None); }),
        ))
    }
}
