//! Gives the linker the memory map of the board that QEMU emulates for the target.

use std::env::{VarError, var};

fn main() -> Result<(), VarError> {
    println!("cargo::rerun-if-changed=memory");
    let scripts: &[&str] = match var("CARGO_CFG_TARGET_ARCH")?.as_str() {
        "arm" => &["link.x"],
        "riscv32" => &["memory.x", "link.x"],
        _ => return Ok(()),
    };
    println!("cargo::rustc-link-search={}/memory/{}", var("CARGO_MANIFEST_DIR")?, var("TARGET")?);
    scripts.iter().for_each(|script| println!("cargo::rustc-link-arg=-T{script}"));
    if var("CARGO_FEATURE_FORMATS").is_ok() {
        println!("cargo::rustc-link-arg=-Tdefmt.x");
    }
    Ok(())
}
