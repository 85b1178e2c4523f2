//! The queen graph of a 6×6 board needs seven colours. Data: vertices, colours, then the ends of each edge.

use csp_dsl::csp;

use crate::instance::Data;
use crate::scratch::Result;
use crate::workload::{Goal, Input, Instances, Ours, Workload, integers};

csp! {
    const N: usize = 6;
    const COLORS: usize = 6;

    #[csp(allow_unsatisfiable)]
    model QueenGraph {
        var color: [u8; N * N] in 0..COLORS;
        for a in 0..N * N {
            for b in a + 1..N * N {
                let down = b / N - a / N;
                let across = (b % N).abs_diff(a % N);
                if down == 0 || across == 0 || down == across { color[a] != color[b]; }
            }
        }
    }
}

pub const FROM_LOOPS: Workload = Workload {
    name: "coloring-loops",
    task: "6×6 queen graph, 6 colours",
    model: "coloring",
    answer: 0,
    input: Input::Made(|| vec![instance(queen_edges())]),
    ours: Ours::Compiled(|_| count!(QueenGraph)),
};

pub const FROM_FILE: Workload = Workload {
    name: "coloring-file",
    task: "`queen6_6.col`, 6 colours",
    model: "coloring",
    answer: 0,
    input: Input::File("dimacs/queen6_6.col", parse),
    ours: Ours::Generated(Goal::Count, block),
};

fn queen_edges() -> Vec<[usize; 2]> {
    let attacks = |&[a, b]: &[usize; 2]| {
        let (down, across) = (b / N - a / N, (b % N).abs_diff(a % N));
        down == 0 || across == 0 || down == across
    };
    (0..N * N).flat_map(|a| (a + 1..N * N).map(move |b| [a, b])).filter(attacks).collect()
}

fn instance(edges: Vec<[usize; 2]>) -> Vec<i32> {
    integers(&[&[N * N, COLORS], edges.as_flattened()].concat())
}

/// Reads the DIMACS format, which counts from 1 and may list an edge both ways.
fn parse(text: &str) -> Result<Instances> {
    let vertex = |word: &str| word.parse::<usize>().ok()?.checked_sub(1);
    let mut edges = Vec::new();
    for line in text.lines() {
        if let ["e", a, b] = line.split_whitespace().collect::<Vec<_>>()[..] {
            let (a, b) = vertex(a).zip(vertex(b)).ok_or(format!("`{line}` is not an edge"))?;
            edges.push([a.min(b), a.max(b)]);
        }
    }
    edges.sort_unstable();
    edges.dedup();
    if edges != queen_edges() {
        return Err("this is not the queen graph of a 6×6 board".into());
    }
    Ok(vec![instance(edges)])
}

fn block(mut data: Data) -> String {
    let (vertices, colors) = (data.size(), data.size());
    let edges: Vec<(i32, i32)> = data.remaining_pairs().iter().map(|&edge| edge.into()).collect();
    let count = edges.len();
    format!(
        "
        const EDGES: [(usize, usize); {count}] = {edges:?};

        #[csp(allow_unsatisfiable)]
        model Instance {{
            var color: [u8; {vertices}] in 0..{colors};
            for (a, b) in EDGES {{ color[a] != color[b]; }}
        }}"
    )
}
