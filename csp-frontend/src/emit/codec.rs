//! Between Rust values and the solver's numbers.

use csp_compiler::internal::{Collect, PushAll};
use csp_parser::syntax::IntType;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::Emitter;
use crate::model::{Argument, Level, ScalarType, Step};

impl Emitter<'_> {
    pub(super) fn scalar_type(&self, ty: ScalarType) -> TokenStream {
        match ty {
            ScalarType::Integer(integer) => integer.unwrap_or(IntType::I64).to_token_stream(),
            ScalarType::Bool => quote!(::core::primitive::bool),
            ScalarType::Enum(number) => self.block.enums[number].header.name.ident.to_token_stream(),
            ScalarType::Listed(number) => self.unrolled.listed_types[number].tokens.clone(),
        }
    }

    /// Nested arrays of `element`, with a `heapless::Vec` for each that varies.
    pub(super) fn nested_type(&self, element: TokenStream, levels: &[Level]) -> TokenStream {
        levels.iter().rev().fold(element, |inner, level| {
            let (root, capacity) = (self.root, Literal::u32_unsuffixed(level.capacity));
            if level.varies { quote!(#root::heapless::Vec<#inner, #capacity>) } else { quote!([#inner; #capacity]) }
        })
    }

    /// The value for the `i64` in `number`.
    pub(super) fn decode(&self, ty: ScalarType, number: &TokenStream) -> TokenStream {
        match ty {
            ScalarType::Integer(_) => {
                let ty = self.scalar_type(ty);
                quote!(#number as #ty)
            }
            ScalarType::Bool => quote!(#number != 0),
            _ => {
                let function = helper("decode", ty);
                quote!(#function(#number))
            }
        }
    }

    /// The `Option<i64>` for `value`.
    pub(super) fn encode(ty: ScalarType, value: &TokenStream) -> TokenStream {
        match ty {
            ScalarType::Integer(_) => {
                quote!(<::core::primitive::i64 as ::core::convert::TryFrom<_>>::try_from(#value).ok())
            }
            ScalarType::Bool | ScalarType::Enum(_) => {
                quote!(::core::option::Option::Some(#value as ::core::primitive::i64))
            }
            ScalarType::Listed(_) => {
                let function = helper("encode", ty);
                quote!(#function(#value))
            }
        }
    }

    /// The constant with this number.
    pub(super) fn literal(&self, ty: ScalarType, number: i64) -> TokenStream {
        match ty {
            ScalarType::Integer(_) => Literal::i64_unsuffixed(number).to_token_stream(),
            ScalarType::Bool => (number != 0).to_token_stream(),
            _ => self.decode(ty, &Literal::i64_unsuffixed(number).to_token_stream()),
        }
    }

    /// The functions that [`decode`](Self::decode) and [`encode`](Self::encode) call.
    pub(super) fn codecs(&self) -> TokenStream {
        let mut types = (0..self.unrolled.listed_types.len()).map(ScalarType::Listed).collect_vec();
        let mut arguments = self.unrolled.sites.iter().flat_map(|site| &site.arguments).collect_vec();
        let mut decoded = self.unrolled.variables().filter_map(|field| Some(field.numbering?.0)).collect_vec();
        while let Some(argument) = arguments.pop() {
            match argument {
                Argument::Number(ty) => decoded.push(*ty),
                Argument::Array(parts) | Argument::Optional(parts) | Argument::Tuple(_, parts) => {
                    arguments.extend(parts)
                }
                Argument::Reference(target) | Argument::Option(target) => arguments.push(target),
                Argument::Given(_) | Argument::Constant(_) => {}
            }
        }
        types.push_all((0..self.block.enums.len()).map(ScalarType::Enum).filter(|ty| decoded.contains(ty)));
        types.into_iter().map(|ty| self.codec(ty)).collect()
    }

    fn codec(&self, ty: ScalarType) -> TokenStream {
        let (rust_type, decode, encode) = (self.scalar_type(ty), helper("decode", ty), helper("encode", ty));
        let (mut numbers, mut values): (Vec<_>, Vec<_>) = match ty {
            ScalarType::Enum(number) => {
                let variants =
                    self.block.enums[number].variants.iter().map(|variant| (variant.discriminant, &variant.name.ident));
                variants.map(|(discriminant, name)| (discriminant, quote!(#rust_type::#name))).unzip()
            }
            ScalarType::Listed(number) => {
                let names = (0..self.unrolled.listed_types[number].values.len())
                    .map(|value| listed_value(number, value).to_token_stream());
                (0..).zip(names).unzip()
            }
            _ => return TokenStream::new(),
        };
        let encoder = matches!(ty, ScalarType::Listed(_)).then(|| {
            quote! {
                fn #encode(__value: #rust_type) -> ::core::option::Option<::core::primitive::i64> {
                    #(if __value == #values { return ::core::option::Option::Some(#numbers); })*
                    ::core::option::Option::None
                }
            }
        });
        // The last value takes the numbers that cannot come. A type without values has only arrays without elements.
        let last = numbers.pop().and(values.pop()).unwrap_or_else(|| quote!(loop {}));
        quote! {
            const fn #decode(__number: ::core::primitive::i64) -> #rust_type {
                match __number { #(#numbers => #values,)* _ => #last }
            }
            #encoder
        }
    }
}

fn helper(verb: &str, ty: ScalarType) -> Ident {
    match ty {
        ScalarType::Enum(number) => format_ident!("__{verb}_enum_{number}"),
        ScalarType::Listed(number) => format_ident!("__{verb}_listed_{number}"),
        _ => format_ident!("__{verb}"),
    }
}

/// The `const` that holds one value of a listed type.
pub(super) fn listed_value(ty: usize, value: usize) -> Ident {
    format_ident!("__LISTED_{ty}_{value}")
}

/// Nested arrays that evaluate `element` for each position, the last index running fastest.
pub(super) fn filled(dimensions: &[u32], element: TokenStream) -> TokenStream {
    dimensions.iter().rev().fold(element, |inner, &length| {
        let length = Literal::u32_unsuffixed(length);
        quote!(::core::array::from_fn::<_, #length, _>(|_| #inner))
    })
}

/// Runs `each` on all that `path` leads to from `place`, in the same order. Where a list is short of its capacity, `pad` gets
/// the number of those that are missing.
pub(super) fn for_each(
    place: &TokenStream,
    path: &[Step],
    each: &dyn Fn(&TokenStream) -> TokenStream,
    pad: &dyn Fn(TokenStream) -> TokenStream,
) -> TokenStream {
    match path {
        [] => each(place),
        [Step::Field(name), rest @ ..] => for_each(&quote!((#place).#name), rest, each, pad),
        [Step::Each(Level { capacity, varies }), rest @ ..] => {
            let inner = for_each(&quote!(*__item), rest, each, pad);
            let stride: u32 =
                rest.iter().map(|step| if let Step::Each(level) = step { level.capacity } else { 1 }).product();
            let missing =
                quote!(#capacity.saturating_sub((#place).len() as ::core::primitive::u32).wrapping_mul(#stride));
            let padding = varies.then(|| pad(missing));
            quote!(for __item in (#place).iter() { #inner } #padding)
        }
    }
}
