csp_dsl::csp! {
    model M {
        var x: [bool; 1_000_000_000];
    }
}

fn main() {}
