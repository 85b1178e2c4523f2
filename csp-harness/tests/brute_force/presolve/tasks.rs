//! Tasks and rectangles that are kept apart.

use super::*;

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
fn a_varying_number_of_tasks_keeps_its_propagators_however_it_is_written() {
    let holds = |[n, s @ ..]: [i128; 4]| meaning::no_overlap(&s[..n as usize], &[1, 2, 3][..n as usize]);
    for text in [
        "no_overlap(s, for i in 0..n { i + 1 });",
        "for i in 0..n { for j in 0..i { s[i] + i + 1 <= s[j] || s[j] + j < s[i]; } }",
    ] {
        let case = Case::new(text, holds).given("n", 0..=3).var("s[n]", 0..=4).uses(Arcs).uses_exactly(0, MaskReified);
        case.stored_as(Bisected).uses_exactly(3, GivenDisjunction).uses_exactly(1, EdgeFinding).verify();
    }
}

#[test]
fn tasks_of_given_duration_kept_apart_by_hand_get_edge_finding() {
    let text = "for i in 0..3 { for j in 0..i { s[i] + d[i] <= s[j] || s[j] + d[j] <= s[i]; } }";
    let holds = |v: [i128; 6]| (0..3).all(|i| (0..i).all(|j| v[i] + v[3 + i] <= v[j] || v[j] + v[3 + j] <= v[i]));
    let case = Case::new(text, holds).var("s[3]", 0..=3).given("d[3]", -1..=2);
    case.stored_as(Bisected).uses_exactly(3, GivenDisjunction).uses_exactly(1, EdgeFinding).verify();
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
fn a_pair_of_orders_is_branched_on_if_its_gaps_add_up_to_more_than_zero() {
    for (a, b, count) in [(-1, -1, 0), (0, 0, 0), (0, 1, 1), (3, -2, 1)] {
        let case = Case::new(&format!("x + {a} <= y || y + {b} <= x"), move |[x, y]| x + a <= y || y + b <= x);
        case.var("x y", 0..=4).stored_as(Bisected).uses_exactly(count, Disjunction).verify();
    }
}

#[test]
fn strict_orders_with_a_given_in_them_keep_tasks_apart() {
    let holds = |[x, y, g]: [_; 3]| x + g + 1 < y || y + 2 < x + g;
    let case = Case::new("x + g + 1 < y || y + 2 < x + g", holds).var("x y", 0..=5).given("g", 0..=2);
    case.stored_as(Bisected).uses(Disjunction).verify();
}

#[test]
fn edge_finding_is_posted_once_and_only_for_three_tasks_that_take_time() {
    let case = |text, durations: &'static [i128]| {
        Case::new(text, move |s: [_; 3]| meaning::no_overlap(&s[..durations.len()], durations)).var("x y z", 0..=4)
    };
    case("no_overlap([x, y, z], [2, 1, 1])", &[2, 1, 1]).uses_exactly(1, EdgeFinding).verify_as_written();
    case("no_overlap([x, y], [2, 1])", &[2, 1]).stored_as(Bisected).uses_exactly(0, EdgeFinding).verify_as_written();
    for instant in ["x <= y || y + 2 <= x; x <= z || z + 2 <= x;", "y + 2 <= x || x <= y; z + 2 <= x || x <= z;"] {
        let holds = |[x, y, z]: [i128; 3]| x != y + 1 && x != z + 1 && y.abs_diff(z) >= 2;
        let case = Case::new(&format!("{instant} y + 2 <= z || z + 2 <= y;"), holds).var("x y z", 0..=4);
        case.uses_exactly(0, EdgeFinding).verify_as_written();
    }
}

#[test]
fn tasks_that_just_fit_a_resource_together_may_overlap() {
    let holds = |s: [_; 3]| meaning::cumulative(&s, &[2, 2, 1], &[2, 3, 1], 5);
    Case::new("cumulative(s, [2, 2, 1], [2, 3, 1], 5)", holds).var("s[3]", 0..=2).uses_only(&[TimeTable]).verify();
}

#[test]
fn rectangles_are_kept_apart_value_by_value_however_they_are_written() {
    let holds = |[a, b, c, d]: [_; 4]| a + 2 <= b || b + 3 <= a || c + 3 <= d || d < c;
    for text in
        ["no_overlap_2d(x, y, [2, 3], [3, 1])", "x[0] + 1 < x[1] || x[1] + 2 < x[0] || y[0] + 2 < y[1] || y[1] < y[0]"]
    {
        let case = Case::new(text, holds).var("x[2]", 0..=9).var("y[2]", 0..=3);
        case.uses_only(&[Apart]).claims(Domain, Word).verify_in(&[Written, Word]);
    }
}

#[test]
fn too_many_tasks_for_pairs_share_a_capacity_of_one() {
    let text = "no_overlap(for i in 0..260 { if i < 3 { s[i] } else { 2 * i } }, [2, d].iter().chain([1; 258]));";
    let holds = |[a, b, c, d]: [i128; 4]| crate::meaning::no_overlap(&[a, b, c, 6, 8, 10], &[2, d, 1, 1, 1, 1]);
    Case::new(text, holds).var("s[3]", 4..=7).var("d", -1..=2).uses_only(&[TimeTable]).verify_as_written();
}
