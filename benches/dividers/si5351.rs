//! The fractional feedback divider `a + b / c` of an Si5351, to the nearest millihertz.

use fastrand::Rng;

use crate::Job;

csp_dsl::csp! {
    #[derive(Debug)]
    pub model Synthesiser {
        given crystal: u32 in 25_000_000..=27_000_000;
        given vco: u32 in 600_000_000..=900_000_000;
        var a: u8 in 15..=90;
        var b: u32 in 0..1 << 20;
        var c: u32 in 1..1 << 20;
        b < c;
        minimize (crystal * (a * c + b)).abs_diff(vco * c) * 1000 / c;
    }
}

impl Job for Synthesiser {
    const NAME: &str = "Si5351 fractional divider";

    fn draw(random: &mut Rng) -> Self {
        // Half of the crystals are calibrated, and so no round number.
        let crystal =
            [25_000_000, 26_990_000][random.usize(..2)] + if random.bool() { random.u32(..=10_000) } else { 0 };
        Synthesiser { crystal, vco: random.u32(600_000_000..=900_000_000) }
    }

    fn by_solver(self) -> Option<i64> {
        self.solve().ok().map(|best| best.objective())
    }

    /// For each denominator, the numerator comes from one division.
    fn by_loop(self) -> Option<i64> {
        let (crystal, vco, mut best) = (u64::from(self.crystal), u64::from(self.vco), u64::MAX);
        for c in 1..1 << 20 {
            let numerator = (vco * c + crystal / 2) / crystal;
            best = best.min((crystal * numerator).abs_diff(vco * c) * 1000 / c);
            if best == 0 {
                break;
            }
        }
        best.try_into().ok()
    }
}
