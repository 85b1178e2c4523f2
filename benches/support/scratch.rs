//! Crates that the benchmarks write and build under the target directory.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

/// Errors here are only ever shown.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The root of the repository.
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Where everything that the benchmarks build is kept.
pub const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

/// Runs a benchmark and shows its error. `cargo test --benches` starts it too, but without `--bench`, and runs nothing.
pub fn bench_main(benchmark: fn() -> Result<()>) -> ExitCode {
    if env::args().any(|argument| argument == "--bench")
        && let Err(error) = benchmark()
    {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

/// Runs a command to its end and returns its output, or fails with what it complained of.
pub fn run(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output = command.output().map_err(|error| format!("cannot run {program}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{program} failed:\n{}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// A Cargo command for the package in `directory`. All such packages share their built dependencies.
pub fn cargo(directory: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(directory).args(arguments).arg("--target-dir").arg(Path::new(SCRATCH).join("target"));
    command
}

/// Builds the package `name` in `directory` with `--release` and returns its program.
pub fn build_release(directory: &Path, name: &str) -> Result<PathBuf> {
    run(&mut cargo(directory, &["build", "--release"]))?;
    Ok(Path::new(SCRATCH).join("target/release").join(format!("{name}{}", env::consts::EXE_SUFFIX)))
}

/// Writes a package that depends on `csp-dsl` as a user's would, and returns its directory.
pub fn write_crate(name: &str, main: &str) -> Result<PathBuf> {
    let directory = Path::new(SCRATCH).join("crates").join(name);
    fs::create_dir_all(directory.join("src"))?;
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = \"2024\"\n\n[dependencies]\ncsp-dsl = {{ path = {ROOT:?} }}\n\n[workspace]\n"
    );
    write_if_changed(&directory.join("Cargo.toml"), &manifest)?;
    write_if_changed(&directory.join("src/main.rs"), main)?;
    // The repository's versions are already downloaded, so the build needs no network.
    let lock = directory.join("Cargo.lock");
    if !lock.exists() {
        fs::copy(Path::new(ROOT).join("Cargo.lock"), lock)?;
    }
    Ok(directory)
}

/// Leaves an equal file alone, so that Cargo does not rebuild it.
fn write_if_changed(path: &Path, text: &str) -> Result<()> {
    if fs::read_to_string(path).ok().as_deref() != Some(text) {
        fs::write(path, text)?;
    }
    Ok(())
}
