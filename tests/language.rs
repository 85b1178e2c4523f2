//! Each feature of the language, against the same condition in plain Rust.

use std::collections::HashSet;

use csp_dsl::{Error, csp};

/// Asserts that the statements admit exactly those `x` and `y` in `-4..=4` for which the Rust expression holds.
macro_rules! agree {
    ($x:ident, $y:ident: { $($statements:tt)* } == $holds:expr) => {{
        csp! { #[csp(allow_unsatisfiable)] model M { var $x, $y in -4..=4; $($statements)* } }
        let mut found: Vec<_> = M.solver().unwrap().map(|s| (s.$x, s.$y)).collect();
        found.sort_unstable();
        let pairs = (-4..=4).flat_map(|x| (-4..=4).map(move |y| (x, y)));
        let expected: Vec<_> = pairs.filter(|&($x, $y): &(i32, i32)| $holds).collect();
        assert_eq!(found, expected, "{}", stringify!($($statements)*));
    }};
}

/// The same for expressions that mean the same in a model and in Rust.
macro_rules! as_in_rust {
    ($x:ident, $y:ident: $({ $($condition:tt)* })*) => {
        $(agree!($x, $y: { $($condition)*; } == $($condition)*);)*
    };
}

#[test]
fn operators_have_the_precedence_of_rust() {
    as_in_rust!(x, y:
        { x - y - 1 == -x * 2 + y % 3 }
        { x < 0 || y > 1 && x != y }
        { (x < 0) ^ (y < 0) & (x < y) | (x == 4) }
        { -x.pow(2) + y.abs() * 3 >= x.min(y).max(-2) }
        { (x > y) as i32 + (x > 0) as i32 * 2 == 1 }
        { x.div_euclid(3) == y.rem_euclid(3) - 1 }
    );
}

#[test]
fn bit_operators_work_on_twos_complement() {
    as_in_rust!(x, y:
        { x & y == 2 }
        { x | y < -2 }
        { x ^ y > 3 }
        { x >> 1 == y << 1 }
        { 0b1011 >> y.abs() & 1 == x & 1 }
        { x + y == (1 << 3) - (0xF0_u8 >> 6 | 4) as i32 + (!0xFD_u8) as i32 }
    );
}

#[test]
fn literals_of_every_form() {
    as_in_rust!(x, y:
        { x + 0x10 == y + 0o17 + 0b1_i32 }
        { x + b'c' as i32 == y + 'a' as i32 }
        { x + u8::MAX as i32 + i8::MIN as i32 == y + 125 }
        { b"abc"[x.rem_euclid(3) as usize] as i32 - 97 == y }
    );
}

#[test]
fn arrays_and_tuples_compare_as_in_rust() {
    as_in_rust!(x, y:
        { [x, y] == [y, 1] }
        { (x, y > 0) != (1, true) }
        { [x, y] < [y, 0] }
        { (x, [y, 1]) >= (0, [x, y]) }
        { (x, (y, 2)).1.0 == [x; 3][2] }
    );
}

#[test]
fn membership_and_patterns() {
    as_in_rust!(x, y:
        { (1..3).contains(&x) || (y..=0).contains(&x) }
        { (..=x).contains(&y) && (-2..).contains(&y) }
        { [1, y, -4].contains(&x) }
        { [(0, 1), (2, 2)].contains(&(x, y)) }
        { matches!(x + y, -8..=-7 | -1 | 2..4 | 8..) }
        { matches!((x, y), (0, _) | (1..=2, -1 | 3)) }
        { matches!([x, y], [_, 0] if x > 1) }
    );
}

#[test]
fn conditions_chain_in_statements_and_in_values() {
    agree!(x, y: { if x < 0 { y == 1; } else if x == 0 { y == 2; } else { if y > 0 { x == y; } } }
        == if x < 0 { y == 1 } else if x == 0 { y == 2 } else { y <= 0 || x == y });
    as_in_rust!(x, y:
        { y == if x < -1 { 1 } else if x < 2 { let z = x * 2; z + 1 } else { -x } }
        { (if x > 0 { [x, 1] } else { [2, y] }) == [2, 1] }
    );
}

#[test]
fn undefined_makes_the_nearest_boolean_false() {
    agree!(x, y: { [x / y, 0] != [1, 0]; } == y != 0 && x / y != 1);
    agree!(x, y: { ![1, 4 / y].contains(&x); } == y == 0 || ![1, 4 / y].contains(&x));
    agree!(x, y: { matches!(x / y, _); x > 0; } == y != 0 && x > 0);
    agree!(x, y: { ![true, false][x]; y == 0; } == x != 0 && y == 0);
    agree!(x, y: { count([[true, false], [false, false]][x]) == 0; y == 0; } == x == 1 && y == 0);
    agree!(x, y: { x == sum(for i in 0..3 { if 2 % i == 0 { i } }); y == 0; } == x == 3 && y == 0);
}

#[test]
fn constant_conditions_guard_constant_indices() {
    csp! {
        model M {
            var q: [u8; 3] in 0..4;
            for i in 0..3 {
                if i + 1 < 3 { q[i] <= q[i + 1]; }
                i == 0 || q[i - 1] != q[i];
                (if i > 0 && q[i - 1] > 0 { q[i - 1] } else { 0 }) < 3;
            }
        }
    }
    assert_eq!(M.count(), Ok(4));
}

#[test]
fn lists_have_the_adapters_of_iterators() {
    csp! {
        const W: [u8; 4] = [3, 1, 4, 1];
        model M {
            var a: [u8; 9];
            a[0] == sum(for (i, w) in W.iter().enumerate() { i * w });
            a[1] == sum(for (i, &w) in W.into_iter().rev().enumerate() { i * w });
            a[2] == sum((1..10).step_by(4));
            a[3] == sum(for (v, w) in W.iter().zip(W.iter().skip(1)) { v * w });
            a[4] == sum(for [v, w] in W.windows(2).take(2) { v + w });
            a[5] == sum(W[1..]) + W[..=1].len() + W[2..2].is_empty() as u8;
            a[6] == sum(for i in 0..4 { let w = W[i]; for _ in 0..w { if w > 1 { let w = w * 2; w } } });
            a[7] == max(for row in [[1, 2], [7, 3]] { min(row) });
            a[8] == sum([[1, 2], [3, 4]]);
        }
    }
    assert_eq!(M.solve().unwrap().a, [12, 15, 15, 11, 9, 9, 50, 3, 10]);
}

#[test]
fn constants_come_in_any_order_and_stay_constants() {
    csp! {
        model M {
            let top = sum(PAIRS[1].1) + CELLS;
            late >= MASK + WRAPPED + 52;
            var late in 0..=top;
            var nothing: [u8; 0] in 0..0;
        }
        const CELLS: usize = SIDE * SIDE;
        const SIDE: usize = Size::Large as usize;
        enum Size { Small = -1, Medium, Large = FIRST + 1 }
        const FIRST: isize = 2;
        const PAIRS: [(bool, [u8; 2]); 2] = [(true, [0; 2]), (false, [1, 2])];
        const MASK: u8 = !0 >> 4;
        const WRAPPED: i8 = 200_u8 as i8;
    }
    assert_eq!(([0; CELLS].len(), MASK, WRAPPED, Size::Medium as i8), (9, 15, -56, 0));
    assert_eq!(M.solver().unwrap().map(|s| s.late).collect::<HashSet<_>>(), HashSet::from([11, 12]));
}

#[test]
fn ragged_slices_can_be_indexed_by_variables() {
    csp! {
        const NEXT: &[&[usize]] = &[&[1, 2], &[], &[0, 1, 3], &[3]];
        model Edge { var from, to in -1..=4; NEXT[from].contains(&to); }
        model Slot { var from, slot, to in -1..=4; NEXT[from][slot] == to; }
        model Second { var from, to in -1..=4; NEXT[from][1] == to && NEXT[from].len() == 3; }
        model Colouring {
            var colour: [u8; 3] in 0..3;
            for (node, others) in NEXT[..3].iter().enumerate() {
                for other in others { if other < 3 { colour[node] != colour[other]; } }
            }
        }
    }
    assert_eq!([Edge.count(), Slot.count(), Colouring.count()], [Ok(6), Ok(6), Ok(6)]);
    assert!(Slot.solver().unwrap().all(|s| NEXT[s.from as usize][s.slot as usize] == s.to as usize));
    assert_eq!(Second.solver().unwrap().map(|s| (s.from, s.to)).collect::<Vec<_>>(), [(2, 1)]);
}

#[test]
fn variables_index_matrices_rows_and_tuples() {
    const D: [[i32; 3]; 2] = [[0, 1, 2], [3, 4, 1]];
    let at = |x: i32, y: i32| D.get(usize::try_from(x).ok()?)?.get(usize::try_from(y).ok()?).copied();
    agree!(x, y: { [[0, 1, 2], [3, 4, 1]][x][y] == 1; } == at(x, y) == Some(1));
    agree!(x, y: { [[0, 1, 2], [3, 4, 1]][x][1] == y; } == at(x, 1) == Some(y));
    agree!(x, y: { sum([[0, 1, 2], [3, 4, 1]][x][1..]) == y + 1; } == [(0, 2), (1, 4)].contains(&(x, y)));
    agree!(x, y: { let (a, on) = [(1, true), (2, false)][x]; on || y == a; } == x == 0 || (x, y) == (1, 2));
}

#[test]
fn enums_are_ordered_cast_and_chosen() {
    csp! {
        #[derive(Default, Debug)]
        enum Gear { Reverse = -1, #[default] Neutral, Low = 5, High }
        model M {
            given floor: Gear;
            var a, b: Gear;
            var c: Gear in [Gear::High, Gear::Reverse];
            floor <= a && a < b;
            c == if b as i32 - a as i32 > 1 { Gear::High } else { Gear::Reverse };
            !matches!(a.max(c), Gear::Neutral | Gear::Reverse);
        }
    }
    let found: HashSet<_> = M { floor: Gear::default() }.solver().unwrap().map(|s| (s.a, s.b, s.c)).collect();
    let (neutral, low, high) = (Gear::Neutral, Gear::Low, Gear::High);
    assert_eq!(found, HashSet::from([(neutral, low, high), (neutral, high, high), (low, high, Gear::Reverse)]));
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Pin {
    A0,
    A1,
    B3,
}

#[test]
fn listed_values_of_many_types() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Point {
        x: u8,
    }
    csp! {
        const PINS: [Pin; 3] = [Pin::A0, Pin::A1, Pin::B3];
        model M {
            var pin: Pin in PINS;
            var slot: u8 in 0..3;
            var letter: char in 'a'..='e';
            var size: (u8, char) in [(1, 'a'), (2, 'c'), (3, 'c')];
            var spare: Option<u8> in for i in 0..3 { if i == 0 { None } else { Some(i) } };
            var gain: f32 in [0.5, -1.5];
            var point: Point in [Point { x: 1 }];
            pin == PINS[slot];
            table((pin, letter, gain), [(Pin::A1, 'c', -1.5), (Pin::B3, 'e', 0.5)]);
            size == (slot + 1, letter);
            matches!(size, (2, _)) && size.1 != 'a';
            !matches!(spare, None | Some(1));
        }
    }
    let (size, point) = ((2, 'c'), Point { x: 1 });
    let only = MSolution { pin: Pin::A1, slot: 1, letter: 'c', size, spare: Some(2), gain: -1.5, point };
    assert_eq!(M.solver().unwrap().collect::<Vec<_>>(), [only]);
}

#[test]
fn two_spellings_of_one_value_give_the_right_answer_or_an_error() {
    const DEFAULT: Pin = Pin::A0;
    csp! {
        model Named { var a, b: Pin in [Pin::A0, DEFAULT]; a != b; }
        model Literal { var a, b: &str in ["a", r"a", "\x61", "b"]; a != b; }
    }
    assert!(matches!(Named.count(), Err(Error::EqualValues { .. })));
    assert_eq!(Literal.count(), Ok(2));
    assert_eq!(Literal.solver().unwrap().collect::<HashSet<_>>().len(), 2);
}

#[test]
fn tuples_can_be_all_different() {
    agree!(x, y: { all_different([(x, y), (y, x), (1, 2)]); } == x != y && (x, y) != (1, 2) && (y, x) != (1, 2));
    agree!(x, y: { all_equal([(x, y), (y, 3)]); } == (x, y) == (3, 3));
}

#[test]
fn givens_of_every_form_are_checked() {
    csp! {
        model M<'a> {
            given rows: &'a [[i8; 2]; 2] in -3..=3;
            given on: [bool; 2];
            given baud: u32 in [9_600, 115_200];
            given big: u64;
            var row: usize in 0..2;
            on[row] && sum(rows[row]) + baud < big;
        }
    }
    let model = M { rows: &[[1, 2], [-3, 0]], on: [true; 2], baud: 9_600, big: 9_600 };
    assert_eq!(model.solver().unwrap().map(|s| s.row).collect::<Vec<_>>(), [1]);
    assert_eq!(M { on: [true, false], ..model }.count(), Ok(0));
    let refusal = |model: M<'_>| model.count().unwrap_err().to_string();
    assert!(refusal(M { rows: &[[0, 0], [4, 0]], ..model }).contains("`rows[1][0]` is 4"));
    assert!(refusal(M { baud: 9_601, ..model }).contains("`baud` is 9601"));
    assert!(refusal(M { big: u64::MAX, ..model }).contains("`big`"));
}

#[test]
fn outside_constants_work_as_values() {
    mod config {
        pub const LIMIT: u64 = 3;
        pub const STRICT: bool = true;
    }
    const fn double(n: usize) -> usize {
        2 * n
    }
    csp! {
        const SIX: usize = double(3);
        model M {
            var x in 0..=9;
            given floor: u8;
            x > floor;
            if config::STRICT { x < SIX; }
            x != config::LIMIT as u8 && x != config::LIMIT + 1;
        }
    }
    assert_eq!(M { floor: 1 }.solver().unwrap().map(|s| s.x).collect::<HashSet<_>>(), HashSet::from([2, 5]));
}

#[test]
fn arguments_reach_a_predicate_as_their_declared_types() {
    fn scalars(x: u8, index: usize, weight: u16, sum: i64, on: bool, pin: Pin) -> bool {
        sum == i64::from(x) + 1 && usize::from(weight) == 10 + index && on == (pin == Pin::B3)
    }
    fn lists(q: [u8; 2], slice: &[u8], table: &[u16], pair: (u8, Side), name: &str) -> bool {
        q == slice && table == [10, 11] && pair == (q[0], Side::Left) && name == "q"
    }
    csp! {
        enum Side { Left, Right }
        const WEIGHT: [u16; 2] = [10, 11];
        model M {
            given banned: [u8; 2];
            var q: [u8; 2] in 0..4;
            var on: bool;
            var side: Side;
            var pin: Pin in [Pin::A0, Pin::B3];
            for i in 0..2 { check(scalars, q[i], i, WEIGHT[i], q[i] + 1, on, pin); }
            check(lists, q, &q, &WEIGHT, (q[0], side), "q");
            check(|banned, x| !banned.contains(&x), banned, q[0]);
            !check(|x| x.is_power_of_two(), q[1]);
        }
    }
    assert_eq!(M { banned: [0, 9] }.count(), Ok(3 * 2 * 2));
}

#[test]
fn fragments_of_a_macro_keep_their_precedence() {
    macro_rules! ladder {
        ($vis:vis $name:ident, $(#[$meta:meta])* $ty:ty, $n:expr, $pattern:pat, $test:expr, $item:item) => {
            csp! {
                $item
                const TWICE: usize = $n * 2;
                $(#[$meta])*
                $vis model $name {
                    var q: [$ty; $n] in 0..$n * STEP;
                    strictly_increasing(q);
                    matches!(q[0], $pattern);
                    check($test, q[$n - 1]);
                }
            }
        };
    }
    ladder!(pub(crate) Ladder, #[csp(explain)] u8, 1 + 1, 0 | 2..=3, |top| top == 5, const STEP: u8 = 3;);
    assert_eq!((TWICE, Ladder.count(), Ladder.explain().unwrap().is_none()), (4, Ok(3), true));
}

#[test]
fn cfg_chooses_items_variants_and_statements() {
    csp! {
        #[cfg(test)]
        const N: usize = 3;
        #[cfg(not(test))]
        const N: usize = 100;
        enum Side { Left, #[cfg(not(test))] Middle, Right }
        #[cfg(not(test))]
        model M { var x: Missing; }
        #[cfg(test)]
        model M {
            var x in 0..N;
            var side: Side;
            #[cfg(not(test))]
            x == 0;
        }
    }
    assert_eq!(M.count(), Ok(6));
}

#[test]
fn a_constant_solution_has_every_kind_of_field() {
    csp! {
        enum Side { Left, Right }
        #[csp(const_solution)]
        model M {
            var grid: [[i8; 2]; 2] in -2..=1;
            var side: Side;
            var on: bool;
            var pin: Pin in [Pin::A0, Pin::B3];
            strictly_increasing(grid);
            on == (pin == Pin::B3);
            maximize side as u8 + on as u8;
        }
    }
    const BEST: MSolution = M::SOLUTION;
    assert_eq!((BEST.grid, BEST.side, BEST.pin, BEST.objective()), ([[-2, -1], [0, 1]], Side::Right, Pin::B3, 2));
    assert_eq!(M.solve(), Ok(BEST));
}

#[test]
fn handles_name_each_variable() {
    csp! {
        model M {
            var on: bool;
            var grid: [[u8; 2]; 2] in 1..=4;
            var pin: Pin in [Pin::B3];
            strictly_increasing(grid);
        }
    }
    let (vars, mut state) = (M::vars(), M.propagate().unwrap());
    assert!(state.values(vars.on).eq([false, true]));
    assert!(state.values(vars.grid[1][0]).eq([3]));
    assert!(state.values(vars.pin).eq([Pin::B3]));
}

#[test]
fn explanations_show_the_conditions_and_loops_around_a_statement() {
    csp! {
        #[csp(explain)]
        model M {
            given mode: u8 in 0..3;
            given least: u8;
            var x: [u8; 2] in 0..4;
            if mode == 0 {
                x[0] == 0;
            } else if mode == 1 {
                for (i, v) in x.enumerate() { v <= i; }
            } else {
                x[1] == 0;
            }
            min(x) >= least;
        }
    }
    let expected = [
        "if mode == 0 { x[0] == 0 }",
        "if mode == 0 { ... } else if mode == 1 { for (i, v) in x.enumerate() { v <= i } }",
        "if mode == 0 { ... } else if mode == 1 { ... } else { x[1] == 0 }",
    ];
    for (mode, text) in (0..).zip(expected) {
        let model = M { mode, least: 1 };
        let conflict = model.explain().unwrap().unwrap();
        assert_eq!(
            conflict.statements().map(|statement| statement.text).collect::<Vec<_>>(),
            [text, "min(x) >= least"]
        );
        assert!(model.verify(&MSolution { x: [3, 3] }).unwrap_err().to_string().ends_with(text));
    }
}

#[test]
fn a_cycle_of_precedences_over_wide_domains_is_refuted_at_once() {
    csp! { #[csp(allow_unsatisfiable)] model Strict { var x, y, z in 0..=1_000_000_000; x < y; y <= z + 5; z + 5 <= x; } }
    csp! { model Tight { var x, y, z in 0..=1_000_000_000; x < y; y <= z + 5; z + 4 <= x; } }
    assert_eq!(Strict.solver().unwrap().step(20), csp_dsl::Step::Done);
    assert!(Tight.solve().is_ok_and(|s| s.x + 1 == s.y && s.y == s.z + 5));
}

#[test]
fn one_unit_of_work_calls_a_check_at_most_32_times() {
    use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

    static CALLS: AtomicU32 = AtomicU32::new(0);
    fn are_last(x: u8, y: u8) -> bool {
        CALLS.fetch_add(1, Relaxed);
        (x, y) == (99, 99)
    }
    csp! { model Needle { var x, y, z: u8 in 0..100; check(are_last, x, y); check(|z| are_last(z, 99), z); } }

    let mut solver = Needle.solver().unwrap();
    while solver.step(1) == csp_dsl::Step::Paused {
        assert!(CALLS.swap(0, Relaxed) <= 32);
    }
    assert_eq!(Needle.count(), Ok(1));
}
