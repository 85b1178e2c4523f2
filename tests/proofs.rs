//! Small, ordinary models whose proof takes more than a search of the tree. Work is counted in `step` units, so that nothing is timed.

use csp_dsl::builder::Builder;
use csp_dsl::{Model, Solver, Step, csp};

/// The last solution within so many thousand units, and whether the search is over.
fn search<M: Model>(mut solver: Solver<M>, thousands: u32) -> (Option<M::Solution>, bool) {
    let mut last = None;
    for _ in 0..thousands {
        match solver.step(1000) {
            Step::Found(solution) => last = Some(solution),
            Step::Paused => {}
            Step::Done => break,
        }
    }
    (last, solver.is_complete())
}

fn optimum(model: &Builder, thousands: u32) -> (Option<i64>, bool) {
    let compiled = model.build().unwrap();
    let (best, is_proven) = search(compiled.solver().unwrap(), thousands);
    (best.map(|best| best.objective()), is_proven)
}

const REFUTED: (Option<i64>, bool) = (None, true);

#[test]
fn thirteen_shifts_for_twelve_people() {
    let model = Builder::new("Shifts");
    let works = model.bool_grid("works", 13, 12);
    works.iter().for_each(|shift| model.require(model.count(shift).eq(1)));
    (0..12).for_each(|person| model.require(model.count(works.iter().map(|shift| shift[person])).le(1)));
    assert_eq!(optimum(&model, 1000), REFUTED);
}

#[test]
fn loads_outweigh_the_trucks() {
    let weight = |load: usize| 550 + (load * load * 37 + load * 11) as i64 % 139;
    let room = ((0..30).map(weight).sum::<i64>() - 100) / 4;
    let model = Builder::new("Trucks");
    let truck = model.ints("truck", 30, 0..4);
    for k in 0..4 {
        model.require(model.sum((0..30).map(|load| truck[load].eq(k).to_int() * weight(load))).le(room));
    }
    assert_eq!(optimum(&model, 1000), REFUTED);
}

#[test]
fn tasks_need_48_of_46() {
    let model = Builder::new("Tasks");
    model.require(model.cumulative(model.ints("start", 16, 0..=20), [3; 16], [1; 16], 2));
    assert_eq!(optimum(&model, 1000), REFUTED);
}

/// On each machine, the shortest task goes first.
#[test]
fn ten_machines_share_only_the_objective() {
    let model = Builder::new("Machines");
    let start = model.int_grid("start", 10, 4, 0..=500);
    start.iter().for_each(|machine| model.require(model.no_overlap(machine, [5, 2, 7, 3])));
    model.minimize(model.sum(start.iter().flatten()));
    assert_eq!(optimum(&model, 5000), (Some(10 * (2 + 5 + 10)), true));
}

/// The optimum is CP-SAT's.
#[test]
fn twelve_unknowns_in_ten_equations() {
    csp! {
        const FEEDS: [&[usize]; 12] = [
            &[0, 2, 8], &[0, 1, 4, 5, 6, 9], &[1, 4, 6, 7], &[0, 1, 2, 4, 5, 7, 8, 9],
            &[0, 3, 5, 7, 8], &[0, 1, 2, 3, 4, 6, 7, 8], &[1, 3, 4, 5, 6, 7, 8, 9], &[0, 2, 5, 7, 8, 9],
            &[0, 1, 4, 5, 6, 7, 9], &[0, 1, 2, 7, 8], &[0, 1, 3, 4, 5, 7, 8], &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9],
        ];
        const TOTAL: [u8; 10] = [128, 100, 58, 46, 87, 94, 58, 111, 98, 56];
        model Counters {
            var presses: [u8; 12] in 0..=128;
            for i in 0..10 { sum(for b in 0..12 { if FEEDS[b].contains(&i) { presses[b] } }) == TOTAL[i]; }
            minimize sum(presses);
        }
    }
    let (best, is_proven) = search(Counters.solver().unwrap(), 1000);
    assert_eq!((best.map(|best| best.objective()), is_proven), (Some(148), true));
}

/// Streams from 8 up stand for "none". The eight highest priorities win.
#[test]
fn sixteen_requests_for_eight_equal_streams() {
    csp! {
        model Dma {
            given priority: [u8; 16];
            var stream: [u8; 16] in 0..24;
            for i in 0..16 { stream[i] < 8 || stream[i] == 8 + i; }
            all_different(stream);
            maximize sum(for i in 0..16 { if stream[i] < 8 { priority[i] } else { 0 } });
        }
    }
    let (best, is_proven) = search(Dma { priority: std::array::from_fn(|i| 1 + i as u8 % 5) }.solver().unwrap(), 5000);
    assert_eq!((best.map(|best| best.objective()), is_proven), (Some(33), true));
}
