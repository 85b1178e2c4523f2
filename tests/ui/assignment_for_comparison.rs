csp_dsl::csp! {
    model M {
        var x, y in 1..=9;
        x + y = 10;
    }
}

fn main() {}
