csp_dsl::csp! {
    enum Color { Red, Green, Blue }
    model M {
        var wa: Color;
        wa != Color::Gren;
        wa != Color::Purple;
    }
}

fn main() {}
