//! The operations of the language: how often each is picked, its type, its text and its meaning.
//!
//! In a signature, `T` is any type and `O` any with an order. `n` and `m` are lengths from 0, `k` and `l` from 1.
//! `~` is a length that givens decide, and `?` one after any filter. A prefix restricts a parameter:
//!
//! | prefix | the argument is |
//! |---|---|
//! | `const` | made of literals |
//! | `small` | made of literals from 0 to 2 |
//! | `plain` | made of literals, variables and givens, and so never undefined |
//! | `open` | not a constant |
//! | `given` | a small given, which may be a length |

use super::tree::Value;
use crate::meaning::{self, at};
use csp_harness::{often, seldom};

pub struct Rule {
    pub weight: u32,
    pub signature: &'static str,
    /// With `{}` for each argument.
    pub text: &'static str,
    /// Called only on arguments that are defined.
    pub meaning: fn(&[Value]) -> Option<Value>,
}

trait Outcome {
    fn value(self) -> Option<Value>;
}

impl Outcome for Value {
    fn value(self) -> Option<Value> {
        Some(self)
    }
}

impl Outcome for i128 {
    fn value(self) -> Option<Value> {
        Some(Value::Number(self))
    }
}

impl Outcome for bool {
    fn value(self) -> Option<Value> {
        i128::from(self).value()
    }
}

impl<T: Outcome> Outcome for Option<T> {
    fn value(self) -> Option<Value> {
        self?.value()
    }
}

impl<T: Outcome> Outcome for Vec<T> {
    fn value(self) -> Option<Value> {
        self.into_iter().map(T::value).collect::<Option<_>>().map(Value::List)
    }
}

/// Each parameter of a meaning names the method of `Value` that reads it.
macro_rules! rules {
    ($($weight:literal $signature:literal $text:literal |$($name:ident $(.$read:ident)?),*| $meaning:expr;)*) => {
        &[$(Rule { weight: $weight, signature: $signature, text: $text, meaning: |arguments| {
            let [$($name),*] = arguments else { unreachable!() };
            $(let $name = $name$(.$read())?;)*
            $meaning.value()
        } }),*]
    };
}

/// Statements are tried while they are drawn, before the compiler has rejected those that may overflow.
fn total(terms: impl IntoIterator<Item = i128>) -> Option<i128> {
    terms.into_iter().try_fold(0, i128::checked_add)
}

fn power_of_two(exponent: i128) -> Option<i128> {
    2_i128.checked_pow(exponent.try_into().ok()?)
}

fn automaton(from: &[i128], letters: &[i128], to: &[i128]) -> Vec<[i128; 3]> {
    (0..from.len()).map(|i| [from[i], letters[i], to[i]]).collect()
}

fn slice(list: &[Value], from: i128, to: i128) -> Option<Vec<Value>> {
    list.get(from.try_into().ok()?..to.try_into().ok()?).map(<[Value]>::to_vec)
}

fn kept(conditions: &[i128], list: &[i128]) -> Vec<i128> {
    list.iter().zip(conditions).filter_map(|(&item, &holds)| (holds == 1).then_some(item)).collect()
}

fn div_ceil(a: i128, b: i128) -> Option<i128> {
    if b < 0 { div_ceil(-a, -b) } else { Some(-(-a).checked_div_euclid(b)?) }
}

fn natural(number: i128) -> Option<u128> {
    number.try_into().ok()
}

const fn only(rules: &'static [Rule]) -> Rule {
    Rule { ..rules[0] }
}

/// The two rules that the generator applies by itself, to name an element and to make a list of varying length.
pub const INDEXING: Rule = only(rules! { 0 "T[~] const:int -> T" "{}[{}]" |list.items, i.number| at(list, i); });
pub const PREFIX: Rule =
    only(rules! { 0 "plain:T[4] given:int -> T[~]" "{}[..{}]" |list.items, n.number| slice(list, 0, n); });

pub const RULES: &[Rule] = rules! {
    12 "int int -> int" "({} + {})" |a.number, b.number| a.checked_add(b);
    9 "int int -> int" "({} - {})" |a.number, b.number| a.checked_sub(b);
    7 "int int -> int" "({} * {})" |a.number, b.number| a.checked_mul(b);
    6 "const:int int -> int" "({} * {})" |a.number, b.number| a.checked_mul(b);
    5 "int const:int -> int" "({} + {})" |a.number, b.number| a.checked_add(b);
    4 "int int -> int" "({} / {})" |a.number, b.number| a.checked_div(b);
    4 "int int -> int" "({} % {})" |a.number, b.number| a.checked_rem(b);
    2 "int int -> int" "{}.div_euclid({})" |a.number, b.number| a.checked_div_euclid(b);
    2 "int int -> int" "{}.rem_euclid({})" |a.number, b.number| a.checked_rem_euclid(b);
    2 "int int int -> int" "({} - {} * {})" |a.number, b.number, c.number|
        b.checked_mul(c).and_then(|bc| a.checked_sub(bc));
    2 "int -> int" "(-{})" |a.number| -a;
    3 "int -> int" "{}.abs()" |a.number| a.abs();
    3 "int int -> int" "{}.abs_diff({})" |a.number, b.number| i128::try_from(a.abs_diff(b)).ok();
    2 "int small:int -> int" "{}.pow({})" |a.number, b.number| a.checked_pow(b as u32);
    1 "int -> int" "{}.pow(3)" |a.number| a.checked_pow(3);
    1 "plain:int int -> int" "({} & {})" |a.number, b.number| a & b;
    1 "plain:int plain:int -> int" "(({}.abs() * 5000) & ({}.abs() + 4))" |a.number, b.number| (a.abs() * 5000) & (b.abs() + 4);
    1 "int int -> int" "({}.abs() * 5000 / ({}.abs() + 999))"
        |a.number, b.number| a.checked_mul(5000)?.checked_abs()?.checked_div(b.checked_abs()?.checked_add(999)?);
    1 "plain:int plain:int -> int" "({} | {})" |a.number, b.number| a | b;
    1 "plain:int plain:int -> int" "({} ^ {})" |a.number, b.number| a ^ b;
    1 "int open:int -> int" "({} << {})" |a.number, b.number| power_of_two(b).and_then(|factor| a.checked_mul(factor));
    1 "int open:int -> int" "({} >> {})" |a.number, b.number| (b >= 0).then(|| a >> b.min(127));
    1 "int small:int -> int" "({} >> {})" |a.number, b.number| a >> b;
    4 "bool -> int" "({} as i32)" |a.number| a;
    2 "gear -> int" "({} as i8)" |a.number| a;
    1 "int -> int" "({} as i64)" |a.number| a;
    2 "O O -> O" "{}.min({})" |a.number, b.number| a.min(b);
    2 "O O -> O" "{}.max({})" |a.number, b.number| a.max(b);
    4 "int[n] -> int" "sum({})" |list.flat| total(list);
    1 "int[n][m] -> int" "sum({})" |list.flat| total(list);
    2 "int[k] -> int" "min({})" |list.flat| list.into_iter().min();
    2 "int[k] -> int" "max({})" |list.flat| list.into_iter().max();
    5 "bool[n] -> int" "count({})" |list.flat| list.iter().sum::<i128>();
    1 "plain:T[n] -> int" "{}.len()" |list.items| list.len() as i128;
    2 "const:int[n] plain:int[n] -> int" "sum(for (w, u) in {}.iter().zip({}) { w * u })"
        |w.flat, u.flat| total(w.iter().zip(u).map(|(w, u)| w * u));
    1 "plain:int[n] -> int" "sum(for (i, u) in {}.iter().enumerate() { if i != 1 { (i + 1) * u } })"
        |list.flat| list.iter().zip(0..).filter(|&(_, i)| i != 1).map(|(u, i)| (i + 1) * u).sum::<i128>();

    5 "T[k] open:int -> T" "{}[{}]" |list.items, i.number| at(list, i);
    3 "const:T[k] open:int -> T" "{}[{}]" |list.items, i.number| at(list, i);
    1 "plain:T[2] int -> T" "{}[{}.rem_euclid(2)]" |list.items, i.number| at(list, i.rem_euclid(2));
    2 "T[k][l] open:int open:int -> T" "{}[{}][{}]"
        |rows.items, i.number, j.number| at(rows, i).and_then(|row| at(row.items(), j));
    1 "const:int[k] const:int[l] open:int open:int -> int" "[&{}[..], &{}[..]][{}][{}]"
        |a.flat, b.flat, i.number, j.number| at(&[a, b], i).and_then(|row| at(&row, j));
    2 "int[l][k] open:int -> int[k]" "{}[{}]" |rows.items, i.number| at(rows, i);
    1 "plain:T[n] -> T[n]" "(for u in {}.iter().rev() { u })"
        |list.items| list.iter().rev().cloned().collect::<Vec<_>>();
    1 "plain:T[3] -> T[2]" "(for u in {}.iter().step_by(2) { u })" |list.items| vec![at(list, 0), at(list, 2)];
    1 "T -> T[2]" "[{}; 2]" |item| vec![item.clone(); 2];
    1 "plain:int[2] plain:int[2] -> int[4]" "(for u in {} { for w in {} { u - w } })"
        |a.flat, b.flat| a.iter().flat_map(|u| b.iter().map(move |w| u - w)).collect::<Vec<_>>();

    14 "T T -> bool" "({} == {})" |a, b| a == b;
    10 "T T -> bool" "({} != {})" |a, b| a != b;
    4 "plain:int int -> bool" "({} == {})" |a, b| a == b;
    5 "O O -> bool" "({} < {})" |a, b| a < b;
    5 "O O -> bool" "({} <= {})" |a, b| a <= b;
    3 "O O -> bool" "({} > {})" |a, b| a > b;
    3 "O O -> bool" "({} >= {})" |a, b| a >= b;
    1 "T[k] T[k] -> bool" "({} == {})" |a, b| a == b;
    1 "T[k] T[k] -> bool" "({} != {})" |a, b| a != b;
    1 "int bool int bool -> bool" "(({}, {}) > ({}, {}))" |a, b, c, d| (a, b) > (c, d);
    6 "bool -> bool" "(!{})" |a.number| a == 0;
    5 "bool bool -> bool" "({} && {})" |a.number, b.number| a & b;
    8 "bool bool -> bool" "({} || {})" |a.number, b.number| a | b;
    1 "bool bool bool -> bool" "({} || {} && {})" |a.number, b.number, c.number| a | b & c;
    2 "bool bool -> bool" "({} ^ {})" |a.number, b.number| a ^ b;
    1 "bool[n] -> bool" "all({})" |list.flat| !list.contains(&0);
    2 "bool[n] -> bool" "any({})" |list.flat| list.contains(&1);
    1 "const:int const:int int -> bool" "({}..={}).contains(&{})" |a, b, x| a <= x && x <= b;
    1 "plain:int plain:int int -> bool" "({}..{}).contains(&{})" |a, b, x| a <= x && x < b;
    2 "T[n] T -> bool" "{}.contains(&{})" |list.items, x| list.contains(x);
    1 "int -> bool" "matches!({}, -3..=-1 | 1 | 3..)" |x.number| matches!(x, -3..=-1 | 1 | 3..);
    1 "gear -> bool" "matches!({}, Gear::Reverse | Gear::Low)" |x.number| matches!(x, -1 | 5);
    1 "int bool -> bool" "matches!(({}, {}), (0, _) | (_, true))" |x.number, b.number| x == 0 || b == 1;
    2 "plain:int small:int plain:int plain:int small:int plain:int -> bool" "({} + {} <= {} || {} + {} <= {})"
        |a.number, b.number, c.number, d.number, e.number, f.number| a + b <= c || d + e <= f;

    6 "T[n] -> bool" "all_different({})" |list.items| meaning::all_different(list);
    1 "int[2][2] -> bool" "all_different({})" |list.flat| meaning::all_different(&list);
    1 "plain:int[n] -> bool" "({ let l = {}; all(for i in 0..l.len() { for j in 0..i { l[i] != l[j] } }) })"
        |list.items| meaning::all_different(list);
    1 "T[n] -> bool" "all_equal({})" |list.items| list.windows(2).all(|pair| pair[0] == pair[1]);
    1 "O[n] -> bool" "increasing({})" |list.items| list.is_sorted();
    1 "O[n] -> bool" "strictly_increasing({})" |list.items| list.is_sorted_by(|a, b| a < b);
    2 "O[n] O[n] -> bool" "lex_le({}, {})" |a, b| a <= b;
    2 "O[n] O[n] -> bool" "lex_lt({}, {})" |a, b| a < b;
    4 "T[n] const:T[m][n] -> bool" "table({}, {})" |row, rows.items| rows.contains(row);
    2 "int[k] const:int[9][k] -> bool" "table({}, {})" |row, rows.items| rows.contains(row);
    1 "int[n] int[m][n] -> bool" "table({}, {})" |row, rows.items| rows.contains(row);
    2 "T[n] const:T[m] int[m] -> bool" "cardinality({}, {}, {})"
        |list.flat, values.flat, counts.flat| meaning::cardinality(&list, &values, &counts);
    1 "int[n] int[m] small:int[m] -> bool" "cardinality({}, {}, {})"
        |list.flat, values.flat, counts.flat| meaning::cardinality(&list, &values, &counts);
    3 "int[n] int[n] -> bool" "inverse({}, {})" |a.flat, b.flat| meaning::inverse(&a, &b);
    3 "int[n] -> bool" "circuit({})" |next.flat| meaning::circuit(&next);
    3 "T[n] small:int[9] const:T[9] small:int[9] small:int small:int[m] -> bool"
        "regular({}, for ((from, on), to) in {}.iter().zip({}).zip({}) { (from, on, to) }, {}, {})"
        |word.flat, from.flat, on.flat, to.flat, start.number, accepting.flat|
        meaning::regular(&word, &automaton(&from, &on, &to), start, &accepting);
    3 "int[n] small:int[n] -> bool" "no_overlap({}, {})" |s.flat, d.flat| meaning::no_overlap(&s, &d);
    3 "int[n] int[n] -> bool" "no_overlap({}, {})" |s.flat, d.flat| meaning::no_overlap(&s, &d);
    2 "int[n] small:int[n] small:int[n] int -> bool" "cumulative({}, {}, {}, {})"
        |s.flat, d.flat, r.flat, capacity.number| meaning::cumulative(&s, &d, &r, capacity);
    3 "int[n] int[n] int[n] int -> bool" "cumulative({}, {}, {}, {})"
        |s.flat, d.flat, r.flat, capacity.number| meaning::cumulative(&s, &d, &r, capacity);
    2 "int[n] int[n] plain:int[n] small:int[n] -> bool" "no_overlap_2d({}, {}, {}, {})"
        |x.flat, y.flat, w.flat, h.flat| meaning::no_overlap_2d(&x, &y, &w, &h);
    3 "plain:int[2] plain:int[2] -> bool" "no_overlap_2d({}, {}, [2, 1], [1, 2])"
        |x.flat, y.flat| meaning::no_overlap_2d(&x, &y, &[2, 1], &[1, 2]);
    2 "plain:int[3] -> bool" "({ let l = {}; increasing(l) && all_different([l[1] - l[0], l[2] - l[1], l[2] - l[0]]) })"
        |l.flat| l.is_sorted() && meaning::all_different(&[l[1] - l[0], l[2] - l[1], l[2] - l[0]]);
    3 "plain:int[3] -> bool" "({ let l = {}; all_different(for i in 0..3 { l[i].abs_diff(l[(i + 1) % 3]) }) })"
        |l.flat| meaning::all_different(&[l[1] - l[0], l[2] - l[1], l[2] - l[0]].map(i128::abs));
    2 "plain:int[3] int -> bool" "({ let l = {}; all_different(l) && all_different([l[1] - l[0], l[2] - l[1], {}]) })"
        |l.flat, x.number| meaning::all_different(&l) && meaning::all_different(&[l[1] - l[0], l[2] - l[1], x]);
    2 "O -> bool" "check(often, {})" |a.flat| often(&a);
    2 "O int -> bool" "check(often, {}, {})" |a.number, b.number| often(&[a, b]);
    1 "plain:int plain:int -> bool" "check(seldom, {}, {})" |a.number, b.number| seldom(&[a, b]);
    1 "int[k] bool -> bool" "check(often, for u in {} { u }, {})" |a.flat, b.flat| often(&[a, b].concat());

    1 "open:int -> int" "MODES[{}].hz" |i.number| at(&[3, -1], i);
    1 "open:int open:int -> int" "MODES[{}].taps[{}]" |i.number, j.number| at(&[[0, 2], [4, 1]], i).and_then(|taps| at(&taps, j));
    1 "open:int -> bool" "({ let Mode { on, .. } = MODES[{}]; on })" |i.number| i == 1;
    1 "bool -> int" "count(for mode in MODES { mode == (Mode { on: {}, ..MODES[1] }) })" |on.number| on;

    2 "given:int -> int[~]" "(for u in 0..{} { u })" |n.number| Vec::from_iter(0..n);
    1 "given:int given:int -> int[~]" "(for u in {} - 1..={} { u })" |m.number, n.number| Vec::from_iter(m - 1..=n);
    1 "given:int -> int[~]" "({ let n = {}; for u in (30 * n..32 * n).step_by(2) { u % 4 } })"
        |n.number| Vec::from_iter((30 * n..32 * n).step_by(2).map(|u| u % 4));
    1 "T[~] given:int -> T[~]" "{}[{} - 1..]" |list.items, n.number| slice(list, n - 1, list.len() as i128);
    1 "plain:T[4] given:int given:int -> T[~]" "{}[{}..{}]" |list.items, m.number, n.number| slice(list, m, n);
    1 "T[~] -> T[~]" "(for u in {}.iter().rev() { u })" |list.items| Vec::from_iter(list.iter().rev().cloned());
    1 "plain:T[~] -> T[~]" "(for u in {}.iter().skip(1) { u })" |list.items| Vec::from_iter(list.iter().skip(1).cloned());
    1 "T[~] given:int -> T[~]" "(for u in {}.iter().take({}) { u })"
        |list.items, n.number| Vec::from_iter(list.iter().take(n as usize).cloned());
    1 "T[~] given:int -> T[~]" "(for (i, u) in {}.iter().enumerate() { if i + 1 != {} { u } })"
        |list.items, n.number| Vec::from_iter(list.iter().zip(1..).filter(|&(_, i)| i != n).map(|(u, _)| u.clone()));
    2 "int[~] int[~] -> int[~]" "(for (u, w) in {}.iter().zip({}) { u * w })"
        |a.flat, b.flat| a.iter().zip(b).map(|(u, w)| u.checked_mul(w)).collect::<Vec<_>>();
    2 "int[~] -> int[~]" "(for (i, u) in {}.iter().enumerate() { u + i })"
        |list.flat| list.iter().zip(0..).map(|(u, i)| u.checked_add(i)).collect::<Vec<_>>();
    1 "int[~] -> int[~]" "(for w in {}.windows(2) { w[1] - w[0] })"
        |list.flat| list.windows(2).map(|w| w[1].checked_sub(w[0])).collect::<Vec<_>>();
    1 "T[~][~] given:int -> T[~]" "{}[{} - 1]" |rows.items, i.number| at(rows, i - 1);
    1 "T[~][~] open:int -> T[?]" "{}[{}]" |rows.items, i.number| at(rows, i);
    1 "T[~][~] -> T[~]" "(for row in {} { for u in row { u } })"
        |rows.items| Vec::from_iter(rows.iter().flat_map(Value::items).cloned());
    3 "T[~] open:int -> T" "{}[{}]" |list.items, i.number| at(list, i);
    1 "T[~][~] open:int open:int -> T" "{}[{}][{}]"
        |rows.items, i.number, j.number| at(rows, i).and_then(|row| at(row.items(), j));
    1 "T[~] -> int" "{}.len()" |list.items| list.len() as i128;
    1 "int[~][~] -> int" "sum({})" |list.flat| total(list);
    1 "int[~][~] -> bool" "all_different({})" |list.flat| meaning::all_different(&list);
    1 "int[~] -> bool" "({ let l = {}; all(for i in 0..l.len() { for j in i + 1..l.len() { l[i] != l[j] } }) })"
        |list.items| meaning::all_different(list);
    2 "int[~] -> bool" "circuit({})" |next.flat| meaning::circuit(&next);
    1 "int[~] int[~] -> bool" "inverse({}, {})" |a.flat, b.flat| meaning::inverse(&a, &b);
    1 "T[~] T[~] -> bool" "({} == {})" |a, b| a == b;
    1 "O[~] O[~] -> bool" "lex_le({}, {})" |a, b| a <= b;
    1 "O[~] O[~] -> bool" "lex_lt({}, {})" |a, b| a < b;
    1 "int[2] int[~] -> bool" "table({}, for u in {} { [u, 1] })"
        |row.flat, list.flat| list.contains(&row[0]) && row[1] == 1;
    1 "int[~] small:int -> bool" "({ let l = {}; no_overlap(l, for u in l { {} }) })"
        |s.flat, d.number| meaning::no_overlap(&s, &vec![d; s.len()]);
    1 "int[~] given:int -> bool" "({ let (l, d) = ({}, {}); no_overlap(l, for (i, u) in l.iter().enumerate() { d - i }) })"
        |s.flat, d.number| meaning::no_overlap(&s, &Vec::from_iter((0..s.len() as i128).map(|i| d - i)));
    1 "int[~] plain:int -> bool"
        "({ let (l, d) = ({}, {}); all(for i in 0..l.len() { for j in 0..i { l[i] + d <= l[j] || l[j] + 2 <= l[i] } }) })"
        |s.flat, d.number| (0..s.len()).all(|i| (0..i).all(|j| s[i] + d <= s[j] || s[j] + 2 <= s[i]));
    1 "int[~] -> bool" "({ let l = {}; increasing(l) && all_different(for w in l.windows(2) { w[1] - w[0] }) })"
        |l.flat| l.is_sorted() && meaning::all_different(&Vec::from_iter(l.windows(2).map(|w| w[1] - w[0])));
    1 "int[~] plain:int -> bool" "({ let l = {}; cumulative(l, for u in l { 2 }, for u in l { 1 }, {}) })"
        |s.flat, most.number| meaning::cumulative(&s, &vec![2; s.len()], &vec![1; s.len()], most);
    1 "int[~] -> bool" "check(often, for u in {} { u })" |list.flat| often(&list);

    2 "plain:int[k] plain:int -> int[?]" "{}.iter().filter(|&&u| u != {})"
        |list.flat, x.number| Vec::from_iter(list.into_iter().filter(|&u| u != x));
    2 "T plain:int plain:T -> T[?]" "[{}, if {} > 0 { {} }]" |a, x.number, b| if x > 0 { vec![a.clone(), b.clone()] } else { vec![a.clone()] };
    2 "int[?] -> int" "sum({})" |list.flat| total(list);
    1 "int[?] -> int" "min({})" |list.flat| list.into_iter().min();
    1 "int[?] -> int" "max({})" |list.flat| list.into_iter().max();
    1 "bool[?] -> int" "count({})" |list.flat| list.iter().sum::<i128>();
    1 "bool[?] -> bool" "all({})" |list.flat| !list.contains(&0);
    1 "bool[?] -> bool" "any({})" |list.flat| list.contains(&1);
    1 "T[?] T -> bool" "{}.contains(&{})" |list.items, x| list.contains(x);
    3 "T[?] -> bool" "all_different({})" |list.items| meaning::all_different(list);
    1 "T[?] -> bool" "all_equal({})" |list.items| list.windows(2).all(|pair| pair[0] == pair[1]);
    1 "O[?] -> bool" "increasing({})" |list.items| list.is_sorted();
    1 "O[?] -> bool" "strictly_increasing({})" |list.items| list.is_sorted_by(|a, b| a < b);
    1 "O[?] O[?] -> bool" "lex_lt({}, {})" |a, b| a < b;
    1 "T[?] const:T[m] int[m] -> bool" "cardinality({}, {}, {})"
        |list.flat, values.flat, counts.flat| meaning::cardinality(&list, &values, &counts);
    1 "T[?] small:int[9] const:T[9] small:int[9] small:int small:int[m] -> bool"
        "regular({}, for ((from, on), to) in {}.iter().zip({}).zip({}) { (from, on, to) }, {}, {})"
        |word.flat, from.flat, on.flat, to.flat, start.number, accepting.flat|
        meaning::regular(&word, &automaton(&from, &on, &to), start, &accepting);
    2 "bool[k] plain:int[k] plain:int[k] -> bool"
        "({ let (k, s, d) = ({}, {}, {}); no_overlap(for (k, s) in k.iter().zip(s) { if k { s } }, \
        for (k, d) in k.iter().zip(d) { if k { d } }) })"
        |k.flat, s.flat, d.flat| meaning::no_overlap(&kept(&k, &s), &kept(&k, &d));
    1 "bool[k] plain:int[k] plain:int -> bool"
        "({ let l = for (k, u) in {}.iter().zip({}) { if k { u } }; cumulative(l, for u in l { 2 }, l, {}) })"
        |k.flat, s.flat, most.number| { let s = kept(&k, &s); meaning::cumulative(&s, &vec![2; s.len()], &s, most) };
    1 "bool[k] plain:int[k] -> bool"
        "({ let l = for (k, u) in {}.iter().zip({}) { if k { u } }; no_overlap_2d(l, for u in l { u % 2 }, for u in l { 2 }, l) })"
        |k.flat, x.flat| {
            let x = kept(&k, &x);
            meaning::no_overlap_2d(&x, &Vec::from_iter(x.iter().map(|u| u % 2)), &vec![2; x.len()], &x)
        };

    1 "int int int -> int" "{}.clamp({}, {})" |a.number, min.number, max.number| (min <= max).then(|| a.clamp(min, max));
    1 "int -> int" "{}.signum()" |a.number| a.signum();
    1 "int int -> int" "{}.div_ceil({})" |a.number, b.number| div_ceil(a, b);
    1 "int int -> int" "{}.next_multiple_of({})" |a.number, b.number| div_ceil(a, b)?.checked_mul(b);
    1 "int int -> bool" "{}.is_multiple_of({})" |a.number, b.number| a.unsigned_abs().is_multiple_of(b.unsigned_abs());
    1 "int -> bool" "{}.is_power_of_two()" |a.number| natural(a).is_some_and(u128::is_power_of_two);
    1 "int -> bool" "{}.is_positive()" |a.number| a.is_positive();
    1 "int -> bool" "{}.is_negative()" |a.number| a.is_negative();
    1 "int -> int" "{}.next_power_of_two()" |a.number| i128::try_from(natural(a)?.next_power_of_two()).ok();
    1 "int -> int" "{}.ilog2()" |a.number| a.checked_ilog2().map(i128::from);
    1 "int -> int" "{}.count_ones()" |a.number| natural(a).map(|a| i128::from(a.count_ones()));
    1 "int -> int" "{}.trailing_zeros()" |a.number| (a != 0).then(|| i128::from(a.trailing_zeros()));
    1 "int open:int -> int" "{}.pow({}.min(5))" |a.number, b.number| a.checked_pow(b.min(5).try_into().ok()?);
    1 "int open:int -> int" "{}.signum().pow({})" |a.number, b.number| (b >= 0).then(|| a.signum().pow(b.min(2 - b % 2) as u32));
    1 "bool int -> int" "(u8::from({}) + i64::from({}))" |a.number, b.number| a.checked_add(b);

    1 "gear -> int" "ratio({})" |gear.number| [-2, 0, 3][(gear.signum() + 1) as usize];
    1 "int[?] -> int" "{}.iter().copied().map(i64::from).sum::<i64>()" |list.flat| total(list);
    1 "int[k] -> int" "slope(&{})" |list.flat| total(list.iter().zip(0..).map(|(u, i)| u.saturating_mul(i)));
    2 "int -> int" "(match {} { ..=-1 => 7, 0 | 2 => 1, k @ 3..=5 if k != 4 => -k, k => k })"
        |x.number| match x { ..=-1 => 7, 0 | 2 => 1, 3 | 5 => -x, _ => x };
    1 "int int -> int" "(match ({}, {}) { (0, k) | (k, 1) if k > 0 => k, (..0, _) => -1, (0.., _) => 9 })"
        |a.number, b.number| match (a, b) { (0, 1..) => b, (1.., 1) => a, (..0, _) => -1, _ => 9 };
    1 "int bool -> int" "(match ({}, {}) { (0..=2, true) => 5, (_, false) => 1, _ => unreachable!() })"
        |a.number, b.number| if b == 0 { Some(1) } else { (0..=2).contains(&a).then_some(5) };
    1 "int[k] -> int" "(match {} { [0, ..] => 4, [.., last] => last })" |list.flat| if list[0] == 0 { Some(4) } else { list.last().copied() };
    1 "int int -> bool" "matches!(({}, {}), (a, b @ 0..) if a < b)" |a.number, b.number| b >= 0 && a < b;

    1 "int[n] -> int" "{}.iter().product::<i64>()" |list.flat| list.into_iter().try_fold(1, i128::checked_mul);
    1 "int[?] -> int" "{}.iter().product::<i64>()" |list.flat| list.into_iter().try_fold(1, i128::checked_mul);
    1 "int[?] -> int" "{}.iter().fold(1, |total, u| 2 * total - u)" |list.flat| list.iter().fold(1, |total, u| 2 * total - u);
    1 "plain:int[n] -> int" "{}.iter().filter(|&&u| u > 0).count()" |list.flat| list.iter().filter(|&&u| u > 0).count() as i128;
    1 "plain:int[n] plain:int -> bool" "{}.iter().all(|&u| u <= {})" |list.flat, x.number| list.iter().all(|&u| u <= x);
    1 "plain:int[n] plain:int -> bool" "{}.iter().any(|&u| u == {})" |list.flat, x.number| list.contains(&x);
    1 "int[?] -> bool" "{}.is_sorted()" |list.flat| list.is_sorted();
    1 "int[?] -> int" "{}.iter().max().unwrap()" |list.flat| list.into_iter().max();
    1 "plain:int[n] plain:int -> int" "{}.iter().filter(|&&u| u > 0).min().unwrap_or({})"
        |list.flat, x.number| list.into_iter().filter(|&u| u > 0).min().unwrap_or(x);
    1 "plain:int[n] -> int" "{}.iter().filter(|&&u| u != 1).last().copied().unwrap_or(8)"
        |list.flat| list.into_iter().rfind(|&u| u != 1).unwrap_or(8);
    1 "plain:int[n] -> int" "{}.iter().find(|&&u| u > 0).unwrap()" |list.flat| list.into_iter().find(|&u| u > 0);
    1 "plain:int[n] plain:int -> int" "{}.iter().position(|&u| u == {}).unwrap_or(9)"
        |list.flat, x.number| list.iter().position(|&u| u == x).unwrap_or(9) as i128;
    1 "plain:int[n] plain:int[m] -> bool" "({}.iter().position(|&u| u > 0) != {}.iter().position(|&u| u < 1))"
        |a.flat, b.flat| a.iter().position(|&u| u > 0) != b.iter().position(|&u| u < 1);
    1 "int[?] int[?] -> bool" "({}.iter().max() < {}.iter().min())" |a.flat, b.flat| a.iter().max() < b.iter().min();
    1 "int[?] int -> bool" "({}.iter().min() >= Some({}))" |list.flat, x.number| list.into_iter().min() >= Some(x);
    1 "plain:T[n] plain:int plain:T -> T" "{}.get({}).copied().unwrap_or({})"
        |list.items, i.number, x| at(list, i).unwrap_or(x.clone());
    1 "plain:int[n] -> int" "(match {}.iter().find(|&&u| u != 0) { Some(&u @ 1..) => u, Some(_) => -7, None => 5 })"
        |list.flat| list.into_iter().find(|&u| u != 0).map_or(5, |u| if u > 0 { u } else { -7 });
    1 "bool plain:int int -> int" "{}.then(|| {}).map_or(3, |u| u + 1).min({})" |c.number, a.number, b.number|
        a.checked_add(1).map(|a| if c == 1 { a } else { 3 }.min(b));
    1 "plain:int -> bool" "({ let u = {}; (if u > 0 { Some(u % 2) } else { None }).or((u < 0).then_some(1)) == Some(1) })"
        |x.number| x < 0 || x % 2 == 1;
    1 "plain:int[n] -> int" "{}.iter().filter_map(|&u| (u != 0).then(|| 12 / u)).sum::<i64>()"
        |list.flat| list.into_iter().filter_map(|u| 12_i128.checked_div(u)).sum::<i128>();
    1 "plain:int[n] -> bool" "{}.iter().find_map(|&u| (u < 2).then_some(u)).filter(|&u| u != 0).is_none_or(|u| u < 0)"
        |list.flat| list.into_iter().find(|&u| u < 2).is_none_or(|u| u <= 0);
    1 "plain:int[k] -> int" "{}.iter().enumerate().min_by_key(|&(_, &u)| u.abs()).unwrap().0"
        |list.flat| list.into_iter().zip(0..).min_by_key(|&(u, _)| u.abs()).map(|(_, i)| i);
    1 "plain:int[n] -> int" "{}.iter().zip(0..).filter(|&(&u, _)| u != 1).max().map_or(9, |(_, i)| i)"
        |list.flat| list.into_iter().zip(0..).filter(|&(u, _)| u != 1).max().map_or(9, |(_, i): (_, i128)| i);
    1 "plain:int[n] -> int" "count_distinct({}.map(|u| (u > 0).then_some(u % 2)))"
        |list.flat| [None, Some(0), Some(1)].iter().filter(|&&own| list.iter().any(|&u| (u > 0).then_some(u % 2) == own)).count() as i128;
    1 "plain:int plain:int -> int" "({} & !{})" |a.number, b.number| a & !b;
    1 "int int int int -> int" "({}, {}).max(({}, {})).1" |a.number, b.number, c.number, d.number| (a, b).max((c, d)).1;
    1 "plain:gear int -> int" "{}.scaled({})" |gear.number, x.number| if gear < 0 { x.checked_neg() } else { Some(x) };
    1 "plain:int[n] -> bool" "{}.iter().find(|&&u| u < 1).is_none()" |list.flat| list.iter().all(|&u| u >= 1);
    1 "T[2] T[1] -> T[3]" "{}.iter().chain(&{})" |a.items, b.items| [a, b].concat();
    1 "T[2][2] -> T[4]" "{}.iter().flatten()" |rows.items| Vec::from_iter(rows.iter().flat_map(Value::items).cloned());
    1 "T[?] T[?] -> T[?]" "{}.iter().chain({})" |a.items, b.items| [a, b].concat();
    1 "T[~][~] -> T[~]" "{}.into_iter().flatten()" |rows.items| Vec::from_iter(rows.iter().flat_map(Value::items).cloned());
    1 "int[?] -> int[?]" "{}.iter().flat_map(|&u| [u, -u])" |list.flat| Vec::from_iter(list.iter().flat_map(|&u| [u, -u]));
    1 "plain:int[k] -> int[?]" "{}.iter().take_while(|&&u| u != 0)" |list.flat| Vec::from_iter(list.into_iter().take_while(|&u| u != 0));
    1 "plain:int[k] -> int[?]" "{}.iter().filter(|&&u| u != 2).skip_while(|&&u| u > 0)"
        |list.flat| Vec::from_iter(list.into_iter().filter(|&u| u != 2).skip_while(|&u| u > 0));
    1 "int[3] -> int[2]" "{}.chunks(2).map(|part| part.iter().sum())" |list.flat| Vec::from_iter(list.chunks(2).map(|part| total(part.to_vec())));
    1 "int[~] -> int[~]" "{}.chunks(2).map(|part| sum(part))" |list.flat| Vec::from_iter(list.chunks(2).map(|part| total(part.to_vec())));
    1 "int[~] -> int[~]" "{}.chunks_exact(2).map(|part| part[1] - part[0])"
        |list.flat| Vec::from_iter(list.as_chunks().0.iter().map(|&[a, b]| b.checked_sub(a)));
    1 "int[~] -> int[~]" "{}.iter().zip(1..).map(|(u, i)| u * i)" |list.flat| Vec::from_iter(list.iter().zip(1..).map(|(u, i)| u.checked_mul(i)));

    2 "T[n] -> int" "count_distinct({})" |list.items| meaning::count_distinct(list);
    1 "T[?] -> int" "count_distinct({})" |list.items| meaning::count_distinct(list);
    1 "int[2] bool[2] -> int" "count_distinct({}.iter().zip({}))" |a.flat, b.flat| meaning::count_distinct(&[(a[0], b[0]), (a[1], b[1])]);
    3 "bool[5] -> bool" "connected({}, [(0, 1), (2, 1), (2, 3), (3, 0), (4, 3), (4, 4)])"
        |nodes.flat| meaning::connected(&nodes, &[(0, 1), (2, 1), (2, 3), (3, 0), (4, 3)]);
    2 "plain:int[4] -> bool" "connected({}.iter().map(|&u| u > 0), (1..4).map(|i| (i - 1, i)))"
        |list.flat| meaning::connected(&Vec::from_iter(list.iter().map(|&u| (u > 0).into())), &[(0, 1), (1, 2), (2, 3)]);

    1 "plain:int[n] small:int -> statement" "apart({}, {});" |list.flat, gap.number| list.windows(2).all(|w| (w[0] - w[1]).abs() >= gap);
    1 "plain:int[n] plain:int -> statement" "rising(&{}, {});"
        |list.flat, end.number| list.windows(2).take_while(|w| w[0] != end).all(|w| w[0] <= w[1]);
    1 "plain:int[4] given:int plain:int -> statement" "rising(&{}[..{}], {});"
        |list.flat, n.number, end.number| list.get(..n as usize).map(|list| list.windows(2).take_while(|w| w[0] != end).all(|w| w[0] <= w[1]));
    1 "plain:int[k] -> statement" "for u in {} { match u { 0 => continue, 1 => break, _ => u > 0 } }"
        |list.flat| list.iter().take_while(|&&u| u != 1).all(|&u| u >= 0);
    1 "int statement statement -> statement" "match {} { 0 => { {} } 1..=2 => (), _ => { {} } }"
        |x.number, a.number, b.number| [a, 1, 1].get(x as usize).filter(|_| (0..3).contains(&x)).map_or(b, |&holds| holds);
    20 "bool -> statement" "{};" |holds| holds.clone();
    3 "bool statement -> statement" "if {} { {} }" |guard.number, holds.number| guard == 0 || holds == 1;
    1 "statement statement -> statement" "{} {}" |a.number, b.number| a & b;
};
