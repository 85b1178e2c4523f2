csp_dsl::csp! {
    const N: usize = 8;
    model M {
        var q: [u8; N] in 0..N;
        for i in 0..N {
            q[i] < q[i + 1];
        }
    }
}

fn main() {}
