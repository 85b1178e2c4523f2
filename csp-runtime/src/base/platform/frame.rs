//! A way round a fault of LLVM 22 on AVR. To pass over 18 bytes of arguments, a function without a stack frame makes room
//! through the register Z, which may still hold a value.

/// On AVR, gives the calling function a stack frame.
#[inline(always)]
pub fn keep_frame() {
    if cfg!(target_arch = "avr") {
        core::hint::black_box(0_u8);
    }
}
