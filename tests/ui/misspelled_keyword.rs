csp_dsl::csp! {
    model M {
        var x in 1..=9;
        minimise x;
    }
}

fn main() {}
