csp_dsl::csp! {
    model M {
        var q: [u8; 4] in 0..4;
        q[0].abs_dif(q[1]) > 1;
        q.iter().sum() == 6;
        q.iter().all(|x| x > 0);
    }
}

fn main() {}
