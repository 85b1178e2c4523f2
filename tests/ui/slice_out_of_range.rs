csp_dsl::csp! {
    model M {
        var q: [u8; 4] in 0..4;
        all_different(q[2..5]);
    }
}

fn main() {}
