const N: usize = 8;

csp_dsl::csp! {
    model M {
        var q: [u8; N] in 0..8;
        var x in 0..N + 1;
    }
}

fn main() {}
