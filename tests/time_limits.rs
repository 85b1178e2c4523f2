//! `solve_within`. A raised flag stands in for the clock, so that nothing is timed.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use csp_dsl::builder::Builder;
use csp_dsl::{Error, Limit, csp};

const LONG: Duration = Duration::from_secs(3600);

csp! {
    model Pair {
        given most: u8 in 0..=20;
        var a, b: u8 in 1..=9;
        a + b <= most;
        maximize a * b;
    }

    model Any { var a in 1..=9; }
}

#[test]
fn each_outcome_is_told_apart() {
    let answer = Pair { most: 9 }.solver().unwrap().solve_within(LONG).unwrap();
    assert_eq!((answer.solution.objective(), answer.is_proven, answer.bound), (20, true, Some(20)));
    assert_eq!(Pair { most: 1 }.solver().unwrap().solve_within(LONG), Err(Error::Unsatisfiable));
    assert_eq!(Pair { most: 9 }.solver().unwrap().solve_within(Duration::ZERO), Err(Error::GaveUp));
    let answer = Any.solver().unwrap().solve_within(Limit::new()).unwrap();
    assert_eq!((answer.is_proven, answer.bound), (true, None));
}

#[test]
fn a_search_that_is_cut_short_gives_its_best_and_a_bound() {
    let (model, cancel) = (Builder::new("M"), Arc::new(AtomicBool::new(false)));
    let (x, flag) = (model.ints("x", 30, 0..30), cancel.clone());
    model.require(model.all_different(&x));
    // Every solution has been here, and no solution meets the bound.
    model.require(model.check(&x, move |_| {
        flag.store(true, Relaxed);
        true
    }));
    model.minimize(model.sum(x.iter().zip(1..).map(|(x, weight)| x * weight)));
    let least: i64 = (1..=30).map(|weight| weight * (30 - weight)).sum();
    let compiled = model.build().unwrap();
    let mut solver = compiled.solver().unwrap();
    let answer = std::iter::repeat_with(|| {
        cancel.store(false, Relaxed);
        solver.solve_within(Limit::new().cancel(&cancel))
    });
    let answer = answer.take(100).flatten().next().unwrap();
    assert!(!answer.is_proven && answer.bound.unwrap() <= least && least <= answer.solution.objective(), "{answer:?}");
}
