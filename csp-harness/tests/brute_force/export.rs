//! Random models, exported and solved by MiniZinc with Gecode.

use std::io::Write;
use std::process::{Command, Stdio};

use csp_compiler::internal::Sense;
use csp_runtime::internal::to_minizinc;

use super::random::{Trial, for_each_model, number_of};
use csp_harness::{Note, Solution};

/// Gecode's integers have 32 bits, and MiniZinc writes some constraints out value by value.
const LARGEST: u64 = 100_000;

fn minizinc(model: &str) -> String {
    let mut child = Command::new("minizinc")
        .args(["--solver", "gecode", "--all-solutions", "--non-unique", "--time-limit", "60000", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("minizinc must be installed");
    child.stdin.take().unwrap().write_all(model.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// From lines of `name = value`, and perhaps a last one with the objective.
fn parse(printed: &str) -> Solution {
    let (fields, objective) = printed.split_once("% objective: ").unwrap_or((printed, "0"));
    let values = fields.split([' ', '\n', '[', ']', ',']).filter_map(number_of).collect();
    Solution { values, objective: objective.trim().parse().unwrap() }
}

#[test]
#[ignore = "needs minizinc"]
fn minizinc_finds_the_solutions_of_brute_force() {
    let compared = std::cell::Cell::new(0);
    for_each_model(250, |Trial { case, givens, solutions, .. }| {
        let subject = case.compile();
        let existing = |own: Solution| Solution { values: subject.existing(&givens, &own.values), ..own };
        let solutions = Vec::from_iter(solutions.into_iter().map(existing));
        let mut numbers = subject.text.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse::<u64>().ok());
        if subject.problem.has_check() || numbers.any(|n| n > LARGEST) || subject.image().magnitude > LARGEST.into() {
            return;
        }
        let model = subject.with_model(&givens, |model| to_minizinc(model).unwrap().to_string());
        let _note = Note(&model);
        let printed = minizinc(&model);
        let mut parts: Vec<_> = printed.split("----------\n").collect();
        assert!(matches!(parts.pop(), Some("==========\n" | "=====UNSATISFIABLE=====\n")), "{printed}");
        let mut found: Vec<_> = parts.into_iter().map(parse).collect();
        if let Some(sense) = case.sense {
            let objectives = solutions.iter().map(|solution| solution.objective);
            let best = if sense == Sense::Minimize { objectives.min() } else { objectives.max() };
            assert_eq!(found.last().map(|last| last.objective), best);
            assert_eq!(found.iter().find(|found| !solutions.contains(found)), None);
        } else {
            found.sort_unstable();
            assert!(found == solutions, "{} solutions, but MiniZinc finds {}", solutions.len(), found.len());
        }
        compared.set(compared.get() + 1);
    });
    println!("{} models compared", compared.get());
    assert!(compared.get() > 0);
}
