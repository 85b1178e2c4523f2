//! Each file in `ui/` makes one mistake. `TRYBUILD=overwrite cargo test --workspace --test ui` updates the expected messages.

use std::fs;
use std::path::Path;

#[test]
fn mistakes_are_reported_as_in_the_snapshots() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

#[rustversion::attr(not(stable(1.95)), ignore = "rustc words these messages, and the snapshots are those of 1.95")]
#[test]
fn mistakes_that_only_rustc_can_see_are_reported_at_their_place() {
    trybuild::TestCases::new().compile_fail("tests/ui/rustc/*.rs");
}

#[test]
fn the_manual_quotes_the_snapshots() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let read = |path: &str| fs::read_to_string(root.join(path)).unwrap().replace("\r\n", "\n");
    let manual = read("docs/errors.md");
    let quotes: Vec<_> = manual.split("```text\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(quotes.len() >= 10);
    for quote in quotes {
        let case = quote.split("--> ").nth(1).and_then(|place| place.split(".rs:").next()).expect(quote);
        assert!(read(&format!("{case}.stderr")).contains(quote), "docs/errors.md differs from {case}.stderr:\n{quote}");
    }
}
