//! The `const`s, `enum`s and `struct`s of a block.

use csp_compiler::internal::Collect;
use csp_parser::syntax::{Attributes, Header};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::assertion;
use super::confirm::confirmation;
use crate::model::{Block, Const, Enum, Struct, Variant};

/// The user's attributes after `derives`, which the user may repeat, and with `doc` unless the user wrote one.
pub(super) fn attributes(attributes: &Attributes, derives: &[&str], doc: &str) -> TokenStream {
    let standard = derives.iter().map(|&name| match name {
        "Clone" => quote!(::core::clone::Clone),
        "Copy" => quote!(::core::marker::Copy),
        "Debug" => quote!(::core::fmt::Debug),
        "Hash" => quote!(::core::hash::Hash),
        _ => {
            let name = quote::format_ident!("{name}");
            quote!(::core::cmp::#name)
        }
    });
    let extra = attributes.derives.iter().filter(|(name, _)| !derives.contains(&name.as_str()));
    let derives = standard.chain(extra.map(|(_, path)| path.clone())).collect_vec();
    let derive = (!derives.is_empty()).then(|| quote!(#[derive(#(#derives),*)]));
    let (doc, tokens) = ((!attributes.has_doc).then(|| format!(" {doc}")).into_iter(), &attributes.tokens);
    quote!(#(#[doc = #doc])* #derive #tokens)
}

pub(super) fn constant(block: &Block, item: &Const, hole: &TokenStream) -> TokenStream {
    let (Header { attributes: written, visibility, name }, ty) = (&item.header, &item.ty);
    let (attributes, ident) = (attributes(written, &[], "A constant of the models beside it."), &name.ident);
    let Some(initializer) = &item.initializer else {
        return quote!(#attributes #visibility const #ident: #ty = loop { #hole };);
    };
    // Either form keeps a constant that only the macro reads from counting as dead code.
    let usage = match &item.claim {
        Some(claim) => confirmation(block, name, claim),
        None => quote!({ let _ = ::core::mem::ManuallyDrop::<#ty>::new(#ident); }),
    };
    // rustc takes a loop over about a million numbers for one that never ends.
    let is_long = item.claim.as_ref().is_some_and(|claim| claim.numbers.len() > 100_000);
    let allowance = is_long.then(|| quote!(#[allow(long_running_const_eval)]));
    quote! {
        #attributes #visibility const #ident: #ty = #initializer;
        #allowance
        const _: () = #usage;
    }
}

pub(super) fn enumeration(item: &Enum) -> TokenStream {
    let Header { attributes: written, visibility, name } = &item.header;
    let (head, name) =
        (attributes(written, &Attributes::ENUM_DERIVES, "The values of a variable or a given."), &name.ident);
    let variants = item.variants.iter().map(|variant| {
        let doc = format!("The value with the discriminant {}.", variant.discriminant);
        let (attributes, name) = (attributes(&variant.attributes, &[], &doc), &variant.name.ident);
        let discriminant = variant.is_explicit.then(|| Literal::i64_unsuffixed(variant.discriminant)).into_iter();
        quote!(#attributes #name #(= #discriminant)*)
    });
    let names = item.variants.iter().map(|variant| &variant.name.ident);
    // A discriminant that the target leaves no room for would wrap silently.
    let large =
        item.variants.iter().filter(|variant| variant.is_explicit && !(0..=127).contains(&variant.discriminant));
    let assertions = large.map(|Variant { name: variant, discriminant, .. }| {
        let (ident, value) = (&variant.ident, i128::from(*discriminant));
        let message = format!("the discriminant {value} does not fit in this enum; name a wider `repr`");
        assertion(&quote!(#name::#ident as ::core::primitive::i128 == #value), &message, &variant.source)
    });
    quote! {
        #head #visibility enum #name { #(#variants),* }
        const _: &[#name] = &[#(#name::#names),*];
        #(const _: () = #assertions;)*
    }
}

pub(super) fn structure(item: &Struct) -> TokenStream {
    let Header { attributes: written, visibility, name } = &item.header;
    let head =
        attributes(written, &["Clone", "Copy", "Debug", "PartialEq", "Eq", "Hash"], "Data for the models beside it.");
    let (name, body) = (&name.ident, item.body.as_ref().map_or(quote!(;), |body| quote!(#body)));
    quote!(#head #visibility struct #name #body)
}
