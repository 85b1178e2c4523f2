//! Each kind of propagator against brute force, with the strength that it claims.

use csp_runtime::internal::Kind;

use super::meaning::{self, at};
use csp_harness::Storage::{Bisected, Bitmap, Word, Written};
use csp_harness::Strength::{Bounds, Domain};
use csp_harness::{Case, often, seldom};

/// The kinds that have no explanation of their own.
const UNEXPLAINED: &[Kind] = &[
    Kind::ArcPairs,
    Kind::Divisible,
    Kind::Product,
    Kind::Square,
    Kind::Quotient,
    Kind::Abs,
    Kind::BitAnd,
    Kind::ShiftedHiddenSingles,
    Kind::HallIntervals,
    Kind::WordHallIntervals,
    Kind::Lex,
    Kind::Inverse,
    Kind::EdgeFinding,
    Kind::Apart,
    Kind::Predicate,
    Kind::OneTree,
    Kind::Knapsack,
    Kind::DistanceSupports,
    Kind::Projection,
];

/// One test for each case, which must get the kind that it is listed under.
macro_rules! cases {
    ($($kind:ident { $($name:ident: $case:expr;)+ })*) => {
        const COVERED: &[Kind] = &[$(Kind::$kind),*];
        $($(
            #[test]
            fn $name() {
                $case.uses(Kind::$kind).verify();
            }
        )+)*

        #[expect(non_snake_case, reason = "each test has the name of its kind")]
        mod explanations {
            use super::*;

            $(#[test]
            fn $kind() {
                let explains = (0 $(| $case.verify_learning())+) & 1 << Kind::$kind as u32 != 0;
                assert_eq!(explains, !UNEXPLAINED.contains(&Kind::$kind));
            })*
        }
    };
}

#[test]
fn every_kind_has_a_case() {
    let missing: Vec<_> = Kind::ALL.iter().filter(|kind| !COVERED.contains(kind)).collect();
    assert!(missing.is_empty(), "no case for {missing:?}");
}

cases! {
    Arcs {
        any_relation_on_two_words_is_arc_consistent:
            Case::new("(x * y + x) % 3 == 1", |[x, y]| (x * y + x) % 3 == 1).var("x y", -3..=5).claims(Domain, Word);
        arcs_reach_the_last_bit_of_a_word:
            Case::new("x % 9 == 7 * y", |[x, y]| x % 9 == 7 * y).var("x", -2..=61).var("y", 0..=1).claims(Domain, Word);
    }
    ArcLanes {
        many_different_arcs_from_one_variable_are_arc_consistent:
            Case::new("all(for i in 0..4 { (x * q[i] + i * x + q[i]) % (i + 2) != 1 })",
                |v: [_; 5]| (0..4).all(|i| (v[0] * v[1 + i as usize] + i * v[0] + v[1 + i as usize]) % (i + 2) != 1))
                .var("x", 0..=4).var("q[4]", 0..=2).claims(Domain, Written);
    }
    ArcPairs {
        clues_of_one_kind_are_applied_together:
            Case::new("all(for i in 0..3 { g[i] == 0 || q[i] == g[i] })",
                |v: [_; 6]| (0..3).all(|i| v[3 + i] == 0 || v[i] == v[3 + i]))
                .var("q[3]", 1..=3).given("g[3]", 0..=3).claims(Domain, Word);
    }
    Precedence {
        an_order_of_two_is_arc_consistent_in_every_storage:
            Case::new("x + 2 <= y", |[x, y]| x + 2 <= y).var("x y", -3..=4).claims(Domain, Bisected);
    }
    Equality {
        an_offset_keeps_holes_in_step:
            Case::new("x == y + 2", |[x, y]| x == y + 2)
                .var("x y", -3..=4).claims(Domain, Bitmap).claims(Bounds, Bisected);
        an_offset_moves_bounds_past_the_holes_of_a_word:
            Case::new("x == y + 2", |[x, y]| x == y + 2)
                .var("x", [0, 3, 4, 7]).var("y", -3..=6).stored_as(Bisected).claims(Bounds, Bisected);
    }
    Clause {
        a_clause_enforces_its_last_open_atom:
            Case::new("x < y || z == 1 || !b", |[x, y, z, b]| x < y || z == 1 || b == 0)
                .var("x y z", 0..=2).flag("b").claims(Domain, Bitmap).claims(Bounds, Bisected);
        a_clause_enforces_equality_and_difference:
            Case::new("x == y + 1 || z != w", |[x, y, z, w]| x == y + 1 || z != w)
                .var("x y", 0..=3).var("z w", 1..=2).claims(Domain, Bitmap).claims(Bounds, Bisected);
        a_clause_enforces_limits:
            Case::new("x <= 1 || y > 1 || z != 2", |[x, y, z]| x <= 1 || y > 1 || z != 2)
                .var("x y z", 0..=3).stored_as(Bisected).claims(Domain, Bitmap).claims(Bounds, Bisected);
    }
    MaskClause {
        a_short_clause_enforces_a_set:
            Case::new("x % 3 == 0 || y == 1 || z == 2", |[x, y, z]| x % 3 == 0 || y == 1 || z == 2).var("x y z", 0..=4);
        a_long_clause_waits_for_its_last_atom:
            Case::new("any(b)", |b: [_; 6]| b.contains(&1)).flag("b[6]").claims(Domain, Written);
    }
    Reified {
        a_flag_and_an_order_decide_each_other:
            Case::new("b == (x < y)", |[x, y, b]| (b == 1) == (x < y))
                .var("x y", 0..=4).flag("b").claims(Domain, Bisected);
        a_flag_and_an_equality_decide_each_other:
            Case::new("b == (x == y - 1)", |[x, y, b]| (b == 1) == (x == y - 1))
                .var("x y", 0..=4).flag("b").claims(Domain, Bitmap);
    }
    MaskReified {
        a_flag_and_a_conjunction_decide_each_other:
            Case::new("b == (x != 1 && y > 1 && c)", |[x, y, b, c]| (b == 1) == (x != 1 && y > 1 && c == 1))
                .var("x y", 0..=3).flag("b c").claims(Domain, Word);
    }
    Count {
        a_weighted_count_takes_negative_weights:
            Case::new("3 * (x < y) as i32 - 2 * (z == 1) as i32 + (w > 0) as i32 <= 0",
                |[x, y, z, w]| 3 * i128::from(x < y) - 2 * i128::from(z == 1) + i128::from(w > 0) <= 0)
                .var("x y z w", 0..=2).claims(Domain, Word).claims(Bounds, Bisected);
    }
    MaskCount {
        a_count_of_atoms_is_arc_consistent:
            Case::new("count(for v in q { v == 1 }) == n",
                |[a, b, c, n]| [a, b, c].map(|v| i128::from(v == 1)).iter().sum::<i128>() == n)
                .var("q[3]", 0..=2).var("n", -1..=4).claims(Domain, Word);
    }
    RunCount {
        a_long_sum_of_flags_is_arc_consistent:
            Case::new("count(b) == 10;", |b: [_; 12]| b.iter().sum::<i128>() == 10)
                .flag("b[12]").claims_in(Domain, Written);
        a_long_count_may_be_among_what_it_counts:
            Case::new("count(for v in q { v == 0 }) == q[0] + 10;",
                |q: [_; 12]| q.iter().filter(|&&v| v == 0).count() as i128 == q[0] + 10)
                .var("q[12]", 0..=1);
    }
    Guarded {
        a_given_switches_a_propagator_at_full_strength:
            Case::new("if g == 1 { x + y + z <= 2; }", |[x, y, z, g]| g != 1 || x + y + z <= 2)
                .var("x y z", 0..=3).given("g", 0..=2).claims(Domain, Bisected);
    }
    LinearLe {
        a_limited_sum_is_arc_consistent_in_every_storage:
            Case::new("2 * x - 3 * y + z <= -2", |[x, y, z]| 2 * x - 3 * y + z <= -2)
                .var("x y z", -2..=2).claims(Domain, Bisected);
    }
    LinearEq {
        a_sum_with_unit_weights_is_bounds_consistent:
            Case::new("x + y - z == 3", |[x, y, z]| x + y - z == 3)
                .var("x y z", -2..=3).stored_as(Bisected).claims(Bounds, Bisected);
        a_weighted_sum_reaches_its_fixpoint:
            Case::new("2 * x + 3 * y - 5 * z == 1", |[x, y, z]| 2 * x + 3 * y - 5 * z == 1).var("x y z", -3..=3);
    }
    Divisible {
        the_open_terms_must_divide_what_is_left:
            Case::new("x + 6 * y - 15 * z == 5", |[x, y, z]| x + 6 * y - 15 * z == 5)
                .var("x y z", -3..=3).stored_as(Bisected);
        a_narrow_term_may_bridge_what_the_wide_ones_leave:
            Case::new("6 * y - 2 * x + 12 * z - w == 5", |[x, w, y, z]| 6 * y - 2 * x + 12 * z - w == 5)
                .var("x", [-1, 1]).var("w", [0, 1, 3]).var("y z", -3..=3).stored_as(Bisected);
    }
    SumLe {
        a_limited_sum_of_words_is_arc_consistent:
            Case::new("x - y + z - w <= -2", |[x, y, z, w]| x - y + z - w <= -2)
                .var("x y", -2..=1).var("z w", 3..=6).claims(Domain, Word);
    }
    SumEq {
        a_sum_of_words_is_bounds_consistent:
            Case::new("x - y + z + w == 7", |[x, y, z, w]| x - y + z + w == 7)
                .var("x y", -2..=1).var("z w", 2..=5).claims(Bounds, Word);
    }
    TernarySum {
        a_difference_of_words_is_arc_consistent:
            Case::new("x - y == z + 2", |[x, y, z]| x - y == z + 2)
                .var("x", 1..=6).var("y z", -2..=3).claims(Domain, Word);
        one_close_operand_makes_a_sum_of_long_words_arc_consistent:
            Case::new("x >= 30; x <= 34; x % 2 == 0; z != 1; x + y == z;",
                |[x, y, z]| [30, 32, 34].contains(&x) && x + y == z)
                .var("x", 0..=40).var("y", [0, 8, 20]).var("z", 0..=60).claims(Domain, Written);
        either_operand_may_be_the_close_one:
            Case::new("y >= 30; y <= 34; y % 2 == 0; z != 1; x + y == z;",
                |[x, y, z]| [30, 32, 34].contains(&y) && x + y == z)
                .var("x", [0, 8, 20]).var("y", 0..=40).var("z", 0..=60).claims(Domain, Written);
        a_sum_of_long_words_is_bounds_consistent:
            Case::new("x != y; y != z; x + y == z;", |[x, y, z]| x != y && y != z && x + y == z)
                .var("x y", 0..=18).var("z", 15..=24);
    }
    Product {
        products_take_factors_of_any_sign:
            Case::new("x * y == z", |[x, y, z]| x * y == z).var("x y", -2..=3).var("z", -5..=6);
        a_fixed_product_leaves_only_divisors_at_the_bounds:
            Case::new("x * y == z", |[x, y, z]| x * y == z).var("x y", 1..=14).given("z", 24..=26)
                .stored_as(Bitmap).claims(Bounds, Bisected);
        quotients_truncate_and_need_a_divisor:
            Case::new("x / y == z", |[x, y, z]| x.checked_div(y) == Some(z)).var("x", -4..=4).var("y z", -2..=2);
        remainders_have_the_sign_of_the_dividend:
            Case::new("x % y == z", |[x, y, z]| x.checked_rem(y) == Some(z)).var("x", -4..=4).var("y z", -3..=2);
        euclidean_quotients_round_down:
            Case::new("x.div_euclid(y) == z", |[x, y, z]| x.checked_div_euclid(y) == Some(z))
                .var("x", -4..=3).var("y z", -2..=2);
        euclidean_remainders_are_not_negative:
            Case::new("x.rem_euclid(y) == z", |[x, y, z]| x.checked_rem_euclid(y) == Some(z))
                .var("x", -4..=3).var("y", -3..=2).var("z", 0..=2);
    }
    Square {
        a_square_is_bounds_consistent:
            Case::new("x >= 0; x * x == z;", |[x, z]| x * x == z)
                .var("x", 0..=9).var("z", 2..=70).claims(Bounds, Bisected);
        a_square_takes_a_root_of_any_sign:
            Case::new("(x - y).pow(2) == z", |[x, y, z]| (x - y).pow(2) == z).var("x y", -1..=3).var("z", 1..=10);
    }
    Quotient {
        a_wide_quotient_needs_no_remainder:
            Case::new("x / y == z", |[x, y, z]| x / y == z).var("x", 4990..=5030).var("y", 995..=1008).var("z", 4..=5);
        a_wide_quotient_may_be_zero:
            Case::new("x.abs() / (y.abs() + 1) == z", |[x, y, z]| x.abs() / (y.abs() + 1) == z)
                .var("x", -2..=14).var("y z", 0..=4).stored_as(Bisected);
    }
    BitAnd {
        a_wide_number_is_aligned_by_any_mask:
            Case::new("x & (y - 1) == z", |[x, y, z]| x & (y - 1) == z).var("x", 8180..=8200).var("y", 1..=9).var("z", 0..=5);
        two_wide_numbers_share_their_bits:
            Case::new("x.abs() & y.abs() == z", |[x, y, z]| x.abs() & y.abs() == z)
                .var("x y z", 0..=9).stored_as(Bisected);
    }
    Abs {
        an_absolute_value_is_bounds_consistent:
            Case::new("x.abs() == z", |[x, z]| x.abs() == z).var("x", -60..=5).var("z", 2..=6).claims(Bounds, Bisected);
        an_absolute_value_skips_the_values_around_zero:
            Case::new("x.abs() == z", |[x, z]| x.abs() == z).var("x", -1..=70).var("z", 3..=6).claims(Bounds, Bisected);
    }
    Extreme {
        a_maximum_is_bounds_consistent:
            Case::new("max(q) == z", |[a, b, c, z]| a.max(b).max(c) == z)
                .var("q[3] z", -1..=2).claims(Bounds, Bisected);
        a_minimum_is_bounds_consistent:
            Case::new("x.min(y) == z", |[x, y, z]| x.min(y) == z).var("x y z", -2..=2).claims(Bounds, Bisected);
        an_extreme_may_be_among_its_own_items:
            Case::new("max([x, y, y, z]) == x", |[x, y, z]| x >= y.max(z)).var("x y z", 0..=3);
    }
    ElementOfConstants {
        a_look_up_among_constants_is_arc_consistent:
            Case::new("[5, 70, 3, 5, 66, 90][i] == z", |[i, z]| at(&[5, 70, 3, 5, 66, 90], i) == Some(z))
                .var("i", -1..=6).var("z", 4..=71).claims(Domain, Bitmap);
        a_look_up_out_of_range_is_false:
            Case::new("[1, 4, 1, 2][x - y] >= z", |[x, y, z]| at(&[1, 4, 1, 2], x - y) >= Some(z))
                .var("x y", 0..=4).var("z", 1..=4);
    }
    Cost {
        a_look_up_into_a_sum_narrows_its_index_and_its_bounds:
            Case::new("[50, 700, 3, 50, 660][i - 1] + [9, 900, 90][j] <= z", |[i, j, z]| {
                at(&[50, 700, 3, 50, 660], i - 1).zip(at(&[9, 900, 90], j)).is_some_and(|(a, b)| a + b <= z)
            }).var("i", 0..=6).var("j", 0..=2).var("z", [12, 59, 140, 670, 750]).claims(Domain, Written);
    }
    ElementOfVariables {
        a_look_up_among_variables_is_arc_consistent:
            Case::new("q[i] == z", |[a, b, c, z, i]| at(&[a, b, c], i) == Some(z))
                .var("q[3] z", 0..=2).var("i", -1..=3).claims(Domain, Bitmap);
        a_hole_may_fix_the_result_before_an_item_that_keeps_none:
            Case::new("[x, y][i] == z", |[x, y, z, i]| at(&[x, y], i) == Some(z))
                .var("x y", 1..=4).var("z", [0, 3, 5]).var("i", 0..=1);
        an_index_and_a_result_may_be_among_the_items:
            Case::new("q[q[0]] == q[2]", |q: [_; 4]| at(&q, q[0]) == Some(q[2])).var("q[4]", 0..=3);
    }
    Distinct {
        a_fixed_value_is_taken_from_the_other_bitmaps:
            Case::new("all_different([x, y + 1, z - 1])", |[x, y, z]| meaning::all_different(&[x, y + 1, z - 1]))
                .var("x", -1..=127).var("y z", 125..=126);
        a_long_constraint_takes_several_words_of_flags:
            Case::new("all_different(for i in 0..40 { if i < 38 { i } else { q[i - 38] } });",
                |[x, y]| x != y && x.min(y) >= 38).var("q[2]", 36..=39).stored_as(Bitmap);
        many_constraints_each_record_what_they_have_taken:
            Case::new("for k in 0..34 { all_different([x, y + k / 6, z - k % 6]); }",
                |[x, y, z]| (0..34).all(|k| meaning::all_different(&[x, y + k / 6, z - k % 6])))
                .var("x", 4..=8).var("y", -3..=1).var("z", 10..=16).stored_as(Bitmap);
    }
    HiddenSingles {
        a_value_that_others_lack_goes_to_its_taker:
            Case::new("all_different(q); for i in 0..3 { b || q[i] != 2; }",
                |[w, x, y, z, b]| meaning::all_different(&[w, x, y, z]) && (b == 1 || ![w, x, y].contains(&2)))
                .var("q[4]", 0..4).flag("b");
        a_permutation_of_three_is_arc_consistent:
            Case::new("all_different(q)", |q: [_; 3]| meaning::all_different(&q))
                .var("q[3]", 1..=3).claims(Domain, Word);
        spare_values_need_no_taker:
            Case::new("all_different(q)", |q: [_; 4]| meaning::all_different(&q)).var("q[4]", 0..=4);
    }
    ShiftedHiddenSingles {
        a_shifted_permutation_of_three_is_arc_consistent:
            Case::new("all_different([x, y + 5, z - 70])", |[x, y, z]| meaning::all_different(&[x, y + 5, z - 70]))
                .var("x", 0..=2).var("y", -4..=-3).var("z", 70..=72).claims(Domain, Word);
        one_variable_may_differ_from_its_own_shift:
            Case::new("all_different([x, x + 1, y, z])", |[x, y, z]| meaning::all_different(&[x, x + 1, y, z]))
                .var("x y z", 0..=3);
    }
    HallIntervals {
        wide_domains_that_differ_are_bounds_consistent:
            Case::new("all_different([q[0], q[1] + 1, q[2], q[3] - 1])",
                |[a, b, c, d]| meaning::all_different(&[a, b + 1, c, d - 1]))
                .var("q[4]", 0..=3).stored_as(Bisected).claims_in(Bounds, Bisected);
        wide_sums_may_be_among_what_differs:
            Case::new("all_different([1000 * x + y, z, w + 1])",
                |[x, y, z, w]| meaning::all_different(&[1000 * x + y, z, w + 1]))
                .var("x y z w", 0..=2);
    }
    WordHallIntervals {
        differences_that_differ_leave_each_other_room:
            Case::new("all_different([y - x, z - y, w - z, z - x, w - y])",
                |[x, y, z, w]| meaning::all_different(&[y - x, z - y, w - z, z - x, w - y]))
                .var("x y z w", 0..=3);
    }
    DistinctDifferences {
        the_differences_of_fixed_pairs_are_taken_from_the_others:
            Case::new("all_different([y - x, z - y, w - z, x - z])",
                |[x, y, z, w]| meaning::all_different(&[y - x, z - y, w - z, x - z]))
                .var("x y z w", -1..=3);
        distances_may_span_thirty_two_values:
            Case::new("all_different([x.abs_diff(y), y.abs_diff(z), z.abs_diff(g)]);",
                |[x, y, z, g]| meaning::all_different(&[x - y, y - z, z - g].map(i128::abs)))
                .var("x y z", [0, 1, 15, 16, 30, 31]).given("g", 0..=1);
    }
    DistanceSupports {
        scarce_distances_each_need_a_pair:
            Case::new("all_different(q); all_different(for i in 1..5 { q[i].abs_diff(q[i - 1]) });", |q: [_; 5]| {
                meaning::all_different(&q) && meaning::all_different(&[1, 2, 3, 4].map(|i| (q[i] - q[i - 1]).abs()))
            }).var("q[5]", 0..5);
        many_distances_take_several_runs_of_lanes:
            Case::new("all_different(for i in 0..5 { for j in 0..i { if i + j != 3 || j == 0 { q[i].abs_diff(q[j]) } } });",
                |q: [_; 5]| {
                    let pairs = (0..5).flat_map(|i| (0..i).map(move |j| (i, j))).filter(|&(i, j)| i + j != 3 || j == 0);
                    meaning::all_different(&Vec::from_iter(pairs.map(|(i, j)| (q[i] - q[j]).abs())))
                }).var("q[5]", [0, 1, 2, 4, 7, 9]);
    }
    Projection {
        rectangles_neither_overfill_nor_waste_a_column:
            Case::new("no_overlap_2d(x, y, [2, 1, 2], [1, 2, 2]); x[0] < 2; x[2] < 2; y[1] < 2; y[2] < 2;", |v: [_; 6]| {
                meaning::no_overlap_2d(&v[..3], &v[3..], &[2, 1, 2], &[1, 2, 2]) && [0, 2, 4, 5].iter().all(|&i| v[i] < 2)
            }).var("x[3] y[3]", -1..=2).large();
        sides_may_vary_and_starts_be_shared:
            Case::new("no_overlap_2d([x, y, x], [u, v, w], [d, 2, g], [1, d, 2]);",
                |[x, y, u, v, w, d, g]| meaning::no_overlap_2d(&[x, y, x], &[u, v, w], &[d, 2, g], &[1, d, 2]))
                .var("x y u v w", 0..=1).var("d", -1..=2).given("g", 0..=2).large();
        rectangles_are_found_among_disjunctions:
            Case::new("for i in 0..3 { for j in 0..i {
                    x[i] + 2 <= x[j] || x[j] + 2 <= x[i] || y[j] + j < y[i] || y[i] + i < y[j]; } }",
                |v: [_; 6]| meaning::no_overlap_2d(&v[..3], &v[3..], &[2; 3], &[1, 2, 3]))
                .var("x[3] y[3]", 0..=3).large();
    }
    Table {
        a_table_is_arc_consistent:
            Case::new("table(q, [[0, 1, 2], [0, 3, 3], [2, 1, 0], [3, 3, 1], [3, 0, 2], [9, 0, 0]])",
                |q| [[0, 1, 2], [0, 3, 3], [2, 1, 0], [3, 3, 1], [3, 0, 2]].contains(&q))
                .var("q[3]", 0..=3).claims(Domain, Bitmap).claims(Bounds, Bisected);
        a_table_of_many_rows_is_arc_consistent:
            Case::new("table(q, for i in 0..70 { [i % 5, i / 14, i * i % 6] })",
                |q| (0..70).any(|i| q == [i % 5, i / 14, i * i % 6]))
                .var("q[3]", 0..=4).claims(Domain, Word);
        a_table_leaps_between_far_values:
            Case::new("table([x * 1_000_000_000_000, y, z], [[0, 1, 2], [2_000_000_000_000, 0, 1], [5, 0, 0]])",
                |v| [[0, 1, 2], [2, 0, 1]].contains(&v)).var("x y z", 0..=2);
        a_large_automaton_is_unfolded:
            Case::new("regular(q, for s in 0..70 { for v in 0..3 { (s, v, (3 * s + v) % 70) } }, 0, [5, 17, 64, 69])",
                |q: [_; 4]| [5, 17, 64, 69].contains(&q.iter().fold(0, |s, v| (3 * s + v) % 70)))
                .var("q[4]", 0..=2).claims(Domain, Word);
    }
    Regular {
        an_automaton_may_have_sixty_four_states:
            Case::new("regular([q[0], q[1], q[2], q[0]],
                    for s in 0..64 { for v in 0..4 { (s, v, (4 * s + v) % 64) } }, 0, [1, 31, 32, 46, 63])",
                |[a, b, c]| [1, 31, 32, 46, 63].contains(&[a, b, c, a].iter().fold(0, |s, v| (4 * s + v) % 64)))
                .var("q[3]", 0..=3);
        an_automaton_may_read_one_variable_twice:
            Case::new("regular([x, x, y, z], [(0, 0, 1), (1, 1, 3), (0, 1, 2), (2, 2, 3), (3, 0, 3)], 0, [3])",
                |[_, _, _]| false).var("x y z", 0..=2);
        an_automaton_is_arc_consistent:
            Case::new("regular(q, [(0, 0, 0), (0, 1, 0), (0, 1, 1), (1, 2, 2), (1, 0, 2), (2, 2, 2)], 0, [2])",
                |q: [_; 4]| meaning::regular(&q, &[[0, 0, 0], [0, 1, 0], [0, 1, 1], [1, 2, 2], [1, 0, 2], [2, 2, 2]],
                    0, &[2]))
                .var("q[4]", 0..=2).claims(Domain, Bitmap);
    }
    Lex {
        a_lexical_order_is_arc_consistent:
            Case::new("lex_le(a, b)", |v: [_; 6]| v[..3] <= v[3..]).var("a[3] b[3]", 0..=1).claims(Domain, Bisected);
        a_strict_lexical_order_is_arc_consistent:
            Case::new("lex_lt(a, b)", |v: [_; 4]| v[..2] < v[2..]).var("a[2] b[2]", 0..=2).claims(Domain, Bisected);
        a_lexical_order_may_share_variables:
            Case::new("lex_lt([x, y, z, x], [x, z, y, 1])", |[x, y, z]| [y, z, x] < [z, y, 1]).var("x y z", 0..=3);
    }
    Inverse {
        inverse_permutations_of_three_are_arc_consistent:
            Case::new("inverse(a, b)", |v: [_; 6]| meaning::inverse(&v[..3], &v[3..]))
                .var("a[3] b[3]", 0..=2).claims(Domain, Bitmap);
        inverse_permutations_have_any_length:
            Case::new("inverse(a, b)", |[n, v @ ..]: [_; 7]| meaning::inverse(&v[..n as usize], &v[3..][..n as usize]))
                .given("n", 0..=3).var("a[n] b[n]", 0..=2).claims(Domain, Bitmap);
        a_permutation_may_be_its_own_inverse:
            Case::new("inverse(q, q)", |q: [_; 3]| meaning::inverse(&q, &q)).var("q[3]", -1..=3);
    }
    Circuit {
        a_circuit_of_five_has_no_short_cycle:
            Case::new("circuit(q);", |q: [_; 5]| meaning::circuit(&q)).var("q[5]", 0..5);
        a_circuit_has_no_short_cycle:
            Case::new("circuit(q)", |q: [_; 4]| meaning::circuit(&q)).var("q[4]", 0..=3);
        a_circuit_of_three_is_arc_consistent:
            Case::new("circuit(q)", |q: [_; 3]| meaning::circuit(&q)).var("q[3]", -1..=3).claims(Domain, Bitmap);
    }
    Connected {
        a_ring_with_a_tail_is_arc_consistent:
            Case::new("connected(b, [(0, 1), (1, 2), (2, 3), (3, 0), (3, 4), (4, 5)])", |b: [_; 6]| {
                meaning::connected(&b, &[(0, 1), (1, 2), (2, 3), (3, 0), (3, 4), (4, 5)])
            })
            .flag("b[6]").claims(Domain, Bitmap);
        two_triangles_share_a_cut_node_and_one_node_has_no_edge:
            Case::new("connected(b, [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])", |b: [_; 6]| {
                meaning::connected(&b, &[(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
            })
            .flag("b[6]").claims(Domain, Bitmap);
        nodes_may_be_conditions_and_repeat:
            Case::new("connected([q[0] > 0, q[1] == q[2], q[0] > 0, q[2] < 2], [(0, 1), (1, 2), (2, 3)])", |[a, b, c]| {
                meaning::connected(&[a > 0, b == c, a > 0, c < 2].map(i128::from), &[(0, 1), (1, 2), (2, 3)])
            })
            .var("q[3]", 0..3);
        a_node_past_the_length_is_false:
            Case::new("connected(b, [(0, 2), (1, 3), (2, 3)])", |[n, b @ ..]: [_; 5]| {
                meaning::connected(&b[..n as usize], &[(0, 2), (1, 3), (2, 3)])
            })
            .given("n", 0..=4).flag("b[n]");
    }
    Disjunction {
        two_wide_tasks_are_kept_apart_at_their_bounds:
            Case::new("no_overlap([x, y], [3, 2])", |[x, y]| x + 3 <= y || y + 2 <= x)
                .var("x", -59..=5).var("y", 1..=4).claims(Bounds, Bisected);
    }
    GivenDisjunction {
        tasks_of_given_duration_are_kept_apart_at_their_bounds:
            Case::new("no_overlap([x + 1, y], [g, 2 * h])", |[x, y, g, h]| meaning::no_overlap(&[x + 1, y], &[g, 2 * h]))
                .var("x y", 0..=4).given("g h", -1..=2).claims_in(Bounds, Bisected);
        gaps_written_by_hand_may_be_given:
            Case::new("x + g <= y || y + h + 1 <= x", |[x, y, g, h]| x + g <= y || y + h < x)
                .var("x", -60..=4).var("y", 1..=3).given("g h", -2..=3).claims_in(Bounds, Bisected);
        tasks_may_be_absent:
            Case::new("no_overlap(s, for i in 0..n { d[i] })",
                |[n, a, b, c, d @ ..]: [_; 7]| meaning::no_overlap(&[a, b, c][..n as usize], &d[..n as usize]))
                .given("n", 1..=3).var("s[n]", 0..=3).given("d[3]", 0..=2);
    }
    Apart {
        a_rectangle_may_be_absent:
            Case::new("no_overlap_2d(x, y, for i in 0..n { 2 + i }, for i in 0..n { 2 })",
                |[n, a, b, c, d]| n < 2 || a + 2 <= b || b + 3 <= a || c.abs_diff(d) >= 2)
                .given("n", 0..=2).var("x[n]", 0..=4).var("y[n]", -1..=2).claims(Domain, Word);
        two_rectangles_are_arc_consistent:
            Case::new("no_overlap_2d(x, y, [2, 3], [3, 1])",
                |[a, b, c, d]| a + 2 <= b || b + 3 <= a || c + 3 <= d || d < c)
                .var("x[2]", 0..=4).var("y[2]", -1..=2).claims(Domain, Word);
    }
    EdgeFinding {
        tasks_on_one_machine_do_not_overlap:
            Case::new("no_overlap(s, [2, 1, 3])", |s: [_; 3]| meaning::no_overlap(&s, &[2, 1, 3])).var("s[3]", 0..=5);
        tasks_without_a_positive_duration_occupy_nothing:
            Case::new("no_overlap(s, [d, 2, g])", |[a, b, c, d, g]| meaning::no_overlap(&[a, b, c], &[d, 2, g]))
                .var("s[3]", 0..=2).var("d", -1..=2).given("g", 0..=1);
        two_tasks_may_have_one_start:
            Case::new("no_overlap([x, y, x], [1, x, d])", |[x, y, d]| meaning::no_overlap(&[x, y, x], &[1, x, d]))
                .var("x y d", -1..=3);
    }
    TimeTable {
        tasks_stay_within_a_capacity:
            Case::new("cumulative(s, [2, 3, 2], [1, 2, 1], 3)",
                |s: [_; 3]| meaning::cumulative(&s, &[2, 3, 2], &[1, 2, 1], 3))
                .var("s[3]", 0..=4);
        durations_demands_and_the_capacity_may_vary:
            Case::new("cumulative([x, y], [d, 2], [2, r], c)",
                |[x, y, r, d, c]| meaning::cumulative(&[x, y], &[d, 2], &[2, r], c))
                .var("x y", 0..=1).var("r", 0..=2).var("d c", -1..=3);
    }
    Predicate {
        a_check_on_one_variable_is_node_consistent:
            Case::new("check(often, x)", |[x]| often(&[x])).var("x", 0..=40).claims(Domain, Bitmap);
        a_check_on_two_variables_is_arc_consistent_across_pauses:
            Case::new("check(seldom, x, y)", |[x, y]| seldom(&[x, y])).var("x y", -3..=9).claims(Domain, Bitmap);
        a_check_may_be_required_to_fail:
            Case::new("!check(often, x, y)", |[x, y]| !often(&[x, y])).var("x y", 0..=5).claims(Domain, Bitmap);
        a_check_on_more_variables_waits_for_the_last_two:
            Case::new("check(seldom, q, g, q[0] - q[1])", |[a, b, c, g]| seldom(&[a, b, c, g, a - b]))
                .var("q[3]", 0..=4).given("g", 0..=1);
        checks_on_the_same_variables_keep_their_own_supports:
            Case::new("check(often, x, y) && check(often, y, x + 1) && x != y",
                |[x, y]| often(&[x, y]) && often(&[y, x + 1]) && x != y)
                .var("x y", 0..=11);
    }
    Overload {
        tasks_need_no_more_energy_than_a_window_has:
            Case::new("cumulative(s, [2, 2, 2, 2, 1], [1; 5], 2); s[4] <= s[0];",
                |s: [_; 5]| meaning::cumulative(&s, &[2, 2, 2, 2, 1], &[1; 5], 2) && s[4] <= s[0])
                .var("s[5]", 0..=3).large();
    }
    Relaxation {
        rows_together_bound_an_objective:
            Case::new("for i in 0..3 { sum(for j in 0..7 { q[j] * (1 + (7 * i + 3) * (j + 2) % 11) }) <= 40; }",
                |q: [_; 7]| (0..3).all(|i| (0..7).map(|j| q[j as usize] * (1 + (7 * i + 3) * (j + 2) % 11)).sum::<i128>() <= 40))
                .var("q[7]", 0..=2)
                .objective("maximize sum(for j in 0..7 { q[j] * (9 + j) })",
                    |q: [_; 7]| Some((0..7).map(|j| q[j as usize] * (9 + j)).sum()))
                .on_heap();
    }
    Knapsack {
        a_knapsack_of_givens_is_bounded_by_its_ratios:
            Case::new("sum(for i in 0..4 { if b[i] { w[i] } else { 0 } }) <= 4;",
                |v: [_; 8]| (0..4).map(|i| v[i] * v[4 + i]).sum::<i128>() <= 4)
                .flag("b[4]").given("w[4]", 0..=3)
                .objective("maximize sum(for i in 0..4 { if b[i] { w[3 - i] + 1 } else { 0 } })",
                    |v: [_; 8]| Some((0..4).map(|i| v[i] * (v[7 - i] + 1)).sum()))
                .large();
    }
    OneTree {
        a_tour_is_no_shorter_than_a_one_tree:
            Case::new("circuit(q);", |q: [_; 5]| meaning::circuit(&q))
                .var("q[5]", 0..5)
                .objective("minimize sum(for i in 0..5 { [20, 31, 4, 59, 26, 5, 35, 8, 47][q[i] + i] })",
                    |q: [_; 5]| Some((0..5).map(|i| [20, 31, 4, 59, 26, 5, 35, 8, 47][q[i] as usize + i]).sum()))
                .large();
    }
    WeightedSum {
        givens_weigh_the_terms_of_a_sum:
            Case::new("sum(for i in 0..4 { w[i] * q[i] }) == t",
                |v: [_; 9]| (0..4).map(|i| v[i] * v[4 + i]).sum::<i128>() == v[8])
                .var("q[4]", -1..=1).given("w[4]", -2..=3).var("t", 0..=2);
        a_weighted_sum_may_be_short:
            Case::new("sum(for (w, b) in w.iter().zip(b) { if b { w } }) <= 3",
                |v: [_; 11]| (0..5).map(|i| v[1 + i] * v[6 + i]).sum::<i128>() <= 3)
                .given("w[..=5]", 0..=2).flag("b[w.len()]");
    }
    Shortened {
        all_different_sees_only_the_length:
            Case::new("all_different(for i in 0..n { q[i] + i })",
                |[n, q @ ..]: [_; 5]| meaning::all_different(&Vec::from_iter((0..n).map(|i| q[i as usize] + i))))
                .given("n", 0..=4).var("q[n]", 0..=2);
        a_permutation_has_any_length:
            Case::new("all_different(q)", |[n, q @ ..]: [_; 6]| meaning::all_different(&q[..n as usize]))
                .given("n", 0..=5).var("q[n]", 0..5).below("n").large();
        a_circuit_goes_through_the_nodes_that_exist:
            Case::new("circuit(q)", |[n, q @ ..]: [_; 5]| meaning::circuit(&q[..n as usize]))
                .given("n", 0..=4).var("q[n]", -1..=3);
    }
}
