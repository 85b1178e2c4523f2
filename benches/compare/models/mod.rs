//! The workloads. A new one needs a module, a place in a suite, a model in `benches/gecode/models.cpp`, and `--tune`.

mod all_interval;
mod alpha;
mod bibd;
mod coloring;
mod costas;
mod golomb;
mod graceful;
mod job_shop;
mod knapsack;
mod langford;
mod latin_square;
mod magic_hexagon;
mod magic_sequence;
mod magic_square;
mod nonogram;
mod packing;
mod project;
mod quasigroup;
mod queens;
mod random_binary;
mod send_more_money;
mod sudoku;
mod tsp;

use crate::workload::Workload;

/// The workloads of one table.
pub struct Suite {
    pub title: &'static str,
    scored: &'static [Workload],
    /// Shown, but left out of the means.
    repeats: &'static [Workload],
}

pub const MAIN: Suite = Suite {
    title: "Main workloads",
    scored: &[
        queens::GLOBAL,
        queens::PAIRWISE,
        sudoku::TOP95,
        send_more_money::WORKLOAD,
        golomb::WORKLOAD,
        magic_square::WORKLOAD,
        latin_square::WORKLOAD,
        coloring::FROM_LOOPS,
        job_shop::FT06,
        job_shop::LA02,
        random_binary::WORKLOAD,
    ],
    repeats: &[coloring::FROM_FILE],
};

const OTHER: Suite = Suite {
    title: "Other classic models",
    scored: &[
        langford::WORKLOAD,
        all_interval::WORKLOAD,
        costas::WORKLOAD,
        magic_sequence::WORKLOAD,
        knapsack::WORKLOAD,
        tsp::WORKLOAD,
        bibd::WORKLOAD,
        quasigroup::WORKLOAD,
        alpha::WORKLOAD,
        magic_hexagon::WORKLOAD,
        graceful::WORKLOAD,
        packing::DISJUNCTIONS,
        packing::GLOBAL,
        project::WORKLOAD,
        nonogram::WORKLOAD,
        queens::FIRST_OF_100,
    ],
    repeats: &[],
};

pub const SUITES: &[Suite] = &[MAIN, OTHER];

impl Suite {
    fn workloads(&self) -> impl Iterator<Item = &'static Workload> {
        self.scored.iter().chain(self.repeats)
    }

    pub fn contains(&self, workload: &Workload) -> bool {
        self.workloads().any(|member| member.name == workload.name)
    }

    pub fn scores(&self, workload: &Workload) -> bool {
        self.scored.iter().any(|member| member.name == workload.name)
    }
}

pub fn all() -> impl Iterator<Item = &'static Workload> {
    SUITES.iter().flat_map(Suite::workloads)
}
