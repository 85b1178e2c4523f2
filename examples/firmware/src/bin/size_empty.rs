//! A program with no model, to show what starting up costs.

#![no_std]
#![no_main]

use firmware::board::{entry, finish};

firmware::forbid_panics!();

#[entry]
fn main() -> ! {
    finish(true)
}
