csp_dsl::csp! {
    enum Color { Red, Green, Blue }
    model M {
        var wa: Colour;
        var n: int;
    }
}

fn main() {}
