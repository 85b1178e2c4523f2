csp_dsl::csp! {
    model M {
        var a, b, c: u32;
        a * b * c == 1001;
    }
}

fn main() {}
