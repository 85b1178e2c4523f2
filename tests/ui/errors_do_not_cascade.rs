csp_dsl::csp! {
    #[csp(const_solution, explain)]
    model M {
        given limit: u8 in 0..=300;
        var q: [u8; SIZE] in 0..4;
        var x, y: u8 in 1..=9;
        let total = x + z;
        total < limit;
        for i in 0..4 { q[i] != x; x = i; }
        minimize total;
    }
}

fn main() {
    let model = M { limit: 9 };
    let best: MSolution = model.solve().unwrap();
    let _: (u8, i64, u8) = (best.x, best.objective(), M::SOLUTION.y);
    let _ = (best.q[0], M::vars().x, model.count(), model.explain(), model.verify(&best));
}
