#[derive(Clone, Copy, Debug, PartialEq)]
enum Pin {
    A0,
    A1,
    B3,
}

csp_dsl::csp! {
    model M {
        var tx: Pin in [Pin::A0, Pin::B3];
        var led: &str in ["red", "green"];
        tx != Pin::A1;
        led == "gren";
    }
}

fn main() {}
