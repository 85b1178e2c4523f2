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

#[test]
fn a_let_may_come_before_the_declarations_that_give_it_a_type() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Pin {
        A0,
        B3,
    }
    fn is_odd(number: u8) -> bool {
        number & 1 == 1
    }
    csp! {
        model M {
            var on: bool;
            let wanted = if on { Pin::A0 } else { Pin::B3 };
            let alias = x;
            let odd = check(is_odd, alias);
            var pin: Pin in [Pin::A0, Pin::B3];
            var x: u8 in 0..7;
            pin == wanted && odd;
        }
    }
    assert_eq!(M.count(), Ok(2 * 3));
}

#[test]
fn a_declaration_sees_the_nearest_lets_above_it() {
    csp! {
        model M {
            let top = q[0];
            let (r#type, side) = (2, 3);
            let top = side;
            let top = top + 1;
            var q: [u8; r#type] in 0..top;
            let top = q[1];
            top != 0;
        }
    }
    assert_eq!(M.count(), Ok(4 * 3));
}
