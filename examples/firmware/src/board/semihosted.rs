//! Cortex-M and RISC-V, which talk to the emulator as they would to a debugger.

#[cfg(target_arch = "arm")]
pub use cortex_m_rt::entry;
#[cfg(target_arch = "riscv32")]
pub use riscv_rt::entry;
pub(super) use semihosting::sys::arm_compat::sys_writec as print_byte;

/// Ends the emulator, with a status that says whether the answer was right.
#[inline(never)]
pub fn finish(is_right: bool) -> ! {
    #[cfg(feature = "paint-stack")]
    super::print_line("stack", &[stack_used() as u64]);
    semihosting::process::exit((!is_right).into())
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
