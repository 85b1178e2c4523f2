//! Types as a hardware abstraction layer has them: ordinary enums that know nothing of `csp!`.

/// Some pins of an STM32F407.
#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub enum Pin { PA0, PA1, PA5, PA6, PA7, PA9, PA10, PB3, PB4, PB5, PB6, PB7, PC6, PC7, PC8, PC12, PD2, PG9, PG14 }

/// Some streams of its two DMA controllers.
#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub enum Stream { Dma1S0, Dma1S6, Dma2S0, Dma2S1, Dma2S2, Dma2S3, Dma2S4, Dma2S5, Dma2S6, Dma2S7 }
