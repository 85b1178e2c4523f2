//! What a `csp!` block costs to build, and how that grows with the model: `cargo bench --bench build_time`.

#[path = "support/scratch.rs"]
mod scratch;

use std::fs;
use std::process::{Command, ExitCode};
use std::time::{Instant, SystemTime};

use scratch::Result;

const ROUNDS: usize = 7;

/// A program's items, and an expression for the model `M` among them.
struct Program {
    items: String,
    model: &'static str,
}

/// What a program costs beyond an empty one with the same dependency.
struct Cost {
    check_seconds: f64,
    release_seconds: f64,
    program_bytes: f64,
    solver_bytes: f64,
}

fn sudoku() -> Program {
    let items = "model M {
        given clues: [[u8; 9]; 9] in 0..=9;
        var grid: [[u8; 9]; 9] in 1..=9;
        for i in 0..9 {
            all_different(grid[i]);
            all_different(for row in 0..9 { grid[row][i] });
            all_different(for k in 0..9 { grid[i / 3 * 3 + k / 3][i % 3 * 3 + k % 3] });
            for j in 0..9 {
                if clues[i][j] != 0 { grid[i][j] == clues[i][j]; }
            }
        }
    }";
    Program { items: items.to_owned(), model: "M { clues: [[0; 9]; 9] }" }
}

/// `n × (n - 1)` constraints.
fn pairwise_queens(n: usize) -> Program {
    let items = format!(
        "model M {{
            var q: [u8; {n}] in 0..{n};
            for i in 0..{n} {{
                for j in i + 1..{n} {{ q[i] != q[j]; q[i].abs_diff(q[j]) != j - i; }}
            }}
        }}"
    );
    Program { items, model: "M" }
}

/// Variables and constraints both grow with `n`, and the domains stay as they are.
fn chain(n: usize) -> Program {
    let items = format!(
        "model M {{
            var x: [u8; {n}] in 0..10;
            for i in 2..{n} {{ x[i] != x[i - 1]; x[i] + x[i - 1] + x[i - 2] <= 20; }}
        }}"
    );
    Program { items, model: "M" }
}

/// Large enough for a portfolio, unless the attribute forbids it. It has the same propagators either way.
fn job_shop(attribute: &str) -> Program {
    let items = format!(
        "{attribute} model M {{
            given deadline: u16 in 0..=2000;
            var start: [[u16; 6]; 6] in 0..400;
            let length = |job, step| 1 + (7 * job + 3 * step) % 9;
            for i in 0..6 {{
                for step in 1..6 {{ start[i][step - 1] + length(i, step - 1) <= start[i][step]; }}
                start[i][5] <= deadline;
                no_overlap(for job in 0..6 {{ start[job][(i + job) % 6] }}, for job in 0..6 {{ length(job, (i + job) % 6) }});
            }}
            minimize max(for job in 0..6 {{ start[job][5] + length(job, 5) }});
        }}"
    );
    Program { items, model: "M { deadline: 700 }" }
}

/// Builds a program that prints one number. Its dependencies are built before the clock starts.
fn measure(name: &str, main: &str) -> Result<Cost> {
    eprintln!("building {name}");
    let directory = scratch::write_crate(name, main)?;
    let median_seconds = |arguments: &[&str]| -> Result<f64> {
        let mut cargo = scratch::cargo(&directory, arguments);
        // Otherwise rustc would reuse its work on the unchanged source.
        cargo.env("CARGO_INCREMENTAL", "0");
        scratch::run(&mut cargo)?;
        let mut times = Vec::new();
        for _ in 0..ROUNDS {
            fs::File::options().append(true).open(directory.join("src/main.rs"))?.set_modified(SystemTime::now())?;
            let start = Instant::now();
            scratch::run(&mut cargo)?;
            times.push(start.elapsed());
        }
        times.sort();
        Ok(times[ROUNDS / 2].as_secs_f64())
    };
    let (check_seconds, release_seconds) = (median_seconds(&["check"])?, median_seconds(&["build", "--release"])?);
    let program = scratch::build_release(&directory, name)?;
    let solver_bytes = scratch::run(&mut Command::new(&program))?.trim().parse()?;
    Ok(Cost { check_seconds, release_seconds, program_bytes: fs::metadata(program)?.len() as f64, solver_bytes })
}

/// The program could solve its model, so that the solver is compiled and linked, but only prints the solver's size.
fn added_cost(name: &str, Program { items, model }: Program, empty: &Cost) -> Result<Cost> {
    let main = format!(
        r#"use std::hint::black_box;

csp_dsl::csp! {{ {items} }}

fn main() {{
    if black_box(false) {{
        black_box(black_box({model}).solve()).ok();
    }}
    println!("{{}}", size_of::<csp_dsl::Solver<M>>());
}}
"#
    );
    let cost = measure(name, &main)?;
    Ok(Cost {
        check_seconds: cost.check_seconds - empty.check_seconds,
        release_seconds: cost.release_seconds - empty.release_seconds,
        program_bytes: cost.program_bytes - empty.program_bytes,
        ..cost
    })
}

fn run() -> Result<()> {
    let empty = measure("build-empty", r#"fn main() { println!("{}", 0); }"#)?;
    let cost = |name, program| added_cost(name, program, &empty);
    let sudoku = cost("build-sudoku", sudoku())?;
    let queens = [cost("build-queens-32", pairwise_queens(32))?, cost("build-queens-100", pairwise_queens(100))?];
    let chains = [cost("build-chain-200", chain(200))?, cost("build-chain-2000", chain(2000))?];
    let alone = cost("build-depth-first", job_shop("#[csp(depth_first)]"))?;
    let (shared, learner) =
        (cost("build-portfolio", job_shop(""))?, cost("build-learning", job_shop("#[csp(learn = 60_000)]"))?);

    println!("\nAdded to an empty program, as the median of {ROUNDS} builds:\n");
    println!("| model | `cargo check` | release build | program bytes | solver bytes |\n|---|--:|--:|--:|--:|");
    for (model, Cost { check_seconds, release_seconds, program_bytes, solver_bytes }) in [
        ("sudoku", &sudoku),
        ("32 queens, 992 pairwise constraints", &queens[0]),
        ("100 queens, 9,900 pairwise constraints", &queens[1]),
        ("chain of 200 variables", &chains[0]),
        ("chain of 2,000 variables", &chains[1]),
        ("job shop of 36 tasks, `depth_first`", &alone),
        ("the same, with its portfolio", &shared),
        ("the same, with learning too", &learner),
    ] {
        println!("| {model} | {check_seconds:.2} s | {release_seconds:.2} s | {program_bytes} | {solver_bytes} |");
    }

    println!("\n| target | measured | at most | holds |\n|---|--:|--:|---|");
    target("sudoku, `cargo check`", sudoku.check_seconds, 0.3, " s");
    target("100 queens, `cargo check`", queens[1].check_seconds, 3.0, " s");
    target("100 queens, release build", queens[1].release_seconds, 10.0, " s");
    target("a portfolio, release build", shared.release_seconds / alone.release_seconds, 1.2, "×");
    for (model, [small, large]) in [("queens", queens), ("chain", chains)] {
        for (what, growth) in [
            ("`cargo check`", large.check_seconds / small.check_seconds),
            ("release build", large.release_seconds / small.release_seconds),
            ("program bytes", large.program_bytes / small.program_bytes),
            ("solver bytes", large.solver_bytes / small.solver_bytes),
        ] {
            target(&format!("{model} at ten times the constraints, {what}"), growth, 10.0, "×");
        }
    }
    Ok(())
}

fn target(what: &str, measured: f64, limit: f64, unit: &str) {
    // A difference below zero is the clock's noise, and says nothing either way.
    let verdict = if measured > limit {
        "**no**"
    } else if measured >= 0.0 {
        "yes"
    } else {
        "within noise"
    };
    println!("| {what} | {measured:.2}{unit} | {limit}{unit} | {verdict} |");
}

fn main() -> ExitCode {
    scratch::bench_main(run)
}
