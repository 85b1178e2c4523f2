//! `Serialize` and `Deserialize`, in the form that serde's derives give, but for arrays of any length. People store what
//! this writes, so the form must not change.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, DeserializeOwned, DeserializeSeed, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};
use serde::ser::{SerializeSeq, SerializeTuple};
use serde::{Deserializer, Serialize, Serializer};

#[doc(hidden)]
#[macro_export]
macro_rules! __impl_serde {
    (enum $name:ident $label:tt $aliases:tt { $($variant:ident $text:tt $index:tt)* }) => {
        use $crate::__private::{serde as __serde, storage as __storage};

        impl __serde::Serialize for $name {
            fn serialize<__S: __serde::Serializer>(&self, __to: __S) -> ::core::result::Result<__S::Ok, __S::Error> {
                match *self {
                    $(Self::$variant => __to.serialize_unit_variant($label, $index, $text),)*
                }
            }
        }

        impl<'__de> __serde::Deserialize<'__de> for $name {
            fn deserialize<__D: __serde::Deserializer<'__de>>(__from: __D) -> ::core::result::Result<Self, __D::Error> {
                let __names = __storage::Names { own: &[$($text),*], aliases: &$aliases };
                __storage::read_enum(__from, $label, __names, &[$(Self::$variant),*])
            }
        }
    };
    (struct $name:ident $label:tt $aliases:tt $count:tt {
        $($field:ident $text:tt $index:tt: $ty:ty, $element:ty, $nesting:ty;)*
    }) => {
        use $crate::__private::{serde as __serde, storage as __storage};

        impl __serde::Serialize for $name
        where
            $(for<'__any> $element: __serde::Serialize,)*
        {
            fn serialize<__S: __serde::Serializer>(&self, __to: __S) -> ::core::result::Result<__S::Ok, __S::Error> {
                let mut __to = __to.serialize_struct($label, $count)?;
                $(__serde::ser::SerializeStruct::serialize_field(
                    &mut __to,
                    $text,
                    &__storage::Writer::<$ty, $nesting>::new(&self.$field),
                )?;)*
                __serde::ser::SerializeStruct::end(__to)
            }
        }

        struct __Fields($(::core::option::Option<$ty>,)*);

        impl __storage::Fields for __Fields
        where
            $(for<'__any> $element: __serde::de::DeserializeOwned,)*
        {
            fn read<'__de, __D: __serde::Deserializer<'__de>>(
                &mut self,
                __index: ::core::primitive::usize,
                __from: __D,
            ) -> ::core::result::Result<(), __D::Error> {
                match __index {
                    $($index => __storage::read_once::<$ty, $nesting, __D>(&mut self.$index, $text, __from),)*
                    _ => __storage::skip(__from),
                }
            }
        }

        impl<'__de> __serde::Deserialize<'__de> for $name
        where
            $(for<'__any> $element: __serde::de::DeserializeOwned,)*
        {
            fn deserialize<__D: __serde::Deserializer<'__de>>(__from: __D) -> ::core::result::Result<Self, __D::Error> {
                let mut __fields = __Fields($(::core::option::Option::<$ty>::None,)*);
                let __names = __storage::Names { own: &[$($text),*], aliases: &$aliases };
                __storage::read_struct(__from, $label, __names, &mut __fields)?;
                ::core::result::Result::Ok(Self {
                    $($field: __fields.$index.ok_or_else(|| <__D::Error as __serde::de::Error>::missing_field($text))?,)*
                })
            }
        }
    };
}

/// The nesting of a field that is no array. That of an array or a list is its element's in brackets: `[Scalar; 1]`.
#[derive(Debug)]
pub enum Scalar {}

/// A nesting that can write a `T`.
pub trait Writes<T> {
    fn write<S: Serializer>(value: &T, to: S) -> Result<S::Ok, S::Error>;
}

impl<T: Serialize> Writes<T> for Scalar {
    fn write<S: Serializer>(value: &T, to: S) -> Result<S::Ok, S::Error> {
        value.serialize(to)
    }
}

impl<T, Inner: Writes<T>, const N: usize> Writes<[T; N]> for [Inner; 1] {
    fn write<S: Serializer>(array: &[T; N], to: S) -> Result<S::Ok, S::Error> {
        let mut tuple = to.serialize_tuple(N)?;
        array.iter().try_for_each(|element| tuple.serialize_element(&Writer::<T, Inner>::new(element)))?;
        tuple.end()
    }
}

impl<T, Inner: Writes<T>, const N: usize> Writes<heapless::Vec<T, N>> for [Inner; 1] {
    fn write<S: Serializer>(list: &heapless::Vec<T, N>, to: S) -> Result<S::Ok, S::Error> {
        let mut sequence = to.serialize_seq(Some(list.len()))?;
        list.iter().try_for_each(|element| sequence.serialize_element(&Writer::<T, Inner>::new(element)))?;
        sequence.end()
    }
}

/// A value with its nesting.
#[derive(Debug)]
pub struct Writer<'a, T, Nesting>(&'a T, PhantomData<Nesting>);

impl<'a, T, Nesting> Writer<'a, T, Nesting> {
    pub fn new(value: &'a T) -> Self {
        Writer(value, PhantomData)
    }
}

impl<T, Nesting: Writes<T>> Serialize for Writer<'_, T, Nesting> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        Nesting::write(self.0, to)
    }
}

/// A nesting that can read a `T`.
pub trait Reads<T> {
    fn read<'de, D: Deserializer<'de>>(from: D) -> Result<T, D::Error>;
}

impl<T: DeserializeOwned> Reads<T> for Scalar {
    fn read<'de, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
        T::deserialize(from)
    }
}

impl<T, Inner: Reads<T>, const N: usize> Reads<[T; N]> for [Inner; 1] {
    fn read<'de, D: Deserializer<'de>>(from: D) -> Result<[T; N], D::Error> {
        from.deserialize_tuple(N, Reader::<[T; N], Self>(PhantomData))
    }
}

impl<T, Inner: Reads<T>, const N: usize> Reads<heapless::Vec<T, N>> for [Inner; 1] {
    fn read<'de, D: Deserializer<'de>>(from: D) -> Result<heapless::Vec<T, N>, D::Error> {
        from.deserialize_seq(Reader::<heapless::Vec<T, N>, Self>(PhantomData))
    }
}

struct Reader<T, Nesting>(PhantomData<(T, Nesting)>);

impl<'de, T, Nesting: Reads<T>> DeserializeSeed<'de> for Reader<T, Nesting> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<T, D::Error> {
        Nesting::read(from)
    }
}

impl<'de, T, Inner: Reads<T>, const N: usize> Visitor<'de> for Reader<[T; N], [Inner; 1]> {
    type Value = [T; N];

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "an array of length {N}")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut from: A) -> Result<[T; N], A::Error> {
        let mut elements = heapless::Vec::<T, N>::new();
        while !elements.is_full()
            && let Some(element) = from.next_element_seed(Reader::<T, Inner>(PhantomData))?
        {
            _ = elements.push(element);
        }
        elements.into_array().map_err(|short| de::Error::invalid_length(short.len(), &self))
    }
}

impl<'de, T, Inner: Reads<T>, const N: usize> Visitor<'de> for Reader<heapless::Vec<T, N>, [Inner; 1]> {
    type Value = heapless::Vec<T, N>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a list of at most {N} elements")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut from: A) -> Result<Self::Value, A::Error> {
        let mut elements = heapless::Vec::new();
        while let Some(element) = from.next_element_seed(Reader::<T, Inner>(PhantomData))? {
            elements.push(element).map_err(|_| de::Error::invalid_length(N.saturating_add(1), &self))?;
        }
        Ok(elements)
    }
}

/// The fields of a solution that have been read so far.
pub trait Fields {
    /// Reads the field at `index`, or skips a value if there is no such field.
    fn read<'de, D: Deserializer<'de>>(&mut self, index: usize, from: D) -> Result<(), D::Error>;
}

pub fn read_once<'de, T, Nesting: Reads<T>, D: Deserializer<'de>>(
    field: &mut Option<T>,
    name: &'static str,
    from: D,
) -> Result<(), D::Error> {
    field.replace(Nesting::read(from)?).map_or(Ok(()), |_| Err(de::Error::duplicate_field(name)))
}

pub fn skip<'de, D: Deserializer<'de>>(from: D) -> Result<(), D::Error> {
    from.deserialize_ignored_any(de::IgnoredAny).map(drop)
}

pub fn read_struct<'de, D: Deserializer<'de>>(
    from: D,
    name: &'static str,
    names: Names,
    fields: &mut impl Fields,
) -> Result<(), D::Error> {
    from.deserialize_struct(name, names.own, Struct { name, names, fields })
}

struct Struct<'a, F> {
    name: &'static str,
    names: Names,
    fields: &'a mut F,
}

impl<'de, F: Fields> Visitor<'de> for Struct<'_, F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "struct {}", self.name)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut from: A) -> Result<(), A::Error> {
        (0..self.names.own.len()).try_for_each(|index| from.next_element_seed(Field(self.fields, index)).map(drop))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut from: A) -> Result<(), A::Error> {
        while let Some(index) = from.next_key_seed(Identifier { names: self.names, must_be_known: false })? {
            from.next_value_seed(Field(self.fields, index))?;
        }
        Ok(())
    }
}

struct Field<'a, F>(&'a mut F, usize);

impl<'de, F: Fields> DeserializeSeed<'de> for Field<'_, F> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        self.0.read(self.1, from)
    }
}

pub fn read_enum<'de, T: Copy, D: Deserializer<'de>>(
    from: D,
    name: &'static str,
    names: Names,
    variants: &[T],
) -> Result<T, D::Error> {
    from.deserialize_enum(name, names.own, Enum { name, names, variants })
}

struct Enum<'a, T> {
    name: &'static str,
    names: Names,
    variants: &'a [T],
}

impl<'de, T: Copy> Visitor<'de> for Enum<'_, T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a variant of {}", self.name)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, from: A) -> Result<T, A::Error> {
        let (index, contents) = from.variant_seed(Identifier { names: self.names, must_be_known: true })?;
        contents.unit_variant()?;
        let unknown = || de::Error::invalid_value(de::Unexpected::Unsigned(index as u64), &self);
        self.variants.get(index).copied().ok_or_else(unknown)
    }
}

/// Of fields or of variants.
#[derive(Clone, Copy, Debug)]
pub struct Names {
    /// In their order.
    pub own: &'static [&'static str],
    /// More that are read, each with its position.
    pub aliases: &'static [(&'static str, usize)],
}

/// Reads a name or a position as a position, which may be out of range.
struct Identifier {
    names: Names,
    must_be_known: bool,
}

impl<'de> DeserializeSeed<'de> for Identifier {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<usize, D::Error> {
        from.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Identifier {
    type Value = usize;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a name or a position")
    }

    fn visit_u64<E: de::Error>(self, index: u64) -> Result<usize, E> {
        Ok(index.try_into().unwrap_or(usize::MAX))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<usize, E> {
        let Names { own, aliases } = self.names;
        let aliased = || aliases.iter().find(|&&(alias, _)| alias == text).map(|&(_, index)| index);
        match own.iter().position(|&name| name == text).or_else(aliased) {
            None if self.must_be_known => Err(E::unknown_variant(text, own)),
            index => Ok(index.unwrap_or(usize::MAX)),
        }
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<usize, E> {
        self.visit_str(str::from_utf8(bytes).unwrap_or_default())
    }
}
