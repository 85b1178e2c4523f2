//! Must fail to link, which shows that `forbid_panics!` works.

#![no_std]
#![no_main]

use firmware::board::{entry, finish};

firmware::forbid_panics!();

#[entry]
fn main() -> ! {
    finish([true, false][core::hint::black_box(0)])
}
