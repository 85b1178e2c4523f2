csp_dsl::csp! {
    const A: usize = B + 1;
    const B: usize = A * 2;
    model M {
        var x in 0..A;
    }
}

fn main() {}
