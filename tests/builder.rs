//! Models made at run time, against plain Rust over every assignment.

use csp_dsl::builder::{Bool, BuildError, Builder, CompiledModel, Domain, Int, IntVar, Violation};
use csp_dsl::{Error, MinConflicts, Strategy, strategy};

/// Requires a condition on four variables, and then its negation. Each must have the solutions that `expected` says.
#[track_caller]
fn agrees(condition: impl for<'b> Fn(&'b Builder, &[IntVar<'b>]) -> Bool<'b>, expected: impl Fn([i64; 4]) -> bool) {
    for holds in [true, false] {
        let model = Builder::new("M");
        let v = model.ints("v", 4, -1..=3);
        model.require(condition(&model, &v).eq(holds));
        let mut found: Vec<_> = model.build().unwrap().solver().unwrap().map(|s| s.as_slice().to_vec()).collect();
        found.sort();
        let all = (0..625).map(|n| [125, 25, 5, 1].map(|place| n / place % 5 - 1));
        assert_eq!(found, Vec::from_iter(all.filter(|&v| expected(v) == holds)));
    }
}

fn at(list: &[i64], index: i64) -> Option<i64> {
    list.get(usize::try_from(index).ok()?).copied()
}

#[test]
fn operators_take_numbers_on_either_side() {
    agrees(|_, v| (2 * v[0] - v[1] * 3_u8 + 1).eq(5 - v[2] * -v[3]), |[a, b, c, d]| 2 * a - b * 3 + 1 == 5 + c * d);
    agrees(|_, v| (7 / v[0]).lt(v[1] % v[2]), |[a, b, c, _]| a != 0 && c != 0 && 7 / a < b % c);
    agrees(|_, v| (v[0] / 2).ge(-7 % v[1]), |[a, b, ..]| b != 0 && a / 2 >= -7 % b);
}

#[test]
fn integer_methods_are_those_of_rust() {
    agrees(|_, v| v[0].min(v[1]).abs().gt(v[2].max(1)), |[a, b, c, _]| a.min(b).abs() > c.max(1));
    agrees(|_, v| v[0].abs_diff(v[1]).ne(v[2].pow(2)), |[a, b, c, _]| (a - b).abs() != c.pow(2));
    agrees(|_, v| v[0].div_euclid(2).le(v[1].rem_euclid(-3)), |[a, b, ..]| a.div_euclid(2) <= b.rem_euclid(-3));
    agrees(|_, v| v[0].is_in(0..2) | v[1].is_in([3, -1]), |[a, b, ..]| (0..2).contains(&a) || [3, -1].contains(&b));
}

#[test]
fn conditions_combine() {
    agrees(|_, v| (v[0].eq(1) ^ v[1].lt(2)) & !v[2].eq(v[3]), |[a, b, c, d]| ((a == 1) ^ (b < 2)) && c != d);
    agrees(|_, v| (true & v[0].gt(0)).implies(v[1].eq(0) | false), |[a, b, ..]| a <= 0 || b == 0);
    agrees(|_, v| v[0].eq(0).if_else(1, v[1] / v[0]).eq(1), |[a, b, ..]| a == 0 || b / a == 1);
    agrees(
        |m, v| m.count(v.iter().map(|x| x.gt(1))).eq(v[0].lt(0).to_int()),
        |v| v.iter().filter(|&&x| x > 1).count() == usize::from(v[0] < 0),
    );
    agrees(
        |m, v| m.all(v.iter().map(|x| x.ge(0))) & m.any(v.iter().map(|x| x.eq(3))),
        |v| v.iter().all(|&x| x >= 0) && v.contains(&3),
    );
}

#[test]
fn sums_may_be_empty_or_constant() {
    agrees(|_, v| v.iter().sum::<Int>().eq(v[..0].iter().sum::<Int>() + 4), |v| v.iter().sum::<i64>() == 4);
    agrees(|_, v| (Int::from(7) / 2 * 1).eq(v[0]), |[a, ..]| a == 3);
    agrees(|_, v| (Int::from(7) / 0 + 1).ne(v[0]), |_| false);
    agrees(
        |m, v| m.sum(&v[..2]).eq(m.max(v) - m.min(v)),
        |v| v[0] + v[1] == v.iter().max().unwrap() - v.iter().min().unwrap(),
    );
    agrees(
        |_, v| {
            let mut total = Int::from(0);
            total += v[0];
            total -= v[1];
            total.eq(2)
        },
        |[a, b, ..]| a - b == 2,
    );
}

#[test]
fn an_index_out_of_range_is_false() {
    agrees(|m, v| m.element(v, v[0]).ne(2), |v| at(&v, v[0]).is_some_and(|x| x != 2));
    let rows = [[3, 1, 2], [0, -1, 1]];
    agrees(
        |m, v| m.element_2d(rows, v[0], v[1]).eq(v[2]),
        |[a, b, c, _]| (0..2).contains(&a) && at(&rows[a as usize], b) == Some(c),
    );
}

#[test]
fn a_constant_index_leaves_out_undefined_elements() {
    agrees(|m, v| m.element([v[0] / v[1], *v[2]], 1).eq(2), |[_, _, c, _]| c == 2);
    agrees(|m, v| m.element([v[0] / v[1], *v[2]], v[3]).eq(2), |[a, b, c, d]| b != 0 && at(&[a / b, c], d) == Some(2));
    fn rows<'b>(v: &[IntVar<'b>]) -> [[Int<'b>; 2]; 2] {
        [[6 / v[0], *v[1]], [*v[2], 2.into()]]
    }
    agrees(|m, v| m.element_2d(rows(v), 0, 1).eq(2), |[_, b, ..]| b == 2);
    agrees(|m, v| m.element_2d(rows(v), 1, v[3]).eq(2), |[_, _, c, d]| at(&[c, 2], d) == Some(2));
    agrees(|m, v| m.element_2d(rows(v), v[3], 1).eq(2), |[_, b, _, d]| at(&[b, 2], d) == Some(2));
    agrees(|m, v| m.element_2d(rows(v), v[3], 0).eq(2), |[a, _, c, d]| a != 0 && at(&[6 / a, c], d) == Some(2));
}

#[test]
fn orderings_and_tables() {
    agrees(|m, v| m.all_different(v), |v| (0..4).all(|i| !v[..i].contains(&v[i])));
    agrees(|m, v| m.all_equal(v), |v| v == [v[0]; 4]);
    agrees(|m, v| m.increasing(v), |v| v.is_sorted());
    agrees(|m, v| m.strictly_increasing(v), |v| v.is_sorted_by(|a, b| a < b));
    agrees(|m, v| m.lex_le(&v[..2], &v[2..]), |v| v[..2] <= v[2..]);
    agrees(|m, v| m.lex_lt(&v[..2], &v[2..]), |v| v[..2] < v[2..]);
    agrees(|m, v| m.table(&v[..2], [[0, 1], [3, -1]]), |[a, b, ..]| [[0, 1], [3, -1]].contains(&[a, b]));
}

#[test]
fn counting_permutations_and_automata() {
    agrees(|m, v| m.cardinality(&v[1..], [2], [v[0]]), |v| v[1..].iter().filter(|&&x| x == 2).count() as i64 == v[0]);
    agrees(|m, v| m.inverse(&v[..2], &v[2..]), |v| v == [0, 1, 0, 1] || v == [1, 0, 1, 0]);
    agrees(|m, v| m.circuit(&v[..3]), |v| v[..3] == [1, 2, 0] || v[..3] == [2, 0, 1]);
    agrees(
        |m, v| m.regular(v, [(0, -1, 0), (0, 3, 1), (1, 3, 1)], 0, [1]),
        |v| v.is_sorted() && v[3] == 3 && v.iter().all(|x| [-1, 3].contains(x)),
    );
}

#[test]
fn scheduling_and_packing() {
    let load = |tasks: &[[i64; 3]]| {
        let at = |t| {
            tasks.iter().filter(|&&[start, length, _]| (start..start + length).contains(&t)).map(|task| task[2]).sum()
        };
        (-1..9).map(at).max().unwrap_or(0_i64)
    };
    agrees(|m, v| m.no_overlap(&v[..2], &v[2..]), |[a, b, c, d]| load(&[[a, c, 1], [b, d, 1]]) <= 1);
    agrees(
        |m, v| m.cumulative(&v[..3], [2, 1, 3], [1, 2, 1], v[3]),
        |[a, b, c, d]| load(&[[a, 2, 1], [b, 1, 2], [c, 3, 1]]) <= d,
    );
    agrees(
        |m, v| m.no_overlap_2d(&v[..2], &v[2..], [2, 1], [1, 3]),
        |[a, b, c, d]| load(&[[a, 2, 1], [b, 1, 1]]) <= 1 || load(&[[c, 1, 1], [d, 3, 1]]) <= 1,
    );
}

#[test]
fn a_check_may_capture_and_take_many_arguments() {
    let banned = Vec::from([0, 2]);
    let check = move |values: &[i64]| !banned.contains(&(values[0] ^ values[1]));
    agrees(|m, v| m.check([*v[0], 6 / v[1]], check.clone()), |[a, b, ..]| b != 0 && check(&[a, 6 / b]));
    agrees(|m, v| m.check(v.iter().cycle().take(19), |values| values[18] > values[3]), |v| v[2] > v[3]);
}

fn queens(model: &Builder, n: usize) -> Vec<IntVar<'_>> {
    let q = model.ints("q", n, 0..n);
    for slope in [-1, 0, 1] {
        model.require(model.all_different((0..n).map(|i| q[i] + slope * i as i64)));
    }
    q
}

#[test]
fn every_way_of_solving_works() {
    let model = Builder::new("Queens");
    let q = queens(&model, 8);
    let built = model.build().unwrap();
    assert_eq!((built.count(), built.par_count()), (Ok(92), Ok(92)));
    for solution in [built.solve(), built.par_solve(), built.min_conflicts(MinConflicts::new())] {
        assert_eq!(built.verify(solution.unwrap().as_slice()), Ok(()));
    }
    let in_order = Strategy::new().variables(strategy::Declaration).values(strategy::Smallest);
    assert_eq!(built.solver_with(in_order).unwrap().next().unwrap().as_slice(), [0, 4, 7, 5, 2, 6, 1, 3]);

    let mut state = built.propagate().unwrap();
    state.fix(q[0], 3).unwrap();
    assert!(state.values(q[1]).eq([0, 1, 5, 6, 7]));
}

#[test]
fn a_model_outlives_its_builder_and_crosses_threads() {
    fn build() -> CompiledModel {
        let model = Builder::new("Queens");
        queens(&model, 6);
        model.build().unwrap()
    }
    let built = build();
    assert_eq!(std::thread::spawn(move || built.count()).join().unwrap(), Ok(4));
}

#[test]
fn solutions_are_equal_wherever_their_builders_lie() {
    let builders = [Builder::new("M"), Builder::new("M")];
    let [first, second] = builders.each_ref().map(|model| {
        model.int("x", [7]);
        model.build().unwrap().solve().unwrap()
    });
    assert_eq!(first, second);
    assert_eq!(std::collections::HashSet::from([first, second]).len(), 1);
}

#[test]
fn building_again_sees_later_constraints() {
    let model = Builder::new("M");
    let (grid, flags) = (model.int_grid("grid", 2, 3, [10, 1_000_000]), model.bool_grid("flags", 1, 2));
    let before = model.build().unwrap();
    model.require(model.all(&flags[0]) & grid[1][0].gt(10));
    model.minimize(model.sum(grid.iter().flatten()));
    let best = model.build().unwrap().solve().unwrap();
    assert_eq!(before.count(), Ok(256));
    assert_eq!(best.as_slice(), [10, 10, 10, 1_000_000, 10, 10, 1, 1]);
    assert_eq!((best[grid[1][0]], best[flags[0][1]], best.objective()), (1_000_000, true, 1_000_050));
}

#[test]
fn a_model_may_be_empty_or_false() {
    let model = Builder::new("M");
    assert!(model.bools("none", 0).is_empty());
    assert_eq!(model.build().unwrap().count(), Ok(1));
    model.require(false);
    assert_eq!(model.build().unwrap().solve(), Err(Error::Unsatisfiable));
}

#[test]
#[should_panic = "not in the model"]
fn a_solution_refuses_another_builders_variable() {
    let (model, other) = (Builder::new("M"), Builder::new("Other"));
    model.int("x", 0..2);
    let _ = model.build().unwrap().solve().unwrap()[other.int("x", 0..2)];
}

#[track_caller]
fn mistake(make: impl for<'b> FnOnce(&'b Builder, IntVar<'b>), message: &str) {
    let model = Builder::new("M");
    make(&model, model.int("x", 0..=9));
    let y = model.ints("y", 2, Domain::from(0..0));
    model.require(y[0].lt(y[1]));
    let error = model.build().unwrap_err().to_string();
    assert!(error.contains(message), "{error}");
}

#[test]
fn the_first_mistake_is_reported() {
    mistake(|_, _| {}, "the domain of `y` is empty");
    mistake(|m, _| _ = m.bool("x"), "`x` is declared twice");
    mistake(|m, _| _ = m.int("z", 0..=u64::MAX), "may reach 18446744073709551615");
    mistake(|_, x| _ = x * i64::MAX, "possible overflow");
    mistake(|_, x| _ = x + (Int::from(i64::MAX) + 1 - 1), "may reach 9223372036854775808");
    mistake(|m, x| _ = m.no_overlap([x, x], [1]), "expected 2 elements, found 1");
    mistake(|m, x| _ = m.element_2d([&[1, 2][..], &[3]], x, x), "expected 2 elements, found 1");
    mistake(|m, _| _ = m.max([0; 0]), "an empty list");
    mistake(|m, x| _ = m.element([x], 1), "the length is 1 but the index is 1");
    mistake(|m, x| (0..2).for_each(|_| m.minimize(x)), "at most one objective");
    mistake(|_, x| _ = x + Builder::new("Other").int("x", 0..2), "used in another");
    mistake(|m, _| _ = m.ints("z", usize::MAX, 0..2), "too large");
    mistake(|m, _| _ = m.bool_grid("z", 1 << 20, 1 << 20), "too large");
    mistake(|_, x| _ = (0..10_000).fold(*x, |e, _| (e * 3 + 1) % 7), "levels of nesting");
    // Each level evaluates the one below it twice.
    mistake(|m, x| _ = (0..40).fold(*x, |e, _| m.all_different([e, *x, Int::from(2)]).to_int()), "in one expression");
}

#[test]
fn the_deepest_expressions_fit_the_stack_of_a_thread() {
    type Link = for<'b> fn(&'b Builder, Int<'b>, IntVar<'b>) -> Int<'b>;
    let links: [Link; 8] = [
        |_, e, v| e.max(v),
        |_, e, v| (v - e).abs(),
        |_, e, v| e.min(1) * v,
        |_, e, v| e / (v + 1),
        |model, e, v| model.element([e, v.into()], v),
        |model, e, v| model.count([e.lt(v), v.eq(1)]),
        |_, e, v| (e.eq(1) & v.eq(1) | v.eq(2)).to_int(),
        |model, e, v| model.lex_le([e, Int::from(1)], [v, v]).to_int(),
    ];
    let solve = |link: Link, length| {
        let model = Builder::new("M");
        let v = model.ints("v", 4, 0..=2);
        model.require((0..length).fold(*v[0], |e, i| link(&model, e, v[i % 4])).ge(v[3]));
        let model = model.build().ok()?;
        assert!(!model.to_minizinc().unwrap().to_string().is_empty());
        Some(model.verify(model.solve().unwrap().as_slice()))
    };
    for link in links {
        let longest = move || [395, 195, 130, 95, 75].into_iter().find_map(|length| solve(link, length));
        let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(longest).unwrap();
        assert_eq!(thread.join().unwrap(), Some(Ok(())));
    }
}

#[test]
fn the_whole_of_i64_is_too_wide() {
    let model = Builder::new("M");
    model.int("x", i64::MIN..=i64::MAX);
    assert_eq!(model.build().unwrap_err(), BuildError::TooWide);
}

#[test]
fn a_conflict_is_minimal() {
    let model = Builder::new("Ring");
    let x = model.ints("x", 20, 0..20);
    for i in 0..19 {
        model.require_as(format_args!("{i} before {}", i + 1), x[i].lt(x[i + 1]));
    }
    assert_eq!(model.build().unwrap().explain(), Ok(None));
    let line = line!() + 1;
    model.require(model.check([x[9], x[6]], |values| values[0] < values[1]));
    let conflict = model.build().unwrap().explain().unwrap().unwrap();
    let expected = "these constraints cannot hold together:\n  6 before 7\n  7 before 8\n  8 before 9\n  ";
    assert_eq!(conflict.to_string(), format!("{expected}{}:{line}:11", file!()));
}

#[test]
fn verify_names_what_is_wrong() {
    let model = Builder::new("M");
    let grid = model.int_grid("grid", 2, 1, [1, 3]);
    model.require_as("differ", grid[0][0].ne(grid[1][0]));
    let built = model.build().unwrap();
    assert_eq!(built.verify(&[1, 3]), Ok(()));
    assert!(matches!(built.verify(&[3, 3]), Err(Violation::Constraint { label, .. }) if label == "differ"));
    assert!(matches!(built.verify(&[1, 2]), Err(Violation::Domain { variable, .. }) if variable == "grid[1][0]"));
    assert!(matches!(built.verify(&[1]), Err(Violation::Length { expected: 2, found: 1, .. })));
}

#[test]
fn conditions_count_as_numbers() {
    agrees(
        |m, v| (m.sum([v[0].gt(0), v[1].gt(0)]) + v[2].eq(1) * 3 - 2 * v[3].lt(0)).eq(2),
        |[a, b, c, d]| i64::from(a > 0) + i64::from(b > 0) + i64::from(c == 1) * 3 - 2 * i64::from(d < 0) == 2,
    );
    let (model, weights) = (Builder::new("M"), [3_u32, 5, 9]);
    let take = model.bools("take", 3);
    model.require(model.sum(&take).eq(2));
    model.maximize(model.sum(weights.iter().zip(&take).map(|(weight, take)| weight * take)));
    assert_eq!(model.build().unwrap().solve().unwrap().objective(), 14);
}

#[test]
fn a_solution_gives_the_values_of_lists_and_expressions() {
    let (model, other) = (Builder::new("M"), Builder::new("Other"));
    let (grid, flags) = (model.int_grid("grid", 2, 2, 0..4), model.bools("flags", 2));
    model.require(model.strictly_increasing(grid.iter().flatten()) & flags[0] & !flags[1]);
    let (solution, [zero, one, two, three]) =
        (model.build().unwrap().solve().unwrap(), [0, 1, 2, 3].map(|k| grid[k / 2][k % 2]));
    assert_eq!((solution.value(&grid), solution.value(&flags)), (vec![vec![0, 1], vec![2, 3]], vec![true, false]));
    assert_eq!(solution.value([two * three - one, model.sum(&flags), Int::from(7)]), [5, 1, 7]);
    assert!(solution.value(model.check([two, three], |values| values == [2, 3])));
    assert!(grid[1].iter().map(|cell| solution[cell]).eq([2, 3]));
    assert_eq!((solution.get(one / zero), solution.get((one / zero).eq(1))), (None, Some(false)));
    assert_eq!([model.int("late", 0..2), other.int("x", 0..2)].map(|x| solution.get(x + 1)), [None; 2]);
}
