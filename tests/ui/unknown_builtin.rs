csp_dsl::csp! {
    model M {
        var q: [u8; 4] in 0..4;
        alldifferent(q);
        is_prime(q[0]);
        abs(q[1] - q[2]) > 1;
    }
}

fn main() {}
