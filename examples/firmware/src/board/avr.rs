//! An ATmega1284P, which prints on its first serial port.

const STATUS: *mut u8 = 0xc0 as _;
const CONTROL: *mut u8 = 0xc1 as _;
const DATA: *mut u8 = 0xc6 as _;
const READY: u8 = 1 << 5;
const TRANSMIT: u8 = 1 << 3;

pub(super) fn print_byte(byte: u8) {
    // SAFETY: these are the registers of USART0, which nothing else uses.
    unsafe {
        CONTROL.write_volatile(TRANSMIT);
        while STATUS.read_volatile() & READY == 0 {}
        DATA.write_volatile(byte);
    }
}

/// Prints whether the answer was right, and idles: this processor has no way to end the emulator.
pub fn finish(is_right: bool) -> ! {
    super::print_line("exit", &[(!is_right).into()]);
    loop {
        core::hint::spin_loop();
    }
}

/// What the compiler calls in place of `mul`. avr-gcc's library lacks it for processors that have the instruction.
#[unsafe(no_mangle)]
extern "C" fn __mulhi3(mut a: u16, mut b: u16) -> u16 {
    let mut product = 0_u16;
    while b != 0 {
        if b & 1 != 0 {
            product = product.wrapping_add(a);
        }
        (a, b) = (a << 1, b >> 1);
    }
    product
}

#[unsafe(no_mangle)]
extern "C" fn __mulqi3(a: u8, b: u8) -> u8 {
    __mulhi3(a.into(), b.into()) as u8
}
