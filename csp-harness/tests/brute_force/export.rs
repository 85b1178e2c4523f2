//! Random models, exported and solved by MiniZinc with Gecode.

use std::io::Write;
use std::process::{Command, Stdio};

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

/// From lines of `name = value`, and perhaps one more for each rank of the objective.
fn parse(printed: &str) -> Solution {
    let mut parts = printed.split("% objective: ");
    let values = parts.next().unwrap().split([' ', '\n', '[', ']', ',']).filter_map(number_of).collect();
    let ranks = Vec::from_iter(parts.map(|rank| rank.trim().parse().unwrap()));
    Solution {
        values,
        objective: ranks.first().map_or(0, |&first| first),
        ranks: if ranks.len() > 1 { ranks } else { vec![] },
    }
}

#[test]
#[ignore = "needs minizinc"]
fn minizinc_finds_the_solutions_of_brute_force() {
    let compared = std::cell::Cell::new(0);
    for_each_model(250, |Trial { case, givens, solutions, .. }| {
        let subject = case.compile();
        let visible = |own: Solution| Solution { values: subject.visible(&givens, &own.values), ..own };
        let mut solutions = Vec::from_iter(solutions.into_iter().map(visible));
        solutions.sort_unstable();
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
        if case.sense.is_some() {
            let cost = |solution| subject.cost(solution);
            assert_eq!(found.last().map(cost), solutions.iter().map(cost).min());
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
