csp_dsl::csp! {
    enum Side { Left, Right }
    model M {
        var x: [u8; 3];
        var side: Side;
        while x[0] > 0 { x[1] > 0; }
        for each in Side { side != each; }
        let mut total = 0;
        return;
    }
}

fn main() {}
