csp_dsl::csp! {
    model M {
        given costs: &[u8; 3];
        var x in 0..3;
        costs[x] < 5;
    }
}

fn main() {}
