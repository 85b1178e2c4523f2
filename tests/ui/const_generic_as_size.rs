fn place<const N: usize>() {
    csp_dsl::csp! {
        model M {
            var q: [u8; N] in 0..8;
        }
    }
}

fn main() {}
