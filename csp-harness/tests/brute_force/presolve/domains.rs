//! Constraints that go into a domain, and how a domain is kept.

use super::*;

#[test]
fn constraints_on_one_variable_go_into_its_domain() {
    let text = "x > -3; x <= 9; x != 4; x != 9; x * x % 3 == 1; 2 * y == 6;";
    let case = Case::new(text, |[x, y]| x > -3 && x < 9 && x != 4 && x * x % 3 == 1 && y == 3);
    case.var("x", -5..=12).var("y", 0..=9).has("no propagator", is_bare).claims(Domain, Word).verify();
}

#[test]
fn a_domain_beyond_a_word_keeps_its_holes_in_a_bitmap() {
    let case =
        Case::new("x != 0; x != 70; x != 1; x != 199; x % 7 != 3;", |[x]| ![0, 70, 1, 199].contains(&x) && x % 7 != 3);
    case.var("x", 0..=199).has_feature(feature::HOLES).has("no propagator", is_bare).claims(Domain, Bitmap).verify();
}

#[test]
fn a_narrowed_domain_moves_into_a_word() {
    let case = Case::new("x >= 1990; x != y + 1990;", |[x, y]| x >= 1990 && x != y + 1990);
    case.var("x", 0..=1999).var("y", 0..=1).has("words alone", |image| image.sizes.bounds == 0).verify_as_written();
}

#[test]
fn a_constraint_on_a_given_leaves_its_range_alone() {
    let case = Case::new("g != 2; g < 4; g % 2 == 0; x < g + 2;", |[x, g]| g == 0 && x < 2);
    case.var("x", 0..=3).given("g", 0..=5).uses(MaskClause).verify();
}

#[test]
fn what_the_domains_entail_is_dropped() {
    let text = "x < 3; y > 4; x < y; x != y; x + y + z <= 20; x * y < 19; x < y || z == 1;";
    let case = Case::new(text, |[x, y, _]| x < 3 && y > 4).var("x y", 0..=9).var("z", 0..=1);
    case.has("no propagator", is_bare).verify_as_written();
}

#[test]
fn a_contradiction_becomes_an_empty_clause() {
    for text in ["false", "x < 2; x > 2;", "2 * x + 4 * y == 3", "all_different([x, y + 1, z, 1 + y])", "x - x == 1"] {
        Case::new(text, |[_, _, _]| false).var("x y z", 0..=3).uses(MaskClause).verify();
    }
}

#[test]
fn a_repeated_constraint_is_posted_once() {
    Case::new("x < y; x < y;", |[x, y]| x < y).var("x y", 0..=3).uses_exactly(1, Precedence).verify_as_written();
}

#[test]
fn a_sparse_domain_is_kept_as_positions() {
    let values = [-900, 3, 4, 70, 1 << 40];
    let sum = Case::new("x + y > z", |[x, y, z]| x + y > z).var("x y z", values);
    sum.has_feature(feature::LISTS).verify();
    let checked = Case::new("check(often, x, y)", |[x, y]| often(&[x, y])).var("x y", values);
    checked.claims(Domain, Written).verify();
    Case::new("all_different(q)", |q: [_; 3]| all_different(&q)).var("q[3]", values).verify();
}

#[test]
fn a_listed_domain_within_a_word_is_a_mask() {
    let case = Case::new("x < y", |[x, y]| x < y).var("x y", [-3, 0, 9, 60]);
    case.has("no list", |image| image.lists.is_empty()).claims(Domain, Written).verify();
    Case::new("x < y", |[x, y]| x < y).var("x y", [-3, 0, 9, 61]).has_feature(feature::LISTS).verify();
}

#[test]
fn a_bound_moves_on_past_the_holes_that_it_meets() {
    let text = "x != 10; x != 11; x != 188; x != 189; x >= 10; x <= 189;";
    let case = Case::new(text, |[x]| (12..=187).contains(&x)).var("x", 0..=199);
    case.has("no propagator", is_bare).verify_as_written();
}

#[test]
fn either_end_of_a_wide_domain_can_be_excluded() {
    let case = Case::new("x != 0; x != 1999;", |[x]| x != 0 && x != 1999).var("x", 0..=1999);
    case.has("no propagator", is_bare).verify_as_written();
}

#[test]
fn variables_declared_together_share_a_base_if_that_takes_no_longer_word() {
    let case = |last| Case::new("x >= 40; x != y; y <= 3;", |[x, y]| x >= 40 && y <= 3).var("x y", 0..=last);
    case(63).has("no shifts", |image| image.features & feature::SHIFTS == 0).verify_as_written();
    case(64).has("no long word", |image| image.word_bits < 128).verify_as_written();
    let case = Case::new("x >= 10; x != y;", |[x, y]| x >= 10 && x != y).var("x y", 0..=99);
    case.has("no shifts", |image| image.features & feature::SHIFTS == 0).verify_as_written();
}

#[test]
fn a_model_that_reasons_on_bounds_alone_keeps_no_words() {
    let has_words = |image: &Image| image.features & feature::WORDS != 0;
    let case = |text, holds: fn([i128; 3]) -> bool| Case::new(text, holds).var("x", 0..=99).var("y z", 0..=3);
    let sums = case("x + 9 * y <= 50; y < z;", |[x, y, z]| x + 9 * y <= 50 && y < z);
    sums.has("no words", |image| !has_words(image)).uses_only(&[LinearLe]).verify_as_written();
    let orders = case("x + 9 * y == 50; y < z;", |[x, y, z]| x + 9 * y == 50 && y < z);
    orders.uses_only(&[LinearEq, Precedence]).verify_as_written();
    let holes = case("x + 9 * y <= 50; z != 1;", |[x, y, z]| x + 9 * y <= 50 && z != 1);
    holes.has("words", has_words).verify_as_written();
}
