//! How often the engine calls the user's function in a `check`.

use csp_runtime::Step;

use csp_harness::{CALLS, Subject};

fn calls(work: impl FnOnce()) -> usize {
    CALLS.set(0);
    work();
    CALLS.get()
}

#[test]
fn one_unit_of_work_makes_at_most_thirty_two_calls() {
    for text in ["var x in 0..200; check(seldom, x);", "var x, y in 0..30; check(seldom, x, y);"] {
        Subject::of(text).with_solver(&[], &mut |search| {
            search.start(false);
            let (mut most, mut is_done) = (0, false);
            while !is_done {
                most = most.max(calls(|| is_done = matches!(search.step(1), Step::Done)));
            }
            assert_eq!(most, 32, "{text}");
        });
    }
}

#[test]
fn losing_one_value_costs_about_one_call_for_each_value_of_the_other_variable() {
    for loser in ["x", "y"] {
        let text = format!("var x, y, z in 50..110; check(seldom, x, y); {loser} != z;");
        assert!(Subject::of(&text).with_state(&[], &mut |state| {
            // A search for supports from scratch takes nine calls for each.
            let count = calls(|| assert!(state.fix(2, 80)));
            assert!((50..100).contains(&count), "{count} calls after {loser} loses a value");
        }));
    }
}

#[test]
fn revising_waits_while_there_are_millions_of_combinations() {
    let models = [
        "var x in 0..5_000_000; check(seldom, x);",
        "var x, y in 0..3000; check(seldom, x, y);",
        "var x in 0..200_000; var y in 0..3; check(seldom, x, y);",
    ];
    for text in models {
        let subject = Subject::of(text);
        assert_eq!(calls(|| assert!(subject.with_state(&[], &mut |_| {}))), 0, "{text}");
    }
}
