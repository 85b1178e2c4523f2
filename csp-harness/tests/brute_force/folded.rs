//! Without debug assertions a model gets an engine of its own, with its tables, propagators and lanes folded in. Only
//! rustc can make that, so these models go through it, and must give what the shared engine gives, in the same order.

use std::cell::RefCell;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use csp_runtime::Step;
use csp_runtime::internal::LANE_COUNTS;
use fastrand::Rng;

use super::random::{Trial, for_each_model, text_of};
use csp_harness::{Case, Layout, Subject};

/// How many solutions of each model are compared.
const SOLUTIONS: usize = 200;

const PRELUDE: &str = "
#![allow(warnings)]

#[derive(Clone, Copy, Debug, PartialEq)]
enum Pin { A0, A1, B3 }

fn show<M: csp_dsl::Model>(solver: csp_dsl::Solver<M>) {
    for solution in solver.take(SOLUTIONS) {
        let mut values = Vec::new();
        M::values(&solution, &mut |value| values.extend(value));
        print!(\"{values:?}\");
    }
    println!();
}
";

/// A program with a block for each model, and the line that each must print.
#[derive(Default)]
struct Program {
    blocks: Vec<String>,
    lines: Vec<String>,
}

impl Program {
    fn add(&mut self, subject: &Subject, all_givens: &[i64], fields: &str) {
        let block = subject.text.replace("model M", "#[csp(allow_unsatisfiable, budget = 1000)] model M");
        self.blocks.push(format!("{{ csp_dsl::csp! {{ {block} }} show(M {{ {fields} }}.solver().unwrap()); }}\n"));
        let mut line = String::new();
        subject.with_solver(all_givens, &mut |search| {
            search.start(true);
            for _ in 0..SOLUTIONS {
                match search.step(1_000_000) {
                    Step::Found(found) => write!(line, "{:?}", subject.visible(all_givens, &found.values)).unwrap(),
                    Step::Paused => panic!("too hard for a test: {subject}"),
                    Step::Done => break,
                }
            }
        });
        self.lines.push(line);
    }

    fn verify(&self) {
        let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        let directory = env::current_exe().unwrap().with_file_name("folded");
        let manifest = format!(
            "package = {{ name = 'folded', edition = '2024' }}
            dependencies.csp-dsl.path = {workspace:?}
            profile.dev = {{ debug = false, debug-assertions = false, overflow-checks = true }}
            workspace = {{}}"
        );
        let main = format!("{PRELUDE}const SOLUTIONS: usize = {SOLUTIONS};\nfn main() {{\n{}}}", self.blocks.concat());
        fs::create_dir_all(directory.join("src")).unwrap();
        fs::write(directory.join("Cargo.toml"), manifest).unwrap();
        fs::write(directory.join("src/main.rs"), main).unwrap();
        fs::copy(workspace.join("Cargo.lock"), directory.join("Cargo.lock")).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        let output =
            cargo.args(["run", "--offline", "--target-dir", "target"]).current_dir(directory).output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        for ((line, expected), block) in printed.lines().zip(&self.lines).zip(&self.blocks) {
            assert!(line == expected, "{block}gives\n{line:.400}\nbut the shared engine gives\n{expected:.400}");
        }
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        assert_eq!(printed.lines().count(), self.lines.len());
    }
}

/// The fields of a model's struct: its givens, then its windows.
fn fields(case: &Case, all_givens: &[i64]) -> String {
    fn nest(dimensions: &[usize], next: &mut impl FnMut() -> String) -> String {
        let Some((&length, inner)) = dimensions.split_first() else { return next() };
        format!("[{}]", (0..length).map(|_| nest(inner, next)).collect::<Vec<_>>().join(", "))
    }
    let (mut fields, mut values) = (String::new(), all_givens.iter());
    for given in case.declarations.iter().filter(|given| given.is_given && !given.is_implicit()) {
        let lent = given.has_varying_length().then(|| *values.next().unwrap());
        let value = nest(&given.dimensions, &mut || text_of(given.sort, *values.next().unwrap()));
        let value = lent.map_or(value.clone(), |length| format!("const {{ &{value} }}.split_at({length}).0"));
        write!(fields, "{}: {value}, ", given.name).unwrap();
    }
    values.as_slice().chunks(3).zip(0..).for_each(|(window, k)| write!(fields, "window{k}: {window:?}, ").unwrap());
    fields
}

/// A graph to colour that is dense enough for lanes, with propagators that wait for each kind of change.
fn dense(vertices: usize, colours: usize, has_shifts: bool, random: &mut Rng) -> Subject {
    let mut text = format!("var q: [u8; {vertices}] in 0..{colours};");
    let hidden: Vec<_> = (0..vertices).map(|_| random.i64(0..colours as i64)).collect();
    for (a, b) in (0..vertices).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let shift = if has_shifts { random.i64(-2..=2) } else { 0 };
        if random.usize(..vertices) < 4 * colours && hidden[a] != hidden[b] + shift {
            write!(text, "q[{a}] != q[{b}] + {shift};").unwrap();
        }
    }
    let [a, b, c, d] = [0, vertices / 3, vertices / 2, vertices - 1];
    write!(text, "q[{a}] + q[{d}] <= {}; q[{b}] <= q[{c}] + {};", hidden[a] + hidden[d], hidden[b] - hidden[c])
        .unwrap();
    write!(text, "q[{a}] == {} || q[{c}] == 1 || q[{d}] != q[{b}];", hidden[a]).unwrap();
    Subject::of(&text)
}

#[test]
#[ignore = "runs cargo"]
fn folded_engines_give_the_solutions_of_the_shared_one_in_its_order() {
    let (mut program, mut counts, random) = (Program::default(), Vec::new(), &mut Rng::with_seed(0));
    for (vertices, colours) in [(9, 4), (16, 9), (17, 4), (30, 17), (50, 4), (64, 3), (65, 4), (96, 3), (128, 3)] {
        for has_shifts in [false, true] {
            let subject = dense(vertices, colours, has_shifts, random);
            counts.push(subject.image().lanes().count);
            program.add(&subject, &[], "");
        }
    }
    assert!(LANE_COUNTS.iter().all(|count| counts.contains(count)), "the models have only {counts:?} lanes");
    let program = RefCell::new(program);
    for_each_model(60, |Trial { case, givens, mut random, .. }| {
        let layout = Layout { is_lean: false, is_cramped: false, ..Layout::random(&case, &mut random) };
        if let Some(subject) = Subject::new(&case, layout).ok().filter(|subject| !subject.text.contains("check(")) {
            let givens = subject.all_givens(&givens);
            program.borrow_mut().add(&subject, &givens, &fields(&case, &givens));
        }
    });
    program.into_inner().verify();
}
