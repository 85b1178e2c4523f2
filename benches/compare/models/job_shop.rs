//! The shortest schedule of a job shop. Data: jobs, machines, each task's machine, each task's duration.

use crate::instance::Data;
use crate::scratch::Result;
use crate::workload::{Goal, Input, Instances, Ours, Workload, integers};

pub const FT06: Workload = Workload {
    name: "job-shop-ft06",
    task: "shortest schedule of `ft06.jsp`",
    model: "job_shop",
    answer: 55,
    input: Input::File("jobshop/ft06.jsp", parse),
    ours: Ours::Generated(Goal::Optimum, block),
};

pub const LA02: Workload = Workload {
    name: "job-shop-la02",
    task: "shortest schedule of `la02.jsp`",
    model: "job_shop",
    answer: 655,
    input: Input::File("jobshop/la02.jsp", parse),
    ours: Ours::Generated(Goal::Optimum, block),
};

/// Reads the JSPLIB format: the two sizes, then a machine and a duration for each task.
fn parse(text: &str) -> Result<Instances> {
    let words = text.lines().filter(|line| !line.starts_with('#')).flat_map(str::split_whitespace);
    let number = |word: &str| Ok(word.parse::<u16>().map_err(|_| format!("`{word}` is not a small number"))?.into());
    let numbers: Vec<usize> = words.map(number).collect::<Result<_>>()?;
    match numbers.as_chunks() {
        ([[jobs, machines], tasks @ ..], []) if tasks.len() == jobs * machines && !tasks.is_empty() => {
            let field = |index: usize| tasks.iter().map(|task| task[index]).collect();
            Ok(vec![integers(&[vec![*jobs, *machines], field(0), field(1)].concat())])
        }
        _ => Err("expected two sizes, then a machine and a duration for each task".into()),
    }
}

fn block(mut data: Data) -> String {
    let (jobs, machines) = (data.size(), data.size());
    let mut matrix = || -> Vec<&[i32]> { (0..jobs).map(|_| data.list(machines)).collect() };
    let (machine, duration) = (matrix(), matrix());
    let horizon: i32 = duration.concat().iter().sum();
    format!(
        "
        const J: usize = {jobs};
        const M: usize = {machines};
        const MACHINE: [[usize; M]; J] = {machine:?};
        const DURATION: [[u16; M]; J] = {duration:?};

        model Instance {{
            var start: [[u16; M]; J] in 0..={horizon};
            for j in 0..J {{
                for t in 1..M {{ start[j][t - 1] + DURATION[j][t - 1] <= start[j][t]; }}
            }}
            for m in 0..M {{
                no_overlap(
                    for j in 0..J {{ for t in 0..M {{ if MACHINE[j][t] == m {{ start[j][t] }} }} }},
                    for j in 0..J {{ for t in 0..M {{ if MACHINE[j][t] == m {{ DURATION[j][t] }} }} }}
                );
            }}
            minimize max(for j in 0..J {{ start[j][M - 1] + DURATION[j][M - 1] }});
        }}"
    )
}
