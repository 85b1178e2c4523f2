//! One expansion in full, so that a change to the generated code shows in review.

const BLOCK: &str = r#"
pub enum Color { Red, Green = 5 }
const N: usize = 2;

/// Lights that differ.
pub model Lights {
    given budget: u8 in 0..=9;
    var color: [Color; N];
    var pin: Pin in [Pin::A0, Pin::B3];
    for i in 1..N {
        color[i] != color[i - 1];
    }
    check(is_wired, pin, color[0]);
    color[0] as u8 <= budget;
    maximize color[0] as u8;
}
"#;

#[test]
fn the_expansion_is_as_in_the_snapshot() {
    let expansion = crate::expand(&quote::quote!(::csp_dsl), &Default::default(), BLOCK.parse().unwrap());
    let text = prettyplease::unparse(&syn::parse2(expansion).unwrap());
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/src/emit/snapshot.txt");
    if std::env::var_os("UPDATE_SNAPSHOT").is_some() {
        std::fs::write(path, &text).unwrap();
    }
    let expected = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(text == expected, "the expansion has changed; run this test with UPDATE_SNAPSHOT=1 and review {path}");
}
