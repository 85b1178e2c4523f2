//! Finds the PLL dividers of an RP2040 or an STM32F4 for a system clock: at run time, or for a fixed clock while
//! compiling.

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

Finds PLL dividers that give exactly this system clock, such as 120M. Exits with 1 if neither chip has any.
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
                crystal * fbdiv == hz * refdiv * postdiv1 * postdiv2;
                postdiv1 >= postdiv2;

                // The fastest reference and VCO for low jitter, then the larger first divider for low power.
                maximize -10_000 * refdiv + 8 * fbdiv + postdiv1;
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

        (4_000_000..=26_000_000).contains(&crystal) && hz <= 180_000_000;
        1_000_000 * m <= crystal && crystal <= 2_000_000 * m;
        100_000_000 * m <= crystal * n && crystal * n <= 432_000_000 * m;
        crystal * n == hz * m * p;
        crystal * n == 48_000_000 * m * q; // USB

        // The fastest input for low jitter, then the slowest VCO for low power.
        minimize 1000 * m + n;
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
    let rp2040 = Rp2040 { crystal, hz }.solve().map(|Rp2040Solution { refdiv, fbdiv, postdiv1, postdiv2, .. }| {
        format!("REFDIV {refdiv}, FBDIV {fbdiv}, POSTDIV1 {postdiv1}, POSTDIV2 {postdiv2}")
    });
    let stm32f4 = Stm32f4 { crystal, hz }
        .solve()
        .map(|Stm32f4Solution { m, n, p, q, .. }| format!("PLLM {m}, PLLN {n}, PLLP {p}, PLLQ {q} (48 MHz for USB)"));
    let code = if rp2040.is_ok() || stm32f4.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    let [rp2040, stm32f4] = [rp2040, stm32f4].map(|dividers| match dividers {
        Err(Error::Unsatisfiable) => Ok("no exact setting".to_owned()),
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
        assert_eq!(best(123_456_789), Err(Error::Unsatisfiable));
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
        // 180 MHz is out of reach while USB has its 48 MHz.
        assert_eq!([pll(8, 168).count(), pll(25, 120).count(), pll(8, 180).count()], [Ok(5), Ok(3), Ok(0)]);
    }
}
