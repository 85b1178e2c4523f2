//! A hash that is the same on every little-endian target.

use core::hash::Hasher;

/// FNV-1a.
pub struct Digest(u32);

impl Digest {
    pub const EMPTY: Self = Digest(0x811c_9dc5);
}

impl Hasher for Digest {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    }

    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }

    fn write_isize(&mut self, number: isize) {
        self.write_i64(number as i64);
    }

    fn finish(&self) -> u64 {
        self.0.into()
    }
}
