//! Random models that once failed, shrunk.

use csp_compiler::internal::{DEFAULT_BUDGET, contradiction};

use csp_harness::{Case, Storage, Strength, Subject};

#[test]
fn a_given_without_neighbours_may_become_fixed_at_compile_time() {
    let subject = Subject::of("var a, b in 0..=1; given c, d: bool; c; !d; a != b;");
    assert_eq!(contradiction(&subject.problem, &subject.program, DEFAULT_BUDGET), None);
}

#[test]
fn an_automaton_narrows_bounds_past_several_values_from_above() {
    let text = "regular([x, y], [(0, 0, 1), (0, 1, 1), (1, 2, 2), (1, 3, 2), (1, 4, 2)], 0, [2])";
    let case = Case::new(text, |[x, y]| x <= 1 && y >= 2).var("x y", 0..=4);
    case.claims(Strength::Bounds, Storage::Bisected).verify();
}

#[test]
fn the_guard_of_a_relation_may_itself_be_a_relation() {
    let case = Case::new("if true.min(g == 1) { x * y == 2; }", |[x, y, g]| g != 1 || x * y == 2);
    case.var("x y", 0..=2).given("g", 0..=2).verify();
    let case = Case::new("if [false, true, true][g] { x * y == 2; }", |[x, y, g]| g == 0 || x * y == 2);
    case.var("x y", 0..=2).given("g", 0..=2).verify();
}

#[test]
fn an_undefined_element_counts_in_a_row_that_the_index_does_not_choose() {
    let case = Case::new("[[x, 1], [2, 4 / y]][i].contains(&1)", |[_, y, i]| y != 0 && (i == 0 || y >= 3));
    case.var("x", 0..=1).var("y", 0..=4).var("i", 0..=1).verify();
}

#[test]
fn a_condition_may_single_out_the_last_bit_of_the_longest_word() {
    let case = Case::new("x != 5 && (x == 127 || y < z)", |[x, y, z]| x != 5 && (x == 127 || y < z));
    case.var("x", 0..=127).var("y z", 0..=2).verify_as_written();
}

#[test]
fn the_greatest_of_one_wide_value_twice_is_that_value() {
    let case = Case::new("max([x, x]) > x || y == 1", |[_, y]| y == 1);
    case.var("x", [72, 75, 1 << 40]).var("y", 0..=1).verify_as_written();
}

#[test]
fn a_wide_value_divides_itself() {
    let case = Case::new("(x + y) % (x + y) == z || (x + y) / (x + y) == z", |[x, y, z]| x + y != 0 && z < 2);
    case.var("x y", [0, 1 << 40]).var("z", 0..=2).verify_as_written();
}

#[test]
fn remainders_by_several_moduli_do_not_chase_each_other_through_a_wide_dividend() {
    let text = "for i in 0..4 { (a ^ b) % (c + i) == 0; }";
    let case = Case::new(text, |[c, a, b]| (0..4).all(|i| (a ^ b) % (c + i) == 0));
    case.var("c", [99_989, 200_003]).var("a b", [-996, 2, 3, 7, 1 << 50]).verify_as_written();
}

#[test]
fn a_given_of_32_bits_may_differ_from_small_variables() {
    let case = Case::new("all_different([x, y, g])", |[x, y, g]| x != y && x != g && y != g);
    case.var("x y", 0..=2).given("g", [0, 2, 3_000_000_000]).verify_as_written();
}

#[test]
fn a_subject_that_is_never_defined_needs_no_further_arm() {
    let case = Case::new("(match [1, 2][x + 5] { 1 => 0, 2 => 1 }) == y || y == 2", |[_, y]| y == 2);
    case.var("x y", 0..=2).verify_as_written();
}
