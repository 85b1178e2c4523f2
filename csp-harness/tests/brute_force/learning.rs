//! Learning from conflicts: each explanation and each clause, and the answers that come of them.

use std::cell::Cell;

use csp_harness::{Auditor, Checked, Solution, Subject, assert_explains, assert_solves};
use csp_runtime::internal::Driver;
use fastrand::Rng;

use super::portfolio::assert_audited;
use super::random::{Trial, for_each_model};

/// Compares the portfolio and each driver with brute force, and checks all that is claimed on the way. The memory goes from
/// the least there can be, where the trail overflows and clauses are evicted all the time, to plenty.
pub fn assert_proves(subject: Subject, givens: &[i64], solutions: &[Solution], random: &mut Rng) -> Checked {
    let (head_start, bytes) = ([0, 4_000, 100_000][random.usize(..3)], [0, 1_500, 5_000, 60_000][random.usize(..4)]);
    let subject = subject.with_learning(head_start, bytes);
    assert_solves(&subject, givens, solutions);
    if subject.image().notebook.trail == 0 {
        return Checked::default();
    }
    // What a later stage of a ranked objective learns holds only at the optima of those before, which the auditor does not know.
    if subject.image().sizes.stages > 0 {
        Driver::ALL.into_iter().for_each(|driver| _ = assert_audited(&subject, driver, givens, solutions, None));
        return Checked::default();
    }
    let auditor = Auditor::new(&subject, givens, solutions);
    for driver in Driver::ALL {
        assert_audited(&subject, driver, givens, solutions, Some(&|claim| auditor.borrow_mut().take(claim)));
    }
    let (whole, seeded) = (auditor.into_inner().checked, assert_explains(&subject, givens, solutions, random));
    Checked {
        clauses: whole.clauses + seeded.clauses,
        explanations: whole.explanations + seeded.explanations,
        ..seeded
    }
}

#[test]
fn random_models_with_learning() {
    let (clauses, explanations) = (Cell::new(0), Cell::new(0));
    let count = for_each_model(400, |Trial { subject, givens, solutions, mut random, .. }| {
        let checked = assert_proves(subject, &givens, &solutions, &mut random);
        clauses.update(|count| count + checked.clauses);
        explanations.update(|count| count + checked.explanations);
    });
    println!("{} clauses and {} explanations were checked", clauses.get(), explanations.get());
    assert!(
        count < 400 || 2 * clauses.get() > count && explanations.get() > 10 * count,
        "learning has too little to do"
    );
}
