//! Counting and finding bits on processors that have no instruction for it.

use super::small::SAVES_FLASH;

/// Whether a word of this width is searched bit by bit. Processors without atomics also lack instructions that count bits.
pub const fn is_bit_by_bit(width: u32) -> bool {
    SAVES_FLASH && cfg!(not(target_has_atomic = "8")) && width <= 16
}

/// How many bits are set.
pub fn count(mut word: u32) -> u32 {
    let mut count = 0;
    while word != 0 {
        (word, count) = (word & (word - 1), count + 1);
    }
    count
}

/// The lowest bit that is set, if any is.
pub fn first(word: u32) -> u32 {
    last(word & word.wrapping_neg())
}

/// The highest bit that is set, or 0.
pub fn last(mut word: u32) -> u32 {
    let mut bit = 0;
    while word > 1 {
        (word, bit) = (word >> 1, bit + 1);
    }
    bit
}

/// Plain x86-64 has no instruction for this, and a table beats the arithmetic on narrow words.
#[inline(always)]
pub fn count_ones(bits: u128, width: u32) -> u32 {
    const COUNTS: [u8; 256] = {
        let (mut counts, mut byte) = ([0; 256], 0);
        while byte < 256 {
            counts[byte] = byte.count_ones() as u8;
            byte += 1;
        }
        counts
    };
    if cfg!(all(target_arch = "x86_64", not(target_feature = "popcnt"))) && width <= 16 {
        u32::from(COUNTS[bits as u8 as usize] + COUNTS[(bits >> 8) as u8 as usize])
    } else {
        bits.count_ones()
    }
}

/// The number 1. On AVR, LLVM 22 loses the borrow when it takes a constant from a `u128`, so there it is hidden.
#[inline(always)]
pub fn one<W: From<u8>>() -> W {
    let one = W::from(1);
    if cfg!(target_arch = "avr") && size_of::<W>() > 8 { core::hint::black_box(one) } else { one }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_loops_and_the_table_agree_with_the_processor() {
        for word in 1..=u32::from(u16::MAX) {
            assert_eq!([super::count(word), super::count_ones(word.into(), 16)], [word.count_ones(); 2]);
            assert_eq!([super::first(word), super::last(word)], [word.trailing_zeros(), word.ilog2()]);
        }
    }
}
