//! Three clocks from one PLL of an STM32H7.

use fastrand::Rng;

use crate::{Job, log_uniform};

csp_dsl::csp! {
    #[derive(Debug)]
    pub model Pll {
        given crystal: u32 in 4_000_000..=50_000_000;
        given wanted: [u32; 3] in 0..=480_000_000;
        var m: u8 in 1..=63;
        var n: u16 in 4..=512;
        var p: u8 in (2..=128).step_by(2);
        var q, r: u8 in 1..=128;
        let vco = crystal * n / m;
        (2_000_000..=16_000_000).contains(&(crystal / m));
        (192_000_000..=960_000_000).contains(&vco);
        minimize (vco / p).abs_diff(wanted[0]) + (vco / q).abs_diff(wanted[1]) + (vco / r).abs_diff(wanted[2]);
    }
}

impl Job for Pll {
    const NAME: &str = "STM32H7 PLL, three outputs";

    fn draw(random: &mut Rng) -> Self {
        let crystal = [8_000_000, 12_000_000, 16_000_000, 24_000_000, 25_000_000, 12_288_000][random.usize(..6)];
        // Half of the wishes are round numbers.
        let mut wish = |least| match log_uniform(random, least, 480_000_000) {
            hz if random.bool() => hz / 1_000_000 * 1_000_000,
            hz => hz,
        };
        Pll { crystal, wanted: [wish(64_000_000), wish(8_000_000), wish(8_000_000)] }
    }

    fn by_solver(self) -> Option<i64> {
        self.solve().ok().map(|best| best.objective())
    }

    /// Each output has a loop of its own.
    fn by_loop(self) -> Option<i64> {
        let Pll { crystal, wanted } = self;
        let mut best = i64::MAX;
        for m in (1..=63).filter(|m| (2_000_000..=16_000_000).contains(&(crystal / m))) {
            let vcos = (4..=512).map(|n| u64::from(crystal) * n / u64::from(m));
            for vco in vcos.filter(|vco| (192_000_000..=960_000_000).contains(vco)) {
                let error = |hz, step: u32| (1..=128 / step).map(|k| (vco as u32 / (k * step)).abs_diff(hz)).min();
                best = best.min((error(wanted[0], 2)? + error(wanted[1], 1)? + error(wanted[2], 1)?).into());
                if best == 0 {
                    return Some(0);
                }
            }
        }
        (best < i64::MAX).then_some(best)
    }
}
