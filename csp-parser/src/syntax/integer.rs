//! Rust's integer types.

use std::fmt;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct IntType {
    pub is_signed: bool,
    /// 64 for `usize` and `isize`.
    pub bits: u8,
    /// Whether it is `usize` or `isize`, which the macro cannot know the width of.
    pub is_pointer_sized: bool,
}

impl IntType {
    pub const U8: Self = IntType { is_signed: false, bits: 8, is_pointer_sized: false };
    pub const U32: Self = IntType { bits: 32, ..Self::U8 };
    pub const I32: Self = IntType { is_signed: true, bits: 32, is_pointer_sized: false };
    pub const I64: Self = IntType { bits: 64, ..Self::I32 };
    pub const USIZE: Self = IntType { is_signed: false, bits: 64, is_pointer_sized: true };

    pub fn named(name: &str) -> Option<Self> {
        let (sign, width) = name.split_at_checked(1).filter(|(sign, _)| matches!(*sign, "i" | "u"))?;
        let bits = match width {
            "8" | "16" | "32" | "64" | "128" => width.parse().ok()?,
            "size" => 64,
            _ => return None,
        };
        Some(IntType { is_signed: sign == "i", bits, is_pointer_sized: width == "size" })
    }

    pub fn min(self) -> i128 {
        if self.is_signed { i128::MIN >> (128 - self.bits) } else { 0 }
    }

    /// For `u128`, that of `i128`.
    pub fn max(self) -> i128 {
        i128::MAX >> (127 + u8::from(self.is_signed)).saturating_sub(self.bits)
    }

    pub fn holds(self, value: i128) -> bool {
        (self.min()..=self.max()).contains(&value)
    }

    /// `value as Self`
    pub fn wrap(self, value: i128) -> i128 {
        let spare = 128 - self.bits;
        if self.is_signed { value << spare >> spare } else { (value.cast_unsigned() << spare >> spare).cast_signed() }
    }
}

impl fmt::Display for IntType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.is_signed { 'i' } else { 'u' };
        if self.is_pointer_sized { write!(f, "{sign}size") } else { write!(f, "{sign}{}", self.bits) }
    }
}

impl ToTokens for IntType {
    fn to_tokens(&self, stream: &mut TokenStream) {
        let name = format_ident!("{}", self.to_string());
        stream.extend(quote!(::core::primitive::#name));
    }
}
