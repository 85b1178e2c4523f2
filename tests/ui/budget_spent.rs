csp_dsl::csp! {
    #[csp(unique, budget = 10)]
    model M {
        var q: [u8; 20] in 0..20;
        all_different(q);
        all_different(for i in 0..20 { q[i] + i });
    }
}

fn main() {}
