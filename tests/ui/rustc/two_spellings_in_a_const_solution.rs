#[derive(Clone, Copy, Debug, PartialEq)]
enum Pin {
    A0,
}
const DEFAULT: Pin = Pin::A0;

csp_dsl::csp! {
    #[csp(const_solution)]
    model M {
        var tx, rx: Pin in [Pin::A0, DEFAULT];
        tx != rx;
    }
}

fn main() {}
