//! `Name::vars()`: a typed handle for each variable.

use csp_compiler::internal::Collect;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::codec::filled;
use crate::model::Field;

impl Emitter<'_> {
    pub(super) fn variables(&self) -> TokenStream {
        let (ty, generics, visibility) = (self.model_type(), self.generics(), self.method_visibility());
        let names = self.unrolled.variables().map(|variable| &variable.name.ident).collect_vec();
        let parameters = generics.as_ref().filter(|_| !names.is_empty());
        let types =
            self.unrolled.variables().map(|variable| self.handle_type(variable).unwrap_or_else(|| self.unknown_type()));
        let docs = self.unrolled.variables().map(|variable| format!(" `{}`", variable.source));
        let body = if self.model.is_broken {
            self.unknown_value()
        } else {
            let handles = self.unrolled.variables().filter_map(|variable| self.handles(variable));
            quote! {
                let mut __count = 0_usize;
                let mut __number = || {
                    __count = __count.wrapping_add(1);
                    __count.wrapping_sub(1)
                };
                __Variables { #(#names: #handles),* }
            }
        };
        quote! {
            /// A handle for each variable.
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #visibility struct __Variables #parameters { #(#[doc = #docs] pub #names: #types),* }

            impl #generics #ty {
                /// A handle for each variable, under its name in the block.
                #[must_use]
                #[inline]
                #visibility fn vars() -> __Variables #parameters { #body }
            }
        }
    }

    fn handle_type(&self, variable: &Field) -> Option<TokenStream> {
        let (root, model, (element, declaration)) = (self.root, self.model_type(), self.unrolled.numbering(variable)?);
        let element = self.scalar_type(element);
        let lengths = declaration.dimensions.iter().rev().map(|&length| Literal::u32_unsuffixed(length));
        Some(lengths.fold(quote!(#root::Var<#model, #element>), |inner, length| quote!([#inner; #length])))
    }

    fn handles(&self, variable: &Field) -> Option<TokenStream> {
        let (root, (ty, declaration)) = (self.root, self.unrolled.numbering(variable)?);
        let (rust_type, decode, encode) =
            (self.scalar_type(ty), self.decode(ty, &quote!(__value)), Self::encode(ty, &quote!(__value)));
        Some(filled(
            &declaration.dimensions,
            quote!(#root::Var::new(__number(), |__value| #decode, |__value: #rust_type| #encode)),
        ))
    }
}
