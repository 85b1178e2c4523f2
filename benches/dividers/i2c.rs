//! The five fields of an STM32's I2C timing register, for the fastest bus clock that is not above a wish. Times are in
//! picoseconds, and the limits are those of the I2C specification for each mode.

use fastrand::Rng;

use crate::Job;

csp_dsl::csp! {
    #[derive(Debug)]
    pub model Timing {
        /// The periods of the peripheral's clock and of the bus.
        given tick: u32 in 5_000..=250_000;
        given period: u32 in 1_000_000..=100_000_000;
        given rise, fall: u32 in 0..=1_000_000;
        given least_low, least_high, least_setup, most_valid: u32 in 0..=5_000_000;
        var presc, scldel, sdadel: u8 in 0..16;
        var scll, sclh: u8;

        let unit = (presc + 1) * tick;
        // The analog filter takes 50 to 260 ns, and synchronising two clocks or more.
        let sync = 50_000 + 2 * tick;
        let low = (scll + 1) * unit + sync;
        let high = (sclh + 1) * unit + sync;
        (scldel + 1) * unit >= rise + least_setup;
        sdadel * unit + 50_000 + 3 * tick >= fall;
        sdadel * unit + 260_000 + 4 * tick + rise <= most_valid;
        low >= least_low && high >= least_high;
        low + high + rise + fall >= period;
        minimize low + high + rise + fall - period;
    }
}

impl Job for Timing {
    const NAME: &str = "STM32 I2C timing";

    fn draw(random: &mut Rng) -> Self {
        // The fastest clock in kHz; then in ns the longest rise and fall, and the four limits.
        let [khz, rise, fall, low, high, setup, valid] = [
            [100, 1000, 300, 4700, 4000, 250, 3450],
            [400, 300, 300, 1300, 600, 100, 900],
            [1000, 120, 120, 500, 260, 50, 450],
        ][random.usize(..3)];
        Timing {
            tick: 1_000_000 / random.u32(16..=170),
            period: 1_000_000_000 / random.u32(khz / 2..=khz),
            rise: 1000 * random.u32(10..=rise),
            fall: 1000 * random.u32(5..=fall),
            least_low: 1000 * low,
            least_high: 1000 * high,
            least_setup: 1000 * setup,
            most_valid: 1000 * valid,
        }
    }

    fn by_solver(self) -> Option<i64> {
        self.solve().ok().map(|best| best.objective())
    }

    /// The delays have loops of their own, and the innermost loop ends at the first period that is long enough.
    fn by_loop(self) -> Option<i64> {
        let Timing { tick, period, rise, fall, least_low, least_high, least_setup, most_valid } = self;
        let (sync, mut best) = (50_000 + 2 * tick, None);
        for unit in (1..=16).map(|presc| presc * tick) {
            let holds = |delay| delay + 50_000 + 3 * tick >= fall && delay + 260_000 + 4 * tick + rise <= most_valid;
            if !(1..=16).any(|scldel| scldel * unit >= rise + least_setup)
                || !(0..16).any(|sdadel| holds(sdadel * unit))
            {
                continue;
            }
            let times = |least| (1..=256).map(move |count| count * unit + sync).filter(move |&time| time >= least);
            for low in times(least_low) {
                let excess = times(least_high).find_map(|high| (low + high + rise + fall).checked_sub(period));
                best = best.into_iter().chain(excess).min();
            }
        }
        best.map(i64::from)
    }
}
