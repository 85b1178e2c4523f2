#[derive(Clone, Copy, Debug, PartialEq)]
enum Pin {
    A0,
    A1,
    B3,
}

csp_dsl::csp! {
    model M {
        var tx, rx: Pin in [Pin::A0, Pin::A1, Pin::B3];
        tx < rx;
    }
}

fn main() {}
