//! The model. It needs no `std`, and `examples/firmware` runs it on a Cortex-M0.

use super::hal::Pin::{self, *};
use super::hal::Request;
use super::hal::Stream::{self, *};

csp_dsl::csp! {
    /// Gives each request a pin, and each that uses DMA a stream.
    #[csp(explain)]
    pub model Routing<'a> {
        given requests: &'a [Request];
        /// A bit for each pin that will do.
        given pins: [u32; ..=16] = requests.iter().map(|r| r.pins.iter().map(|&pin| 1 << pin as u8).sum::<u32>());
        given streams: [u16; ..=10] =
            requests.iter().filter(|r| r.uses_dma()).map(|r| r.streams.iter().map(|&s| 1 << s as u8).sum::<u16>());

        var pin: [Pin; pins.len()]
            in [PA0, PA1, PA5, PA6, PA7, PA9, PA10, PB3, PB4, PB5, PB6, PB7, PC6, PC7, PC8, PC12, PD2, PG9, PG14];
        var stream: [Stream; streams.len()]
            in [Dma1S0, Dma1S6, Dma2S0, Dma2S1, Dma2S2, Dma2S3, Dma2S4, Dma2S5, Dma2S6, Dma2S7];

        for (pin, allowed) in pin.iter().zip(pins) { allowed >> pin as u8 & 1 == 1; }
        for (stream, allowed) in stream.iter().zip(streams) { allowed >> stream as u8 & 1 == 1; }
        all_different(pin);
        all_different(stream);
    }
}
