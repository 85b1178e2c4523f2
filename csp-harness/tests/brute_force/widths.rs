//! Values at the ends of each integer type, and domains too wide to try.

use csp_runtime::internal::feature;

use super::meaning::{self, at};
use csp_harness::{Case, Layout, Storage, Subject, drain, often};

const TOP: [i64; 4] = [i64::MAX - 3, i64::MAX - 2, i64::MAX - 1, i64::MAX];
const BOTTOM: [i64; 4] = [i64::MIN, i64::MIN + 1, i64::MIN + 2, i64::MIN + 3];

#[test]
fn comparisons_hold_at_the_ends_of_i64() {
    for ends in [TOP, BOTTOM] {
        Case::new("x < y && y != z", |[x, y, z]| x < y && y != z).var("x y z", ends).verify();
        Case::new("all_different(q)", |q: [_; 3]| meaning::all_different(&q)).var("q[3]", ends).verify();
        Case::new("x.min(y) < x.max(z)", |[x, y, z]| x.min(y) < x.max(z)).var("x y z", ends).verify();
        Case::new("[x, y][i] == z", |[x, y, z, i]| at(&[x, y], i) == Some(z))
            .var("x y z", ends)
            .var("i", 0..=2)
            .verify();
    }
    Case::new("x + y == z", |[x, y, z]| x + y == z).var("x", TOP).var("y", BOTTOM).var("z", -2..=2).verify();
}

#[test]
fn objectives_reach_the_ends_of_i64() {
    for values in [TOP, BOTTOM, [i64::MIN, -1, 0, i64::MAX]] {
        for objective in ["minimize x", "maximize x"] {
            Case::new("x != y", |[x, y]| x != y).var("x y", values).objective(objective, |[x, _]| Some(x)).verify();
        }
    }
}

#[test]
fn arithmetic_is_exact_on_both_sides_of_each_width() {
    for (root, bits) in [(23_000, 32), (23_200, 64), (46_340, 64), (1_518_000_000, 64), (3_037_000_300, 128)] {
        let text = format!("x * y - {} == z * {root}", root * root);
        let holds = move |[x, y, z]: [i128; 3]| x * y - i128::from(root * root) == z * i128::from(root);
        let case = Case::new(&text, holds).var("x y", root - 2..=root + 2).var("z", -2..=2);
        case.has("room for a product", |image| image.int_bits >= bits).verify_in(&Storage::ALL[..5]);
    }
}

#[test]
fn each_storage_of_the_harness_is_what_it_says() {
    let case = Case::new("x != y", |[x, y]| x != y).var("x y", 0..=3);
    let wide = feature::BOUNDS | feature::HOLES | feature::SPLITS;
    let expected = [0, 0, 0, feature::BOUNDS | feature::HOLES, feature::BOUNDS, feature::BOUNDS | feature::SPLITS];
    for (storage, features) in Storage::ALL.into_iter().zip(expected) {
        let subject = Subject::new(&case, Layout::of(&case, storage)).unwrap();
        assert_eq!(subject.image().features & wide, features, "{storage:?}");
        assert!(storage != Storage::LongWord || subject.image().word_bits == 128);
    }
}

/// The last solution of a model, which must take at most so many nodes to find and prove.
fn last_within(nodes: u64, text: &str) -> (usize, Option<Vec<i64>>) {
    let mut found = Vec::new();
    Subject::of(text).with_solver(&[], &mut |search| {
        found = drain(search, true, u32::MAX);
        let stats = search.stats();
        assert!(stats.nodes <= nodes && stats.propagations <= 200 * nodes, "{text} takes {stats:?}");
    });
    (found.len(), found.pop().map(|solution| solution.values))
}

fn only(values: &[i64]) -> (usize, Option<Vec<i64>>) {
    (1, Some(values.into()))
}

#[test]
fn a_wide_linear_system_is_bisected() {
    let [x, y, z] = [123_456_789_i64, 987_654_321, 555_555_555];
    for rows in [[[1, 1, 1], [1, -1, 2], [3, 1, -1]], [[2, 3, 5], [7, -1, 1], [1, 4, -6]]] {
        let equations = rows.map(|[a, b, c]| format!("{a} * x + {b} * y + {c} * z == {};", a * x + b * y + c * z));
        let text = format!("var x, y, z in 0..=1_000_000_000; {}", equations.concat());
        assert_eq!(last_within(2000, &text), only(&[x, y, z]));
    }
}

#[test]
fn wide_products_quotients_and_roots_are_bisected() {
    let wide = "var x, y: i64 in 0..=1_000_000_000;";
    let pair = only(&[123_456_789, 987_654_321]);
    assert_eq!(last_within(2000, &format!("{wide} x * y == 121932631112635269; y - x == 864197532;")), pair);
    assert_eq!(last_within(200, &format!("{wide} x * x == 15241578750190521; y == 8 * x + 9;")), pair);
    assert_eq!(
        last_within(200, &format!("{wide} x / 1000 == 123456; x % 1000 == 789; y.abs_diff(x) == 864197532;")),
        pair
    );
}

#[test]
fn a_wide_multiple_of_fixed_factors_is_found_by_bisection() {
    let model = "var x: i64 in 1..=1_000_000_000_000; var y in 997..=998; x % y == 0; x % (y + 2) == 0;";
    // The least common multiples are 997 * 999 and 998 * 500.
    assert_eq!(last_within(1000, &format!("{model} minimize x;")).1, Some(vec![499_000, 998]));
    assert_eq!(
        last_within(1000, &format!("{model} maximize x;")).1,
        Some(vec![1_000_000_000_000 / 499_000 * 499_000, 998])
    );
}

#[test]
fn a_creeping_objective_leaps() {
    let wide = "var x, y: i64 in 0..=1_000_000_000;";
    let creeping = [
        ("x + y == 1_000_000_000; maximize x.min(y);", [500_000_000, 500_000_000]),
        ("y == 0; minimize x.abs_diff(777_777_777);", [777_777_777, 0]),
        ("x + 2 * y <= 1_000_000_000; x <= 2 * y; maximize 3 * x + y;", [500_000_000, 250_000_000]),
    ];
    for (text, best) in creeping {
        assert_eq!(last_within(20_000, &format!("{wide} {text}")).1, Some(best.into()));
    }
}

#[test]
fn the_whole_of_i64_is_bisected() {
    assert_eq!(last_within(500, "var x: i64; x / 3 == -3074457345618258602; x % 3 == -2;"), only(&[i64::MIN]));
    assert_eq!(last_within(500, "var x, y: i64; x < y; maximize x;").1, Some(vec![i64::MAX - 1, i64::MAX]));
}

#[test]
fn an_objective_with_gaps_is_optimal_after_leaps() {
    for target in [1, 700, 1501, 2998] {
        let cost = move |[x]: [i128; 1]| Some((x - target).abs() * 3);
        let case = Case::new("check(often, x)", |[x]| often(&[x])).var("x", 0..=3000);
        case.objective(&format!("minimize x.abs_diff({target}) * 3"), cost).verify_as_written();
    }
}

#[test]
fn a_narrow_dividend_bounds_its_remainder_by_any_divisor() {
    let model = "var x, y: i64 in -1_000_000_000..=1_000_000_000; var w in 0..=3; -w <= x; x <= w;";
    assert_eq!(last_within(100, &format!("{model} x % y < -w;")), (0, None));
    assert_eq!(last_within(100, &format!("{model} x % y > w;")), (0, None));
    let best = last_within(200, &format!("{model} minimize x % y;")).1.unwrap();
    assert_eq!(best[0] % best[1], -3);
}

/// Whether a model has a solution for these givens, which must take at most so many propagations to settle. With
/// givens, the compiler cannot do that work beforehand.
fn solves_within(propagations: u64, text: &str, givens: &[i64]) -> bool {
    let mut is_solved = false;
    Subject::of(text).with_solver(givens, &mut |search| {
        is_solved = !drain(search, true, u32::MAX).is_empty();
        assert!(search.stats().propagations <= propagations, "{text} takes {:?}", search.stats());
    });
    is_solved
}

#[test]
fn a_common_factor_refutes_a_wide_sum_without_trying_its_values() {
    let wide = "var z in 0..=4; var x, y: i64 in 0..=1_000_000_000; given g: i64 in 0..=1_000_000_000_000; z >= g;";
    for sum in ["z + 5 * x + 10 * y == 987_654_325", "15 * x - z - 35 * y + 7 * g == 17", "15 * x + 3 * z == 45 * y"] {
        assert!(!solves_within(100, &format!("{wide} {sum};"), &[1]));
    }
}

#[test]
fn the_factors_of_a_fixed_product_are_tried_several_at_a_time() {
    // Both factors are prime. Bounds alone take a propagation for each of 2,000 candidates.
    let text = "var x, y in 10_000..=14_000; given z in 0..=200_000_000; x * y == z;";
    assert!(solves_within(400, text, &[12_007 * 12_011]));
}
