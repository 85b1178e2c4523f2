//! Routes an STM32F407's peripherals to pins and DMA streams, or explains why they clash.

#[path = "../common/cli.rs"]
mod cli;
mod hal;

use std::io::Write;
use std::process::ExitCode;

use csp_dsl::csp;
use pico_args::Arguments;

use hal::Pin::{self, *};
use hal::Stream::{self, *};

const USAGE: &str = "\
Usage: pin_mux [PERIPHERAL...]

Gives each peripheral its pins and DMA streams, or names the rules that clash.
The peripherals are adc1, spi1, sdio, usart1, usart6 (these five are the default), adc2 and dac2.";

const PERIPHERALS: [&str; 7] = ["adc1", "spi1", "sdio", "usart1", "usart6", "adc2", "dac2"];

csp! {
    /// There are as many pins and streams as signals or more, so those of an unused peripheral take what is left.
    #[csp(explain)]
    model Routing {
        given adc1, spi1, sdio, usart1, usart6, adc2, dac2: bool;

        var adc1_in, adc2_in, dac2_out, spi1_sck, spi1_miso, spi1_mosi, sdio_ck, sdio_cmd, sdio_d0,
            usart1_rx, usart1_tx, usart6_rx, usart6_tx: Pin
            in [PA0, PA1, PA5, PA6, PA7, PA9, PA10, PB3, PB4, PB5, PB6, PB7, PC6, PC7, PC8, PC12, PD2, PG9, PG14];
        var adc1_dma, adc2_dma, dac2_dma, spi1_rx_dma, spi1_tx_dma, sdio_dma,
            usart1_rx_dma, usart1_tx_dma, usart6_rx_dma, usart6_tx_dma: Stream
            in [Dma1S0, Dma1S6, Dma2S0, Dma2S1, Dma2S2, Dma2S3, Dma2S4, Dma2S5, Dma2S6, Dma2S7];

        let pins = [
            adc1_in, adc2_in, dac2_out, spi1_sck, spi1_miso, spi1_mosi, sdio_ck, sdio_cmd, sdio_d0,
            usart1_rx, usart1_tx, usart6_rx, usart6_tx,
        ];
        let streams = [
            adc1_dma, adc2_dma, dac2_dma, spi1_rx_dma, spi1_tx_dma, sdio_dma,
            usart1_rx_dma, usart1_tx_dma, usart6_rx_dma, usart6_tx_dma,
        ];
        all_different(pins);
        all_different(streams);

        if adc1 {
            matches!(adc1_in, PA0 | PA1 | PA5 | PA6 | PA7);
            matches!(adc1_dma, Dma2S0 | Dma2S4);
        }
        if adc2 {
            matches!(adc2_in, PA0 | PA1 | PA5 | PA6 | PA7);
            matches!(adc2_dma, Dma2S2 | Dma2S3);
        }
        if dac2 {
            dac2_out == PA5;
            dac2_dma == Dma1S6;
        }
        if spi1 {
            matches!(spi1_sck, PA5 | PB3);
            matches!(spi1_miso, PA6 | PB4);
            matches!(spi1_mosi, PA7 | PB5);
            matches!(spi1_rx_dma, Dma2S0 | Dma2S2);
            matches!(spi1_tx_dma, Dma2S3 | Dma2S5);
        }
        if sdio {
            sdio_ck == PC12 && sdio_cmd == PD2 && sdio_d0 == PC8;
            matches!(sdio_dma, Dma2S3 | Dma2S6);
        }
        if usart1 {
            matches!(usart1_rx, PA10 | PB7);
            matches!(usart1_tx, PA9 | PB6);
            matches!(usart1_rx_dma, Dma2S2 | Dma2S5);
            usart1_tx_dma == Dma2S7;
        }
        if usart6 {
            matches!(usart6_rx, PC7 | PG9);
            matches!(usart6_tx, PC6 | PG14);
            matches!(usart6_rx_dma, Dma2S1 | Dma2S2);
            matches!(usart6_tx_dma, Dma2S6 | Dma2S7);
        }
    }
}

fn routing(wanted: &[&str]) -> Routing {
    let [adc1, spi1, sdio, usart1, usart6, adc2, dac2] = PERIPHERALS.map(|name| wanted.contains(&name));
    Routing { adc1, spi1, sdio, usart1, usart6, adc2, dac2 }
}

/// Each signal's peripheral, name, pin and stream.
fn signals(s: RoutingSolution) -> [(&'static str, &'static str, Pin, Option<Stream>); 13] {
    [
        ("adc1", "in", s.adc1_in, Some(s.adc1_dma)),
        ("adc2", "in", s.adc2_in, Some(s.adc2_dma)),
        ("dac2", "out", s.dac2_out, Some(s.dac2_dma)),
        ("spi1", "sck", s.spi1_sck, None),
        ("spi1", "miso", s.spi1_miso, Some(s.spi1_rx_dma)),
        ("spi1", "mosi", s.spi1_mosi, Some(s.spi1_tx_dma)),
        ("sdio", "ck", s.sdio_ck, None),
        ("sdio", "cmd", s.sdio_cmd, None),
        ("sdio", "d0", s.sdio_d0, Some(s.sdio_dma)),
        ("usart1", "rx", s.usart1_rx, Some(s.usart1_rx_dma)),
        ("usart1", "tx", s.usart1_tx, Some(s.usart1_tx_dma)),
        ("usart6", "rx", s.usart6_rx, Some(s.usart6_rx_dma)),
        ("usart6", "tx", s.usart6_tx, Some(s.usart6_tx_dma)),
    ]
}

fn report(wanted: Vec<&str>, out: &mut dyn Write) -> cli::Outcome {
    let routing = routing(&wanted);
    if let Some(conflict) = routing.explain()? {
        writeln!(out, "No routing for {}: {conflict}", wanted.join(", "))?;
        return Ok(ExitCode::FAILURE);
    }
    writeln!(out, "peripheral  signal  pin   stream")?;
    for (peripheral, signal, pin, stream) in signals(routing.solve()?) {
        if wanted.contains(&peripheral) {
            let (pin, stream) = (format!("{pin:?}"), stream.map_or("-".to_owned(), |stream| format!("{stream:?}")));
            writeln!(out, "{peripheral:<12}{signal:<8}{pin:<6}{stream}")?;
        }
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
    use super::*;

    #[test]
    fn the_default_peripherals_share_dma2_in_the_one_possible_way() {
        let s = routing(&PERIPHERALS[..5]).solve().unwrap();
        assert_eq!([s.adc1_dma, s.spi1_rx_dma, s.spi1_tx_dma, s.sdio_dma], [Dma2S4, Dma2S0, Dma2S5, Dma2S3]);
        let usarts = [s.usart1_rx_dma, s.usart1_tx_dma, s.usart6_rx_dma, s.usart6_tx_dma];
        assert_eq!(usarts, [Dma2S2, Dma2S7, Dma2S1, Dma2S6]);
    }

    #[test]
    fn the_dac_moves_the_spi_clock_off_its_pin() {
        let s = routing(&["spi1", "dac2"]).solve().unwrap();
        assert_eq!((s.dac2_out, s.spi1_sck), (PA5, PB3));
    }

    #[test]
    fn one_peripheral_too_many_names_the_clash() {
        // These six requests have only the streams 2, 3, 5, 6 and 7 between them.
        let requests = ["adc2_dma", "spi1_tx_dma", "sdio_dma", "usart1_rx_dma", "usart1_tx_dma", "usart6_tx_dma"];
        let conflict = routing(&PERIPHERALS[..6]).explain().unwrap().unwrap();
        assert_eq!(conflict.statements().count(), 7, "{conflict}");
        for name in requests.into_iter().chain(["all_different(streams)"]) {
            assert!(conflict.to_string().contains(name), "{conflict}");
        }
    }
}
