//! Each rule of the lowering: that it applies, and that it keeps the solutions.

use csp_compiler::internal::Image;
use csp_runtime::Step;
use csp_runtime::internal::Kind::*;
use csp_runtime::internal::feature;

use super::harness::Storage::{Bitmap, Word, Written};
use super::harness::Strength::Domain;
use super::harness::{Case, Subject, often};
use super::meaning::{self, all_different, at};

fn is_bare(image: &Image) -> bool {
    image.propagators.is_empty() && image.features & (feature::NEIGHBOURS | feature::SHIFTS) == 0
}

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
fn linear_terms_are_collected_and_divided_by_their_common_factor() {
    let case = Case::new("3 * (x + z) - x - 3 * z < 2 * (y - 1) + 1", |[x, y, _]| 2 * x < 2 * y - 1);
    case.var("x y z", -2..=2).uses_only(&[Precedence]).verify();
}

#[test]
fn fixed_variables_join_the_constant() {
    let case = Case::new("z == 2; x - y + 3 * z <= 5;", |[x, y, z]| z == 2 && x < y);
    case.var("x y z", 0..=3).uses_only(&[Precedence]).verify();
}

#[test]
fn equal_subexpressions_share_a_helper() {
    let case = Case::new("x * y + z < 5; y * x - z > 0;", |[x, y, z]| x * y + z < 5 && x * y > z);
    case.var("x y z", -1..=3).uses_exactly(1, Product).verify();
}

#[test]
fn a_sum_and_its_negation_share_a_helper() {
    let case =
        Case::new("x + y < 2 || b; -x - y != -3 || !b;", |[x, y, b]| if b == 0 { x + y < 2 } else { x + y != 3 });
    case.var("x y", -1..=3).flag("b").uses_exactly(1, TernarySum).verify();
}

#[test]
fn a_quotient_and_a_remainder_share_one_division() {
    let case = Case::new("x / y + x % y == z", |[x, y, z]| x / y + x % y == z);
    case.var("x", 0..=7).var("y z", 1..=4).uses_exactly(1, Product).verify();
}

#[test]
fn dividing_by_a_constant_needs_no_product() {
    let case = Case::new("(x + y) / -3 == z", |[x, y, z]| (x + y) / -3 == z);
    case.var("x y z", -3..=3).uses_exactly(0, Product).verify();
}

#[test]
fn a_variable_that_equals_an_operation_is_its_result() {
    let case = Case::new("z == x * y", |[x, y, z]| z == x * y).var("x y z", -2..=2);
    case.has("no helper", |image| image.sizes.words + image.sizes.bounds == 3).verify_as_written();
    let case = Case::new("n == count([x < y, y == 1])", |[x, y, n]| n == i128::from(x < y) + i128::from(y == 1));
    case.var("x y n", 0..=2).uses_only(&[Count]).verify();
}

#[test]
fn a_count_with_more_terms_is_not_its_result() {
    let count = |x, y| i128::from(x < y) + i128::from(y == 1);
    let case = Case::new("n == count([x < y, y == 1]) + 1", move |[x, y, n]| n == count(x, y) + 1);
    case.var("x y n", 0..=3).verify();
    let case = Case::new("n == count([x < y, y == 1]) + x", move |[x, y, n]| n == count(x, y) + x);
    case.var("x y n", 0..=3).verify();
}

#[test]
fn a_long_count_with_weights_keeps_them() {
    let holds = |q: [_; 12]| q.iter().zip(0..).map(|(&v, i)| (1 + i % 2) * i128::from(v == 0)).sum::<i128>() == 2;
    let case = Case::new("sum(for i in 0..12 { (1 + i % 2) * (q[i] == 0) as i32 }) == 2;", holds);
    case.var("q[12]", 0..=1).uses(MaskCount).verify_as_written();
}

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
fn a_limited_distance_becomes_two_orders() {
    Case::new("(x - y).abs() <= 1", |[x, y]| x.abs_diff(y) <= 1).var("x y", 0..=5).uses_only(&[Precedence]).verify();
    Case::new("(x - y).abs() >= 2", |[x, y]| x.abs_diff(y) >= 2).var("x y", 0..=5).uses_only(&[Arcs]).verify();
}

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
fn a_function_of_one_word_is_a_look_up() {
    let case = Case::new("x * x % 5 + y * y * y == z", |[x, y, z]| x * x % 5 + y * y * y == z);
    case.var("x y", -1..=4).var("z", 0..=9).uses_only(&[Arcs, Cost, LinearEq]).verify();
}

#[test]
fn a_test_of_one_word_is_a_mask() {
    let case = Case::new("x % 3 == 1 || y * y > 4 || z == 0", |[x, y, z]| x % 3 == 1 || y * y > 4 || z == 0);
    case.var("x y", -3..=4).var("z", 0..=1).uses_only(&[MaskClause]).claims(Domain, Word).verify();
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
fn a_product_of_flags_is_a_conjunction() {
    let case = Case::new("x * y + z == 1", |[x, y, z]| x * y + z == 1).var("x y z", 0..=1);
    case.uses_exactly(0, Product).claims(Domain, Written).verify();
}

#[test]
fn arcs_from_a_given_run_at_the_root_alone() {
    let case = Case::new("x * g % 3 == 1; x < y;", |[x, y, g]| x * g % 3 == 1 && x < y).var("x y", 0..=5);
    case.given("g", 0..=2).has_feature(feature::ONCE).claims(Domain, Word).verify();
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
fn holes_in_a_flat_index_show_in_its_digits() {
    const M: [[i128; 4]; 3] = [[1, 0, 0, 2], [0, 3, 0, 3], [2, 0, 1, 0]];
    let holds = |[i, j, z]: [_; 3]| at(&M, i - 1).and_then(|row| at(&row, j)) == Some(z);
    let case = Case::new(&format!("{M:?}[i - 1][j] == z"), holds).var("i", 1..=3).var("j z", 0..=3);
    case.uses(Arcs).claims(Domain, Word).verify();
}

#[test]
fn a_variable_may_be_its_own_look_up() {
    let case = Case::new("(for i in 0..1100 { i * i % 1100 })[x] == x", |[x]| x * x % 1100 == x);
    case.var("x", 0..=1100).uses(ElementOfConstants).verify_as_written();
}

#[test]
fn a_table_of_two_words_is_a_relation() {
    let case =
        Case::new("table([x, y + 1], [[0, 1], [2, 2], [2, 4], [7, 1]])", |v| [[0, 0], [2, 1], [2, 3]].contains(&v));
    case.var("x y", 0..=3).uses_only(&[Arcs]).claims(Domain, Bitmap).verify();
}

#[test]
fn a_table_drops_repeated_and_fixed_columns() {
    let text =
        "z == 1; table([x, z, y, x + 1], [[0, 1, 1, 1], [0, 0, 2, 1], [1, 1, 2, 1], [2, 1, 0, 3], [2, 1, 0, 3]]);";
    let case = Case::new(text, |v| [[0, 1, 1], [2, 0, 1]].contains(&v));
    case.var("x y z", 0..=2).uses_only(&[Arcs]).claims(Domain, Word).verify();
}

#[test]
fn a_large_table_is_searched_by_its_row_number() {
    let text = "table([x, y, z], for i in 0..800 { [i, i % 2, i / 3 % 2] })";
    let case = Case::new(text, |[x, y, z]| x < 800 && y == x % 2 && z == x / 3 % 2).var("x", 0..=801).var("y z", 0..=1);
    case.uses_exactly(3, ElementOfConstants).claims(Domain, Written).verify_as_written();
}

#[test]
fn a_disjunction_of_orders_written_by_hand_becomes_a_task_order() {
    let text = "x + 2 <= y || y + 1 <= x; x + 2 <= z || !(z + 3 > x); y + 1 <= z || z + 3 <= y;";
    let holds = |s: [_; 3]| meaning::no_overlap(&s, &[2, 1, 3]);
    Case::new(text, holds).var("x y z", 0..=4).uses_only(&[Arcs, EdgeFinding]).verify();
    let wide = Case::new(text, holds).var("x", -60..=4).var("y z", 0..=3);
    wide.uses_exactly(2, Disjunction).has_feature(feature::ORDERS).verify_as_written();
}

#[test]
fn orders_that_can_both_hold_are_not_branched_on() {
    let case = Case::new("x + 1 <= y || y - 1 <= x", |[_, _]| true).var("x", -60..=4).var("y", 0..=2);
    case.uses_only(&[Clause]).verify();
}

#[test]
fn tasks_of_varying_duration_get_an_order_to_branch_on() {
    let case = Case::new("no_overlap(s, d)", |v: [_; 4]| meaning::no_overlap(&v[..2], &v[2..]));
    case.var("s[2]", 0..=3).var("d[2]", 0..=2).has_feature(feature::ORDERS).verify();
}

#[test]
fn tasks_too_large_to_share_a_resource_are_kept_apart() {
    let holds = |s: [_; 3]| meaning::cumulative(&s, &[2, 2, 1], &[2, 2, 1], 3);
    let case = Case::new("cumulative(s, [2, 2, 1], [2, 2, 1], 3)", holds).var("s[3]", 0..=3);
    case.uses_exactly(2, Arcs).uses(TimeTable).verify();
}

#[test]
fn a_demand_that_may_be_negative_is_written_out() {
    let holds = |[x, y, r]: [_; 3]| meaning::cumulative(&[x, y], &[3, 2], &[2, r], 1);
    let case = Case::new("cumulative([x, y], [3, 2], [2, r], 1)", holds).var("x y", 0..=3).var("r", -2..=1);
    case.uses_exactly(0, TimeTable).verify();
    let holds = |[x, y, r]: [_; 3]| meaning::cumulative(&[x, y], &[2, 3], &[2, r], 1);
    Case::new("cumulative([x, y], [2, 3], [2, r], 1)", holds).var("x y", 0..=3).var("r", -2..=1).verify();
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
fn cardinality_and_rectangles_are_written_out() {
    let holds = |[a, b, c, m, n]: [_; 5]| meaning::cardinality(&[a, b, c], &[0, 2], &[m, n]);
    Case::new("cardinality(q, [0, 2], n)", holds).var("q[3] n[2]", 0..=2).uses(MaskCount).verify();
    let holds = |[a, b, c, d, w]: [_; 5]| meaning::no_overlap_2d(&[a, b], &[c, d], &[w, 2], &[2, 1]);
    Case::new("no_overlap_2d(x, y, [w, 2], [2, 1])", holds).var("x[2] y[2] w", 0..=2).uses(Clause).verify();
}

#[test]
fn empty_lists_need_no_propagator() {
    let holding = "all_different(e); all_equal(e); increasing(e); strictly_increasing(e); lex_le(e, e); table(e, [e]);
        cardinality(e, [1], [0]); inverse(e, e); circuit(e); regular(e, [(0, 0, 1)], 0, [0]); no_overlap(e, e);
        cumulative(e, e, e, 0); no_overlap_2d(e, e, e, e); sum(e) == 0; all(for v in e { v > 0 });";
    Case::new(holding, |[_]| true).var("x e[0]", 0..=1).has("no propagator", is_bare).verify();
    for failing in ["lex_lt(e, e)", "regular(e, [(0, 0, 1)], 0, [1])", "cumulative(e, e, e, -1)", "e.contains(&x)"] {
        Case::new(failing, |[_]| false).var("x e[0]", 0..=1).uses_only(&[MaskClause]).verify();
    }
}

#[test]
fn an_objective_is_minimised_or_maximised_where_it_is_defined() {
    let case = || Case::new("x + y != 3", |[x, y]| x + y != 3).var("x y", -3..=4);
    case().objective("minimize 2 * x - 3 * y", |[x, y]| Some(2 * x - 3 * y)).has_feature(feature::OBJECTIVE).verify();
    case().objective("maximize x * y - x", |[x, y]| Some(x * y - x)).verify();
    case().objective("maximize x / y", |[x, y]| x.checked_div(y)).verify();
    case().objective("minimize 7", |[_, _]| Some(7)).verify();
}

#[test]
fn sides_that_differ_share_their_helpers() {
    let case =
        Case::new("y - x != z - y; y - x != z - x; z - y != z - x;", |[x, y, z]| all_different(&[y - x, z - y, z - x]));
    case.var("x y z", 0..=4).uses_exactly(3, TernarySum).verify();
}

#[test]
fn a_linear_inequation_on_two_words_is_arc_consistent() {
    Case::new("2 * x + 3 * y != 12", |[x, y]| 2 * x + 3 * y != 12)
        .var("x y", 0..=6)
        .uses_only(&[Arcs])
        .claims(Domain, Word)
        .verify();
}
