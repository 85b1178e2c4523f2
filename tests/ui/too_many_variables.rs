csp_dsl::csp! {
    model M {
        var x: [bool; 140_000];
    }
}

fn main() {}
