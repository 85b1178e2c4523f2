//! Sums, counts, products and look-ups.

use super::*;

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
fn a_limited_distance_becomes_two_orders() {
    Case::new("(x - y).abs() <= 1", |[x, y]| x.abs_diff(y) <= 1).var("x y", 0..=5).uses_only(&[Precedence]).verify();
    Case::new("(x - y).abs() >= 2", |[x, y]| x.abs_diff(y) >= 2).var("x y", 0..=5).uses_only(&[Arcs]).verify();
}

#[test]
fn a_function_of_one_word_is_a_look_up() {
    let case = Case::new("x * x % 5 + y * y * y == z", |[x, y, z]| x * x % 5 + y * y * y == z);
    case.var("x y", -1..=4).var("z", 0..=9).uses_only(&[Arcs, Cost, LinearEq]).verify();
}

#[test]
fn a_product_of_flags_is_a_conjunction() {
    let case = Case::new("x * y + z == 1", |[x, y, z]| x * y + z == 1).var("x y z", 0..=1);
    case.uses_exactly(0, Product).claims(Domain, Written).verify();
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
fn an_objective_is_minimised_or_maximised_where_it_is_defined() {
    let case = || Case::new("x + y != 3", |[x, y]| x + y != 3).var("x y", -3..=4);
    case().objective("minimize 2 * x - 3 * y", |[x, y]| Some(2 * x - 3 * y)).has_feature(feature::OBJECTIVE).verify();
    case().objective("maximize x * y - x", |[x, y]| Some(x * y - x)).verify();
    case().objective("maximize x / y", |[x, y]| x.checked_div(y)).verify();
    case().objective("minimize 7", |[_, _]| Some(7)).verify();
}

#[test]
fn a_long_sum_is_counted_as_a_run_only_if_it_adds_neighbours() {
    let gap = Case::new("count(b[..6]) + count(b[7..]) == 2;", |b: [_; 13]| b.iter().sum::<i128>() - b[6] == 2);
    gap.flag("b[13]").uses_only(&[SumEq]).verify_as_written();
    let less = Case::new("sum(q[..11]) - q[11] == 1;", |q: [_; 12]| q[..11].iter().sum::<i128>() - q[11] == 1);
    less.var("q[12]", 0..=1).uses_only(&[SumEq]).verify_as_written();
}

#[test]
fn only_wide_terms_with_factors_are_checked_for_divisibility() {
    let checks = |text: &str, count| {
        Case::new(text, |[_, _, _]| true).var("x y", 0..=99).var("z", 0..=9).uses_exactly(count, Divisible);
    };
    checks("6 * x + 15 * y + z == 200", 1);
    checks("6 * x + y + 15 * z == 200", 0);
    checks("7 * x + 15 * y == 200", 0);
    checks("6 * x + 15 * y + z <= 200", 0);
}

#[test]
fn a_helper_is_as_narrow_as_its_operands_have_become() {
    let holds = |[x, y, z]: [_; 3]| x < 3 && y < 3 && x * y != z;
    let case = Case::new("x < 3; y < 3; x * y != z;", holds).var("x y", 0..=49).var("z", 0..=4);
    case.has("no bound above 4", |image| image.initial_bounds.iter().all(|bounds| bounds[1] <= 4)).verify_as_written();
}

#[test]
fn the_distance_between_words_is_arc_consistent() {
    let case = Case::new("z == (x - y).abs()", |[x, y, z]| z == (x - y).abs()).var("x y z", 0..=3);
    case.uses_only(&[Arcs, TernarySum]).claims(Domain, Word).verify();
}

#[test]
fn a_dividend_of_one_sign_needs_no_clause() {
    for dividends in [0..=20, -20..=0] {
        let case = Case::new("x % y == z", |[x, y, z]| x % y == z).var("x", dividends).var("y", 2..=12);
        case.var("z", -9..=9).uses_exactly(0, Clause).uses_exactly(0, MaskClause).verify_as_written();
    }
}

#[test]
fn the_small_items_of_a_look_up_keep_holes() {
    let case = Case::new("[x, y][i] == z", |[x, y, z, i]| at(&[x, y], i) == Some(z)).var("x y", 0..=9);
    case.var("z", [0, 4, 9]).var("i", 0..=1).claims(Domain, Written).verify_as_written();
}

#[test]
fn a_given_joins_the_variable_that_it_is_added_to() {
    let holds = |[x, y, z, g]: [_; 4]| x + g <= y || z < x + g;
    let case = Case::new("x + g <= y || z < x + g", holds).var("x y z", 0..=3).given("g", 0..=2);
    case.uses_exactly(1, TernarySum).verify();
}

#[test]
fn a_deep_expression_is_lowered_from_the_inside_out_on_a_small_stack() {
    let chain = |links: usize| {
        let text = "let e = (e / (y + 1)).max(z) + x; let e = (e - y).abs().min(5);".repeat(links);
        let value = move |x: i128, y: i128, z| (0..links).fold(x, |e, _| ((e / (y + 1)).max(z) + x - y).abs().min(5));
        Case::new(&format!("let e = x; {text} e > z;"), move |[x, y, z]| value(x, y, z) > z).var("x y z", 0..=2)
    };
    chain(12).verify_as_written();
    let thread = std::thread::Builder::new().stack_size(1 << 20).spawn(move || chain(75).verify_as_written());
    thread.unwrap().join().unwrap();
}
