//! Strengths that no level of consistency describes. Each rule is written out plainly, and must find nothing left to do.

use csp_runtime::internal::Kind;

use super::meaning::{all_different, cumulative};
use csp_harness::{Case, Storage, Subject};

fn open(domains: &[Vec<i64>]) -> usize {
    domains.iter().filter(|domain| domain.len() > 1).count()
}

#[test]
fn a_value_that_must_be_used_goes_to_its_only_taker() {
    for (offsets, kind) in [([0; 5], Kind::HiddenSingles), ([0, 1, -20, 0, 1], Kind::ShiftedHiddenSingles)] {
        let text = format!("all_different(for i in 0..5 {{ [a, b, c, d, e][i] + {offsets:?}[i] }})");
        let shifted = move |values: [i128; 5]| std::array::from_fn::<_, 5, _>(|i| values[i] + i128::from(offsets[i]));
        let case = Case::new(&text, move |values| all_different(&shifted(values)));
        let names = ["a", "b", "c", "d", "e"].into_iter().zip(offsets);
        let case = names.fold(case, |case, (name, offset)| case.var(name, 1 - offset..=5 - offset));
        case.stored_as(Storage::Word).uses(kind).verify_rule(&|left, _| {
            (1..=5).all(|value| {
                let takers: Vec<_> = (0..5).filter(|&i| left[i].contains(&(value - offsets[i]))).collect();
                takers.len() > 1 || matches!(takers[..], [only] if left[only].len() == 1)
            })
        });
    }
}

#[test]
fn on_words_no_least_value_lies_in_a_hall_interval_of_the_others() {
    let rule = |left: &[Vec<i64>], _: &[Vec<i64>]| {
        (0..=6).flat_map(|from| (from..=6).map(move |to| from..=to)).all(|interval| {
            let is_inside = |domain: &&Vec<i64>| domain.iter().all(|value| interval.contains(value));
            let (inside, others): (Vec<_>, Vec<_>) = left.iter().partition(is_inside);
            let size = interval.clone().count();
            inside.len() < size || inside.len() == size && others.iter().all(|other| !interval.contains(&other[0]))
        })
    };
    for middle in [0..=6, 2..=2] {
        // The given makes the terms helpers, and the spare values keep hidden singles out of it.
        let case =
            Case::new("all_different(for v in [q[0], q[1], q[2], m] { v + g })", |v: [_; 5]| all_different(&v[..4]));
        let case = case.var("q[3]", 0..=6).var("m", middle).given("g", 0..=1).stored_as(Storage::Word);
        case.uses(Kind::WordHallIntervals).uses_exactly(0, Kind::HiddenSingles).verify_rule(&rule);
    }
}

#[test]
fn the_last_two_open_terms_of_a_sum_are_arc_consistent() {
    let case = Case::new("x - y + z - w == 1", |[x, y, z, w]| x - y + z - w == 1).var("x y z w", 0..=5);
    case.stored_as(Storage::Word).uses(Kind::SumEq).verify_rule(&|left, supported| open(left) > 2 || left == supported);
}

#[test]
fn a_demand_is_cut_to_the_room_that_fixed_tasks_leave() {
    let holds = |[x, y, r]: [_; 3]| cumulative(&[x, y], &[2, 2], &[2, r], 5);
    let case = Case::new("cumulative([x, y], [2, 2], [2, r], 5)", holds).var("x y", 0..=3).var("r", 0..=6);
    case.uses(Kind::TimeTable).verify_rule(&|left, supported| open(&left[..2]) > 0 || left == supported);
}

#[test]
fn fixed_successors_never_close_a_short_cycle() {
    // Both are fixed before the propagator runs, and the first node is not among them.
    let subject = Subject::of("var q: [u8; 5] in 0..5; given a, b: u8 in 0..5; q[3] == a; q[4] == b; circuit(q);");
    assert!(!subject.with_state(&[4, 3], &mut |_| {}));
    assert!(subject.with_state(&[4, 2], &mut |_| {}));
}
