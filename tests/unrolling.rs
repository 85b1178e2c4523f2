//! What the macro reads and computes by itself means what it does in Rust.

use csp_dsl::csp;

#[test]
fn a_closure_may_compare_brackets_that_hold_a_path() {
    csp! {
        model M {
            var x: u8 in 0..9;
            check(|a| (i64::from(a) * 2) < 7, x);
            check(|a| Result::<u8, ()>::Ok(a) != Ok(0), x);
        }
    }
    assert_eq!(M.count(), Ok(3));
}
