//! A desktop, whose output the others are compared with.

extern crate std;

pub(super) fn print_byte(byte: u8) {
    std::print!("{}", char::from(byte));
}

/// Ends the process, with a status that says whether the answer was right.
pub fn finish(is_right: bool) -> ! {
    std::process::exit((!is_right).into())
}
