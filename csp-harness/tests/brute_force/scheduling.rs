//! The rules for tasks, which no level of consistency describes: each is written out plainly, and must find nothing
//! left to do once the propagator is done.

use std::rc::Rc;

use fastrand::Rng;

use super::meaning;
use csp_harness::{Case, Layout, Storage, Subject, assert_solves};

/// The bounds of a start, and a duration and a demand.
#[derive(Clone, Copy, Debug)]
struct Task {
    earliest: i64,
    latest: i64,
    duration: i64,
    demand: i64,
}

impl Task {
    fn mirrored(self) -> Task {
        Task { earliest: -self.latest - self.duration, latest: -self.earliest - self.duration, ..self }
    }

    /// Its demand if it runs at `instant` wherever it starts.
    fn compulsory(self, instant: i64) -> i64 {
        if (self.latest..self.earliest + self.duration).contains(&instant) { self.demand } else { 0 }
    }
}

fn column(tasks: &[Task], read: fn(&Task) -> i64) -> Vec<i128> {
    tasks.iter().map(|task| read(task).into()).collect()
}

/// Compares random tasks with brute force, and shows `judge` what propagation leaves of them, from both sides.
fn for_each_schedule(horizon: i64, model: impl Fn(&[Task], &str) -> Case, judge: impl Fn(&[Task])) {
    let (mut random, mut narrowed) = (Rng::with_seed(0), 0);
    for _ in 0..250 {
        let task = |_| {
            let (earliest, slack) = (random.i64(-2..horizon), [0, 1, 2, 3, 4, 9][random.usize(..6)]);
            Task { earliest, latest: earliest + slack, duration: random.i64(1..=4), demand: random.i64(1..=3) }
        };
        let mut tasks: Vec<_> = (0..4).map(task).collect();
        let declare = |case: Case, (task, name): (&Task, _)| case.var(name, task.earliest..=task.latest);
        let case = tasks.iter().zip(["a", "b", "c", "d"]).fold(model(&tasks, "[a, b, c, d]"), declare);
        let subject = Subject::new(&case, Layout::of(&case, Storage::Lean)).unwrap();
        assert_solves(&subject, &[], &case.solutions(&[]));
        subject.with_state(&subject.all_givens(&[]), &mut |state| {
            for (position, task) in tasks.iter_mut().enumerate() {
                let values = state.values(position);
                narrowed += usize::from(values.len() as i64 <= task.latest - task.earliest);
                (task.earliest, task.latest) = (values[0], values[values.len() - 1]);
            }
            judge(&tasks);
            judge(&tasks.iter().map(|task| task.mirrored()).collect::<Vec<_>>());
        });
    }
    assert!(narrowed > 50, "only {narrowed} tasks were narrowed");
}

/// The sets of tasks with at least one member.
fn subsets(tasks: &[Task]) -> impl Iterator<Item = Vec<Task>> {
    (1..1 << tasks.len()).map(|set| (0..tasks.len()).filter(|i| set >> i & 1 == 1).map(|i| tasks[i]).collect())
}

fn earliest_end(tasks: &[Task]) -> i64 {
    tasks.iter().map(|task| task.earliest).min().unwrap() + tasks.iter().map(|task| task.duration).sum::<i64>()
}

#[test]
fn edge_finding_puts_a_task_after_every_set_that_it_cannot_end_within() {
    let model = |tasks: &[Task], starts: &str| {
        let durations = column(tasks, |task| task.duration);
        let text = format!("no_overlap({starts}, {durations:?})");
        Case::with_meaning(&text, Rc::new(move |starts| meaning::no_overlap(starts, &durations).then_some(0)))
    };
    for_each_schedule(5, model, |tasks| {
        for (index, &task) in tasks.iter().enumerate() {
            for set in subsets(&[&tasks[..index], &tasks[index + 1..]].concat()) {
                let deadline = set.iter().map(|other| other.latest + other.duration).max().unwrap();
                assert!(earliest_end(&set) <= deadline, "{set:?} is overloaded");
                if earliest_end(&[&set[..], &[task]].concat()) > deadline {
                    let is_last = subsets(&set).all(|subset| earliest_end(&subset) <= task.earliest);
                    assert!(is_last, "{task:?} must follow {set:?}");
                }
            }
        }
    });
}

#[test]
fn time_tabling_moves_a_task_off_the_compulsory_parts_of_the_others() {
    const CAPACITY: i64 = 4;
    let model = |tasks: &[Task], starts: &str| {
        let (durations, demands) = (column(tasks, |task| task.duration), column(tasks, |task| task.demand));
        let text = format!("cumulative({starts}, {durations:?}, {demands:?}, {CAPACITY})");
        let fits = move |starts: &[i128]| meaning::cumulative(starts, &durations, &demands, CAPACITY.into());
        Case::with_meaning(&text, Rc::new(move |starts| fits(starts).then_some(0)))
    };
    for_each_schedule(1, model, |tasks| {
        for task in tasks {
            for instant in task.earliest..task.earliest + task.duration {
                let others =
                    tasks.iter().map(|other| other.compulsory(instant)).sum::<i64>() - task.compulsory(instant);
                assert!(others + task.demand <= CAPACITY, "{task:?} cannot start so early among {tasks:?}");
            }
        }
    });
}
