//! The words that large tables are made of.

/// A little-endian `u32`. Tables of these are emitted as byte strings, which cost rustc next to nothing.
pub type Code = [u8; 4];

/// A word as an offset or a count.
#[inline(always)]
pub const fn number(code: Code) -> usize {
    u32::from_le_bytes(code) as usize
}

/// The words of a byte string.
pub const fn words(bytes: &[u8]) -> &[Code] {
    bytes.as_chunks().0
}
