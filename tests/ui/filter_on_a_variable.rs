csp_dsl::csp! {
    model M {
        var x: [u8; 3] in 0..9;
        sum(for i in 0..3 { if x[i] > 2 { x[i] } }) == 7;
    }
}

fn main() {}
