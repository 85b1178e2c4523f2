//! Has rustc confirm the macro's value of a `const`. Both sides make a digest of its numbers, so that the code does not
//! grow with the length of a table.

use csp_parser::syntax::Name;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::assertion;
use crate::model::{Block, Claim, Probe, ScalarType};

/// The largest prime below 2⁶⁴, with which no step overflows `u128`.
const MODULUS: u128 = (1 << 64) - 59;
const FACTOR: u128 = 0x9E37_79B9_7F4A_7C15;

pub(super) fn confirmation(block: &Block, name: &Name, Claim { probe, numbers }: &Claim) -> TokenStream {
    let (ident, text, help) = (&name.ident, &name.text, "give its literals a type");
    if let (Probe::Number(ty), [value]) = (probe, &numbers[..]) {
        let message = format!("the macro computed `{text}` as {value}, but here it has another value; {help}");
        let number = number(block, *ty, &quote!(#ident));
        return assertion(&quote!(#number == #value), &message, &name.source);
    }
    let digest =
        numbers.iter().fold(1, |digest, number| (digest * FACTOR + number.cast_unsigned() % MODULUS) % MODULUS);
    let message = format!("the macro computed a part of `{text}` differently than rustc does; {help}");
    let walk = walk(block, probe, &quote!(__value));
    let assertion = assertion(&quote!(__digest == #digest), &message, &name.source);
    // A `const` cannot run a destructor.
    quote!({
        let __value = #ident;
        let mut __digest = 1_u128;
        #walk
        let _ = ::core::mem::ManuallyDrop::new(__value);
        #assertion
    })
}

/// The number at `place`, behind any references, and even where its type is written as an alias.
fn number(block: &Block, ty: ScalarType, place: &TokenStream) -> TokenStream {
    let ty = match ty {
        ScalarType::Bool => quote!(::core::primitive::bool),
        ScalarType::Enum(number) => {
            let name = &block.enums[number].header.name.ident;
            quote!(#name)
        }
        _ => return quote!((#place.wrapping_add(0) as ::core::primitive::i128)),
    };
    quote!(({ let __number: &#ty = &#place; *__number } as ::core::primitive::i128))
}

fn walk(block: &Block, probe: &Probe, place: &TokenStream) -> TokenStream {
    let add =
        |number| quote!(__digest = (__digest * #FACTOR + #number as ::core::primitive::u128 % #MODULUS) % #MODULUS;);
    match probe {
        Probe::Skip => TokenStream::new(),
        Probe::Number(ty) => add(number(block, *ty, place)),
        Probe::Tuple(structure, fields) => {
            let name = |position: usize| match structure {
                Some(number) => block.structs[*number].fields[position].clone(),
                None => Literal::usize_unsuffixed(position).to_token_stream(),
            };
            fields.iter().zip((0..).map(name)).map(|(field, name)| walk(block, field, &quote!(#place.#name))).collect()
        }
        Probe::Range { ends, is_closed } => {
            let call = is_closed.then(|| quote!(()));
            let places = [quote!(#place.start #call), quote!(#place.end #call)];
            ends.iter().zip(&places).map(|(end, place)| walk(block, end, place)).collect()
        }
        Probe::List(runs) => {
            let ends =
                runs.iter().skip(1).map(|(next, _)| quote!(#next && __index < __length)).chain([quote!(__length)]);
            let loops = runs.iter().zip(ends).filter(|((_, run), _)| *run != Probe::Skip).map(|((start, run), end)| {
                let body = walk(block, run, &quote!(__list[__index]));
                quote!(let mut __index = #start; while __index < #end { #body __index += 1; })
            });
            let length = add(quote!(__length));
            quote!({ let __list = &#place; let __length = __list.len(); #length #(#loops)* })
        }
    }
}
