//! `!=`, `all_different`, and what orders say of a difference.

use csp_compiler::internal::Image;

use super::*;

#[test]
fn a_difference_between_words_needs_no_propagator() {
    let plain = Case::new("x != y", |[x, y]| x != y).var("x y", 0..=4);
    plain.uses_only(&[]).has_feature(feature::NEIGHBOURS).claims(Domain, Bitmap).verify();
    let shifted =
        Case::new("x != y + 2; x + 1 != y;", |[x, y]| x != y + 2 && x + 1 != y).var("x", 0..=4).var("y", -1..=6);
    shifted.uses_only(&[]).has_feature(feature::SHIFTS).verify();
}

#[test]
fn shifts_reach_both_ends_of_each_width_of_word() {
    for last in [7, 15, 31, 63] {
        let text = format!("x != y + {last}; x != y - {last}; y % {last} == 0;");
        let holds = move |[x, y]: [i128; 2]| (x - y).abs() != last.into() && y % i128::from(last) == 0;
        let case = Case::new(&text, holds).var("x y", 0..=last).has_feature(feature::SHIFTS);
        case.has("the narrowest word", |image| i64::from(image.word_bits) == last + 1).verify_as_written();
    }
}

#[test]
fn a_distance_that_differs_becomes_two_shifts() {
    let case = Case::new("x.abs_diff(y) != 2", |[x, y]| x.abs_diff(y) != 2).var("x y", 0..=5);
    case.uses_only(&[]).has_feature(feature::SHIFTS).verify();
}

#[test]
fn a_clique_of_differences_becomes_all_different() {
    let clique = Case::new("for i in 0..5 { for j in 0..i { q[i] != q[j]; } }", |q: [_; 5]| all_different(&q));
    clique.clone().var("q[5]", 0..=4).uses_exactly(1, HiddenSingles).verify_as_written();
    clique.var("q[5]", 0..=5).uses_only(&[]).verify_as_written();
}

#[test]
fn a_path_of_differences_is_no_clique() {
    let case = Case::new("a != b; b != c; c != d; d != a;", |[a, b, c, d]| a != b && b != c && c != d && d != a);
    case.var("a b c d", 0..=2).uses_only(&[]).stored_as(Bitmap).uses_exactly(0, Distinct).verify();
}

#[test]
fn cliques_with_shifts_are_found_among_bitmaps() {
    let holds = |[x, y, z]: [_; 3]| all_different(&[x, y + 1, z + 3]) && x != y + 2;
    let case = Case::new("x != y + 1; z + 3 != x; y != z + 2; x != y + 2;", holds);
    case.var("x y z", 0..=4).stored_as(Bitmap).uses_exactly(1, Distinct).verify();
}

#[test]
fn long_constraints_keep_one_list_once_pairs_are_too_many() {
    let text = "for i in 0..20 {
        all_different(for k in 0..33 { if k == i { x } else if k > 30 { q[k - 31] + 30 } else { k } });
    }";
    let case = Case::new(text, |[x, a, b]| all_different(&[x, a + 30, b + 30, 30]) && x >= 30);
    let case = case.var("x", 30..=35).var("q[2]", 0..=3);
    case.uses_exactly(20, Distinct).verify_as_written();
}

#[test]
fn a_difference_knows_the_orders_between_its_ends() {
    let holds = |[x, y, z, w]: [_; 4]| x < y && y < z && (z - x) * w == 6 && (x - z) * w < 0;
    let case = Case::new("x < y; y < z; (z - x) * w == 6; (x - z) * w < 0;", holds).var("x y z", 0..=7).var("w", 1..=6);
    case.compile().with_state(&[], &mut |state| assert_eq!(state.values(3), [1, 2, 3]));
    case.verify_as_written();
}

#[test]
fn a_difference_lacks_the_value_that_its_ends_exclude() {
    for differ in ["x != y + 1", "all_different([x, y + 1, 9 - w])"] {
        let text = format!("{differ}; z == [x - y, 1][w];");
        let holds = |[x, y, z, w]: [_; 4]| x != y + 1 && z == [x - y, 1][w as usize];
        let case = Case::new(&text, holds).var("x y z", 0..=2).var("w", 0..=1);
        case.compile().with_state(&[], &mut |state| assert!(state.fix(2, 1) && state.values(3) == [1]));
        case.verify();
    }
}

#[test]
fn a_cycle_of_wide_precedences_fails_at_once_unless_its_gaps_are_zero() {
    let model = |order| Subject::of(&format!("var x, y, z in 0..1_000_000_000; x <= y; y <= z; z {order} x;"));
    model("<").with_solver(&[], &mut |search| {
        search.start(true);
        assert!(matches!(search.step(100), Step::Done));
    });
    assert!(model("<=").with_state(&[], &mut |state| assert!(state.fix(0, 7) && state.values(2) == [7])));
}

#[test]
fn sides_that_differ_share_their_helpers() {
    let case =
        Case::new("y - x != z - y; y - x != z - x; z - y != z - x;", |[x, y, z]| all_different(&[y - x, z - y, z - x]));
    case.var("x y z", 0..=4).uses_exactly(3, TernarySum).verify();
}

#[test]
fn a_clique_is_found_beside_other_differences_on_its_pairs() {
    let holds = |[x, y, z]: [_; 3]| all_different(&[x, y + 1, z + 3]) && y != z + 1 && y != z - 4;
    let case = Case::new("x != y + 1; x != z + 3; y != z + 2; y != z + 1; y != z - 4;", holds).var("x y z", 0..=4);
    // Three clauses make the windows.
    case.stored_as(Bitmap).uses_exactly(1, Distinct).uses_exactly(3 + 2, Clause).verify();
}

#[test]
fn cliques_on_one_level_may_share_a_pair() {
    let holds = |[a, b, c, d]: [_; 4]| all_different(&[a, b, c]) && all_different(&[a, b, d]);
    let case = Case::new("a != b; a != c; b != c; a != d; b != d;", holds).var("a b c d", 0..=2);
    case.stored_as(Bitmap).uses_exactly(2, Distinct).verify();
}

#[test]
fn pairs_are_listed_while_they_are_few_or_their_constraint_is_short() {
    let lists = |rows: usize, length: usize| {
        let text = format!("var q: [[u8; {length}]; {rows}] in 0..60; for row in q {{ all_different(row); }}");
        Subject::of(&text).image().propagator_kinds().filter(|&found| found == Distinct).count()
    };
    // 60 rows of 17 have 8,160 pairs.
    assert_eq!([lists(60, 17), lists(61, 17), lists(70, 16)], [0, 61, 0]);
}

#[test]
fn hidden_singles_are_looked_for_where_values_are_scarce() {
    let plain = |last| Case::new("all_different(q)", |q: [_; 4]| all_different(&q)).var("q[4]", 0..=last);
    plain(6).uses_only(&[HiddenSingles]).verify_as_written();
    plain(7).uses_only(&[]).verify_as_written();
    let holds = |[x, y, z, w]: [_; 4]| all_different(&[x, y, z, w + 1]);
    let shifted = |last| Case::new("all_different([x, y, z, w + 1])", holds).var("x y z w", 0..=last);
    shifted(4).uses_only(&[ShiftedHiddenSingles]).verify_as_written();
    shifted(5).uses_only(&[]).verify_as_written();
}

#[test]
fn an_offset_lines_a_word_up_only_if_it_cancels_its_base() {
    let case = |offset: i128| {
        let holds = move |[x, y, z, w]: [_; 4]| all_different(&[x, y, z, w + offset]);
        Case::new(&format!("all_different([x, y, z, w + {offset}])"), holds).var("x y z", 0..=2).var("w", 10..=13)
    };
    case(-10).uses_only(&[HiddenSingles]).verify();
    case(10).uses_only(&[]).verify();
}

#[test]
fn helpers_that_differ_are_lined_up_in_one_word() {
    let holds = |[x, y, z]: [_; 3]| all_different(&[x + y + 2, y + z + 3, x + z - 1]);
    let case = Case::new("all_different([x + y + 2, y + z + 3, x + z - 1])", holds).var("x y z", 0..=4);
    let is_level = |image: &Image| image.features & feature::SHIFTS == 0 && image.word_bits == 16;
    case.has("no shifts", is_level).uses(WordHallIntervals).verify();
}

#[test]
fn hall_intervals_on_words_need_every_value_in_one_word() {
    for (offset, count) in [(1, 1), (2, 0)] {
        let holds = move |[x, y, z]: [_; 3]| all_different(&[x + y, y + z + offset, x + z]);
        let case = Case::new(&format!("all_different([x + y, y + z + {offset}, x + z])"), holds).var("x y z", 0..=3);
        case.uses_exactly(count, WordHallIntervals).verify();
    }
}

#[test]
fn a_difference_knows_the_longest_of_several_ways_between_its_ends() {
    let orders = [["x < z", "x < y; y + 2 < z"], ["x + 3 < z", "x < y; y < z"]];
    for [direct, detour] in orders {
        let holds = move |[x, y, z, w]: [_; 4]| {
            x < y && (z - x) * w == 12 && if direct == "x < z" { y + 2 < z } else { y < z && x + 3 < z }
        };
        let case = Case::new(&format!("{direct}; {detour}; (z - x) * w == 12;"), holds);
        let case = case.var("x y z", 0..=12).var("w", 1..=12);
        // Either way `z - x` is at least four.
        case.compile().with_state(&[], &mut |state| assert_eq!(state.values(3), [1, 2, 3]));
        case.verify_as_written();
    }
}

#[test]
fn a_difference_with_a_constant_lacks_the_shifted_value() {
    for differ in ["x != y + 1", "all_different([x, y + 1, 9 - w])"] {
        let holds = |[x, y, z, w]: [_; 4]| x != y + 1 && z == [x - y + 1, 1][w as usize];
        Case::new(&format!("{differ}; z == [x - y + 1, 1][w];"), holds).var("x y z", 0..=2).var("w", 0..=1).verify();
    }
}

#[test]
fn a_side_that_is_given_gets_no_helper_of_its_own() {
    let case = Case::new("x + y != g + h", |[x, y, g, h]| x + y != g + h).var("x y", 0..=3).given("g h", 0..=2);
    case.uses_only(&[SumEq]).verify_as_written();
}

#[test]
fn bounds_are_narrowed_along_precedences_in_any_order() {
    let text = "q[2] + 2 <= q[0]; q[0] < q[3]; q[1] <= q[0] + 1; q[2] < q[1];";
    let case = Case::new(text, |[a, b, c, d]| c + 2 <= a && a < d && b <= a + 1 && c < b).var("q[4]", 0..=9).large();
    let is_narrowed = |image: &Image| image.initial_bounds == [[2, 8], [1, 9], [0, 6], [3, 9]];
    case.has("the bounds of the fixpoint", is_narrowed).verify_as_written();
}
