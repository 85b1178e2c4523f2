//! Solves in slices from an `async` task, while another task keeps running.

#![no_std]
#![no_main]

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use cortex_m as _;
use csp_dsl::{Model, Solver, Step};
use embassy_executor::Spawner;
use embassy_futures::yield_now;
use firmware::board::finish;
use firmware::models::{PUZZLE, Sudoku};
use semihosting::println;

firmware::print_panics!();

/// How often the other task has run.
static BEATS: AtomicU32 = AtomicU32::new(0);

#[embassy_executor::task]
async fn heartbeat() {
    loop {
        BEATS.store(BEATS.load(Relaxed) + 1, Relaxed);
        yield_now().await;
    }
}

/// The next solution. Other tasks run after each slice of the search.
async fn next<M: Model>(solver: &mut Solver<M>) -> Option<M::Solution> {
    loop {
        match solver.step(100) {
            Step::Found(solution) => return Some(solution),
            Step::Paused => yield_now().await,
            Step::Done => return None,
        }
    }
}

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    spawner.spawn(heartbeat().unwrap());
    let mut solver = Solver::<Sudoku>::new();
    solver.load(PUZZLE).unwrap();
    println!("The first row is {:?}.", next(&mut solver).await.unwrap().grid[0]);

    // A revision is one unit, and tasks that are ready may take their turns in either order.
    let kept_running = u64::from(BEATS.load(Relaxed)) + 1 >= solver.stats().propagations / 100;
    println!("The other task {}.", if kept_running { "ran between the slices" } else { "was held up" });
    finish(kept_running)
}
