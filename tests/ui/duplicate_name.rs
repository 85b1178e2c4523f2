csp_dsl::csp! {
    const N: usize = 3;
    const N: usize = 4;
    enum Color { Red, Green, Red }
    model M {
        given x: u8;
        var x in 1..=9;
    }
}

fn main() {}
