//! Finds the PLL dividers of an RP2040 or an STM32F4 for the system clock that is nearest to a wish: at run time, or
//! for a fixed clock while compiling.

#[path = "common/cli.rs"]
mod cli;
#[path = "common/frequency.rs"]
mod frequency;

use std::io::Write;
use std::process::ExitCode;

use csp_dsl::{Error, csp};
use pico_args::Arguments;

const USAGE: &str = "\
Usage: pll [FREQUENCY] [--crystal FREQUENCY]

Finds the PLL dividers that come nearest to this system clock, such as 120M. Exits with 1 if the crystal suits neither chip.
Without a frequency, prints the RP2040's dividers for 125 MHz, which were found at compile time.
  --crystal FREQUENCY   default 12M";

const MHZ: u32 = 1_000_000;

/// The RP2040's rules, once for both models. `$inputs` declares `crystal` and `hz`.
macro_rules! rp2040_pll {
    ($(#[$attribute:meta])* model $name:ident { $($inputs:tt)* }) => {
        csp! {
            $(#[$attribute])*
            model $name {
                $($inputs)*
                var refdiv: u8 in 1..=63;
                var fbdiv: u16 in 16..=320;
                var postdiv1, postdiv2: u8 in 1..=7;

                crystal >= 5_000_000 * refdiv;
                // The VCO runs at crystal / refdiv * fbdiv. Multiplying out keeps that exact.
                crystal * fbdiv >= 750_000_000 * refdiv;
                crystal * fbdiv <= 1_600_000_000 * refdiv;
                postdiv1 >= postdiv2;

                // The nearest clock first. Then the fastest reference and VCO for low jitter, and the larger first
                // divider for low power.
                let error = (crystal * fbdiv / (refdiv * postdiv1 * postdiv2)).abs_diff(hz);
                minimize 1_000_000 * error + 10_000 * refdiv - 8 * fbdiv - postdiv1;
            }
        }
    };
}

rp2040_pll! {
    model Rp2040 {
        given crystal: u32 in 1_000_000..=100_000_000;
        given hz: u32 in 1_000_000..=1_000_000_000;
    }
}

rp2040_pll! {
    #[csp(const_solution)]
    model Pico {
        let crystal = 12_000_000;
        let hz = 125_000_000;
    }
}

/// Four numbers in flash. Firmware that uses only this links no solver.
const BOOT_CLOCK: PicoSolution = Pico::SOLUTION;

csp! {
    model Stm32f4 {
        given crystal: u32 in 1_000_000..=100_000_000;
        given hz: u32 in 1_000_000..=1_000_000_000;
        var m: u8 in 2..=63;
        var n: u16 in 50..=432;
        var p: u8 in [2, 4, 6, 8];
        var q: u8 in 2..=15;

        (4_000_000..=26_000_000).contains(&crystal);
        1_000_000 * m <= crystal && crystal <= 2_000_000 * m;
        100_000_000 * m <= crystal * n && crystal * n <= 432_000_000 * m;
        crystal * n <= 180_000_000 * m * p;
        crystal * n == 48_000_000 * m * q; // USB

        // The nearest clock first. Then the fastest input for low jitter, and the slowest VCO for low power.
        minimize ((crystal * n / (m * p)).abs_diff(hz), m, n);
    }
}

fn report((crystal, hz): (u32, Option<u32>), out: &mut dyn Write) -> cli::Outcome {
    let Some(hz) = hz else {
        let PicoSolution { refdiv, fbdiv, postdiv1, postdiv2, .. } = BOOT_CLOCK;
        writeln!(
            out,
            "RP2040   12 MHz / {refdiv} × {fbdiv} / {postdiv1} / {postdiv2} = 125 MHz, found at compile time"
        )?;
        writeln!(out, "Name a frequency, such as 120M, to solve at run time.")?;
        return Ok(ExitCode::SUCCESS);
    };
    let clock = |times: u16, by: u32| match u64::from(crystal) * u64::from(times) / u64::from(by) {
        reached if reached == u64::from(hz) => "exact".to_owned(),
        reached => format!("nearest is {} MHz", reached as f64 / 1e6),
    };
    let rp2040 = Rp2040 { crystal, hz }.solve().map(|Rp2040Solution { refdiv, fbdiv, postdiv1, postdiv2, .. }| {
        let clock = clock(fbdiv, u32::from(refdiv) * u32::from(postdiv1 * postdiv2));
        format!("REFDIV {refdiv}, FBDIV {fbdiv}, POSTDIV1 {postdiv1}, POSTDIV2 {postdiv2}: {clock}")
    });
    let stm32f4 = Stm32f4 { crystal, hz }.solve().map(|Stm32f4Solution { m, n, p, q, .. }| {
        format!("PLLM {m}, PLLN {n}, PLLP {p}, PLLQ {q} (48 MHz for USB): {}", clock(n, u32::from(m) * u32::from(p)))
    });
    let code = if rp2040.is_ok() || stm32f4.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    let [rp2040, stm32f4] = [rp2040, stm32f4].map(|dividers| match dividers {
        Err(Error::Unsatisfiable) => Ok("no setting with this crystal".to_owned()),
        other => other,
    });
    let [from, to] = [crystal, hz].map(|hz| f64::from(hz) / 1e6);
    writeln!(out, "{to} MHz from {from} MHz\n  RP2040    {}\n  STM32F4   {}", rp2040?, stm32f4?)?;
    Ok(code)
}

fn options(args: &mut Arguments) -> Result<(u32, Option<u32>), pico_args::Error> {
    Ok(match args.opt_value_from_fn("--crystal", frequency::hertz)? {
        Some(crystal) => (crystal, Some(args.opt_free_from_fn(frequency::hertz)?.unwrap_or(125 * MHZ))),
        None => (12 * MHZ, args.opt_free_from_fn(frequency::hertz)?),
    })
}

fn main() -> ExitCode {
    cli::run(USAGE, options, report)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rp2040_dividers_are_those_of_the_pico_sdk() {
        let best = |hz| Rp2040 { crystal: 12 * MHZ, hz }.solve().map(|s| (s.refdiv, s.fbdiv, s.postdiv1, s.postdiv2));
        assert_eq!(best(125 * MHZ), Ok((1, 125, 6, 2)));
        assert_eq!(best(150 * MHZ), Ok((1, 125, 5, 2)));
        assert_eq!(best(200 * MHZ), Ok((1, 100, 6, 1)));
    }

    #[test]
    fn rp2040_dividers_come_as_near_as_any() {
        let clock = |[refdiv, fbdiv, post]: [u64; 3]| 12_000_000 * fbdiv / (refdiv * post);
        let vcos = (1..=2).flat_map(|refdiv| (16..=320).map(move |fbdiv| [refdiv, fbdiv, 1]));
        let vcos = vcos.filter(|&vco| (750_000_000..=1_600_000_000).contains(&clock(vco)));
        let posts = || (1..=7).flat_map(|first| (1..=7).map(move |second| first * second));
        let clocks =
            Vec::from_iter(vcos.flat_map(|[refdiv, fbdiv, _]| posts().map(move |post| clock([refdiv, fbdiv, post]))));
        for hz in [1_000_000, 123_456_789, 133_333_333, 999_999_999] {
            let best = Rp2040 { crystal: 12 * MHZ, hz }.solve().unwrap();
            let reached = clock([best.refdiv.into(), best.fbdiv.into(), (best.postdiv1 * best.postdiv2).into()]);
            assert_eq!(Some(reached.abs_diff(hz.into())), clocks.iter().map(|clock| clock.abs_diff(hz.into())).min());
        }
    }

    #[test]
    fn the_boot_clock_is_that_of_the_pico_sdk() {
        assert!(matches!(BOOT_CLOCK, PicoSolution { refdiv: 1, fbdiv: 125, postdiv1: 6, postdiv2: 2, .. }));
    }

    #[test]
    fn stm32f4_dividers_are_those_of_the_vendors_examples() {
        let pll = |crystal, hz| Stm32f4 { crystal: crystal * MHZ, hz: hz * MHZ };
        assert_eq!(pll(25, 84).solve().map(|s| (s.m, s.n, s.p, s.q)), Ok((25, 336, 4, 7)));
        assert_eq!(pll(25, 168).solve().map(|s| (s.m, s.n, s.p, s.q)), Ok((25, 336, 2, 7)));
        // 180 MHz is out of reach while USB has its 48 MHz, and 168 MHz is the nearest.
        assert_eq!(pll(8, 180).solve().map(|s| 8 * u32::from(s.n) / u32::from(s.m * s.p)), Ok(168));
        assert_eq!(pll(30, 168).solve(), Err(Error::Unsatisfiable));
    }
}
