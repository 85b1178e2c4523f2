//! Constraints on two variables, which are tabulated or evaluated.

use super::*;

#[test]
fn relations_on_one_pair_are_merged() {
    let text = "(x + y) % 2 == 0; y * x % 3 != 1; x != y;";
    let case = Case::new(text, |[x, y]| (x + y) % 2 == 0 && y * x % 3 != 1 && x != y).var("x y", 0..=5);
    case.uses_exactly(2, Arcs).claims(Domain, Word).verify();
}

#[test]
fn an_equation_between_two_words_is_arc_consistent() {
    let case = Case::new("2 * x == 3 * y + 1", |[x, y]| 2 * x == 3 * y + 1).var("x y", -7..=8);
    case.uses_only(&[Arcs]).claims(Domain, Word).verify();
}

#[test]
fn no_arc_points_at_a_given() {
    let case = Case::new("x * g % 4 == 2", |[x, g]| x * g % 4 == 2).var("x", 0..=7).given("g", 0..=3);
    case.uses_only(&[ArcPairs]).claims(Domain, Word).verify();
}

#[test]
fn a_relation_with_givens_is_evaluated_at_run_time() {
    let case = Case::new("(x * g + y) % h == 1", |[x, y, g, h]| (x * g + y).checked_rem(h) == Some(1));
    case.var("x y", 0..=6).given("g", 2..=3).given("h", 2..=4).uses_only(&[Predicate]).claims(Domain, Word).verify();
}

#[test]
fn arcs_from_a_given_run_at_the_root_alone() {
    let case = Case::new("x * g % 3 == 1; x < y;", |[x, y, g]| x * g % 3 == 1 && x < y).var("x y", 0..=5);
    case.given("g", 0..=2).has_feature(feature::ONCE).claims(Domain, Word).verify();
}

#[test]
fn a_linear_inequation_on_two_words_is_arc_consistent() {
    Case::new("2 * x + 3 * y != 12", |[x, y]| 2 * x + 3 * y != 12)
        .var("x y", 0..=6)
        .uses_only(&[Arcs])
        .claims(Domain, Word)
        .verify();
}

#[test]
fn a_relation_that_the_holes_entail_is_dropped() {
    let case = Case::new("x * y % 3 != 1; x % 3 == 0;", |[x, _]| x % 3 == 0).var("x y", 0..=6);
    case.has("no propagator", is_bare).verify_as_written();
    let case = Case::new("x * y % 3 != 1; x != 1; x != 2;", |[x, _]| x % 3 == 0).var("x y", 0..=3);
    case.has("no propagator", is_bare).verify_as_written();
}

#[test]
fn a_relation_on_one_pair_leaves_the_differences_of_another_alone() {
    let case = Case::new("x * y == 2; y != z;", |[x, y, z]| x * y == 2 && y != z).var("x y z", 0..=3);
    case.has_feature(feature::NEIGHBOURS).uses_exactly(2, Arcs).verify();
}

#[test]
fn equal_relations_share_their_supports_rather_than_take_lanes() {
    let holds = |v: [_; 5]| v[1..].iter().all(|y| v[0] * y % 3 != 1);
    let case = Case::new("for y in q { x * y % 3 != 1; }", holds).var("x q[4]", 0..=3);
    case.uses_only(&[Arcs]).has("one matrix", |image| image.masks.len() == 4).verify_as_written();
}

#[test]
fn a_test_of_one_variable_and_givens_is_evaluated_if_its_values_are_few() {
    let case = |last| {
        let holds = |[x, g, h]: [i128; 3]| x * g % 7 == h;
        Case::new("x * g % 7 == h", holds).var("x", 0..=last).given("g h", 1..=3)
    };
    case(99).uses_only(&[Predicate]).claims(Domain, Written).verify_as_written();
    case(1999).uses_exactly(0, Predicate).verify_as_written();
}

#[test]
fn a_check_is_evaluated_whole_however_many_its_variables() {
    let case = Case::new("check(often, q)", |q: [_; 3]| often(&q)).var("q[3]", 0..=2);
    case.uses_only(&[Predicate]).verify_as_written();
    let case = Case::new("check(often, g) || check(often, g + 1)", |[_, g]| often(&[g]) || often(&[g + 1]));
    case.var("x", 0..=1).given("g", 0..=5).uses_only(&[Predicate]).verify();
}

#[test]
fn only_a_check_on_two_small_variables_remembers_supports() {
    let room = |text: &str| Subject::of(text).image().sizes.scratch as usize - PREDICATE_SCRATCH;
    assert_eq!(room("var x, y in 10..20; given g in 0..9; check(often, x, y, g);"), 20);
    assert_eq!(room("var x in 0..128; var y in 0..129; check(often, x, y);"), 128);
    assert_eq!(room("var x, y, z in 10..20; check(often, x, y, z);"), 0);
}

#[test]
fn tabulating_stops_when_its_budget_is_spent() {
    // Each takes over half of the budget: 4,096 pairs of values, and about 500 operations.
    let relation = |name, k| format!("sum(for i in 1..=75 {{ ({name}[0] * {name}[1] + i) % (i + {k}) }}) % 2 == 0;");
    let subject = Subject::of(&format!("var p, q: [u8; 2] in 0..64; {} {}", relation("p", 1), relation("q", 2)));
    let kinds: Vec<_> = subject.image().propagator_kinds().collect();
    assert_eq!(kinds, [Arcs, Arcs, Predicate]);
}
