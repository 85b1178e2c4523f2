//! Starting and stopping, on each processor.

#[cfg(target_arch = "arm")]
pub use cortex_m_rt::entry;
#[cfg(target_arch = "riscv32")]
pub use riscv_rt::entry;
use semihosting::sys::arm_compat::sys_writec as print_byte;

/// Ends the emulator, with a status that says whether the answer was right.
#[inline(never)]
pub fn finish(is_right: bool) -> ! {
    #[cfg(feature = "paint-stack")]
    print_line("stack", &[stack_used() as u64]);
    semihosting::process::exit((!is_right).into())
}

/// Prints a label and some numbers. Unlike `println!`, it cannot panic.
pub fn print_line(label: &str, numbers: &[u64]) {
    fn print_number(number: u64) {
        if number >= 10 {
            print_number(number / 10);
        }
        print_byte(b'0' + (number % 10) as u8);
    }
    label.bytes().for_each(print_byte);
    for &number in numbers {
        print_byte(b' ');
        print_number(number);
    }
    print_byte(b'\n');
}

/// The most bytes that the stack has held since the reset, when it was painted.
#[cfg(feature = "paint-stack")]
fn stack_used() -> usize {
    unsafe extern "C" {
        static _stack_end: u32;
        static _stack_start: u32;
    }
    let (mut word, top) = (&raw const _stack_end, &raw const _stack_start);
    // SAFETY: the linker script sets aside all of this range for the stack.
    while word < top && unsafe { word.read_volatile() } == cortex_m_rt::STACK_PAINT_VALUE {
        word = word.wrapping_add(1);
    }
    top.addr() - word.addr()
}

/// Defines a panic handler that calls a function which does not exist. An optimised program then links only if nothing
/// in it can panic.
#[macro_export]
macro_rules! forbid_panics {
    () => {
        #[cfg(target_os = "none")]
        #[panic_handler]
        fn panic(_: &core::panic::PanicInfo) -> ! {
            unsafe extern "C" {
                safe fn this_program_can_panic() -> !;
            }
            if cfg!(debug_assertions) { $crate::board::finish(false) } else { this_program_can_panic() }
        }
    };
}
