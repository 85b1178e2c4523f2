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

#[test]
fn abs_diff_takes_a_signed_argument_and_gives_an_unsigned_result() {
    same_values!({
        const A: i8 = 5;
        const D: [u8; 3] = [A.abs_diff(1 << 7), A.abs_diff(!0), (A << 5).abs_diff(!0 >> 1)];
        const WIDE: [u16; 2] = [!A.abs_diff(1) as u16, (A.abs_diff(-60) << 1) as u16];
        const MASK: u8 = 0xFF;
        const LOW: [u16; 1] = [(MASK & (!0 >> 4)) as u16];
    } D[0], D[1], D[2], WIDE[0], WIDE[1], LOW[0]);
}

#[test]
fn rustc_confirms_constants_of_every_shape() {
    type Row = [u8; 2];
    const OUTSIDE: u8 = 7;
    same_values!(
        {
            enum Side {
                Left,
                Right = 5,
            }
            const BORROWED: &u8 = &(1 << 2);
            const RAGGED: &[&[i8]] = &[&[1 << 7, 2], &[], &[!0; 3]];
            const MIXED: [(&u8, &bool, Side, &str); 2] =
                [(&!0, &true, Side::Left, "a"), (&OUTSIDE, &!true, Side::Right, "b")];
            const ALIASED: [Row; 2] = [[1, 2], [1 + 2, 4]];
            const LARGE: [[u8; 300]; 300] = [[!0; 300]; 300];
            const CHOSEN: [u8; 300] = if *BORROWED > 3 { LARGE[1] } else { [0; 300] };
            const RANGES: (std::ops::Range<u8>, std::ops::RangeInclusive<u8>) = (1..1 << 3, 2..=1 + 2);
            const LETTERS: (std::ops::RangeInclusive<char>, u8) = ('a'..='c', 1 + 1);
            const OWNED: (Vec<u8>, u8) = (Vec::new(), 1 + 1);
        } * BORROWED,
        RAGGED[0][0],
        RAGGED[2][2],
        *MIXED[0].0,
        MIXED[1].2,
        ALIASED[1][0],
        CHOSEN[299]
    );
}

#[test]
fn a_discriminant_has_the_type_of_its_repr() {
    same_values!({
        #[repr(i8)]
        enum Signed { Sign = 1 << 7, Next }
        #[repr(u8)]
        enum Unsigned { Low = !0 >> 4, High = 0xFF << 4, Full = !0 }
    } Signed::Sign, Signed::Next, Unsigned::Low, Unsigned::High, Unsigned::Full);
    assert_eq!(M::SOLUTION.values, [-128, -127, 15, 240, 255]);
}

#[test]
fn the_least_value_of_a_type_may_have_its_suffix() {
    same_values!({ const LEAST: [i8; 2] = [-128_i8, -(128_i8)]; } LEAST[0], LEAST[1], -128_i8, -(128_i8), 255_u8);
}

#[test]
fn a_shift_to_the_right_may_go_past_all_bits() {
    csp! { model M { given x, distance: i64; var y: i64; y == x >> distance; } }
    for x in [i64::MIN, i64::MIN + 1, -(1 << 62) - 1, -1, 0, 1 << 62, i64::MAX] {
        for distance in [i64::MIN, -1, 0, 1, 61, 62, 63, 64, i64::MAX] {
            let expected = (distance >= 0).then(|| x >> distance.min(63));
            assert_eq!(M { x, distance }.solve().ok().map(|solution| solution.y), expected);
        }
    }
}

#[test]
fn an_array_without_elements_keeps_their_type() {
    csp! {
        enum Side { Left, Right }
        model M {
            given rows: [[Side; 2]; 0];
            var flags: [bool; 0];
            var columns: [[bool; 0]; 2];
            var i in 0..3;
            !flags[i] && !columns[i][i] && !(rows[i][1] == Side::Left) && !(rows[i][i] != Side::Left);
        }
    }
    assert_eq!(M { rows: [] }.count(), Ok(3));
}

#[test]
fn a_field_of_a_listed_tuple_may_stand_beside_one_of_an_outside_type() {
    csp! { model M { var pair: (Option<u8>, u8) in [(None, 2), (Some(1), 3)]; pair.1 > 2; } }
    assert_eq!(M.solver().unwrap().collect::<Vec<_>>(), [MSolution { pair: (Some(1), 3) }]);
}
