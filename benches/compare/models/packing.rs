//! Rectangles on a board, said in two ways. Data: the board's width and height, parts, their widths, their heights.

use csp_dsl::csp;

use crate::workload::{Input, Instances, Ours, Workload, integers};

csp! {
    const WIDTH: usize = 12;
    const HEIGHT: usize = 9;
    const N: usize = 9;
    const W: [usize; N] = [6, 5, 4, 3, 2, 5, 3, 2, 1];
    const H: [usize; N] = [3, 4, 4, 5, 6, 2, 2, 3, 4];

    model Disjunctions {
        var x: [u8; N] in 0..WIDTH;
        var y: [u8; N] in 0..HEIGHT;
        for i in 0..N {
            x[i] + W[i] <= WIDTH && y[i] + H[i] <= HEIGHT;
            for j in 0..i {
                x[i] + W[i] <= x[j] || x[j] + W[j] <= x[i] || y[i] + H[i] <= y[j] || y[j] + H[j] <= y[i];
            }
        }
    }

    model Global {
        var x: [u8; N] in 0..WIDTH;
        var y: [u8; N] in 0..HEIGHT;
        for i in 0..N { x[i] + W[i] <= WIDTH && y[i] + H[i] <= HEIGHT; }
        no_overlap_2d(x, y, W, H);
    }
}

pub const DISJUNCTIONS: Workload = Workload {
    name: "packing-or",
    task: "count packings of 9 parts, disjunctions",
    model: "packing_or",
    answer: 84,
    input: Input::Made(instances),
    ours: Ours::Compiled(|_| count!(Disjunctions)),
};

pub const GLOBAL: Workload = Workload {
    name: "packing-global",
    task: "count packings of 9 parts, `no_overlap_2d`",
    model: "packing_global",
    answer: DISJUNCTIONS.answer,
    input: Input::Made(instances),
    ours: Ours::Compiled(|_| count!(Global)),
};

fn instances() -> Instances {
    vec![integers(&[&[WIDTH, HEIGHT, N][..], &W, &H].concat())]
}
