//! Types as a hardware abstraction layer has them: ordinary Rust that knows nothing of `csp!`.

use self::Pin::*;
use self::Stream::*;

/// Some pins of an STM32F407.
#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub enum Pin { PA0, PA1, PA5, PA6, PA7, PA9, PA10, PB3, PB4, PB5, PB6, PB7, PC6, PC7, PC8, PC12, PD2, PG9, PG14 }

/// Some streams of its two DMA controllers.
#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub enum Stream { Dma1S0, Dma1S6, Dma2S0, Dma2S1, Dma2S2, Dma2S3, Dma2S4, Dma2S5, Dma2S6, Dma2S7 }

/// What a driver asks for one signal: any of these pins, and any of these streams unless there are none.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub peripheral: &'static str,
    pub signal: &'static str,
    pub pins: &'static [Pin],
    pub streams: &'static [Stream],
}

impl Request {
    const fn new(
        peripheral: &'static str,
        signal: &'static str,
        pins: &'static [Pin],
        streams: &'static [Stream],
    ) -> Self {
        Request { peripheral, signal, pins, streams }
    }

    pub fn uses_dma(&self) -> bool {
        !self.streams.is_empty()
    }
}

pub const REQUESTS: [Request; 13] = [
    Request::new("adc1", "in", &[PA0, PA1, PA5, PA6, PA7], &[Dma2S0, Dma2S4]),
    Request::new("spi1", "sck", &[PA5, PB3], &[]),
    Request::new("spi1", "miso", &[PA6, PB4], &[Dma2S0, Dma2S2]),
    Request::new("spi1", "mosi", &[PA7, PB5], &[Dma2S3, Dma2S5]),
    Request::new("sdio", "ck", &[PC12], &[]),
    Request::new("sdio", "cmd", &[PD2], &[]),
    Request::new("sdio", "d0", &[PC8], &[Dma2S3, Dma2S6]),
    Request::new("usart1", "rx", &[PA10, PB7], &[Dma2S2, Dma2S5]),
    Request::new("usart1", "tx", &[PA9, PB6], &[Dma2S7]),
    Request::new("usart6", "rx", &[PC7, PG9], &[Dma2S1, Dma2S2]),
    Request::new("usart6", "tx", &[PC6, PG14], &[Dma2S6, Dma2S7]),
    Request::new("adc2", "in", &[PA0, PA1, PA5, PA6, PA7], &[Dma2S2, Dma2S3]),
    Request::new("dac2", "out", &[PA5], &[Dma1S6]),
];
