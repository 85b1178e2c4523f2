//! Hints, fixed variables and value orders, through the generated types and the builder.

use csp_dsl::builder::Builder;
use csp_dsl::strategy::{Largest, Previous, Smallest};
use csp_dsl::{Error, Strategy, csp};

csp! {
    enum Room { Small, Large }

    model Day {
        given closes: u16 in 0..1440;
        var start: [u16; 3] in 0..1440;
        var room: Room;
        var seats: u16 in [10, 500, 9000];
        no_overlap(start, [30, 45, 60]);
        for time in start { time <= closes; }
        (room == Room::Large) == (seats > 10);
    }
}

const PLAN: DaySolution = DaySolution { start: [900, 720, 540], room: Room::Large, seats: 500 };

#[test]
fn hints_outlast_a_load_and_give_way_where_they_do_not_fit() {
    let mut solver = Day { closes: 1000 }.solver().unwrap().warm_start();
    assert_eq!(solver.hint_solution(&PLAN).solve(), Ok(PLAN));
    solver.load(Day { closes: 800 }).unwrap();
    let moved = solver.solve().unwrap();
    assert_eq!((moved.start[0] <= 800, &moved.start[1..], moved.seats), (true, &PLAN.start[1..], 500));
}

#[test]
fn a_value_that_cannot_be_fixed_leaves_no_solution() {
    let (mut solver, vars) = (Day { closes: 1000 }.solver().unwrap().warm_start(), Day::vars());
    assert_eq!(solver.fix(vars.seats, 11).solve(), Err(Error::Unsatisfiable));
    assert_eq!(solver.fix(vars.seats, 9000).hint_solution(&PLAN).solve(), Ok(DaySolution { seats: 9000, ..PLAN }));
    assert_eq!(solver.fix(vars.room, Room::Small).solve(), Err(Error::Unsatisfiable));
    assert_eq!(solver.release(vars.seats).solve().map(|day| day.seats), Ok(10));
}

#[test]
fn a_propagation_of_the_builder_goes_on_to_the_optimum() {
    let model = Builder::new("M");
    let x = model.ints("x", 12, 0..12);
    model.require(model.all_different(&x));
    model.maximize(x[0] * 3 + x[1] * 2 + x[2]);
    let compiled = model.build().unwrap();
    let mut state = compiled.propagate().unwrap();
    state.fix(x[5], 11).unwrap();
    let mut solver = state.solver();
    let best = solver.fix(x[1], 0).solve().unwrap();
    assert_eq!((best[x[5]], best[x[1]], best.objective(), solver.bound()), (11, 0, 3 * 10 + 9, Some(3 * 10 + 9)));
}

#[test]
fn sweeps_decide_the_order_of_tasks() {
    csp! { model Two { var a: u16 in 0..=1000; var b: u16 in 100..=300; no_overlap([a, b], [200, 200]); } }
    let first = |found: Result<TwoSolution, _>| found.map(|found| [found.a, found.b]);
    assert_eq!(first(Two.solver_with(Strategy::new().values(Smallest)).unwrap().solve()), Ok([0, 200]));
    assert_eq!(first(Two.solver_with(Strategy::new().values(Largest)).unwrap().solve()), Ok([1000, 300]));
}

#[test]
fn a_previous_schedule_of_optional_and_shifted_tasks_comes_back() {
    csp! {
        model Shop {
            given setup: u8;
            var start: [u16; 3] in 0..1440;
            var runs: bool;
            no_overlap([start[0] + setup, start[1], start[2]], [30, 45 * runs as u8, 60]);
        }
    }
    for start in [[900, 560, 540], [100, 110, 700]] {
        let plan = ShopSolution { start, runs: false };
        let strategy = Strategy::new().values(Previous::<Shop>::new(plan));
        assert_eq!(Shop { setup: 9 }.solver_with(strategy).unwrap().solve(), Ok(plan));
    }
}
