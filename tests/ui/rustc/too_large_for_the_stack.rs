csp_dsl::csp! {
    model M {
        var cell: [u32; 30_000] in 0..1_000_000;
    }
}

fn main() {
    let _ = M.solve();
}
