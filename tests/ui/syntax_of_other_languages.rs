csp_dsl::csp! {
    enum Color { Red, Green, Blue }
    model M {
        var x, y in 0..=9;
        var wa: Color;
        x ** 2 == y;
        x < y and y < 5;
        x in [1, 2];
        x == 1 => y == 2;
        x != y,
        wa == Color::Red | Color::Blue;
    }
}

fn main() {}
