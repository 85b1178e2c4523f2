csp_dsl::csp! {
    model M {
        var x = 1..=9;
        var y: 1..=9;
        x < y;
    }
}

fn main() {}
