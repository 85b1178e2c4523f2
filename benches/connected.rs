//! How soon a level for a game comes: one connected floor over 40% of a grid, which joins two opposite corners.

use std::time::{Duration, Instant};

use csp_dsl::strategy::Random;
use csp_dsl::{Strategy, csp};

csp! {
    const SIDE: usize = 32;
    const CELLS: usize = SIDE * SIDE;
    const FLOORS: usize = (CELLS * 2).div_ceil(5);

    fn is_a_level(floor: &[bool]) {
        floor[0] && floor[CELLS - 1];
        let across = (0..CELLS).filter(|cell| cell % SIDE > 0).map(|cell| (cell - 1, cell));
        connected(floor, across.chain((SIDE..CELLS).map(|cell| (cell - SIDE, cell))));
    }

    model AtLeast { var floor: [bool; CELLS]; is_a_level(&floor); count(floor) >= FLOORS; }
    model Exactly { var floor: [bool; CELLS]; is_a_level(&floor); count(floor) == FLOORS; }

    model Corridors {
        var floor: [bool; CELLS];
        is_a_level(&floor);
        count(floor) >= FLOORS;
        for cell in (SIDE..CELLS).filter(|cell| cell % SIDE > 0) {
            !all([floor[cell], floor[cell - 1], floor[cell - SIDE], floor[cell - SIDE - 1]]);
        }
    }
}

const LIMIT: Duration = Duration::from_secs(5);

/// The time that `solve` takes, once a flood fill has confirmed its level.
fn timed(solve: impl FnOnce() -> Result<[bool; CELLS], csp_dsl::Error>) -> Duration {
    let began = Instant::now();
    let Ok(mut floor) = solve() else { return LIMIT };
    let (time, mut open) = (began.elapsed(), vec![0]);
    assert!(floor[0] && floor[CELLS - 1] && floor.iter().filter(|&&is_floor| is_floor).count() >= FLOORS);
    while let Some(cell) = open.pop() {
        if std::mem::take(&mut floor[cell]) {
            let is_next =
                |&other: &usize| (cell / SIDE).abs_diff(other / SIDE) + (cell % SIDE).abs_diff(other % SIDE) == 1;
            open.extend((0..CELLS).filter(is_next));
        }
    }
    assert_eq!(floor, [false; CELLS]);
    time
}

macro_rules! row {
    ($label:literal, $model:ident) => {
        let default = timed(|| Ok($model.solver()?.solve_within(LIMIT)?.solution.floor));
        let seeded = |seed| $model.solver_with(Strategy::new().values(Random::new(seed)));
        let slowest = (0..10).map(|seed| timed(|| Ok(seeded(seed)?.solve_within(LIMIT)?.solution.floor))).max();
        println!("| {} | {default:.0?} | {:.0?} |", $label, slowest.unwrap_or_default());
    };
}

fn main() {
    println!("| floor | default | slowest of 10 seeded orders |\n|---|--:|--:|");
    row!("at least 40%", AtLeast);
    row!("exactly 40%", Exactly);
    row!("at least 40%, and no 2×2 room", Corridors);
}
