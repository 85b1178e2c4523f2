//! Ranked objectives and hidden variables where random blocks are too small for them, under every driver.

use csp_harness::{Case, Layout, Storage, Subject};
use csp_runtime::internal::Kind;
use fastrand::Rng;

use super::learning::assert_proves;
use super::meaning;

fn verify_with_every_driver(case: Case) {
    for (storage, seed) in [Storage::Written, Storage::Bisected].into_iter().zip(0..) {
        let subject = Subject::new(&case, Layout::of(&case, storage)).unwrap();
        assert_proves(subject, &[], &case.solutions(&[]), &mut Rng::with_seed(seed));
    }
    case.verify();
}

fn permutation() -> Case {
    Case::new("all_different(q);", |q: [_; 4]| meaning::all_different(&q)).var("q[4]", 0..4)
}

#[test]
fn ranks_that_fit_one_number_are_one_stage() {
    let case = permutation().ranked("maximize ((q[0] + q[1]) % 3, -q[2], q[1])", |[a, b, c, _]| [(a + b) % 3, -c, b]);
    verify_with_every_driver(case.has("one stage", |image| image.sizes.stages == 0));
}

#[test]
fn ranks_at_the_ends_of_i64_are_optimised_in_stages() {
    for sense in ["minimize", "maximize"] {
        let text = format!(
            "let [a, b, c, d] = q.map(|u| u.rem_euclid(4)); {sense} ((a % 2 - 1) * i64::MAX - 1, b << 60, -c << 50, d)"
        );
        let ranks = |[a, b, c, d]: [i128; 4]| [(a % 2 - 1) * i128::from(i64::MAX) - 1, b << 60, -c << 50, d];
        verify_with_every_driver(
            permutation().ranked(&text, ranks).has("four stages", |image| image.sizes.stages == 4),
        );
    }
}

#[test]
fn stages_that_learning_can_work_on() {
    let ranks = |[a, b, c, d]: [i128; 4]| [((a + b) % 2) << 23, (c - d).abs() << 23, a << 23];
    let case = permutation().ranked("maximize ((q[0] + q[1]) % 2 << 23, q[2].abs_diff(q[3]) << 23, q[0] << 23)", ranks);
    verify_with_every_driver(case.has("three stages", |image| image.sizes.stages == 3));
}

#[test]
fn the_order_of_a_hidden_task_repeats_no_solution() {
    let case = Case::new("no_overlap([x, y, z], [2, 3, 1]);", |s: [_; 3]| meaning::no_overlap(&s, &[2, 3, 1]));
    verify_with_every_driver(
        case.var("x y z", 0..6).hidden("y z").stored_as(Storage::Bisected).uses(Kind::Disjunction),
    );
}

#[test]
fn an_objective_may_depend_on_hidden_variables() {
    let case = Case::new("n == a * b;", |[n, a, b]| n == a * b).var("n", 6..=12).var("a b", 1..=6).hidden("a b");
    verify_with_every_driver(case.objective("minimize a + b - n", |[n, a, b]| Some(a + b - n)));
}
