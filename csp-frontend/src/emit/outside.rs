//! Has rustc check what the macro had to assume about constants that it cannot read, and about the target.

use csp_compiler::internal::Collect;
use csp_parser::syntax::IntType;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::codec::listed_value;
use super::{Emitter, assertion, located_at};
use crate::model::{ListedType, OutsideConstant, ScalarType, Unlike};

/// The `const` that holds the number of an outside constant.
pub(super) fn outside_constant(number: usize) -> Ident {
    format_ident!("__OUTSIDE_{number}")
}

impl Emitter<'_> {
    pub(super) fn outside_constants(&self) -> TokenStream {
        let constants = &self.unrolled.outside_constants;
        let (names, values) =
            ((0..constants.len()).map(outside_constant), constants.iter().map(|constant| self.number_of(constant)));
        quote!(#(const #names: ::core::primitive::i64 = #values;)*)
    }

    fn number_of(
        &self,
        OutsideConstant { spelling, source, ty, is_cast, declaration }: &OutsideConstant,
    ) -> TokenStream {
        let (root, path, span) = (self.root, &spelling.tokens, located_at(source));
        if !matches!(ty, ScalarType::Integer(_)) {
            let ty = self.scalar_type(*ty);
            return quote!({ let __value: #ty = #path; __value as ::core::primitive::i64 });
        }
        let declaration = &self.unrolled.problem.fields()[*declaration];
        let (min, max) = (i128::from(declaration.min), i128::from(declaration.max));
        let message = format!(
            "`{0}` must lie within {min}..={max} here; for a wider value, write `given value: u64 = {0};`",
            spelling.text
        );
        // The largest values of `u128` turn negative in `i128`.
        let assertion =
            assertion(&quote!(#min <= __value && __value <= #max && (__is_signed || __value >= 0)), &message, source);
        let is_signed = if *is_cast {
            quote_spanned!(span=> {
                use #root::__private::Exact as _;
                let _ = || #root::__private::is_signed(#root::__private::Cast(#path).sample());
                true
            })
        } else {
            quote_spanned!(span=> #root::__private::is_signed(#path))
        };
        quote_spanned!(span=> {
            let (__is_signed, __value) = (#is_signed, #path as ::core::primitive::i128);
            #assertion;
            __value as ::core::primitive::i64
        })
    }

    /// A `const` for each listed value. If the macro has solved the model, it needs them to differ at compile time.
    pub(super) fn listed_values(&self) -> TokenStream {
        let settings = &self.model.settings;
        let solved = settings.const_solution.as_ref().or(settings.unique.as_ref()).or(settings.solvable.as_ref());
        let mut stream = TokenStream::new();
        for (number, ty @ ListedType { tokens: rust_type, values, .. }) in self.unrolled.listed_types.iter().enumerate()
        {
            let names = (0..values.len()).map(|value| listed_value(number, value)).collect_vec();
            let spellings = values.iter().map(|value| &value.tokens);
            stream.extend(quote!(#(const #names: #rust_type = #spellings;)*));
            let Some(setting) = solved.filter(|_| may_repeat(ty)) else { continue };
            for (position, (name, value)) in names.iter().zip(values).enumerate().skip(1) {
                let (earlier, message) = (
                    &names[..position],
                    format!("`{}` equals another listed value; spell it one way throughout", value.text),
                );
                let assertion = assertion(&quote!(!::core::matches!(#name, #(#earlier)|*)), &message, setting);
                stream.extend(quote!(const _: () = #assertion;));
            }
        }
        stream
    }

    /// A constant with a name of its own may be of the variant that a pattern asks for.
    pub(super) fn unlike_assertions(&self) -> TokenStream {
        let assertions = self.unrolled.unlike.iter().map(|Unlike { value, pattern, source }| {
            let (tokens, message) =
                (&value.tokens, format!("the macro cannot look into `{}`; spell out its variant", value.text));
            // `None` by itself has no type.
            (value.text != "None").then(|| assertion(&quote!(!::core::matches!(#tokens, #pattern)), &message, source))
        });
        assertions.flatten().map(|assertion| quote!(const _: () = #assertion;)).collect()
    }

    /// For `validate`: two spellings of one value would be taken for two values.
    pub(super) fn distinctness_checks(&self) -> impl Iterator<Item = TokenStream> {
        let root = self.root;
        let types = self.unrolled.listed_types.iter().enumerate().filter(|(_, ty)| may_repeat(ty));
        types.map(move |(number, ListedType { tokens: rust_type, values, .. })| {
            let (names, texts) =
                ((0..values.len()).map(|value| listed_value(number, value)), values.iter().map(|value| &value.text));
            quote!({
                let mut __rest: &[(#rust_type, &::core::primitive::str)] = &[#((#names, #texts)),*];
                while let [(__first, __first_name), __others @ ..] = __rest {
                    for (__other, __other_name) in __others {
                        if *__first == *__other {
                            return ::core::result::Result::Err(#root::Error::equal_values(__first_name, __other_name));
                        }
                    }
                    __rest = __others;
                }
            })
        })
    }

    /// `usize` and `isize` count as 64 bits, but may have as few as 16.
    pub(super) fn width_assertions(&self) -> TokenStream {
        let assertions = self.unrolled.variables().filter_map(|variable| {
            let (ScalarType::Integer(Some(integer)), declaration) = self.unrolled.numbering(variable)? else {
                return None;
            };
            let (min, max) = (i128::from(declaration.min), i128::from(declaration.max));
            let (narrowest, wide) = (IntType { bits: 16, ..integer }, quote!(::core::primitive::i128));
            let (name, help) = (&declaration.name, "name a type of fixed width");
            let message = format!("the domain of `{name}` does not fit in `{integer}` on this target; {help}");
            let condition = quote!(#integer::MIN as #wide <= #min && #max <= #integer::MAX as #wide);
            (integer.is_pointer_sized && !(narrowest.holds(min) && narrowest.holds(max)))
                .then(|| assertion(&condition, &message, &variable.name.source))
        });
        quote!(#(const _: () = #assertions;)*)
    }
}

fn may_repeat(ty: &ListedType) -> bool {
    ty.values.len() > 1 && !ty.values.iter().all(|value| value.is_literal)
}
