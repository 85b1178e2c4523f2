//! The struct of a solution, and how it is made from numbers and taken apart again.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::codec::{filled, for_each};
use super::{Emitter, items};
use crate::model::{Field, ScalarType};
use crate::syntax::Attributes;

impl Emitter<'_> {
    pub(super) fn solution_struct(&self) -> TokenStream {
        let header = &self.model.header;
        let derives = ["Clone", "Copy", "Debug", "PartialEq", "Eq", "Hash"];
        let derives = if self.outside_types().is_empty() { &derives[..] } else { &derives[..4] };
        let attributes =
            items::attributes(&Attributes::default(), derives, &format!("A solution of `{}`.", header.name.text));
        let (visibility, name) = (&header.visibility, self.solution_type());
        let (fields, objective) =
            (self.unrolled.variables().map(|variable| self.field(variable)), self.objective_field().into_iter());
        quote!(#attributes #visibility struct #name { #(#fields,)* #(#objective: ::core::primitive::i64)* })
    }

    /// The private field for the objective, named unlike any variable.
    pub(super) fn objective_field(&self) -> Option<Ident> {
        let mut name = String::from("objective");
        while self.unrolled.variables().any(|variable| *variable.name.text == name) {
            name.push('_');
        }
        self.model.has_objective.then(|| format_ident!("{name}"))
    }

    /// The types of the fields that may lack `Eq` or `Hash`.
    fn outside_types(&self) -> Vec<&TokenStream> {
        let is_outside = |variable: &&Field| matches!(variable.numbering, Some((ScalarType::Listed(_), _)));
        self.unrolled.variables().filter(is_outside).filter_map(|variable| variable.ty.as_ref()).collect()
    }

    pub(super) fn solution_items(&self) -> TokenStream {
        let name = self.solution_type();
        let objective = self.objective_field().map(|field| {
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
        let fields =
            self.unrolled.variables().map(|variable| variable.name.ident.clone()).chain(self.objective_field());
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
        let value = self.model.analysis.solution.as_ref().map_or(self.hole.clone(), |found| {
            let mut numbers = found.values.iter().copied();
            self.assemble(&found.objective, |ty, dimensions| self.nested_literal(ty, dimensions, &mut numbers))
        });
        let (generics, ty, solution) = (self.generics(), self.model_type(), self.solution_type());
        Some(quote! {
            impl #generics #ty {
                /// What `solve` returns, found at compile time.
                pub const SOLUTION: #solution = #value;
            }
        })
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
        objective: &impl quote::ToTokens,
        mut value: impl FnMut(ScalarType, &[u32]) -> TokenStream,
    ) -> TokenStream {
        let fields = self.unrolled.variables().filter_map(|variable| {
            let (name, (ty, declaration)) = (&variable.name.ident, self.unrolled.numbering(variable)?);
            let value = value(ty, &declaration.dimensions);
            Some(quote!(#name: #value))
        });
        let (name, objective_field) = (self.solution_type(), self.objective_field().into_iter());
        quote!(#name { #(#fields,)* #(#objective_field: #objective)* })
    }

    /// `Model::solution` and `Model::values`.
    pub(super) fn conversions(&self) -> TokenStream {
        let (solution, values) = if self.model.is_broken {
            (self.hole.clone(), TokenStream::new())
        } else {
            let solution = self.assemble(&quote!(__objective), |ty, dimensions| {
                filled(dimensions, self.decode(ty, &quote!(__next())))
            });
            (solution, self.unrolled.variables().filter_map(|variable| self.put_values(variable)).collect())
        };
        quote! {
            fn solution(
                &self,
                __next: &mut impl ::core::ops::FnMut() -> ::core::primitive::i64,
                __objective: ::core::primitive::i64,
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

    fn put_values(&self, variable: &Field) -> Option<TokenStream> {
        let (name, (ty, declaration)) = (&variable.name.ident, self.unrolled.numbering(variable)?);
        Some(for_each(quote!(__solution.#name), declaration.dimensions.len(), |element| {
            let number = Self::encode(ty, element);
            quote!(__put(#number);)
        }))
    }
}
