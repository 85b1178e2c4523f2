const COST: [u8; 3] = [4, 5, 6];

csp_dsl::csp! {
    model M {
        var x in 0..3;
        COST[x] < 5;
    }
}

fn main() {}
