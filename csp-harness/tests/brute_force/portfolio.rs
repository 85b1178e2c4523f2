//! Each driver of the portfolio, and all of them together, on models that would otherwise be too small to get one.

use std::cell::Cell;

use csp_compiler::internal::{Found, Runner, Widest};
use csp_harness::{Case, Layout, Search, Solution, Storage, Subject};
use csp_runtime::internal::landscape::{Landscape, Role};
use csp_runtime::internal::{Audit, Driver};
use csp_runtime::{Solver, Stats, Step};

use super::random::{Trial, for_each_model};

/// A portfolio that gives most of its time to one driver.
struct Favouring<'a> {
    solver: Solver<Runner<'a, Widest>>,
    model: Runner<'a, Widest>,
    driver: Driver,
    /// How many proposals of local moves were accepted.
    accepted: u32,
    may_refuse: bool,
}

impl Search for Favouring<'_> {
    fn start(&mut self, _: bool) {
        self.solver.load(self.model).unwrap();
        self.solver.favour(self.driver, 7);
    }

    fn step(&mut self, budget: u32) -> Step<Found> {
        let step = self.solver.step(budget);
        let [accepted, refused] = self.solver.proposals();
        assert!(refused == 0 || self.may_refuse, "local moves took for a solution what the propagators refuse");
        self.accepted = self.accepted.max(accepted.into());
        step
    }

    fn count(&mut self) -> u64 {
        self.solver.count_solutions().unwrap()
    }

    fn is_complete(&self) -> bool {
        self.solver.is_complete()
    }

    fn stats(&self) -> Stats {
        self.solver.stats()
    }

    fn bound(&self) -> Option<i64> {
        self.solver.bound()
    }
}

/// Returns how many proposals of local moves were accepted.
fn assert_driver(subject: &Subject, driver: Driver, givens: &[i64], solutions: &[Solution]) -> u32 {
    assert_audited(subject, driver, givens, solutions, None)
}

/// The same, with each claim of learning shown to `audit`.
pub fn assert_audited(
    subject: &Subject,
    driver: Driver,
    givens: &[i64],
    solutions: &[Solution],
    audit: Option<Audit<'_>>,
) -> u32 {
    subject.with_model(givens, |model| {
        // Local moves leave constraints on givens alone to the root, which may have been left before its fixpoint.
        let may_refuse = solutions.is_empty() && subject.image().sizes.patience > 0;
        let model = Runner { audit, ..model };
        let mut search = Favouring { solver: Solver::new(), model, driver, accepted: 0, may_refuse };
        subject.assert_search(&mut search, givens, solutions);
        search.accepted
    })
}

#[test]
fn random_models_under_each_driver() {
    let (solvable, proposed) = (Cell::new(0), Cell::new(0));
    for_each_model(400, |Trial { number, subject, givens, solutions, .. }| {
        // The shortest turns change drivers wherever that can be done, and longer ones let each get somewhere.
        let head_start = [0, 1_000, 40_000][number as usize % 3];
        let subject = subject.with_portfolio(head_start);
        csp_harness::assert_solves(&subject, &givens, &solutions);
        assert_driver(&subject, Driver::Neighbourhoods, &givens, &solutions);
        let accepted = assert_driver(&subject, Driver::LocalMoves, &givens, &solutions);
        if head_start > 1_000 && !solutions.is_empty() {
            solvable.set(solvable.get() + 1);
            proposed.set(proposed.get() + accepted.min(1));
        }
    });
    assert!(4 * proposed.get() >= 3 * solvable.get(), "local moves solve only {proposed:?} of {solvable:?}");
}

/// Asserts that every driver agrees with brute force, and that local moves find solutions.
fn verify(case: Case) {
    for storage in [Storage::Written, Storage::Word, Storage::Bisected] {
        for (givens, head_start) in case.instances().iter().flat_map(|givens| [(givens, 0), (givens, 400_000)]) {
            let subject = Subject::new(&case, Layout::of(&case, storage)).unwrap().with_portfolio(head_start);
            let solutions = case.solutions(givens);
            csp_harness::assert_solves(&subject, givens, &solutions);
            let [_, accepted, _] = [Driver::DepthFirst, Driver::LocalMoves, Driver::Neighbourhoods]
                .map(|driver| assert_driver(&subject, driver, givens, &solutions));
            let must_find = head_start > 0 && storage == Storage::Written && !solutions.is_empty();
            assert!(accepted > 0 || !must_find, "local moves find nothing in {subject}");
        }
    }
}

/// How many variables local moves treat in this way.
fn with_role(case: &Case, role: Role) -> usize {
    let subject = case.compile().with_portfolio(0);
    Landscape::read(&subject.image().landscape).unwrap().count(role)
}

fn are_different(values: &[i128]) -> bool {
    values.iter().enumerate().all(|(i, value)| !values[..i].contains(value))
}

/// Whether tasks, each a start, a duration and a demand, stay within a capacity.
fn fit(tasks: &[[i128; 3]], capacity: i128) -> bool {
    let load =
        |time| tasks.iter().filter(|task| (task[0]..task[0] + task[1]).contains(&time)).map(|task| task[2]).sum();
    capacity >= 0 && (0..40).all(|time| capacity >= load(time))
}

#[test]
fn a_tour_with_a_closed_road() {
    let is_tour =
        |next: [i128; 5]| (1..=5).scan(0, |at, _| Some(std::mem::replace(at, next[*at as usize]))).collect::<Vec<_>>();
    let holds = move |next: [i128; 5]| are_different(&next) && are_different(&is_tour(next)) && next[0] != 2;
    verify(
        Case::new("circuit(q); q[0] != 2;", holds)
            .var("q[5]", 0..5)
            .objective("minimize sum(for i in 0..5 { [7, 1, 4, 9, 2, 8, 3, 6, 0][q[i] + i] });", |next: [i128; 5]| {
                Some((0..5).map(|i| [7, 1, 4, 9, 2, 8, 3, 6, 0][next[i] as usize + i]).sum())
            }),
    );
}

#[test]
fn a_permutation_and_tallies() {
    let holds =
        |q: [i128; 5]| are_different(&q) && are_different(&std::array::from_fn::<_, 5, _>(|i| q[i] + i as i128));
    let case = Case::new("all_different(q); all_different(for i in 0..5 { q[i] + i });", holds).var("q[5]", 1..=5);
    verify(case.objective("maximize q[0] * q[3] - q[1];", |[a, b, _, d, _]| Some(a * d - b)));
}

#[test]
fn a_permutation_of_varying_length() {
    let holds = |[n, q @ ..]: [i128; 5]| {
        are_different(&q[..n as usize]) && q[..n as usize].windows(2).all(|w| w[0] + w[1] != 2)
    };
    let case = Case::new("all_different(q); for w in q.windows(2) { w[0] + w[1] != 2; }", holds);
    let case = case.given("n", 1..=4).var("q[n]", 0..4).below("n");
    let case = case.objective("minimize sum(for i in 0..n { i * q[i] });", |[_, _, b, c, d]| Some(b + 2 * c + 3 * d));
    assert_eq!(with_role(&case, Role::Permuted), 4);
    verify(case);
}

#[test]
fn comparisons_that_a_length_may_excuse() {
    let holds = |[n, q @ ..]: [i128; 5]| (2..n as usize).all(|i| q[i - 2] + q[i - 1] + 1 == q[i] && q[i] > 2);
    let case = Case::new("for i in 2..n { q[i - 2] + q[i - 1] + 1 == q[i]; q[i] > 2; }", holds);
    verify(case.given("n", 1..=4).var("q[n]", 0..=5));
}

#[test]
fn precedences_among_a_varying_number_of_tasks() {
    let text =
        "no_overlap(s, for i in 0..n { 2 }); for i in 1..n { s[i] + 3 <= s[0]; } for start in s { start + 2 <= end; }";
    let holds = |[n, a, b, c, end]: [i128; 5]| {
        let s = &[a, b, c][..n as usize];
        fit(&Vec::from_iter(s.iter().map(|&start| [start, 2, 1])), 1)
            && s[1..].iter().all(|start| start + 3 <= a)
            && s.iter().all(|start| start + 2 <= end)
    };
    let case = Case::new(text, holds).given("n", 1..=3).var("s[n]", 0..=6).var("end", 0..=8);
    let case = case.objective("minimize end;", |[.., end]: [_; 5]| Some(end));
    assert_eq!(with_role(&case, Role::Start), 4);
    verify(case);
}

#[test]
fn counts_without_an_objective() {
    let holds =
        |q: [i128; 6]| (0..3).all(|v| q.iter().filter(|&&x| x == v).count() == 2) && q.windows(2).all(|w| w[0] != w[1]);
    let text = "for v in 0..3 { count(for x in q { x == v }) == 2; } for i in 1..6 { q[i - 1] != q[i]; }";
    verify(Case::new(text, holds).var("q[6]", 0..3));
}

#[test]
fn variables_that_others_define() {
    // The last two equations would define each other.
    let text = "table([k, a], [[0, 2], [1, 0], [3, 2]]); b == a + k; c == d + 1; d == c * a - 3;";
    let holds = |[k, a, b, c, d]: [i128; 5]| {
        [[0, 2], [1, 0], [3, 2]].contains(&[k, a]) && b == a + k && c == d + 1 && d == c * a - 3
    };
    verify(Case::new(text, holds).var("k a b c d", 0..=4).objective("maximize b;", |[_, _, b, _, _]| Some(b)));
}

#[test]
fn a_variable_that_only_the_objective_presses() {
    let case = Case::new("z <= x + 1; z < 2 * y; x + y <= 5;", |[x, y, z]| z <= x + 1 && z < 2 * y && x + y <= 5);
    verify(case.var("x y z", 0..=5).objective("maximize 3 * z - x;", |[x, _, z]| Some(3 * z - x)));
}

#[test]
fn tasks_with_precedences_modes_and_a_makespan() {
    let text = "cumulative([a, b, c], [2, 3 - m, 2], [2, 1 + 2 * m, 1], room); a + 1 <= c; b != 1; \
                a + 2 <= end; b + 3 - m <= end; c + 2 <= end;";
    let holds = |[a, b, c, end, m, room]: [i128; 6]| {
        fit(&[[a, 2, 2], [b, 3 - m, 1 + 2 * m], [c, 2, 1]], room)
            && a < c
            && b != 1
            && end >= (a + 2).max(b + 3 - m).max(c + 2)
    };
    let case = Case::new(text, holds).var("a b c end", 0..=6).var("m", 0..=1).given("room", 1..=3);
    verify(case.objective("minimize end;", |[_, _, _, end, _, _]| Some(end)));
}

#[test]
fn optional_tasks_and_a_deadline_between_two() {
    let text = "no_overlap([a, b, c], [3 * m, 2, 2]); no_overlap([a, c], [2 - 2 * m, 2]); b + 1 <= c; c <= b + 3;";
    let holds = |[a, b, c, m]: [i128; 4]| {
        fit(&[[a, 3 * m, 1], [b, 2, 1], [c, 2, 1]], 1) && fit(&[[a, 2 - 2 * m, 1], [c, 2, 1]], 1) && b < c && c <= b + 3
    };
    let case = Case::new(text, holds).var("a b c", 0..=6).var("m", 0..=1);
    verify(case.objective("minimize 2 * a + b + c - 2 * m;", |[a, b, c, m]| Some(2 * a + b + c - 2 * m)));
}

#[test]
fn tasks_kept_apart_by_hand() {
    let text = "a + 2 <= b || b + 3 <= a; m == 1 || a + 1 <= c || c + gap <= a; b + 2 <= c || c + 2 <= b;";
    let holds = |[a, b, c, m, gap]: [i128; 5]| {
        (a + 2 <= b || b + 3 <= a) && (m == 1 || a < c || c + gap <= a) && (b + 2 <= c || c + 2 <= b)
    };
    let case = Case::new(text, holds).var("a b c", 0..=5).var("m", 0..=1).given("gap", -1..=2);
    verify(case.objective("minimize a + b + c + 2 * m;", |[a, b, c, m, _]| Some(a + b + c + 2 * m)));
}

#[test]
fn globals_that_measure_their_violation() {
    let text = "regular(q, [(0, 0, 0), (0, 1, 1), (1, 2, 0), (0, 2, 0)], 0, [0]); inverse(q, r); \
                table([q[0], r[1]], [[1, 0], [1, 1], [0, 1], [0, 0]]);";
    let holds = |[a, b, c, d, e, f]: [i128; 6]| {
        let (q, r) = ([a, b, c], [d, e, f]);
        (0..3).all(|i| r[q[i] as usize] == i as i128 && (q[i] != 1 || q.get(i + 1) == Some(&2))) && a < 2 && e < 2
    };
    verify(Case::new(text, holds).var("q[3] r[3]", 0..3));
}
