csp_dsl::csp! {
    const NEXT: &[&[u8]] = &[&[1], &[0, 1]];
    model M {
        var node in 0..2;
        sum(NEXT[node]) > 1;
    }
}

fn main() {}
