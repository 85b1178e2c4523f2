//! The `const`s and `enum`s of a block.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::assertion;
use crate::model::{Const, Enum};
use crate::syntax::{Attributes, Header};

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
    let derives: Vec<_> = standard.chain(extra.map(|(_, path)| path.clone())).collect();
    let derive = (!derives.is_empty()).then(|| quote!(#[derive(#(#derives),*)]));
    let (doc, tokens) = ((!attributes.has_doc).then(|| format!(" {doc}")).into_iter(), &attributes.tokens);
    quote!(#(#[doc = #doc])* #derive #tokens)
}

pub(super) fn constant(item: &Const, hole: &TokenStream) -> TokenStream {
    let (Header { attributes: written, visibility, name }, ty) = (&item.header, &item.ty);
    let (attributes, ident) = (attributes(written, &[], "A constant of the models beside it."), &name.ident);
    let Some(initializer) = &item.initializer else {
        return quote!(#attributes #visibility const #ident: #ty = #hole;);
    };
    // Either form keeps a constant that only the macro reads from counting as dead code.
    let usage = match item.integer {
        Some(value) => {
            let message = format!(
                "the macro computed `{}` as {value}, but here it has another value; give its literals a type",
                name.text
            );
            assertion(&quote!(#ident as ::core::primitive::i128 == #value), &message, &name.source)
        }
        None => quote!({ let _: #ty = #ident; }),
    };
    quote! {
        #attributes #visibility const #ident: #ty = #initializer;
        const _: () = #usage;
    }
}

pub(super) fn enumeration(item: &Enum) -> TokenStream {
    const DERIVES: [&str; 8] = ["Clone", "Copy", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];
    let Header { attributes: written, visibility, name } = &item.header;
    let (head, name) = (attributes(written, &DERIVES, "The values of a variable or a given."), &name.ident);
    let variants = item.variants.iter().map(|variant| {
        let doc = format!("The value with the discriminant {}.", variant.discriminant);
        let (attributes, name) = (attributes(&variant.attributes, &[], &doc), &variant.name.ident);
        let discriminant = variant.is_explicit.then(|| Literal::i64_unsuffixed(variant.discriminant)).into_iter();
        quote!(#attributes #name #(= #discriminant)*)
    });
    let names = item.variants.iter().map(|variant| &variant.name.ident);
    quote! {
        #head #visibility enum #name { #(#variants),* }
        const _: &[#name] = &[#(#name::#names),*];
    }
}
