#[derive(Clone, Copy, Debug, PartialEq)]
enum Pin {
    A0,
    A1,
    B3,
}

csp_dsl::csp! {
    enum Color { Red, Green, Blue }
    model M {
        var wa: Color;
        var tx: Pin in [Pin::A0, Pin::A1, Pin::B3];
        var on: bool;
        wa < 3;
        wa == tx;
        on + 1 == 2;
        sum([on, on]) == 1;
    }
}

fn main() {}
