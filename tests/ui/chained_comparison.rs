csp_dsl::csp! {
    model M {
        var x, y, z in 0..=9;
        1 < x < 3;
        x != y != z;
    }
}

fn main() {}
