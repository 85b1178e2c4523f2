csp_dsl::csp! {
    model M {
        var x, y in 1..=9;
        var on: [bool; 2];
        x + y;
        on;
    }
}

fn main() {}
