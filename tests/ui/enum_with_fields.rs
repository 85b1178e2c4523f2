csp_dsl::csp! {
    enum Shape { Dot, Line(u8) }
}

fn main() {}
