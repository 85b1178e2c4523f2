csp_dsl::csp! {
    model M {
        var q: [u8; 4] in 0..4;
        q[0].abs_dif(q[1]) > 1;
        q.all_different();
        q[0].is_prime();
    }
}

fn main() {}
