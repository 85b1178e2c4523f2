//! What is worked out at compile time, and the switches behind `explain`.

use std::cell::Cell;

use csp_compiler::internal::{DEFAULT_BUDGET, Goal, contradiction, search};

use super::random::{Trial, for_each_model};
use csp_harness::{Subject, drain};

/// The solutions with only these statements switched on, given the switched form of a model.
fn solutions_under(switched: &Subject, givens: &[i64], is_on: impl Fn(u32) -> bool) -> Vec<Vec<i64>> {
    let mut givens = switched.all_givens(givens);
    givens.extend((0..switched.statements).map(|statement| i64::from(is_on(statement))));
    let mut found = Vec::new();
    switched.with_solver(&givens, &mut |search| found = drain(search, true, u32::MAX));
    let mut found: Vec<_> = found.into_iter().map(|solution| solution.values).collect();
    found.sort_unstable();
    found
}

#[test]
fn switches_turn_statements_on_and_off() {
    for_each_model(150, |Trial { case, subject, givens, solutions, .. }| {
        if case.declarations.iter().any(|declaration| declaration.is_hidden) {
            return;
        }
        let (domains, switched) = (subject.domain_statements, subject.with_switches());
        let expected: Vec<_> = solutions.into_iter().map(|solution| solution.values).collect();
        assert!(solutions_under(&switched, &givens, |_| true) == expected, "all on in {switched}");
        let unconstrained = solutions_under(&switched, &givens, |statement| statement < domains);
        assert!(unconstrained == case.assignments(&givens), "all off in {switched}");
    });
}

#[test]
fn the_contradiction_rule_spares_every_model_with_a_solution() {
    let refuted = Cell::new(0);
    for_each_model(400, |Trial { subject, solutions, .. }| {
        if contradiction(&subject.problem, &subject.program, DEFAULT_BUDGET / 10).is_some() {
            assert_eq!(solutions.first(), None, "{subject}");
            refuted.set(refuted.get() + 1);
        }
    });
    assert!(refuted.get() > 0, "the rule never fired");
}

#[test]
fn a_contradiction_names_statements_that_are_enough_and_all_needed() {
    let (mut random, mut sizes) = (fastrand::Rng::with_seed(0), Vec::new());
    let blame = |lines: &[&(String, Holds)]| {
        let text: String = lines.iter().map(|line| &*line.0).collect();
        let subject = Subject::of(&format!("var q: [i32; 4] in 0..=3; {text}"));
        let finding = contradiction(&subject.problem, &subject.program, DEFAULT_BUDGET);
        finding.filter(|finding| finding.certain).map(|finding| finding.statements)
    };
    for _ in 0..150 {
        let lines: Vec<_> = (0..6).map(|_| simple_statement(&mut random)).collect();
        let Some(statements) = blame(&lines.iter().collect::<Vec<_>>()) else { continue };
        let conflict: Vec<_> = statements.iter().map(|&statement| &lines[statement as usize]).collect();
        let texts: Vec<_> = conflict.iter().map(|line| &line.0).collect();
        let mut assignments = (0..256).map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3));
        assert!(!assignments.any(|q| conflict.iter().all(|line| line.1(q))), "{texts:?} can hold together");
        for spare in 0..conflict.len() {
            assert_eq!(blame(&[&conflict[..spare], &conflict[spare + 1..]].concat()), None, "{texts:?} is not minimal");
        }
        sizes.push(conflict.len());
    }
    assert!((2..=4).all(|size| sizes.contains(&size)), "the conflicts have only the sizes {sizes:?}");
}

type Holds = Box<dyn Fn([i32; 4]) -> bool>;

fn simple_statement(random: &mut fastrand::Rng) -> (String, Holds) {
    let (mut order, k) = ([0, 1, 2, 3], random.i32(0..=3));
    random.shuffle(&mut order);
    let [a, b, c, _] = order;
    match random.u8(..5) {
        0 => (format!("q[{a}] < q[{b}];"), Box::new(move |q| q[a] < q[b])),
        1 => (format!("q[{a}] != {k};"), Box::new(move |q| q[a] != k)),
        2 => (format!("q[{a}] * q[{b}] % 4 == {k};"), Box::new(move |q| q[a] * q[b] % 4 == k)),
        3 => (format!("q[{a}] + q[{b}] == q[{c}] + {k};"), Box::new(move |q| q[a] + q[b] == q[c] + k)),
        _ => (
            format!("all_different([q[{a}], q[{b}], q[{c}]]);"),
            Box::new(move |q| super::meaning::all_different(&[q[a], q[b], q[c]])),
        ),
    }
}

#[test]
fn a_cycle_of_orders_is_refuted_however_wide_its_domains() {
    let subject = Subject::of("var x, y, z: i64 in 0..=1 << 60; z != 5; x < y; y <= z + 3; z + 3 <= x;");
    let finding = contradiction(&subject.problem, &subject.program, DEFAULT_BUDGET).unwrap();
    assert_eq!((finding.statements, finding.certain), (vec![1, 2, 3], true));
}

#[test]
fn search_at_compile_time_matches_brute_force() {
    for_each_model(300, |Trial { subject, solutions, .. }| {
        if !subject.problem.has_givens() && !subject.problem.has_check() {
            let outcome = search(&subject.problem, &subject.program, DEFAULT_BUDGET, Goal::Solutions(2));
            let mut distinct = subject.all_visible(&[], &solutions);
            distinct.dedup();
            assert!(outcome.complete && outcome.solutions.len() == distinct.len().min(2), "{outcome:?} in {subject}");
            assert!(outcome.solutions.iter().all(|found| solutions.contains(found)), "{subject}");
        }
    });
}
