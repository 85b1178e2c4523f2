//! The limit on the size of the tables, which keeps a short text from making the compiler work for ever.

use super::*;

/// Asserts that a model unrolls within `tight` steps but has too large tables for that, and that `ample` is enough.
fn assert_needs(statements: &str, tight: u32, ample: u32) {
    let errors = |limit: u32| {
        let mut case = Case::new(statements, |[]| true);
        case.items = format!("#[csp(max_size = {limit})] ");
        Subject::new(&case, Layout::of(&case, Written)).err().unwrap_or_default()
    };
    let refusal = errors(tight);
    assert!(refusal.contains(&format!("more than {tight} entries in its tables")), "{statements}: {refusal}");
    assert_eq!(errors(ample), "");
}

#[test]
fn variables_givens_and_propagators_count() {
    assert_needs("var q: [u8; 100] in 0..9; given g: [u8; 100];", 6000, 7000);
    assert_needs("var q: [u8; 10] in 0..200; for i in 0..100 { q[0] + i * q[1] <= 100 + q[2]; }", 3000, 5000);
    assert_needs("var q: [u8; 10] in 0..200; for i in 0..100 { q[0] + i < q[1] || q[2] < q[3]; }", 3500, 6000);
}

#[test]
fn the_pairs_of_a_global_constraint_count_before_they_are_made() {
    assert_needs("var q: [u16; 250] in 0..999; !all_different(q);", 12_000, 900_000);
    assert_needs(
        "var x in 0..999; cumulative([x; 250], [1; 250], for i in 0..250 { 1 + i / 249 * 200 }, 249);",
        7000,
        25_000,
    );
}

#[test]
fn the_supports_of_relations_count() {
    assert_needs("var q: [u8; 20] in 0..64; for i in 1..20 { q[0] * q[i] % 7 == 1; }", 5000, 8000);
}
