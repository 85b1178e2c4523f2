//! Finds the bit timing of an STM32's bxCAN that hits a bit rate exactly and samples nearest a wanted point.

#[path = "common/cli.rs"]
mod cli;
#[path = "common/frequency.rs"]
mod frequency;

use std::io::Write;
use std::process::ExitCode;

use csp_dsl::{Error, csp};
use pico_args::Arguments;

const USAGE: &str = "\
Usage: can_timing [--clock FREQUENCY] [--bitrate RATE] [--sample-point PERCENT]

Finds the CAN bit timing nearest a sample point. The defaults are 36M, 500k and 87.5.";

csp! {
    model Timing {
        given clock: u32 in 1_000_000..=200_000_000;
        given bitrate: u32 in 10_000..=1_000_000;
        /// In thousandths of a bit.
        given sample_point: u16 in 500..=950;
        var prescaler: u16 in 1..=1024;
        var seg1: u8 in 1..=16;
        var seg2: u8 in 1..=8;

        // A bit is one quantum to synchronise, `seg1` up to the sample, and `seg2` after it.
        let quanta = 1 + seg1 + seg2;
        bitrate * prescaler * quanta == clock;

        // Fine enough to tell any two sample points apart. Of equally near ones, the most quanta win.
        let miss = 10_000 * (1000 * (1 + seg1)).abs_diff(sample_point * quanta) / quanta;
        minimize (miss, -quanta);
    }
}

/// The register `CAN_BTR`, with a jump width of one quantum.
fn register(timing: TimingSolution) -> u32 {
    u32::from(timing.seg2 - 1) << 20 | u32::from(timing.seg1 - 1) << 16 | u32::from(timing.prescaler - 1)
}

fn report(wanted: Timing, out: &mut dyn Write) -> cli::Outcome {
    let timing = match wanted.solve() {
        Err(Error::Unsatisfiable) => {
            writeln!(out, "No timing divides {} Hz into exactly {} bit/s.", wanted.clock, wanted.bitrate)?;
            return Ok(ExitCode::FAILURE);
        }
        result => result?,
    };
    let TimingSolution { prescaler, seg1, seg2, .. } = timing;
    let percent = 100.0 * f64::from(1 + seg1) / f64::from(1 + seg1 + seg2);
    writeln!(out, "{} bit/s from {} Hz", wanted.bitrate, wanted.clock)?;
    writeln!(out, "prescaler {prescaler}, seg1 {seg1}, seg2 {seg2}: CAN_BTR = {:#010x}\n", register(timing))?;
    writeln!(out, "│ S │{}│{}│", " 1 ".repeat(seg1.into()), " 2 ".repeat(seg2.into()))?;
    writeln!(out, "     {}▲ sampled at {percent:.1}%", "   ".repeat(seg1.into()))?;
    Ok(ExitCode::SUCCESS)
}

fn thousandths(percent: &str) -> Result<u16, &'static str> {
    match percent.trim_end_matches('%').parse::<f64>() {
        Ok(percent @ 50.0..=95.0) => Ok((percent * 10.0).round() as u16),
        _ => Err("expected a percentage from 50 to 95"),
    }
}

fn options(args: &mut Arguments) -> Result<Timing, pico_args::Error> {
    Ok(Timing {
        clock: args.opt_value_from_fn("--clock", frequency::hertz)?.unwrap_or(36_000_000),
        bitrate: args.opt_value_from_fn("--bitrate", frequency::hertz)?.unwrap_or(500_000),
        sample_point: args.opt_value_from_fn("--sample-point", thousandths)?.unwrap_or(875),
    })
}

fn main() -> ExitCode {
    cli::run(USAGE, options, report)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_a_megabit_from_36_mhz_has_its_published_timing() {
        let timing = Timing { clock: 36_000_000, bitrate: 500_000, sample_point: 875 }.solve().unwrap();
        assert_eq!((timing.prescaler, timing.seg1, timing.seg2, register(timing)), (9, 6, 1, 0x0005_0008));
    }

    #[test]
    fn no_timing_is_nearer_than_the_one_found() {
        for (clock, bitrate) in [(8, 1000), (42, 250), (45, 125), (48, 10), (80, 800), (29, 1000), (8, 33)] {
            let (clock, bitrate) = (clock * 1_000_000, bitrate * 1000);
            let is_exact = |&(seg1, seg2): &(u8, u8)| {
                (1..=1024).any(|prescaler| u64::from(bitrate) * prescaler * u64::from(1 + seg1 + seg2) == clock.into())
            };
            let exact: Vec<_> = (1..=16).flat_map(|a| (1..=8).map(move |b| (a, b))).filter(is_exact).collect();
            for sample_point in [500, 750, 813, 875] {
                let miss = |(seg1, seg2): (u8, u8)| {
                    (1000.0 * f64::from(1 + seg1) / f64::from(1 + seg1 + seg2) - f64::from(sample_point)).abs()
                };
                let found = Timing { clock, bitrate, sample_point }.solve().ok().map(|s| miss((s.seg1, s.seg2)));
                assert_eq!(found, exact.iter().copied().map(miss).reduce(f64::min));
            }
        }
    }
}
