//! How givens are computed, checked, and handed to the solver.

use csp_compiler::internal;
use csp_compiler::internal::{Collect, PushAll};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::codec::{for_each, listed_value};
use super::outside::outside_constant;
use super::{Emitter, located_at};
use crate::model::{Column, Field, Level, ScalarType};

impl Emitter<'_> {
    /// Each given is checked before the code of a later one sees it.
    pub(super) fn validate(&self) -> TokenStream {
        let (root, fail) = (self.root, quote!(?));
        let mut checks = self.distinctness_checks().collect_vec();
        for (number, given) in self.numbered_givens() {
            checks.extend(self.binding(number, &fail));
            checks.push_all(given.columns.iter().filter_map(|column| self.column_check(number, column, &fail)));
        }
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

    /// What is computed is checked again, since nothing makes it come out the same.
    pub(super) fn givens(&self) -> TokenStream {
        let (puts, fail, mut statements) = (self.puts(usize::MAX), quote!(.ok()?), Vec::new());
        if puts.is_empty() {
            return TokenStream::new();
        }
        for (number, given) in self.numbered_givens() {
            statements.extend(self.binding(number, &fail));
            let columns = given.columns.iter().filter(|_| given.computation.is_some());
            statements.push_all(columns.filter_map(|column| self.column_check(number, column, &fail)));
        }
        quote! {
            fn givens(&self, __put: &mut impl ::core::ops::FnMut(::core::primitive::i64)) -> ::core::option::Option<()> {
                #(#statements)*
                #puts
                ::core::option::Option::Some(())
            }
        }
    }

    /// The code that computes these givens, and those that they need. It uses `?` on an `Option`.
    pub(super) fn bindings_for(&self, wanted: &[usize]) -> TokenStream {
        let (fields, mut needed) = (&self.unrolled.fields, wanted.to_vec());
        for (number, given) in self.numbered_givens().rev() {
            let is_seen = |&later: &usize| {
                later > number && fields[later].computation.as_ref().is_some_and(|code| code.mentions(&given.name.text))
            };
            needed.extend(needed.iter().any(is_seen).then_some(number));
        }
        let needed = self.numbered_givens().filter(|(number, _)| needed.contains(number));
        needed.filter_map(|(number, _)| self.binding(number, &quote!(.ok()?))).collect()
    }

    fn numbered_givens(&self) -> impl DoubleEndedIterator<Item = (usize, &Field)> {
        self.unrolled.fields.iter().enumerate().filter(|(_, field)| field.is_given)
    }

    /// Where the given with this number among the fields is, once its [`binding`](Self::binding) has run.
    pub(super) fn place(&self, number: usize) -> TokenStream {
        let given = &self.unrolled.fields[number];
        let (field, local) = (&given.name.ident, format_ident!("__given_{number}"));
        if given.computation.is_some() { quote!(#local) } else { quote!(self.#field) }
    }

    /// Computes a given, and lets the code of later ones see it. `fail` follows a `Result`.
    fn binding(&self, number: usize, fail: &TokenStream) -> Option<TokenStream> {
        let (fields, place) = (&self.unrolled.fields, self.place(number));
        let Field { name, ty, levels, computation, .. } = &fields[number];
        let computed = computation.as_ref().map(|code| match &levels[..] {
            [] => quote!(let #place: #ty = #code; let _ = &#place;),
            levels => {
                let list = self.collected(&name.text, ty.as_ref(), levels, &quote!(#code), located_at(code));
                quote!(let #place = #list #fail; let #place = #place.as_slice(); let _ = &#place;)
            }
        });
        let mut later = fields[number + 1..].iter().filter_map(|field| field.computation.as_ref());
        let ident = &name.ident;
        let shown = later.any(|code| code.mentions(&name.text)).then(|| quote!(let #ident = #place; let _ = &#ident;));
        (computed.is_some() || shown.is_some()).then(|| quote!(#computed #shown))
    }

    /// The `Result` of gathering `items` into nested lists.
    fn collected(
        &self,
        name: &str,
        ty: Option<&TokenStream>,
        levels: &[Level],
        items: &TokenStream,
        span: proc_macro2::Span,
    ) -> TokenStream {
        let root = self.root;
        let Some((level, inner)) = levels.split_first() else {
            return quote_spanned!(span=> #root::__private::copied::<#ty>(#items));
        };
        let (capacity, element) =
            (Literal::u32_unsuffixed(level.capacity), self.collected(name, ty, inner, &quote!(__item), span));
        let item = quote!(__item);
        quote_spanned!(span=> #root::__private::collect::<_, _, #capacity>(#name, #items, |#item| #element))
    }

    fn column_check(&self, number: usize, column: &Column, fail: &TokenStream) -> Option<TokenStream> {
        let (root, name, place) = (self.root, &*self.unrolled.fields[number].name.text, self.place(number));
        let declaration @ internal::Field { dimensions, min, max, listed, .. } =
            &self.unrolled.problem.fields()[column.declaration];
        let Some(ty) = column.ty else {
            let capacity = Literal::i64_unsuffixed(*max);
            let check = |list: &TokenStream| quote!(#root::__private::fits(#name, (#list).len(), #capacity) #fail;);
            return Some(for_each(&place, &column.path, &check, &|_| TokenStream::new()));
        };
        if column.ends.is_none() && self.is_whole_type(ty, declaration) {
            return None;
        }
        let check = |element: &TokenStream| {
            let verdict = match ty {
                ScalarType::Listed(_) => {
                    let number = self.number_of_given(ty, element);
                    quote!(validate_listed(__position, #number))
                }
                ScalarType::Integer(Some(integer)) if integer.bits == 128 && !integer.is_signed => {
                    quote!(validate(__position, ::core::cmp::min(#element, ::core::primitive::u128::MAX >> 1) as ::core::primitive::i128))
                }
                _ => quote!(validate(__position, #element as ::core::primitive::i128)),
            };
            quote! {
                __given.#verdict #fail;
                __position = __position.wrapping_add(1);
            }
        };
        let each =
            for_each(&place, &column.path, &check, &|missing| quote!(__position = __position.wrapping_add(#missing);));
        let range = column.ends.map(|ends| {
            let ((code, ends), earlier) = (self.unrolled.problem.encode(ends), self.puts(column.declaration));
            let (code, ends) = (Literal::byte_string(code.as_flattened()), ends.map(|end| Literal::byte_string(&end)));
            quote!(let __given = &__given.within(&|__put| { #earlier }, #root::__private::words(#code), [#(*#ends),*]) #fail;)
        });
        Some(quote!({
            let __given = &const { #root::__private::Given { name: #name, dimensions: &[#(#dimensions),*], min: #min, max: #max, listed: &[#(#listed),*] } };
            #range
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

    /// The `Option<i64>` for a value of a listed type. Unlike a variable's, it may borrow for less than `'static`.
    fn number_of_given(&self, ty: ScalarType, value: &TokenStream) -> TokenStream {
        let ScalarType::Listed(listed) = ty else { return Self::encode(ty, value) };
        let values = (0..self.unrolled.listed_types[listed].values.len()).map(|value| listed_value(listed, value));
        quote!([#(#values),*].iter().position(|__listed| *__listed == #value).map(|__at| __at as ::core::primitive::i64))
    }

    /// Hands `__put` the numbers of the problem's fields before this one.
    fn puts(&self, end: usize) -> TokenStream {
        let columns =
            self.numbered_givens().flat_map(|(number, given)| given.columns.iter().map(move |column| (number, column)));
        let declared = columns.filter(|(_, column)| column.declaration < end).map(|(number, column)| {
            let put = |value: &TokenStream| match column.ty {
                None => quote!(__put((#value).len() as ::core::primitive::i64);),
                Some(ty @ ScalarType::Listed(_)) => {
                    let number = self.number_of_given(ty, value);
                    quote!(__put(#number.unwrap_or(0));)
                }
                Some(_) => quote!(__put(#value as ::core::primitive::i64);),
            };
            let filler = self.unrolled.problem.fields()[column.declaration].filler();
            (
                column.declaration,
                for_each(
                    &self.place(number),
                    &column.path,
                    &put,
                    &|missing| quote!(for _ in 0..#missing { __put(#filler); }),
                ),
            )
        });
        let outside =
            self.unrolled.outside_constants.iter().enumerate().filter(|(_, constant)| constant.declaration < end);
        let outside = outside.map(|(number, constant)| {
            let name = outside_constant(number);
            (constant.declaration, quote!(__put(#name);))
        });
        let mut statements = declared.chain(outside).collect_vec();
        statements.sort_by_key(|&(declaration, _)| declaration);
        statements.into_iter().map(|(_, statement)| statement).collect()
    }
}
