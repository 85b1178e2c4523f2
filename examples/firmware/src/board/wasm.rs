//! WebAssembly, run by `run-wasm.js`.

#[link(wasm_import_module = "board")]
unsafe extern "C" {
    safe fn write_byte(byte: u8);

    /// Ends the process, with a status that says whether the answer was right.
    pub safe fn finish(is_right: bool) -> !;
}

pub(super) fn print_byte(byte: u8) {
    write_byte(byte);
}
