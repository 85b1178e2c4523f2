csp_dsl::csp! {
    model M {
        var x, y, z in 1..=9;
        x < y;
        z != x;
        y < x;
    }
}

fn main() {}
