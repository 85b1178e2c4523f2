//! The command line.

use std::path::PathBuf;

use crate::scratch::Result;

pub const USAGE: &str = "\
usage: cargo bench --bench compare -- [OPTION...] [FILTER...]

Times each workload whose name contains a FILTER, or all of them, in csp-dsl and in Gecode.

  --data DIR    public instances: sudoku/top95.txt, dimacs/queen6_6.col, jobshop/{ft06,la02}.jsp
  --peers       also run huub, Pumpkin and single-purpose code (the first build takes minutes)
  --quick       one round instead of five
  --only-ours   one round of csp-dsl alone
  --chart FILE  write the ratios to Gecode as an SVG bar chart
  --once        solve each workload exactly once and name the program that did, for a profiler
  --tune        find Gecode's fastest settings and write them to benches/gecode/settings.txt
";

#[derive(Default)]
pub enum Mode {
    #[default]
    Compare,
    Once,
    Tune,
    Help,
}

#[derive(Default)]
pub struct Options {
    pub mode: Mode,
    pub data: Option<PathBuf>,
    pub chart: Option<PathBuf>,
    pub peers: bool,
    pub quick: bool,
    pub only_ours: bool,
    filters: Vec<String>,
}

impl Options {
    pub fn parse(arguments: Vec<String>) -> Result<Self> {
        let mut options = Self::default();
        let mut arguments = arguments.into_iter();
        while let Some(argument) = arguments.next() {
            let mut path = || arguments.next().map(PathBuf::from).ok_or(format!("{argument} needs a path"));
            match argument.as_str() {
                "--data" => options.data = Some(path()?),
                "--chart" => options.chart = Some(path()?),
                "--peers" => options.peers = true,
                "--quick" => options.quick = true,
                "--only-ours" => options.only_ours = true,
                "--once" => options.mode = Mode::Once,
                "--tune" => options.mode = Mode::Tune,
                "--help" | "-h" => options.mode = Mode::Help,
                _ if argument.starts_with('-') => return Err(format!("unknown option {argument}\n\n{USAGE}").into()),
                _ => options.filters.push(argument),
            }
        }
        if options.only_ours && (options.peers || options.chart.is_some()) {
            return Err("--only-ours goes with neither --peers nor --chart".into());
        }
        Ok(options)
    }

    pub fn selects(&self, name: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| name.contains(filter))
    }
}
