//! The remedies for creeping bounds change no answer. The compiler sees wide domains, and brute force their windows; in the
//! cramped layout, propagation counts as creeping after one round.

use std::rc::Rc;

use csp_compiler::internal::Sense;
use csp_harness::{Case, Layout, Storage, Strength, Subject, assert_propagates, assert_solves};
use csp_runtime::internal::{feature, traits};
use fastrand::Rng;

use super::learning::assert_proves;
use super::random::setting;

type Term = (&'static str, fn([i128; 3]) -> i128);

/// The first three are drawn most often.
const TERMS: [Term; 16] = [
    ("x", |[x, _, _]| x),
    ("y", |[_, y, _]| y),
    ("z", |[_, _, z]| z),
    ("x.abs_diff(y)", |[x, y, _]| (x - y).abs()),
    ("(z - 2).abs()", |[_, _, z]| (z - 2).abs()),
    ("y.max(z)", |[_, y, z]| y.max(z)),
    ("min([x, z, 3])", |[x, _, z]| x.min(z).min(3)),
    ("x * y", |[x, y, _]| x * y),
    ("(x + 1) * y", |[x, y, _]| (x + 1) * y),
    ("z * z", |[_, _, z]| z * z),
    ("(z / 3)", |[_, _, z]| z / 3),
    ("((x + y) % 4)", |[x, y, _]| (x + y) % 4),
    ("(x.abs() / (z.abs() + 1))", |[x, _, z]| x.abs() / (z.abs() + 1)),
    ("(x.abs() & y.abs())", |[x, y, _]| x.abs() & y.abs()),
    ("(if x < z { y } else { z })", |[x, y, z]| if x < z { y } else { z }),
    ("lex_lt([x, y], [z, x]) as u8", |[x, y, z]| ([x, y] < [z, x]).into()),
];

type Comparison = (&'static str, fn(&i128, &i128) -> bool);

const COMPARISONS: [Comparison; 4] = [("<=", i128::le), (">=", i128::ge), ("==", i128::eq), ("!=", i128::ne)];

#[derive(Clone)]
struct Sum(Vec<(i128, Term)>);

impl Sum {
    fn draw(random: &mut Rng) -> Self {
        let largest = [1, 1, 3, 7][random.usize(..4)];
        let term = |random: &mut Rng| {
            let among = if random.bool() { 3 } else { TERMS.len() };
            (random.i128(1..=largest) * if random.bool() { 1 } else { -1 }, TERMS[random.usize(..among)])
        };
        Sum((0..random.usize(2..=3)).map(|_| term(random)).collect())
    }

    fn text(&self) -> String {
        Vec::from_iter(self.0.iter().map(|(factor, term)| format!("{factor} * {}", term.0))).join(" + ")
    }

    fn value(&self, at: [i128; 3]) -> i128 {
        self.0.iter().map(|(factor, term)| factor * term.1(at)).sum()
    }
}

/// A few clauses of comparisons that nearly hold at one point, and maybe an objective.
fn arithmetic(random: &mut Rng) -> Case {
    let point = [(); 3].map(|()| random.i128(-5..=6));
    let comparison = |random: &mut Rng| {
        let sum = Sum::draw(random);
        (sum.value(point) + random.i128(-1..=1), COMPARISONS[random.usize(..4)], sum)
    };
    let clause = |random: &mut Rng| Vec::from_iter((0..[1, 1, 1, 2][random.usize(..4)]).map(|_| comparison(random)));
    let clauses: Vec<_> = (0..random.usize(1..=4)).map(|_| clause(random)).collect();
    let objective = random.bool().then(|| Sum::draw(random));
    let mut text = String::new();
    for clause in &clauses {
        let texts = clause.iter().map(|(limit, (sign, _), sum)| format!("({}) {sign} {limit}", sum.text()));
        text += &(Vec::from_iter(texts).join(" || ") + "; ");
    }
    text.extend(objective.iter().map(|sum| format!("minimize {};", sum.text())));
    let sense = objective.as_ref().map(|_| Sense::Minimize);
    let meaning = move |cells: &[i128]| {
        let at = cells.try_into().unwrap();
        let holds =
            clauses.iter().all(|clause| clause.iter().any(|(limit, (_, test), sum)| test(&sum.value(at), limit)));
        holds.then(|| objective.as_ref().map_or(0, |sum| sum.value(at)))
    };
    let mut case = Case::with_meaning(text.trim_end(), Rc::new(meaning)).var("x y z", -5..=6);
    case.sense = sense;
    case
}

#[test]
fn random_arithmetic_on_wide_domains_has_the_solutions_of_brute_force() {
    let (count, first) = (setting("CSP_MODELS").unwrap_or(80), setting("CSP_SEED").unwrap_or(0));
    let (mut tableaus, mut pieces) = (0, 0);
    for seed in first..first + count {
        let random = &mut Rng::with_seed(seed);
        let case = arithmetic(random);
        let layout =
            Layout { is_cramped: seed % 4 > 0, is_on_heap: random.bool(), ..Layout::of(&case, Storage::Bisected) };
        let (subject, solutions) = (Subject::new(&case, layout).unwrap(), case.solutions(&[]));
        assert_solves(&subject, &[], &solutions);
        assert_propagates(&subject, &[], &solutions, Strength::Sound, random);
        tableaus += u64::from(subject.image().features & feature::TABLEAU != 0);
        pieces += u64::from(subject.image().branches.iter().any(|branch| branch.traits == traits::PIECE));
        if seed % 8 == 1 {
            assert_proves(subject, &[], &solutions, random);
        }
    }
    assert!(2 * tableaus > count && 3 * pieces > count, "only {tableaus} have a tableau, and {pieces} pieces");
}

#[test]
fn regrouped_products_and_quotients_keep_their_values() {
    let storages = [Storage::Written, Storage::Bisected];
    let case = Case::new("g * x * y == z", |[x, y, z, g]| g * x * y == z);
    case.var("x y", -3..=3).var("z", -8..=8).given("g", -2..=2).verify_in(&storages);
    let case =
        Case::new("z / (x.abs() + 1) / (y.abs() + 1) == -1", |[x, y, z]| z / (x.abs() + 1) / (y.abs() + 1) == -1);
    case.var("x y", -2..=3).var("z", -12..=3).verify_in(&storages);
    let case = Case::new("-2 * x * u + 4 * u * y - x * y == 6", |[x, y, u]| -2 * x * u + 4 * u * y - x * y == 6);
    case.var("x y u", -4..=4).verify_in(&storages);
}

#[test]
fn a_masked_number_may_be_defined_as_a_variable_with_a_sign() {
    let case = Case::new("x == y.abs(); y.abs() & z.abs() == 2;", |[x, y, z]| x == y.abs() && y.abs() & z.abs() == 2);
    case.var("x y z", -6..=6).verify_in(&[Storage::Bisected]);
}

#[test]
fn constant_masks_on_wide_numbers_keep_their_values() {
    for mask in [1, 7, -8, -1, 0, 0x3ffff8, 0x1ffff8, 0b1010, i64::MAX, i64::MAX - 3, i64::MIN] {
        for (text, absolute) in [("x", false), ("x.abs()", true)] {
            let holds = move |[x, y]: [i128; 2]| (if absolute { x.abs() } else { x }) & i128::from(mask) == y;
            let case = Case::new(&format!("{text} & {mask}_i64 == y"), holds).var("x y", -10..=10);
            case.verify_in(&[Storage::Bisected]);
        }
    }
}
