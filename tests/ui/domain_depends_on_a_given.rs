csp_dsl::csp! {
    model M {
        given n: u8;
        var x in 0..n;
        for i in 0..n { x != i; }
    }
}

fn main() {}
