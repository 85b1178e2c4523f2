//! Global constraints over lists of varying length prune all that they do at a fixed size.

use csp_harness::{Case, Layout, Note, State, Storage, Strength, Subject, assert_propagates, assert_solves};
use csp_runtime::internal::Kind;
use fastrand::Rng;

use super::meaning;

const CAPACITY: i64 = 6;

/// The domains of the variables that exist, each with its position.
fn domains(state: &mut dyn State, subject: &Subject) -> Vec<(usize, Vec<i64>)> {
    let all = (0..subject.image().branches.len() - subject.image().orders.len())
        .map(|position| (position, state.values(position)));
    all.filter(|(_, values)| !values.is_empty()).collect()
}

/// Makes the same random decisions in both, until one fails or all is decided.
fn descend([fixed, varying]: [&mut dyn State; 2], subjects: [&Subject; 2], random: &mut Rng) {
    let (least, own) = (domains(fixed, subjects[0]), domains(varying, subjects[1]));
    assert_eq!(least.len(), own.len());
    let pairs = least.iter().zip(&own);
    assert!(pairs.clone().all(|(a, b)| b.1.iter().all(|value| a.1.contains(value))), "{own:?} is more than {least:?}");
    let Some((a, b)) = random.choice(Vec::from_iter(pairs.filter(|(_, b)| b.1.len() > 1))) else { return };
    let value = *random.choice(&b.1).unwrap();
    if varying.fix(b.0, value) {
        assert!(fixed.fix(a.0, value), "only the fixed size refutes {value} for variable {} of {own:?}", a.0);
        descend([fixed, varying], subjects, random);
        assert!(fixed.undo() && varying.undo());
    }
}

fn assert_as_strong(statements: &str) {
    let varying = Subject::of(&format!("given n: usize in 0..={CAPACITY}; {statements}"));
    for n in [4, CAPACITY] {
        let (fixed, random) = (Subject::of(&format!("let n = {n}; {statements}")), &mut Rng::with_seed(0));
        let (_note, mut has_run) = (Note(&fixed), false);
        fixed.with_state(&[], &mut |a| {
            has_run =
                varying.with_state(&[n], &mut |b| (0..40).for_each(|_| descend([a, b], [&fixed, &varying], random)));
        });
        assert!(has_run, "it has no solution");
    }
}

macro_rules! as_strong {
    ($($name:ident: $statements:literal;)*) => {$(
        #[test]
        fn $name() {
            assert_as_strong($statements);
        }
    )*};
}

as_strong! {
    all_different: "var q: [u8; n] in 0..n; all_different(q); all_different(for i in 0..n { q[i] + i });";
    pairs_that_differ: "var q: [u8; n] in 0..n; for i in 0..n { for j in 0..i { q[i] != q[j]; } }";
    increasing_marks_with_different_gaps:
        "var q: [u8; n] in 0..40; strictly_increasing(q); all_different(for i in 0..n { for j in 0..i { q[i] - q[j] } });";
    all_equal: "var q: [u8; n] in 0..4; all_equal(q); q[2] != 1;";
    circuit: "var q: [u8; n] in 0..n; circuit(q);";
    inverse: "var a, b: [u8; n] in 0..n; inverse(a, b);";
    lex: "var a, b: [u8; n] in 0..2; lex_lt(a, b);";
    cardinality: "var q: [u8; n] in 0..3; cardinality(q, [0, 1, 2], [1, 2, n - 3]);";
    regular: "var q: [u8; n] in 0..2; regular(q, [(0, 0, 0), (0, 1, 1), (1, 1, 2), (2, 0, 0)], 0, [0]);";
    short_tasks: "var s: [u8; n] in 0..14; no_overlap(s, for i in 0..n { 1 + i % 3 });";
    long_tasks: "var s: [u16; n] in 0..130; no_overlap(s, for i in 0..n { 10 + i % 3 * 10 });";
    tasks_apart_by_hand:
        "var s: [u16; n] in 0..130; for i in 0..n { for j in 0..i { s[i] + 10 + 4 * i <= s[j] || s[j] + 10 + 4 * j <= s[i]; } }";
    short_cumulative: "var s: [u8; n] in 0..8; cumulative(s, for i in 0..n { 1 + i % 3 }, for i in 0..n { 1 + i % 2 }, 3);";
    long_cumulative: "var s: [u8; n] in 0..80; cumulative(s, for i in 0..n { 10 + i % 3 * 10 }, for i in 0..n { 1 + i % 2 }, 3);";
    rectangles: "var x, y: [u8; n] in 0..5; no_overlap_2d(x, y, for i in 0..n { 1 + i % 3 }, for i in 0..n { 2 });";
}

#[test]
fn random_tours_of_varying_length_have_a_one_tree() {
    for seed in 0..6 {
        let (random, _note) = (&mut Rng::with_seed(seed), Note(format!("seed {seed}")));
        let between: [i128; 25] = std::array::from_fn(|_| random.i128(-10..60));
        let rows: [[i128; 5]; 5] =
            std::array::from_fn(|i| std::array::from_fn(|j| between[5 * i.min(j) + i.max(j)] + random.i128(0..2)));
        let length =
            move |[n, q @ ..]: [i128; 6]| Some((0..n as usize).map(|i| rows[i][q[i] as usize]).sum::<i128>() - 3 * n);
        let case = Case::new("circuit(q);", |[n, q @ ..]: [_; 6]| meaning::circuit(&q[..n as usize]));
        let case = case.given("n", 0..=5).var("q[n]", 0..5).below("n").large();
        let case = case.objective(&format!("minimize sum(for i in 0..n {{ {rows:?}[i][q[i]] }}) - 3 * n"), length);
        let case = case.uses(Kind::OneTree);
        let subject = Subject::new(&case, Layout::of(&case, Storage::Written)).unwrap();
        for givens in case.instances() {
            let solutions = case.solutions(&givens);
            assert_solves(&subject, &givens, &solutions);
            assert_propagates(&subject, &givens, &solutions, Strength::Sound, random);
        }
    }
}

#[test]
fn a_tour_may_count_its_nodes_from_one() {
    let holds = |[n, q @ ..]: [i128; 6]| meaning::circuit(&q.map(|node| node - 1)[..n as usize]);
    let case = Case::new("circuit(for node in q { node - 1 });", holds).given("n", 2..=5).var("q[n]", 1..=5);
    case.objective("minimize 2 * n + n * n", |[n, ..]: [_; 6]| Some(2 * n + n * n)).large().verify_as_written();
}
