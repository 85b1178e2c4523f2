//! How serde stores the value in `Error::InvalidGiven`. It is an `i128`, which TOML lacks, and which serde itself cannot
//! read inside a tagged or flattened value. So a text format gets the same digits as a narrower type, where they fit one.

use core::fmt;

use serde::de::{self, Visitor};
use serde::{Deserializer, Serializer};

pub fn serialize<S: Serializer>(&value: &i128, to: S) -> Result<S::Ok, S::Error> {
    match (to.is_human_readable(), i64::try_from(value), u64::try_from(value)) {
        (true, Ok(value), _) => to.serialize_i64(value),
        (true, _, Ok(value)) => to.serialize_u64(value),
        _ => to.serialize_i128(value),
    }
}

pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<i128, D::Error> {
    // serde_json rounds a number beyond 64 bits unless it is asked for an `i128`. A reader can be asked only once, and
    // nothing but its name tells that one from those that refuse.
    let is_json_text = core::any::type_name::<D>().contains("serde_json::de::");
    if from.is_human_readable() && !is_json_text { from.deserialize_any(Value) } else { from.deserialize_i128(Value) }
}

struct Value;

impl Visitor<'_> for Value {
    type Value = i128;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an integer")
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<i128, E> {
        Ok(value.into())
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<i128, E> {
        Ok(value.into())
    }

    fn visit_i128<E: de::Error>(self, value: i128) -> Result<i128, E> {
        Ok(value)
    }

    fn visit_u128<E: de::Error>(self, value: u128) -> Result<i128, E> {
        value.try_into().map_err(|_| E::invalid_value(de::Unexpected::Other("an integer beyond `i128`"), &self))
    }

    /// XML and query strings have only text.
    fn visit_str<E: de::Error>(self, text: &str) -> Result<i128, E> {
        text.parse().map_err(|_| E::invalid_value(de::Unexpected::Str(text), &self))
    }
}
