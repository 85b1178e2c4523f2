//! Each piece of advice in an error about outside data or widths, taken as it stands in its snapshot in `ui/`.

use csp_dsl::csp;

/// Asserts that a snapshot shows each declaration, and that this file has it too, in a model.
fn assert_advises(snapshot: &str, declarations: &[&str]) {
    for declaration in declarations {
        assert!(snapshot.contains(&format!("`{declaration}`")), "no `{declaration}` in {snapshot}");
        assert!(
            include_str!("advice.rs").lines().any(|line| line.trim() == *declaration),
            "{declaration} is not tried"
        );
    }
}

#[test]
fn a_slice_gets_a_capacity() {
    csp! {
        model M<'a> {
            given costs: &'a [u8; ..=16];
            var x in 0..3;
            costs[x] < 5;
        }
    }
    assert_advises(include_str!("ui/opaque_given_in_a_constraint.stderr"), &["given costs: &'a [u8; ..=16];"]);
    assert_eq!(M { costs: &[4, 5] }.count(), Ok(1));
}

#[test]
fn other_types_come_in_as_computed_or_listed_givens() {
    mod hal {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Speed {
            A,
            B,
        }
    }
    csp! {
        model M {
            given gain: f32;
            given name: &'static str;
            given speed: hal::Speed in [hal::Speed::A, hal::Speed::B];
            given thousandths: i32 = (gain * 1000.0) as i32;
            given bytes: [u8; ..=16] = name.bytes();
            var x: u8;
            x < thousandths && x >= bytes[0] && speed == hal::Speed::A;
        }
    }
    let declarations = [
        "given thousandths: i32 = (gain * 1000.0) as i32;",
        "given bytes: [u8; ..=16] = name.bytes();",
        "given speed: hal::Speed in [hal::Speed::A, hal::Speed::B];",
    ];
    assert_advises(include_str!("ui/opaque_given_as_a_number.stderr"), &declarations);
    let model = M { gain: 0.125, name: "x", speed: hal::Speed::A };
    assert_eq!(model.count(), Ok(125 - u64::from(b'x')));
    assert_eq!(M { speed: hal::Speed::B, ..model }.count(), Ok(0));
}

#[test]
fn a_field_is_computed() {
    #[derive(Clone, Copy)]
    struct Config {
        hz: u32,
    }
    csp! {
        model One {
            given config: Config;
            given hz: u32 = config.hz;
            var divider: u32 in 1..=16;
            hz % divider == 0;
        }
        model Each<'a> {
            given others: &'a [Config; ..=4];
            given hz: [u32; ..=4] = others.iter().map(|item| item.hz);
            var divider: u32 in 1..=16;
            for hz in hz { hz > divider; }
        }
    }
    let declarations = ["given hz: u32 = config.hz;", "given hz: [u32; ..=4] = others.iter().map(|item| item.hz);"];
    assert_advises(include_str!("ui/field_of_an_outside_struct.stderr"), &declarations);
    assert_eq!(One { config: Config { hz: 12 } }.count(), Ok(6));
    assert_eq!(Each { others: &[Config { hz: 12 }, Config { hz: 5 }] }.count(), Ok(4));
}

#[test]
fn an_outside_constant_is_a_size_a_list_or_a_factor() {
    const N: usize = 2;
    const COST: [u32; 3] = [4, 5, 6];
    const HZ: u32 = 8_000_000;
    const LIMIT: u64 = 1 << 40;
    csp! {
        model Size {
            given n: usize in 0..=16 = N;
            var q: [u8; n] in 0..8;
            var x in 0..n + 1;
        }
        model List {
            given cost: [u32; ..=16] = COST;
            var x in 0..3;
            cost[x] < 6;
        }
        model Factor {
            given hz: u32 in 0..=100000000 = HZ;
            var a, b: u32 in 1..=100_000;
            hz * a * b == 48_000_000;
        }
        model Wide {
            given value: u64 = LIMIT;
            var x in 0..3;
            x < value;
        }
    }
    assert_advises(include_str!("ui/outside_const_as_size.stderr"), &["given n: usize in 0..=16 = N;"]);
    assert_advises(include_str!("ui/outside_array.stderr"), &["given cost: [u32; ..=16] = COST;"]);
    assert_advises(include_str!("ui/overflow_from_an_outside_const.stderr"), &["given hz: u32 in 0..=100000000 = HZ;"]);
    assert_advises(include_str!("ui/rustc/outside_const_too_large.stderr"), &["given value: u64 = LIMIT;"]);
    assert_eq!([Size.count(), List.count(), Factor.count(), Wide.count()], [8 * 8 * 3, 2, 4, 3].map(Ok));
}

#[test]
fn a_const_generic_is_passed_as_a_field() {
    fn placements<const N: usize>() -> u64 {
        csp! {
            model M {
                given n: usize in 0..=16;
                var q: [u8; n] in 0..8;
            }
        }
        M { n: N }.count().unwrap()
    }
    assert!(include_str!("ui/const_generic_as_size.stderr").contains("leave out `= N` and pass it as a field"));
    assert_eq!([placements::<1>(), placements::<2>()], [8, 64]);
}

#[test]
fn arithmetic_with_a_width_has_an_exact_form() {
    csp! {
        model M {
            given a, b: u8;
            var difference, total, zeros, low, quotient in -1..=255;
            difference == (a - b).max(0);
            total == (a + b).rem_euclid(256);
            zeros == if a == 0 { 32 } else { 31 - a.ilog2() };
            low == (a - b) & 0xff;
            quotient == (b != 0).then(|| (a / b)).unwrap_or(-1);
        }
    }
    let advice = include_str!("ui/arithmetic_with_a_width.stderr").lines().filter(|line| line.starts_with("error"));
    for line in advice {
        let form = line.split("write `").nth(1).or(line.split("with `").nth(1)).and_then(|rest| rest.split('`').next());
        assert!(include_str!("advice.rs").contains(form.expect(line)), "{line} is not tried");
    }
    for (a, b) in [(0, 0), (3, 200), (200, 3), (255, 255)] {
        let MSolution { difference, total, zeros, low, quotient } = M { a, b }.solve().unwrap();
        assert_eq!(
            [difference, total, low],
            [a.saturating_sub(b), a.wrapping_add(b), a.wrapping_sub(b)].map(i32::from)
        );
        assert_eq!((zeros as u32, quotient), (u32::from(a).leading_zeros(), a.checked_div(b).map_or(-1, i32::from)));
    }
}
