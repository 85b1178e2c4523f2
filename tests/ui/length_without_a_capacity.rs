csp_dsl::csp! {
    model M {
        given n: usize;
        given owned: [u8; ..=4];
        var k: usize in 0..4;
        var a: [bool; n];
        var b: [bool; k];
        var c: [bool; ..=4];
    }
}

fn main() {}
