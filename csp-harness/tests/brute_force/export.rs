//! Random models, exported and solved by MiniZinc with Gecode.

use std::io::Write;
use std::process::{Command, Stdio};

use csp_runtime::internal::to_minizinc;

use super::random::{Trial, for_each_model, number_of};
use csp_harness::{Note, Solution};

/// Gecode's integers have 32 bits, and MiniZinc writes some constraints out value by value.
const LARGEST: u64 = 100_000;

/// Gecode 6.2.0 takes a reified `2 * b != 0` of a Boolean to be always true, so it gets that as a negated equation.
const MENDED_GECODE: &str = "
predicate int_lin_ne_reif(array[int] of int: k, array[int] of var int: x, int: c, var bool: differs) =
  let { var bool: equal; } in int_lin_eq_reif(k, x, c, equal) /\\ bool_not(equal, differs);
";

/// `None` where MiniZinc reports a bug of its own, as 2.6.4 does for about one random model in a thousand.
fn minizinc(model: &str) -> Option<String> {
    let mut child = Command::new("minizinc")
        .args(["--solver", "gecode", "--all-solutions", "--non-unique", "--time-limit", "60000", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("minizinc must be installed");
    child.stdin.take().unwrap().write_all([model, MENDED_GECODE].concat().as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    if errors.contains("MiniZinc has encountered an internal error") {
        return None;
    }
    assert!(output.status.success(), "{errors}");
    Some(String::from_utf8(output.stdout).unwrap())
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
        let exceeds = |text: &str, most| {
            text.split(|c: char| !c.is_ascii_digit()).any(|n| n.parse().is_ok_and(|n: u64| n > most))
        };
        if subject.problem.has_check() || exceeds(&subject.text, LARGEST) || subject.image().magnitude > LARGEST.into()
        {
            return;
        }
        let model = subject.with_model(&givens, |model| to_minizinc(model).unwrap().to_string());
        // A shift by a variable lists the powers of two, which Gecode cannot read.
        if exceeds(&model, i32::MAX as u64) {
            return;
        }
        let _note = Note(&model);
        let Some(printed) = minizinc(&model) else { return };
        let mut parts: Vec<_> = printed.split("----------\n").collect();
        assert!(matches!(parts.pop(), Some("==========\n" | "=====UNSATISFIABLE=====\n")), "{printed}");
        let mut found: Vec<_> = parts.into_iter().map(parse).collect();
        if case.sense.is_some() {
            let cost = |solution| subject.cost(solution);
            assert_eq!(found.last().map(cost), solutions.iter().map(cost).min());
            assert_eq!(found.iter().find(|found| !solutions.contains(found)), None);
        } else {
            found.sort_unstable();
            // `--non-unique` also prints those that differ only in hidden variables.
            if case.declarations.iter().any(|own| own.is_hidden) {
                found.dedup();
                solutions.dedup();
            }
            assert!(found == solutions, "{} solutions, but MiniZinc finds {}", solutions.len(), found.len());
        }
        compared.set(compared.get() + 1);
    });
    println!("{} models compared", compared.get());
    assert!(compared.get() > 0);
}
