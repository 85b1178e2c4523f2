csp_dsl::csp! {
    model M<'a> {
        given costs: &'a [u8];
        var x in 0..3;
        costs[x] < 5;
    }
}

fn main() {}
