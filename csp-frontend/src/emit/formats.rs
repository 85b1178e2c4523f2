//! Describes solutions and enums to the macros of `csp-dsl` that implement `serde` and `defmt`. Only that crate knows
//! whether those features are on.

use csp_compiler::internal::Collect;
use csp_parser::syntax::{Attributes, Case, Naming};
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::quote;

use super::Emitter;
use crate::model::{Block, Enum};

pub(super) fn formats(root: &TokenStream, block: &Block) -> TokenStream {
    let hole = &TokenStream::new();
    let solutions =
        block.models.iter().map(|model| Emitter { root, block, model, unrolled: &model.unrolled, hole }.formats());
    block.enums.iter().map(|item| enumeration(root, item)).chain(solutions).collect()
}

fn enumeration(root: &TokenStream, item: &Enum) -> TokenStream {
    let (attributes, name) = (&item.header.attributes, &item.header.name.ident);
    let (variants, texts): (Vec<_>, Vec<_>) =
        item.variants.iter().map(|variant| (&variant.name.ident, &*variant.name.text)).unzip();
    // Half of the pair from the user and half from here might not agree on the names.
    let serde = (!attributes.opt_outs.serde && !derives(attributes, &["Serialize", "Deserialize"])).then(|| {
        let label = attributes.naming.rename.as_deref().unwrap_or(&item.header.name.text);
        let namings = item.variants.iter().map(|variant| &variant.attributes.naming);
        let stored = (namings.clone().zip(&texts))
            .map(|(naming, text)| stored_name(text, naming, attributes.naming.rename_all, Case::of_variant));
        let (aliases, indices) = (aliases(namings), (0..variants.len()).map(Literal::usize_unsuffixed));
        quote!(#root::__impl_serde! { enum #name #label #aliases { #(#variants #stored #indices)* } })
    });
    let defmt = (!attributes.opt_outs.defmt && !derives(attributes, &["Format"]))
        .then(|| quote!(#root::__impl_defmt! { enum #name { #(#variants #texts)* } }));
    let allowances = &attributes.allowances;
    quote!(#allowances const _: () = { #serde #defmt };)
}

/// What serde calls a field or a variant. `case` is that of the item around it.
fn stored_name(text: &str, naming: &Naming, case: Option<Case>, convert: fn(Case, &str) -> String) -> String {
    naming.rename.clone().or_else(|| case.map(|case| convert(case, text))).unwrap_or_else(|| text.into())
}

fn aliases<'a>(members: impl Iterator<Item = &'a Naming>) -> TokenStream {
    let pairs = members
        .enumerate()
        .flat_map(|(index, naming)| naming.aliases.iter().map(move |alias| quote!((#alias, #index))));
    quote!([#(#pairs),*])
}

/// Whether the user derives one of the `traits`, perhaps under a `cfg_attr` or in a form like `Serialize_repr`.
fn derives(attributes: &Attributes, traits: &[&str]) -> bool {
    let mut trees: Vec<TokenTree> = attributes.tokens.clone().into_iter().collect_vec();
    let mut names = attributes.derives.iter().map(|(name, _)| name.clone()).collect_vec();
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
    naming: Naming,
    ty: TokenStream,
    element: TokenStream,
    depth: usize,
}

impl Emitter<'_> {
    fn members(&self) -> Vec<Member> {
        let variables = self.unrolled.visible().filter_map(|variable| {
            let (element, declaration) = self.unrolled.numbering(variable)?;
            Some(Member {
                name: variable.name.ident.clone(),
                text: variable.name.text.to_string(),
                naming: variable.attributes.naming.clone(),
                ty: self.field_type(variable)?,
                element: self.scalar_type(element),
                depth: declaration.dimensions.len(),
            })
        });
        let objective = self.objective_field().map(|name| {
            let (ty, element, depth) = (self.objective_type(), quote!(::core::primitive::i64), self.model.ranks.min(1));
            Member { text: name.to_string(), name, naming: Naming::default(), element, ty, depth }
        });
        variables.chain(objective).collect_vec()
    }

    fn formats(&self) -> TokenStream {
        let (attributes, members) = (&self.model.header.attributes, self.members());
        let serde = (!attributes.opt_outs.serde).then(|| self.serde(&members));
        let (defmt, allowances) = ((!attributes.opt_outs.defmt).then(|| self.defmt(&members)), &attributes.allowances);
        quote!(#allowances const _: () = { #serde #defmt };)
    }

    fn serde(&self, members: &[Member]) -> TokenStream {
        let (root, name, whole) = (self.root, self.solution_type(), &self.model.header.attributes.naming);
        let (label, count) = (whole.rename.clone().unwrap_or_else(|| name.to_string()), members.len());
        let aliases = aliases(members.iter().map(|member| &member.naming));
        let stored = members.iter().enumerate().map(|(index, Member { name, text, naming, ty, element, depth })| {
            let nesting = (0..*depth).fold(quote!(__storage::Scalar), |inner, _| quote!([#inner; 1]));
            let (text, index) =
                (stored_name(text, naming, whole.rename_all, Case::of_field), Literal::usize_unsuffixed(index));
            quote!(#name #text #index: #ty, #element, #nesting;)
        });
        quote!(#root::__impl_serde! { struct #name #label #aliases #count { #(#stored)* } })
    }

    fn defmt(&self, members: &[Member]) -> TokenStream {
        let (root, name) = (self.root, self.solution_type());
        let logged = members.iter().map(|Member { name, element, .. }| quote!(#name: #element,));
        let placeholders = members.iter().map(|member| format!("{}: {{}}", member.text)).collect_vec();
        let template = format!("{name} {{{{ {} }}}}", placeholders.join(", "));
        quote!(#root::__impl_defmt! { struct #name #template { #(#logged)* } })
    }
}
