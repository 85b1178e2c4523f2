const LIMIT: u32 = 3_000_000_000;

csp_dsl::csp! {
    model M {
        var x: u32;
        x < LIMIT;
    }
}

fn main() {}
