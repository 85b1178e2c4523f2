csp_dsl::csp! {
    model Ranked {
        var a, b: u8;
        minimize (a, b);
        penalize a;
    }
    model Hidden {
        #[csp(hidden)] given n: u8;
    }
    model Graph {
        var on: [bool; 3];
        connected(on, [(0, 1), (1, 3)]);
    }
}

fn main() {}
