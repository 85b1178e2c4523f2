csp_dsl::csp! {
    model M {
        var x: [u8; 3] in 0..9;
        let large = for v in x { if v > 2 { v } };
        large[0] == 7;
        for (i, v) in large.iter().enumerate() { v != i; }
        for (a, b) in large.iter().zip(x) { a <= b; }
    }
}

fn main() {}
