csp_dsl::csp! {
    #[csp(solvable)]
    model M {
        var x, y, z: bool;
        x != y;
        y != z;
        z != x;
    }
}

fn main() {}
