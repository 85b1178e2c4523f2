//! Routes a list of a HAL's requests to the pins and DMA streams of an STM32F407, or says which of them clash.

#[path = "../common/cli.rs"]
mod cli;
mod hal;
mod routing;

use std::io::Write;
use std::process::ExitCode;

use csp_dsl::Error;
use pico_args::Arguments;

use hal::{REQUESTS, Request};
use routing::Routing;

const USAGE: &str = "\
Usage: pin_mux [PERIPHERAL...]

Gives each peripheral its pins and DMA streams, or names the signals that clash.
The peripherals are adc1, spi1, sdio, usart1, usart6 (these five are the default), adc2 and dac2.";

const PERIPHERALS: [&str; 7] = ["adc1", "spi1", "sdio", "usart1", "usart6", "adc2", "dac2"];

fn requests_of(wanted: &[&str]) -> Vec<Request> {
    REQUESTS.into_iter().filter(|request| wanted.contains(&request.peripheral)).collect()
}

/// Drops each request that the others clash without.
fn clashing(mut requests: Vec<Request>) -> Vec<String> {
    for position in (0..requests.len()).rev() {
        let others = [&requests[..position], &requests[position + 1..]].concat();
        if (Routing { requests: &others }).solve() == Err(Error::Unsatisfiable) {
            requests = others;
        }
    }
    requests.iter().map(|request| format!("{} {}", request.peripheral, request.signal)).collect()
}

fn report(wanted: Vec<&str>, out: &mut dyn Write) -> cli::Outcome {
    let requests = requests_of(&wanted);
    let routing = Routing { requests: &requests };
    if let Some(conflict) = routing.explain()? {
        writeln!(out, "No routing for {}: {conflict}", clashing(requests).join(", "))?;
        return Ok(ExitCode::FAILURE);
    }
    let solution = routing.solve()?;
    let mut streams = solution.stream.iter();
    writeln!(out, "peripheral  signal  pin   stream")?;
    for (request, pin) in requests.iter().zip(&solution.pin) {
        let stream = request.uses_dma().then(|| streams.next()).flatten();
        let (pin, stream) = (format!("{pin:?}"), stream.map_or("-".to_owned(), |stream| format!("{stream:?}")));
        writeln!(out, "{:<12}{:<8}{pin:<6}{stream}", request.peripheral, request.signal)?;
    }
    Ok(ExitCode::SUCCESS)
}

fn options(args: &mut Arguments) -> Result<Vec<&'static str>, pico_args::Error> {
    let known =
        |text: &str| PERIPHERALS.into_iter().find(|name| name.eq_ignore_ascii_case(text)).ok_or("unknown peripheral");
    let wanted: Vec<_> = std::iter::from_fn(|| args.opt_free_from_fn(known).transpose()).collect::<Result<_, _>>()?;
    Ok(if wanted.is_empty() { PERIPHERALS[..5].to_vec() } else { wanted })
}

fn main() -> ExitCode {
    cli::run(USAGE, options, report)
}

#[cfg(test)]
mod tests {
    use super::hal::Pin::*;
    use super::hal::Stream::*;
    use super::*;

    #[test]
    fn the_default_peripherals_share_dma2_in_the_one_possible_way() {
        let solution = Routing { requests: &requests_of(&PERIPHERALS[..5]) }.solve().unwrap();
        assert_eq!(solution.stream, [Dma2S4, Dma2S0, Dma2S5, Dma2S3, Dma2S2, Dma2S7, Dma2S1, Dma2S6]);
    }

    #[test]
    fn the_dac_moves_the_spi_clock_off_its_pin() {
        let solution = Routing { requests: &requests_of(&["spi1", "dac2"]) }.solve().unwrap();
        assert_eq!((solution.pin.len(), solution.pin[0], solution.pin[3]), (4, PB3, PA5));
    }

    #[test]
    fn one_peripheral_too_many_names_the_clash() {
        let requests = requests_of(&PERIPHERALS[..6]);
        let conflict = Routing { requests: &requests }.explain().unwrap().unwrap();
        assert!(
            conflict.statements().count() == 2 && conflict.to_string().contains("all_different(stream)"),
            "{conflict}"
        );
        // These six have only the streams 2, 3, 5, 6 and 7 between them.
        assert_eq!(clashing(requests), ["spi1 mosi", "sdio d0", "usart1 rx", "usart1 tx", "usart6 tx", "adc2 in"]);
    }
}
