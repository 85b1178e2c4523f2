//! Clauses, and constraints under a condition.

use super::*;

#[test]
fn a_test_of_one_word_is_a_mask() {
    let case = Case::new("x % 3 == 1 || y * y > 4 || z == 0", |[x, y, z]| x % 3 == 1 || y * y > 4 || z == 0);
    case.var("x y", -3..=4).var("z", 0..=1).uses_only(&[MaskClause]).claims(Domain, Word).verify();
}

#[test]
fn a_global_constraint_under_a_variable_keeps_its_propagator() {
    let case = Case::new("!b || all_different(q)", |[x, y, z, b]| b == 0 || all_different(&[x, y, z]));
    case.var("q[3]", 0..=2).flag("b").uses(Guarded).uses(Distinct).uses(HiddenSingles).verify();
}

#[test]
fn nested_connectives_get_flags_of_their_own() {
    let holds = |[x, y, z, w]: [_; 4]| (x < y && z != w) != (y == z || w > x);
    Case::new("(x < y && z != w) ^ (y == z || w > x)", holds).var("x y z w", 0..=2).uses_only(&[Reified]).verify();
}

#[test]
fn a_negated_conjunction_joins_the_clause_around_it() {
    let holds = |[x, y, z, w]: [_; 4]| !(x < y && y < z) || z < w;
    Case::new("!(x < y && y < z) || z < w", holds).var("x y z w", 0..=2).uses_only(&[Clause]).verify();
}

#[test]
fn a_conjunction_under_a_variable_is_a_clause_for_each_part() {
    let holds = |[x, y, z, b]: [_; 4]| b == 0 || x < y && y < z;
    for text in ["!b || x < y && y < z", "x < y && y < z || !b"] {
        Case::new(text, holds).var("x y z", 0..=2).flag("b").uses_only(&[Clause]).verify();
    }
}

#[test]
fn a_negated_global_constraint_is_written_out_and_never_posted() {
    let case = Case::new("!all_different(q)", |q: [_; 3]| !all_different(&q)).var("q[3]", 0..=2);
    case.uses_only(&[Clause]).verify();
    let holds = |[x, y, z, b]: [_; 4]| b == 0 || !all_different(&[x, y, z]) && x < 2;
    Case::new("!b || !all_different(q) && q[0] < 2", holds).var("q[3]", 0..=2).flag("b").verify();
}

#[test]
fn a_test_becomes_a_mask_once_its_variable_is_a_word() {
    let holds = |[x, y, z]: [_; 3]| (x <= 20 || y == 1) && (x == 70 || y == 0) && x != z;
    let case = Case::new("x <= 20 || y == 1; x == 70 || y == 0; x != z;", holds);
    case.var("x", 0..=99).var("y z", 0..=1).uses_only(&[MaskClause]).verify_as_written();
}
