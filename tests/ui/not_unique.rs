csp_dsl::csp! {
    enum Color { Red, Green, Blue }
    #[csp(unique)]
    model M {
        var wa, nt: Color;
        wa == Color::Red;
        nt != wa;
    }
}

fn main() {}
