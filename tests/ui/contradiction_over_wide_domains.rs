csp_dsl::csp! {
    model M {
        var x, y in 0..=1_000_000_000;
        x < y;
        y < x;
    }
}

fn main() {}
