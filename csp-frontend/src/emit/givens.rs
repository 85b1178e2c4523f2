//! The struct of a model, whose fields are its givens.

use csp_compiler::internal::Collect;
use csp_parser::syntax::Header;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Emitter, items};
use crate::model::Field;

impl Emitter<'_> {
    pub(super) fn model_struct(&self) -> TokenStream {
        let Header { attributes, visibility, .. } = &self.model.header;
        let (attributes, docs) =
            (items::attributes(attributes, &["Clone", "Copy"], "A constraint model."), self.docs());
        let (ty, fields) = (
            self.model_type(),
            self.unrolled
                .givens()
                .filter(|given| given.computation.is_none())
                .map(|given| self.field(given))
                .collect_vec(),
        );
        let body = if fields.is_empty() { quote!(;) } else { quote!({ #(#fields),* }) };
        quote!(#attributes #docs #visibility struct #ty #body)
    }

    /// A field of the model or of its solution.
    pub(super) fn field(&self, field: &Field) -> TokenStream {
        let attributes = items::attributes(&field.attributes, &[], &format!("`{}`", field.source));
        let (name, ty) = (&field.name.ident, self.field_type(field).unwrap_or_else(|| self.unknown_type()));
        quote!(#attributes pub #name: #ty)
    }

    /// The type of a field of the model or of its solution, unless it has an error.
    pub(super) fn field_type(&self, field: &Field) -> Option<TokenStream> {
        field.ty.clone().map(|ty| self.nested_type(ty, &field.levels))
    }

    /// The model's visibility. With the user's own `pub`, rustc could warn of each generated method that is not called.
    pub(super) fn method_visibility(&self) -> TokenStream {
        let mut trees = self.model.header.visibility.clone().into_iter();
        trees.next().map_or_else(TokenStream::new, |_| quote!(pub #(#trees)*))
    }
}
