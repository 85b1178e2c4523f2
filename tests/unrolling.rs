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

/// Asserts that the macro computes each expression, which reads the constants, as rustc does.
macro_rules! same_values {
    ({ $($constants:tt)* } $($value:expr),*) => {
        csp! {
            $($constants)*
            #[csp(const_solution)]
            model M { var values: [i64; [$($value),*].len()] in -999..=999; values == [$($value as i64),*]; }
        }
        assert_eq!(M::SOLUTION.values, [$($value as i64),*]);
    };
}

#[test]
fn a_length_an_index_or_a_condition_does_not_take_the_type_of_its_constant() {
    same_values!({
        const N: usize = 300;
        const PADDED: [u8; (N + 7) & !7] = [0; (N + 7) & !7];
        const LONG: [u8; 1 << 9] = [0; 1 << 9];
        const PICKED: [u8; 1] = [[5, 6][(N & !1) / 256]];
        const CHOSEN: [u8; 1] = [if N & !1 == 300 { 5 } else { 6 }];
        const NAMED: u8 = { let wide = 1 << 9; let full: u8 = !0; full - (wide / 4) as u8 };
    } PADDED.len(), LONG.len(), PICKED[0], CHOSEN[0], NAMED);
}

#[test]
fn a_literal_takes_the_type_of_its_constant_or_of_the_other_operand() {
    same_values!({
        const HIGH: u8 = 0xFF << 4;
        const SIGN: i8 = 1 << 7;
        const PAIRS: [(u8, i8); 1] = [(!0, !0)];
        const FULL: u8 = 255;
        const IS_FULL: bool = FULL == !0;
        const FLIPPED: [u16; 2] = [(!0 ^ HIGH) as u16, (!0 - HIGH) as u16];
        const HALVED: [i8; 1] = [(-4 >> 1_u8) as i8];
    } HIGH, SIGN, PAIRS[0].0, PAIRS[0].1, IS_FULL, FLIPPED[0], FLIPPED[1], HALVED[0]);
}

#[test]
fn a_mask_that_outgrows_its_type_is_not_cut_off() {
    csp! {
        const LOW: u8 = 1;
        model M { var x in 256..259; let mask = LOW | 256; check(|mask, x| mask == i64::from(x), mask, x); }
    }
    assert_eq!(M.solve().map(|solution| solution.x), Ok(257));
}

#[test]
fn bit_operators_take_all_of_i64() {
    csp! {
        const VALUES: [i64; 6] = [i64::MIN, i64::MIN + 1, -2, 0, 5, i64::MAX];
        model M { given a, b: i64; var and, or, xor: i64; and == a & b; or == a | b; xor == a ^ b; }
        model Even { var x: i64 in VALUES; x & 1 == 0; }
    }
    for (a, b) in VALUES.into_iter().flat_map(|a| VALUES.map(|b| (a, b))) {
        assert_eq!(M { a, b }.solve(), Ok(MSolution { and: a & b, or: a | b, xor: a ^ b }));
    }
    assert_eq!(Even.count(), Ok(3));
}

#[test]
fn a_boolean_from_outside_may_stand_on_either_side() {
    const INVERTED: bool = true;
    csp! { model M { var a, b: bool; INVERTED ^ a; b & INVERTED; } }
    assert_eq!(M.solver().unwrap().collect::<Vec<_>>(), [MSolution { a: false, b: true }]);
}
