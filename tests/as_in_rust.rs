//! The same tokens in a block and in plain Rust, which must agree on every assignment.

use csp_dsl::csp;

/// Functions and `impl`s stand both in the block and beside it, since the block emits neither.
macro_rules! assert_agreement {
    ({ $($item:item)* } |$list:ident, $number:ident, $side:ident| $($condition:expr;)*) => {
        $($item)*
        csp! {
            enum Side { Left, Middle, Right }
            struct Cell { row: u8, column: u8 }
            $($item)*
            model Verdicts {
                var $list: [u8; 3] in 0..3;
                var $number: u8 in 0..=4;
                var $side: Side;
                let conditions = [$($condition),*];
                var verdicts: [bool; conditions.len()];
                verdicts == conditions;
            }
        }
        assert_eq!(Verdicts.count(), Ok(27 * 5 * 3));
        for VerdictsSolution { $list, $number, $side, verdicts } in Verdicts.solver().unwrap() {
            for (verdict, (wanted, text)) in verdicts.into_iter().zip([$(($condition, stringify!($condition))),*]) {
                assert_eq!(verdict, wanted, "{text} for {:?}", ($list, $number, $side));
            }
        }
    };
}

#[test]
fn options() {
    assert_agreement! {
        {
            fn half(n: u8) -> Option<u8> { if n.is_multiple_of(2) { Some(n / 2) } else { None } }
            fn weight(side: Side) -> Option<u8> {
                match side { Side::Left => Some(1), Side::Middle => None, Side::Right => Some(2) }
            }
        }
        |a, x, side|
        a.iter().position(|&v| v == 0) != a.iter().position(|&v| v == 1);
        a.iter().position(|&v| v == 2) == Some(usize::from(x));
        a.iter().position(|&v| v == 2) != Some(1);
        a.iter().find(|&&v| v > 0) == a.iter().rev().find(|&&v| v > 0);
        a.iter().filter(|&&v| v < x).max() < a.iter().filter(|&&v| v > 0).min();
        half(x) == weight(side);
        weight(Side::Left) <= half(x);
        weight(Side::Left) != weight(Side::Middle);
        half(x).and_then(half).or(weight(side)).is_some_and(|v| v > 0);
        half(x).filter(|&v| v != a[0]).map(|v| v + 1).unwrap_or_else(|| a[1]) == 2;
        weight(side).map_or(x, |w| w + a[2]) > 2;
        weight(side).is_none_or(|w| w == x);
        matches!(half(x), Some(v) if v == a[1]);
        match (half(x), weight(side)) { (Some(0), _) | (None, None) => true, (Some(v), Some(w)) => v < w, _ => false };
        if let Some(&v) = a.get(usize::from(x)) { v == 1 } else { side == Side::Left };
        a.iter().filter_map(|&v| half(v + x)).sum::<u8>() == 3;
        a.map(half).iter().flatten().count() == 2;
        a.iter().find_map(|&v| (v > 0).then_some(v + x)) > Some(3);
        (x > 1).then_some(side) == Some(Side::Right);
        a.map(half).contains(&weight(side));
        a.iter().enumerate().max_by_key(|&(_, &v)| v).map(|(i, _)| i) == Some(1);
        a.iter().zip(0..).min_by_key(|&(&v, i)| (v == x, 2 - i)).is_some_and(|(_, i)| i == 2);
        half(x).zip(weight(side)).or_else(|| (x == 1).then_some((1, 1))).is_some_and(|(v, w)| v == w);
        matches!((x > 0).then_some(Cell { row: a[0], column: x }), Some(Cell { row: x, column }) if x + 1 == column);
        if let Some(Cell { row: 1, .. }) = half(x).map(|row| Cell { row, column: 0 }) { a[0] > 0 } else { false };
        half(x).max(weight(side)) == a.map(half).into_iter().min().flatten();
        (a[0], x).min((a[1], a[2])).1 == 1;
        a.iter().take_while(|&&v| v > 0).next() == Some(&1);
        std::iter::once(x).chain(a).min() == Some(1);
        x & !a[0] == 2;
        !(1 << a[1]) & x == x;
    }
}

#[test]
fn methods() {
    assert_agreement! {
        {
            impl Side {
                fn mirrored(self) -> Self {
                    match self { Self::Left => Self::Right, Self::Right => Self::Left, other => other }
                }
                const fn cost(&self) -> u8 { *self as u8 + 1 }
                fn count(self) -> usize { 2 }
            }
            impl Cell {
                fn new(row: u8, column: u8) -> Self { Self { row, column } }
                fn distance(&self, other: &Cell) -> u8 { self.row.abs_diff(other.row) + self.column.abs_diff(other.column) }
                fn cost(self, side: Side) -> u8 { self.row * side.cost() }
            }
        }
        |a, x, side|
        side.mirrored() < side;
        [side, Side::Left].map(Side::mirrored).contains(&Side::Left);
        Cell::new(a[0], a[1]).distance(&Cell::new(x, 1)) == usize::from(a[2]) as u8;
        Cell::new(x, 0).cost(side.mirrored()) > Side::cost(&side);
        a.iter().filter(|&&v| v > 0).count() == side.count();
    }
}

#[test]
fn givens_may_be_options() {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    struct Name(&'static str);

    csp! {
        enum Shift { Early, Late }
        struct Nurse { dislikes: Option<Shift>, name: Option<Name> }

        model Row<'a> {
            given clues: [Option<u8>; 3] in 1..=3;
            given most: Option<u8>;
            given nurses: &'a [Nurse; ..=2];
            var digit: [u8; 3] in 1..=3;
            var shift: [Shift; nurses.len()];
            all_different(digit);
            for (&digit, clue) in digit.iter().zip(clues) {
                if let Some(clue) = clue { digit == clue; }
            }
            most.is_none_or(|most| digit[0] <= most);
            for (nurse, &shift) in nurses.iter().zip(shift) { nurse.dislikes != Some(shift) || nurse.name.is_none(); }
            check(|first: Option<u8>| first != Some(3), (digit[0] > 1).then_some(digit[1]));
        }
    }
    let nurses =
        &[Nurse { dislikes: Some(Shift::Late), name: Some(Name("Ada")) }, Nurse { dislikes: None, name: None }];
    let free = Row { clues: [None; 3], most: None, nurses: &[] };
    assert_eq!(free.count(), Ok(5));
    assert_eq!(Row { nurses, ..free }.count(), Ok(5 * 2));
    assert_eq!(Row { most: Some(2), ..free }.count(), Ok(3));
    assert_eq!(Row { clues: [None, Some(1), Some(2)], ..free }.solve().unwrap().digit, [3, 1, 2]);
    assert!(matches!(Row { clues: [None, Some(4), None], ..free }.count(), Err(csp_dsl::Error::InvalidGiven { .. })));
}

#[test]
fn listed_options_and_outside_enums_have_methods_too() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Speed {
        Slow,
        Fast,
    }

    csp! {
        const LIMITS: [Option<u8>; 3] = [Some(2), None, Some(5)];
        const LARGEST: u8 = match LIMITS.last() { Some(&Some(limit)) => limit, _ => 0 };

        impl Speed {
            fn factor(self) -> u8 { match self { Speed::Slow => 1, Speed::Fast => 2 } }
            fn stays_below(self, limit: u8) { if self == Speed::Fast { penalize limit; } }
        }

        model M {
            var limit: Option<u8> in [None, Some(2), Some(4)];
            var speed: Speed in [Speed::Slow, Speed::Fast];
            var x: u8 in 0..=LARGEST;
            matches!(limit, Some(limit) if limit == x * speed.factor()) || limit.is_none() && x == 5;
            LIMITS.iter().flatten().any(|&own| own == x) || limit == Some(x);
            speed.stays_below(3);
        }
    }
    // 2 at both speeds, 4 when slow, and 5 without a limit at both.
    assert_eq!((M.count(), M.solve().unwrap().speed), (Ok(5), Speed::Slow));
}

#[test]
fn variables_may_be_options() {
    csp! {
        enum Shift { Early, Late }

        model M {
            given deep: Option<Option<u8>>;
            var divider: Option<u8> in 2..=4;
            var shift: [Option<Shift>; 2];
            var nested: Option<Option<i8>> in 0..2;
            var small: Option<u16> in [None, Some(3)];
            shift[0] < shift[1];
            (if divider > Some(2) { Some(Shift::Late) } else { None }) != shift[0];
            nested.flatten().is_some() || nested.is_none() == (divider == small);
            deep.flatten().is_none_or(|deep| divider != Some(deep));
        }
    }
    let shifts = [None, Some(Shift::Early), Some(Shift::Late)];
    let mut wanted = Vec::new();
    for divider in [None, Some(2), Some(3)] {
        for shift in [[shifts[0], shifts[1]], [shifts[0], shifts[2]], [shifts[1], shifts[2]]] {
            for (nested, small) in [None, Some(None), Some(Some(0)), Some(Some(1))]
                .into_iter()
                .flat_map(|own| [(own, None), (own, Some(3))])
            {
                let holds = (divider > Some(2)).then_some(Shift::Late) != shift[0]
                    && (nested.flatten().is_some() || nested.is_none() == (divider.map(u16::from) == small));
                wanted.extend(holds.then_some(MSolution { divider, shift, nested, small }));
            }
        }
    }
    let found: Vec<_> = M { deep: Some(Some(4)) }.solver().unwrap().collect();
    assert!(found.len() == wanted.len() && wanted.iter().all(|solution| found.contains(solution)));
}

#[test]
fn new_keywords_are_still_names() {
    csp! {
        model M {
            var penalize, hidden, connected in 0..3;
            penalize - hidden == 1;
            penalize != connected;
        }
    }
    assert_eq!(M.count(), Ok(4));
}

#[test]
fn cfg_works_in_expressions_and_on_arms() {
    csp! {
        model M {
            var x: u8 in 0..if cfg!(test) { 4 } else { 9 };
            match x { #[cfg(any())] 0 => false, #[cfg(test)] 1 => false, _ => cfg!(not(any())) }
        }
    }
    assert_eq!(M.count(), Ok(3));
}
