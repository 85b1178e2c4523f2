//! Structs that are stored as [`Code`]s.

use core::marker::PhantomData;

use super::code::Code;
use super::platform::inlining::shared;

/// A value of a fixed number of words.
pub trait Record: Copy {
    const WORDS: usize;

    /// Takes it off the front of `words`.
    fn read(words: &mut &[Code]) -> Option<Self>;
    fn write(self, put: &mut dyn FnMut(Code));
}

shared!(
    /// Without unaligned loads, this takes a dozen instructions.
    fn decode(word: &Code) -> u32 {
        u32::from_le_bytes(*word)
    }
);

impl Record for u32 {
    const WORDS: usize = 1;

    #[inline(always)]
    fn read(words: &mut &[Code]) -> Option<Self> {
        words.split_off_first().map(decode)
    }

    fn write(self, put: &mut dyn FnMut(Code)) {
        put(self.to_le_bytes());
    }
}

impl Record for i64 {
    const WORDS: usize = 2;

    #[inline(always)]
    fn read(words: &mut &[Code]) -> Option<Self> {
        Record::read(words).map(|[low, high]: [u32; 2]| i64::from(high) << 32 | i64::from(low))
    }

    fn write(self, put: &mut dyn FnMut(Code)) {
        [self as u32, (self >> 32) as u32].write(put);
    }
}

impl<T: Record> Record for [T; 2] {
    const WORDS: usize = 2 * T::WORDS;

    #[inline(always)]
    fn read(words: &mut &[Code]) -> Option<Self> {
        Some([T::read(words)?, T::read(words)?])
    }

    fn write(self, put: &mut dyn FnMut(Code)) {
        self.into_iter().for_each(|item| item.write(put));
    }
}

/// Declares a struct of records, or an enum without fields, as a record.
macro_rules! record {
    ($(#[$doc:meta])* struct $name:ident { $($(#[$field_doc:meta])* $field:ident: $kind:ty,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: $kind,)*
        }

        impl $crate::base::record::Record for $name {
            const WORDS: usize = 0 $(+ <$kind as $crate::base::record::Record>::WORDS)*;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn read(words: &mut &[$crate::base::code::Code]) -> Option<Self> {
                Some($name { $($field: $crate::base::record::Record::read(words)?),* })
            }

            fn write(self, put: &mut dyn FnMut($crate::base::code::Code)) {
                $($crate::base::record::Record::write(self.$field, put);)*
            }
        }
    };
    ($(#[$doc:meta])* enum $name:ident { $($(#[$variant_doc:meta])* $variant:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $crate::base::record::Record for $name {
            const WORDS: usize = 1;

            #[inline(always)]
            fn read(words: &mut &[$crate::base::code::Code]) -> Option<Self> {
                match <u32 as $crate::base::record::Record>::read(words)? {
                    $(code if code == $name::$variant as u32 => Some($name::$variant),)*
                    _ => None,
                }
            }

            fn write(self, put: &mut dyn FnMut($crate::base::code::Code)) {
                $crate::base::record::Record::write(self as u32, put);
            }
        }
    };
}

pub(crate) use record;

/// A list of records, end to end.
#[derive(Clone, Copy, Debug)]
pub struct Records<'a, T>(&'a [Code], PhantomData<T>);

impl<'a, T: Record> Records<'a, T> {
    /// Takes a count of words, and so many words, off the front of `words`.
    #[inline]
    pub fn read(words: &mut &'a [Code]) -> Option<Self> {
        let (length, own) = (u32::read(words)?, *words);
        *words = own.get(length as usize..)?;
        Some(Records(own.get(..length as usize)?, PhantomData))
    }

    /// The reverse of `read`.
    pub fn write(items: &[T], put: &mut dyn FnMut(Code)) {
        ((items.len() * T::WORDS) as u32).write(put);
        items.iter().for_each(|item| item.write(put));
    }

    #[inline(always)]
    pub(crate) fn words(self) -> &'a [Code] {
        self.0
    }

    #[inline(always)]
    pub(crate) fn count(self) -> u32 {
        (self.0.len() / T::WORDS) as u32
    }

    shared!(
        pub(crate) fn get(self, index: u32) -> Option<T> {
            T::read(&mut self.0.get((index as usize).wrapping_mul(T::WORDS)..)?.get(..T::WORDS)?)
        }
    );

    /// Those from one index up to another.
    #[inline(always)]
    pub(crate) fn part(self, range: [u32; 2]) -> Self {
        let [start, end] = range.map(|index| (index as usize).wrapping_mul(T::WORDS));
        Records(self.0.get(start..end).unwrap_or(&[]), PhantomData)
    }

    #[inline(always)]
    pub(crate) fn iter(mut self) -> impl Iterator<Item = T> + Clone + use<'a, T> {
        core::iter::from_fn(move || {
            let mut own;
            (own, self.0) = self.0.split_at_checked(T::WORDS)?;
            T::read(&mut own)
        })
    }
}
