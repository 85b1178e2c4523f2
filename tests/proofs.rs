//! Small, ordinary models whose proof takes more than a search of the tree. Work is counted in `step` units, so that nothing is timed.

mod support;

use csp_dsl::builder::Builder;
use csp_dsl::strategy::WarmStart;
use csp_dsl::{Error, Solver, Strategy, csp};
use support::{optimum, search};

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

#[test]
fn counts_and_loads_are_added_up_when_they_are_givens() {
    csp! {
        model Week {
            given needed: [u8; 7] in 0..=12;
            given most: u8 in 0..=7;
            var works: [[bool; 12]; 7];
            for day in 0..7 { count(works[day]) >= needed[day]; }
            for person in 0..12 { count(for day in works { day[person] }) <= most; }
        }
        model Trucks {
            given weight: [u16; 24] in 0..1000;
            given room: u16;
            var truck: [u8; 24] in 0..4;
            for k in 0..4 { sum(for i in 0..24 { if truck[i] == k { weight[i] } else { 0 } }) <= room; }
        }
    }
    assert_eq!(search(Week { needed: [7; 7], most: 4 }.solver().unwrap(), 10), (None, true));
    assert!(Week { needed: [7, 7, 7, 7, 7, 7, 6], most: 4 }.solve().is_ok());
    let weight = std::array::from_fn(|i| 550 + i as u16 * 37 % 139);
    let room = weight.iter().sum::<u16>() / 4 - 1;
    assert_eq!(search(Trucks { weight, room }.solver().unwrap(), 10), (None, true));
}

#[test]
fn shifts_that_exclude_each_other_pair_by_pair() {
    let model = Builder::new("Pairs");
    let works = model.bool_grid("works", 13, 12);
    for (shift, people) in works.iter().enumerate() {
        model.require(model.any(people));
        for earlier in &works[..shift] {
            people.iter().zip(earlier).for_each(|(&now, &then)| model.require(!model.all([now, then])));
        }
    }
    assert_eq!(optimum(&model, 10), REFUTED);
}

#[test]
fn squares_need_126_of_121_cells() {
    let model = Builder::new("Squares");
    model.require(model.no_overlap_2d(model.ints("x", 14, 0..=8), model.ints("y", 14, 0..=8), [3; 14], [3; 14]));
    assert_eq!(optimum(&model, 10), REFUTED);
}

#[test]
fn independent_machines_without_a_heap() {
    csp! {
        model Machines {
            var start: [[u16; 4]; 10] in 0..=500;
            for machine in start { no_overlap(machine, [5, 2, 7, 3]); }
            minimize sum(for machine in start { sum(machine) });
        }
    }
    let (best, is_proven) = search(Machines.solver().unwrap(), 500);
    assert_eq!((best.map(|best| best.objective()), is_proven), (Some(170), true));
}

/// The optimum is that of dynamic programming.
#[test]
fn a_knapsack_of_forty_with_givens_and_in_the_builder() {
    csp! {
        model Knapsack {
            given weight, value: [u8; 40];
            var take: [bool; 40];
            sum(for i in 0..40 { if take[i] { weight[i] } else { 0 } }) <= 700;
            maximize sum(for i in 0..40 { if take[i] { value[i] } else { 0 } });
        }
    }
    let weight: [u8; 40] = std::array::from_fn(|i| 10 + (i * i * 7 % 53) as u8);
    let value: [u8; 40] = std::array::from_fn(|i| 20 + (i * 37 % 61) as u8);
    let mut within = [0; 701];
    for (weight, value) in weight.map(usize::from).into_iter().zip(value) {
        (weight..=700).rev().for_each(|room| within[room] = within[room].max(within[room - weight] + i64::from(value)));
    }
    let (best, is_proven) = search(Knapsack { weight, value }.solver().unwrap(), 500);
    assert_eq!((best.map(|best| best.objective()), is_proven), (Some(within[700]), true));

    let model = Builder::new("Knapsack");
    let take = model.bools("take", 40);
    let total = |amounts: [u8; 40]| model.sum(take.iter().zip(amounts).map(|(take, k)| take.to_int() * i64::from(k)));
    model.require(total(weight).le(700));
    model.maximize(total(value));
    assert_eq!(optimum(&model, 500), (Some(within[700]), true));
}

/// Cities on a grid of 4 by 6, a street apart. A tour takes at least a street for each, and one that winds takes no more.
#[test]
fn a_tour_of_24_cities() {
    let model = Builder::new("Tour");
    let next = model.ints("next", 24, 0..24);
    let place = |city: i64| [city * 7 % 24 / 6, city * 7 % 24 % 6];
    let distance = |a, b| 10 * ((place(a)[0] - place(b)[0]).abs() + (place(a)[1] - place(b)[1]).abs());
    model.require(model.circuit(&next));
    model.minimize(model.sum((0..24).map(|a| model.element((0..24).map(|b| distance(a, b)), next[a as usize]))));
    assert_eq!(optimum(&model, 500), (Some(240), true));
}

#[test]
fn interchangeable_values_are_all_counted_and_enumerated_and_may_be_fixed() {
    csp! {
        model Groups {
            var group: [u8; 10] in 0..8;
            for i in 3..10 { group[i] == group[i % 3]; }
            all_different(group[..3]);
        }
    }
    assert_eq!((Groups.count(), Groups.solver().unwrap().count()), (Ok(8 * 7 * 6), 8 * 7 * 6));
    let mut solver = Groups.solver_with(WarmStart::new(Strategy::new())).unwrap();
    solver.fix(Groups::vars().group[9], 6);
    assert_eq!(solver.filter(|found| found.group[0] == 6).count(), 7 * 6);
}

#[test]
fn an_optional_task_that_finds_no_room_is_left_out() {
    csp! {
        model Machine {
            var start: [u8; 3] in 0..=6;
            var is_there: bool;
            start[0] <= 5;
            no_overlap(start, [if is_there { 4 } else { 0 }, 3, 3]);
        }
        model Crew {
            var start: u8 in 0..=5;
            var is_there: bool;
            cumulative([start, 0, 4], [if is_there { 3 } else { 0 }, 3, 3], [2, 2, 2], 3);
        }
    }
    assert_eq!(Machine.propagate().unwrap().value(Machine::vars().is_there), Some(false));
    assert_eq!(Crew.propagate().unwrap().value(Crew::vars().is_there), Some(false));
}

/// Each of 30 stages passes on the parity of two bits, and the last must disagree with a second chain over the same bits.
/// Depth-first search alone tries their combinations.
macro_rules! parities {
    ($name:ident $($setting:tt)*) => {
        csp! {
            #[csp($($setting)*)]
            model $name {
                given differ: bool;
                var bit, forward, backward: [bool; 30];
                forward[0] == bit[0];
                backward[29] == bit[29];
                for i in 1..30 {
                    forward[i] == (forward[i - 1] != bit[i]);
                    backward[i - 1] == (backward[i] != bit[i - 1]);
                }
                (forward[29] != backward[0]) == differ;
            }
        }
    };
}

#[test]
fn learning_takes_the_bytes_it_is_given_and_proves_what_the_tree_does_not() {
    parities!(Plain);
    parities!(Learner learn = 60_000);
    parities!(OnHeap heap);
    let growth = size_of::<Solver<Learner>>() - size_of::<Solver<Plain>>();
    assert!((59_000..=60_000).contains(&growth), "{growth}");
    assert_eq!(search(Plain { differ: true }.solver().unwrap(), 1000), (None, false));
    assert_eq!(search(Learner { differ: true }.solver().unwrap(), 1000), (None, true));
    assert_eq!(OnHeap { differ: true }.solve(), Err(Error::Unsatisfiable));
    assert!(Learner { differ: false }.solve().is_ok());
}

/// Each pair may be either way round at the same cost, so neighbourhoods keep finding solutions as good as the best.
#[test]
fn many_parts_with_many_optima() {
    let model = Builder::new("Pairs");
    let start = model.int_grid("start", 60, 4, 0..=500);
    start.iter().for_each(|machine| model.require(model.no_overlap(machine, [5, 2, 5, 2])));
    model.minimize(model.sum(start.iter().flatten()));
    assert_eq!(optimum(&model, 5000), (Some(60 * (2 + 4 + 9)), true));
}

/// Seven people share 39 shifts, so somebody has six and somebody five.
#[test]
fn a_roster_is_no_fairer_than_its_mean_load_allows() {
    csp_dsl::csp! {
        enum Shift { Off, Day, Night }

        model Fair {
            var on: [[Shift; 13]; 7];
            for day in 0..13 {
                on.iter().filter(|row| row[day] == Shift::Day).count() == 2;
                on.iter().filter(|row| row[day] == Shift::Night).count() == 1;
            }
            let loads = on.map(|row| row.iter().filter(|&&shift| shift != Shift::Off).count());
            minimize max(loads) - min(loads);
        }
    }
    let (best, is_proven) = search(Fair.solver().unwrap(), 1_000);
    assert_eq!((best.map(|best| best.objective()), is_proven), (Some(1), true));
}
