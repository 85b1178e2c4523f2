//! The struct of a model, and how its givens reach the solver.

use csp_compiler::internal;
use proc_macro2::TokenStream;
use quote::quote;

use super::codec::for_each;
use super::outside::outside_constant;
use super::{Emitter, items};
use crate::model::{Field, ScalarType};
use crate::syntax::Header;

impl Emitter<'_> {
    pub(super) fn model_struct(&self) -> TokenStream {
        let Header { attributes, visibility, .. } = &self.model.header;
        let (attributes, docs) =
            (items::attributes(attributes, &["Clone", "Copy"], "A constraint model."), self.docs());
        let (ty, fields) =
            (self.model_type(), self.unrolled.givens().map(|given| self.field(given)).collect::<Vec<_>>());
        let body = if fields.is_empty() { quote!(;) } else { quote!({ #(#fields),* }) };
        quote!(#attributes #docs #visibility struct #ty #body)
    }

    /// A field of the model or of its solution.
    pub(super) fn field(&self, field: &Field) -> TokenStream {
        let attributes = items::attributes(&field.attributes, &[], &format!("`{}`", field.source));
        let (name, ty) = (&field.name.ident, field.ty.clone().unwrap_or_else(|| self.unknown_type()));
        quote!(#attributes pub #name: #ty)
    }

    pub(super) fn validate(&self) -> TokenStream {
        let root = self.root;
        let mut checks: Vec<_> = self.unrolled.givens().filter_map(|given| self.range_check(given)).collect();
        checks.extend(self.distinctness_checks());
        if checks.is_empty() {
            return TokenStream::new();
        }
        quote! {
            fn validate(&self) -> ::core::result::Result<(), #root::Error> {
                #(#checks)*
                ::core::result::Result::Ok(())
            }
        }
    }

    fn range_check(&self, given: &Field) -> Option<TokenStream> {
        let (ty, declaration) =
            self.unrolled.numbering(given).filter(|&(ty, declaration)| !self.is_whole_type(ty, declaration))?;
        let (root, ident, internal::Field { name, dimensions, min, max, listed, .. }) =
            (self.root, &given.name.ident, declaration);
        let each = for_each(quote!(self.#ident), dimensions.len(), |element| {
            let value = match ty {
                ScalarType::Integer(Some(integer)) if integer.bits == 128 && !integer.is_signed => {
                    quote!(::core::cmp::min(#element, ::core::primitive::u128::MAX >> 1))
                }
                _ => element.clone(),
            };
            quote! {
                __GIVEN.validate(__position, #value as ::core::primitive::i128)?;
                __position = __position.wrapping_add(1);
            }
        });
        Some(quote!({
            const __GIVEN: #root::__private::Given<'static> = #root::__private::Given {
                name: #name,
                dimensions: &[#(#dimensions),*],
                min: #min,
                max: #max,
                listed: &[#(#listed),*],
            };
            let mut __position = 0_u32;
            #each
        }))
    }

    /// Whether the type itself keeps a given within its domain.
    fn is_whole_type(&self, ty: ScalarType, declaration: &internal::Field) -> bool {
        match ty {
            ScalarType::Integer(Some(integer)) => {
                declaration.listed.is_empty()
                    && (integer.min(), integer.max()) == (declaration.min.into(), declaration.max.into())
            }
            ScalarType::Bool => declaration.labels.len() == 2,
            ScalarType::Enum(number) => declaration.labels.len() == self.block.enums[number].variants.len(),
            _ => false,
        }
    }

    pub(super) fn givens(&self) -> TokenStream {
        let put = |value: &TokenStream| quote!(__put(#value as ::core::primitive::i64););
        let declared = self.unrolled.givens().filter_map(|given| {
            let (ident, (_, declaration)) = (&given.name.ident, self.unrolled.numbering(given)?);
            Some((given.numbering?.1, for_each(quote!(self.#ident), declaration.dimensions.len(), put)))
        });
        let outside = self.unrolled.outside_constants.iter().enumerate().map(|(number, constant)| {
            let name = outside_constant(number);
            (constant.declaration, quote!(__put(#name);))
        });
        let mut statements: Vec<_> = declared.chain(outside).collect();
        if statements.is_empty() {
            return TokenStream::new();
        }
        statements.sort_by_key(|&(declaration, _)| declaration);
        let statements = statements.into_iter().map(|(_, statement)| statement);
        quote!(fn givens(&self, __put: &mut impl ::core::ops::FnMut(::core::primitive::i64)) { #(#statements)* })
    }
}
