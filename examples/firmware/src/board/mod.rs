//! Starting, printing and stopping, on each kind of machine.

#[cfg_attr(any(target_arch = "arm", target_arch = "riscv32"), path = "semihosted.rs")]
#[cfg_attr(target_arch = "avr", path = "avr.rs")]
#[cfg_attr(target_arch = "wasm32", path = "wasm.rs")]
#[cfg_attr(unix, path = "desktop.rs")]
mod machine;

pub use machine::*;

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

/// Defines a panic handler that calls a function which does not exist. An optimised program then links only if nothing
/// in it can panic.
#[macro_export]
macro_rules! forbid_panics {
    () => {
        #[cfg(not(unix))]
        #[panic_handler]
        fn panic(_: &core::panic::PanicInfo) -> ! {
            unsafe extern "C" {
                safe fn this_program_can_panic() -> !;
            }
            if cfg!(debug_assertions) { $crate::board::finish(false) } else { this_program_can_panic() }
        }
    };
}

/// Defines a panic handler that prints the message and fails.
#[macro_export]
macro_rules! print_panics {
    () => {
        #[panic_handler]
        fn panic(info: &core::panic::PanicInfo) -> ! {
            semihosting::eprintln!("{info}");
            $crate::board::finish(false)
        }
    };
}
