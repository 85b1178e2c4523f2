//! Four jobs of firmware over seeded requests, each beside a plain loop. Fails if an answer differs or a target is missed.

mod h7;
mod i2c;
mod si5351;
mod timer;

use std::fmt::Debug;
use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use fastrand::Rng;

const REQUESTS: usize = 1000;
/// The least of so many timings of one request counts, which leaves out what else the machine does.
const RUNS: usize = 3;

/// A model that knows its requests, and how to do without a solver.
trait Job: Copy + Debug {
    const NAME: &str;

    fn draw(random: &mut Rng) -> Self;
    /// The least error, if there is any setting.
    fn by_solver(self) -> Option<i64>;
    fn by_loop(self) -> Option<i64>;
}

/// A number between two others, with each order of magnitude as likely.
fn log_uniform(random: &mut Rng, least: u32, most: u32) -> u32 {
    ((f64::from(least) * (f64::from(most) / f64::from(least)).powf(random.f64())) as u32).clamp(least, most)
}

fn timed<J: Job>(request: J, solve: fn(J) -> Option<i64>) -> (Duration, Option<i64>) {
    let run = |_| {
        let start = Instant::now();
        let answer = black_box(solve(black_box(request)));
        (start.elapsed(), answer)
    };
    (0..RUNS).map(run).min().expect("there is a run")
}

/// Prints a row, and says whether it meets the targets.
fn measure<J: Job>() -> bool {
    let (mut random, mut times) = (Rng::with_seed(0), [const { Vec::new() }; 2]);
    for request in (0..REQUESTS).map(|_| J::draw(&mut random)) {
        let [ours, plain] = [J::by_solver, J::by_loop].map(|solve| timed(request, solve));
        assert_eq!(ours.1, plain.1, "the answers to {request:?} differ");
        times.iter_mut().zip([ours.0, plain.0]).for_each(|(times, time)| times.push(time.as_secs_f64() * 1e6));
    }
    let [[median, worst], [loop_median, loop_worst]] = times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        [times[REQUESTS / 2], times[REQUESTS - 1]]
    });
    let is_met = worst <= (20.0 * median).max(3.0 * loop_worst) && median <= 3.0 * loop_median;
    let verdict = if is_met { "met" } else { "MISSED" };
    println!("| {} | {median:.0} | {worst:.0} | {loop_median:.0} | {loop_worst:.0} | {verdict} |", J::NAME);
    is_met
}

fn main() -> ExitCode {
    println!("| µs | median | worst | loop's median | loop's worst | targets |\n|---|--:|--:|--:|--:|---|");
    let jobs = [measure::<h7::Pll>, measure::<timer::Timer>, measure::<i2c::Timing>, measure::<si5351::Synthesiser>];
    if jobs.map(|measure| measure()).contains(&false) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}
