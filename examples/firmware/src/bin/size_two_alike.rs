//! Colours two maps, which share an engine since they are alike and in one block.

#![no_std]
#![no_main]

use core::hint::black_box;

use csp_dsl::Solver;
use firmware::board::{entry, finish};

firmware::forbid_panics!();

csp_dsl::csp! {
    model Australia {
        var wa, nt, sa, q, nsw, v, t: u8 in 0..3;
        wa != nt; wa != sa; nt != sa; nt != q; sa != q;
        sa != nsw; sa != v; q != nsw; nsw != v;
    }

    model NewEngland {
        var me, nh, vt, ma, ct, ri: u8 in 0..3;
        me != nh; nh != vt; nh != ma; vt != ma; ma != ct; ma != ri; ct != ri;
    }
}

#[entry]
fn main() -> ! {
    static mut FIRST: Solver<Australia> = Solver::new();
    static mut SECOND: Solver<NewEngland> = Solver::new();
    finish(
        FIRST.load(Australia).is_ok()
            && black_box(&FIRST.solve()).as_ref().is_ok_and(|map| map.wa != map.nt)
            && SECOND.load(NewEngland).is_ok()
            && black_box(&SECOND.solve()).as_ref().is_ok_and(|map| map.me != map.nh),
    )
}
