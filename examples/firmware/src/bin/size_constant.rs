//! Uses a solution that the compiler has found.

#![no_std]
#![no_main]

use core::hint::black_box;

use firmware::board::{entry, finish};

firmware::forbid_panics!();

csp_dsl::csp! {
    #[csp(const_solution)]
    model Queens {
        var q: [u8; 8] in 0..8;
        for i in 0..8 { for j in 0..i { q[i] != q[j]; q[i].abs_diff(q[j]) != i - j; } }
    }
}

#[entry]
fn main() -> ! {
    finish(black_box(&Queens::SOLUTION).q.iter().sum::<u8>() == 28)
}
