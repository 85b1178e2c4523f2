//! Ordinary models on which depth-first search alone stalls. Work is counted in `step` units, so that nothing is timed.

mod support;

use csp_dsl::builder::Builder;
use csp_dsl::{Model, Solver, Step, csp};
use fastrand::Rng;
use support::optimum;

#[test]
fn a_roster_of_counts_has_a_solution() {
    csp! {
        model Roster {
            var shift: [[u8; 28]; 12] in 0..4;
            for day in 0..28 {
                for (kind, needed) in [(1, 3), (2, 3), (3, 2)] { count(for row in shift { row[day] == kind }) >= needed; }
            }
            for row in shift { (8..=10).contains(&count(for s in row { s == 0 })); }
        }
    }
    let mut solver = Roster.solver().unwrap();
    assert!((0..5000).any(|_| matches!(solver.step(1000), Step::Found(_))));
}

/// The cities lie on a ring of 40, in shuffled order, so the shortest tour goes once round.
#[test]
fn a_tour_round_a_ring() {
    let place = |city: usize| (city * 17 % 40) as i64;
    let distance = |a, b| (place(a) - place(b)).abs().min(40 - (place(a) - place(b)).abs());
    let model = Builder::new("Tour");
    let next = model.ints("next", 40, 0..40);
    model.require(model.circuit(&next));
    model.minimize(model.sum((0..40).map(|a| model.element((0..40).map(|b| distance(a, b)), next[a]))));
    assert_eq!(optimum(&model, 5000).0, Some(40));
}

#[test]
fn a_seed_chooses_the_order_of_tasks() {
    use csp_dsl::{Strategy, strategy::Random};
    csp! { model Day { var start: [i32; 3] in 0..1440; no_overlap(start, [30, 45, 60]); } }
    let first = |seed| Day.solver_with(Strategy::new().values(Random::new(seed))).unwrap().solve().unwrap().start;
    let orders: std::collections::BTreeSet<_> = (0..500).map(first).map(|[a, b, c]| (a < b, b < c, a < c)).collect();
    assert_eq!(orders.len(), 6);
}

#[test]
fn a_previous_schedule_comes_back_first() {
    use csp_dsl::{Strategy, strategy::Previous};
    csp! { model Day { var start: [i32; 3] in 0..1440; no_overlap(start, [30, 45, 60]); } }
    let plan = DaySolution { start: [900, 720, 540] };
    assert_eq!(Day.solver_with(Strategy::new().values(Previous::<Day>::new(plan))).unwrap().solve(), Ok(plan));
}

/// Whether a solution with this objective, or without an objective any, comes within so many thousand units.
fn reaches<M: Model>(mut solver: Solver<M>, thousands: u32, is_wanted: impl Fn(&M::Solution) -> bool) -> bool {
    (0..thousands).any(|_| matches!(solver.step(1000), Step::Found(found) if is_wanted(&found)))
}

#[test]
fn a_knapsack_of_givens_comes_near_the_optimum_of_dynamic_programming() {
    csp! {
        model Knapsack {
            given weight, value: [u8; 40] in 1..=120;
            var take: [bool; 40];
            sum(for i in 0..40 { weight[i] * take[i] as u8 }) <= 900;
            maximize sum(for i in 0..40 { value[i] * take[i] as u8 });
        }
    }
    let mut random = Rng::with_seed(1);
    let weight: [u8; 40] = std::array::from_fn(|_| random.u8(10..100));
    let value = weight.map(|weight| weight + random.u8(..20));
    let mut best = [0; 901];
    for (weight, value) in weight.into_iter().map(usize::from).zip(value) {
        (weight..=900).rev().for_each(|room| best[room] = best[room].max(best[room - weight] + i64::from(value)));
    }
    assert!(
        reaches(Knapsack { weight, value }.solver().unwrap(), 1000, |found| found.objective() >= best[900] * 199 / 200)
    );
}

/// The cities lie on a convex curve, so the shortest tour takes them in its order.
#[test]
fn a_tour_over_given_distances() {
    csp! {
        model Tour {
            given distance: [[u16; 24]; 24] in 0..=2000;
            var next: [u8; 24] in 0..24;
            circuit(next);
            minimize sum(for city in 0..24 { distance[city][next[city]] });
        }
    }
    let place = |rank: usize| ((rank * rank) as f64 / 90.0).sin_cos();
    let apart = |a, b| (900.0 * (place(a).0 - place(b).0).hypot(place(a).1 - place(b).1)).round() as u16;
    let distance = std::array::from_fn(|a| std::array::from_fn(|b| apart(a * 7 % 24, b * 7 % 24)));
    let shortest: i64 = (0..24).map(|rank| i64::from(apart(rank, (rank + 1) % 24))).sum();
    assert!(reaches(Tour { distance }.solver().unwrap(), 2000, |found| found.objective() <= shortest));
}

/// The items were cut from full bins.
#[test]
fn items_fill_their_bins_exactly() {
    let mut random = Rng::with_seed(2);
    let cut = |_| [random.i64(20..40), random.i64(20..40)];
    let sizes: Vec<i64> = (0..15).map(cut).flat_map(|two| [two[0], two[1], 100 - two[0] - two[1]]).collect();
    let model = Builder::new("Bins");
    let bin = model.ints("bin", sizes.len(), 0..15);
    (0..15).for_each(|k| {
        model.require(model.sum(bin.iter().zip(&sizes).map(|(bin, &size)| bin.eq(k).to_int() * size)).le(100))
    });
    assert!(reaches(model.build().unwrap().solver().unwrap(), 3000, |_| true));
}

#[test]
fn a_magic_square_of_order_ten() {
    let model = Builder::new("Magic");
    let cell = model.int_grid("cell", 10, 10, 1..=100);
    model.require(model.all_different(cell.iter().flatten()));
    for i in 0..10 {
        model.require(model.sum(&cell[i]).eq(505));
        model.require(model.sum(cell.iter().map(|row| row[i])).eq(505));
    }
    model.require(model.sum((0..10).map(|i| cell[i][i])).eq(505));
    assert!(reaches(model.build().unwrap().solver().unwrap(), 3000, |_| true));
}

/// By Smith's rule, tasks go in the order of their length over their weight.
#[test]
fn one_machine_finishes_the_weighty_tasks_first() {
    let mut random = Rng::with_seed(3);
    let mut tasks: Vec<[i64; 2]> = (0..25).map(|_| [random.i64(1..50), random.i64(1..10)]).collect();
    let model = Builder::new("Machine");
    let start = model.ints("start", tasks.len(), 0..=1250);
    model.require(model.no_overlap(&start, tasks.iter().map(|task| task[0])));
    model.minimize(model.sum(start.iter().zip(&tasks).map(|(start, task)| start * task[1])));
    tasks.sort_by(|a, b| (a[0] * b[1]).cmp(&(b[0] * a[1])));
    let least = tasks.iter().fold([0, 0], |[time, cost], task| [time + task[0], cost + time * task[1]])[1];
    assert!(reaches(model.build().unwrap().solver().unwrap(), 3000, |found| found.objective() == least));
}

#[test]
fn a_thousand_tasks_get_a_tight_first_schedule() {
    let mut random = Rng::with_seed(4);
    let (lengths, demands): (Vec<_>, Vec<_>) = (0..1000).map(|_| (random.i64(1..10), random.i64(1..6))).unzip();
    let model = Builder::new("Project");
    let start = model.ints("start", 1000, 0..=10_000);
    (100..1000).for_each(|task| model.require((start[task - 100] + lengths[task - 100]).le(start[task])));
    model.require(model.cumulative(&start, &lengths, &demands, 20));
    model.minimize(model.max(start.iter().zip(&lengths).map(|(start, &length)| start + length)));
    let least = lengths.iter().zip(&demands).map(|(length, demand)| length * demand).sum::<i64>() / 20;
    assert!(reaches(model.build().unwrap().solver().unwrap(), 100, |found| found.objective() <= least * 21 / 20));
}

#[test]
fn solutions_after_one_of_local_moves_all_differ() {
    let model = Builder::new("Rota");
    let shift = model.int_grid("shift", 12, 14, 0..4);
    for (day, kind) in (0..14).flat_map(|day| (0..4).map(move |kind| (day, kind))) {
        model.require(model.count(shift.iter().map(|row| row[day].eq(kind))).eq(3));
    }
    shift.iter().for_each(|row| model.require(model.count(row.iter().map(|shift| shift.eq(0))).le(4)));
    shift.iter().for_each(|row| model.require(model.count(row.iter().map(|shift| shift.eq(0))).ge(3)));
    let rota = model.build().unwrap();
    let found: std::collections::BTreeSet<_> =
        rota.solver().unwrap().take(200).map(|found| found.as_slice().to_vec()).collect();
    assert_eq!(found.len(), 200);
}
