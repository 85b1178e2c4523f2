//! The prescaler and the reload value of a 16-bit timer, for the period that is nearest to a frequency's.

use fastrand::Rng;

use crate::{Job, log_uniform};

csp_dsl::csp! {
    #[derive(Debug)]
    pub model Timer {
        given clock: u32 in 1_000_000..=480_000_000;
        given millihertz: u32 in 100..=1_000_000_000;
        var prescaler, reload: u16;
        minimize (millihertz * (prescaler + 1) * (reload + 1)).abs_diff(1000 * clock);
    }
}

impl Job for Timer {
    const NAME: &str = "timer, prescaler and reload";

    fn draw(random: &mut Rng) -> Self {
        let clock = 1_000_000 * [16, 48, 64, 72, 84, 125, 168, 240, 480][random.usize(..9)];
        Timer { clock, millihertz: log_uniform(random, 200, 100_000_000) }
    }

    fn by_solver(self) -> Option<i64> {
        self.solve().ok().map(|best| best.objective())
    }

    /// For each prescaler, the reload value comes from one division.
    fn by_loop(self) -> Option<i64> {
        let (target, mut best) = (1000 * u64::from(self.clock), u64::MAX);
        for prescaler in 1..=1 << 16 {
            let step = u64::from(self.millihertz) * prescaler;
            let reload = ((target + step / 2) / step).clamp(1, 1 << 16);
            best = best.min((step * reload).abs_diff(target));
            if best == 0 {
                break;
            }
        }
        best.try_into().ok()
    }
}
