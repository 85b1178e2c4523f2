//! Describes solutions and enums to the macros of `csp-dsl` that implement `serde` and `defmt`. Only that crate knows
//! whether those features are on.

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::quote;

use super::Emitter;
use crate::model::{Block, Enum};
use crate::syntax::Attributes;

pub(super) fn formats(root: &TokenStream, block: &Block) -> TokenStream {
    let hole = &TokenStream::new();
    let solutions = block.models.iter().map(|model| Emitter { root, block, model, flat: &model.flat, hole }.formats());
    block.enums.iter().map(|item| enumeration(root, item)).chain(solutions).collect()
}

fn enumeration(root: &TokenStream, item: &Enum) -> TokenStream {
    let (attributes, name, label) = (&item.header.attributes, &item.header.name.ident, &*item.header.name.text);
    let (variants, texts): (Vec<_>, Vec<_>) =
        item.variants.iter().map(|variant| (&variant.name.ident, &*variant.name.text)).unzip();
    let indices = (0..variants.len()).map(Literal::usize_unsuffixed);
    // Half of the pair from the user and half from here might not agree on the names.
    let serde = (!derives(attributes, &["Serialize", "Deserialize"]))
        .then(|| quote!(#root::__impl_serde! { enum #name #label { #(#variants #texts #indices)* } }));
    let defmt = (!derives(attributes, &["Format"]))
        .then(|| quote!(#root::__impl_defmt! { enum #name { #(#variants #texts)* } }));
    let allowances = &attributes.allowances;
    quote!(#allowances const _: () = { #serde #defmt };)
}

/// Whether the user derives one of the `traits`, perhaps under a `cfg_attr` or in a form like `Serialize_repr`.
fn derives(attributes: &Attributes, traits: &[&str]) -> bool {
    let mut trees: Vec<TokenTree> = attributes.tokens.clone().into_iter().collect();
    let mut names: Vec<_> = attributes.derives.iter().map(|(name, _)| name.clone()).collect();
    while let Some(tree) = trees.pop() {
        match tree {
            TokenTree::Group(group) => trees.extend(group.stream()),
            TokenTree::Ident(name) => names.push(name.to_string()),
            _ => {}
        }
    }
    names.iter().any(|name| traits.iter().any(|prefix| name.starts_with(prefix)))
}

/// A field of a solution.
struct Member {
    name: Ident,
    text: String,
    ty: TokenStream,
    element: TokenStream,
    depth: usize,
}

impl Emitter<'_> {
    fn members(&self) -> Vec<Member> {
        let variables = self.flat.variables().filter_map(|variable| {
            let (element, declaration) = self.flat.numbering(variable)?;
            Some(Member {
                name: variable.name.ident.clone(),
                text: variable.name.text.to_string(),
                ty: variable.ty.clone()?,
                element: self.scalar_type(element),
                depth: declaration.dimensions.len(),
            })
        });
        let objective = self.objective_field().map(|name| {
            let ty = quote!(::core::primitive::i64);
            Member { text: name.to_string(), name, element: ty.clone(), ty, depth: 0 }
        });
        variables.chain(objective).collect()
    }

    fn formats(&self) -> TokenStream {
        let (root, name, members) = (self.root, self.solution_type(), self.members());
        let (label, count) = (name.to_string(), members.len());
        let stored = members.iter().enumerate().map(|(index, Member { name, text, ty, element, depth })| {
            let nesting = (0..*depth).fold(quote!(__storage::Scalar), |inner, _| quote!([#inner; 1]));
            let index = Literal::usize_unsuffixed(index);
            quote!(#name #text #index: #ty, #element, #nesting;)
        });
        let logged = members.iter().map(|Member { name, element, .. }| quote!(#name: #element,));
        let placeholders: Vec<_> = members.iter().map(|member| format!("{}: {{}}", member.text)).collect();
        let template = format!("{label} {{{{ {} }}}}", placeholders.join(", "));
        let allowances = &self.model.header.attributes.allowances;
        quote! {
            #allowances
            const _: () = {
                #root::__impl_serde! { struct #name #label #count { #(#stored)* } }
                #root::__impl_defmt! { struct #name #template { #(#logged)* } }
            };
        }
    }
}
