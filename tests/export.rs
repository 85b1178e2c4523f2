//! Export to DOT and MiniZinc. The ignored tests hand the text to `dot` and `minizinc`:
//! `cargo test --workspace --test export -- --ignored`.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::Write;
use std::process::{Command, Stdio};

use csp_dsl::builder::{Builder, CompiledModel, Domain};
use csp_dsl::{Error, csp};

csp! {
    enum Color { Red, Green = 5 }

    model Paint {
        given limit: [[u8; 2]; 1] in 0..=9;
        given glossy: bool;
        var wall, door: Color;
        var coats: [u8; 3] in 1..=3;
        wall != door;
        wall == Color::Green || glossy;
        all_different(coats);
        coats[0] + 2 * coats[1] - coats[2] < limit[0][1];
        maximize coats[0];
    }

    model Hostile<'a> {
        given unused: &'a str;
        var domain, solve, r#in: bool;
        var text: &'static str in ["a\"b", "*/ constraint false; /*", "\\(1) &amp; \\N\n"];
        text != "*/ constraint false; /*";
        domain && solve && !r#in;
    }
}

const PAINT: Paint = Paint { limit: [[0, 4]], glossy: false };

#[test]
fn dot_has_an_edge_for_two_variables_and_a_box_for_more() {
    let expected = r#"graph "Paint" {
  label="maximize coats[0]";
  v0 [label="wall\nColor::Red, Color::Green"];
  v1 [label="door\nColor::Red, Color::Green"];
  v2 [label="coats[0]\n1..=3"];
  v3 [label="coats[1]\n1..=3"];
  v4 [label="coats[2]\n1..=3"];
  v0 -- v1 [label="wall != door"];
  c1 [shape=box, label="wall == Color::Green || glossy"];
  c2 [shape=box, label="all_different(coats[0], coats[1], coats[2])"];
  c3 [shape=box, label="coats[0] + coats[1] * 2 - coats[2] < limit[0][1]"];
  c1 -- v0;
  c2 -- v2;
  c3 -- v2;
  c2 -- v3;
  c3 -- v3;
  c2 -- v4;
  c3 -- v4;
}
"#;
    assert_eq!(PAINT.to_dot().to_string(), expected);
}

#[test]
fn minizinc_keeps_names_givens_and_the_objective() {
    let text = PAINT.to_minizinc().unwrap().to_string();
    for line in [
        "array[0..0, 0..1] of 0..9: 'limit' = array2d(0..0, 0..1, [0, 4]);",
        "bool: 'glossy' = false;",
        "var {0, 5}: 'wall'; % 0 is Color::Red, 5 is Color::Green",
        "array[0..2] of var 1..3: 'coats';",
        r"constraint 'wall' = 5 /* Color::Green */ \/ 'glossy';",
        "constraint all_different(['coats'[0], 'coats'[1], 'coats'[2]]);",
        "constraint 'coats'[0] + 'coats'[1] * 2 - 'coats'[2] < 'limit'[0, 1];",
        "solve maximize 'coats'[0];",
    ] {
        assert!(text.lines().any(|found| found == line), "no `{line}` in:\n{text}");
    }
}

#[test]
fn globals_stay_globals_under_a_condition_on_givens() {
    csp! {
        model M {
            given on: bool;
            given n: u8;
            var x, y: [u8; 12] in 0..12;
            no_overlap_2d(x, y, [2; 12], [1; 12]);
            if on { if n > 3 { circuit(x) && no_overlap_2d(y, x, [3; 12], [1; 12]); } else { all_different(y); } }
        }
    }
    let text = M { on: true, n: 5 }.to_minizinc().unwrap().to_string();
    let (constraints, library) = text.split_once("solve satisfy").unwrap();
    let calls = constraints.lines().filter(|line| line.starts_with("constraint") || line.starts_with("var"));
    let calls: Vec<_> = calls.map(|line| line.split("([").next().unwrap()).collect();
    let [then, otherwise] =
        ["3 < 'n'", "'n' <= 3"].map(|n| format!(r"constraint if fix(not ('on' /\ {n})) then true else"));
    let expected =
        ["constraint post_no_overlap_2d", &format!("{then} post_no_overlap_2d"), &format!("{then} post_circuit")];
    assert_eq!(calls, [&expected[..], &[&format!("{otherwise} all_different")]].concat());
    assert!(library.contains("diffn_nonstrict(x, y"));
}

#[test]
fn a_check_is_drawn_but_not_exported_to_minizinc() {
    csp! { model M { var a, b: u8 in 0..4; check(|a: u8, b: u8| a & b == 0, a, b); } }
    assert!(M.to_dot().to_string().contains(r#"v0 -- v1 [label="check(a, b)"];"#));
    assert_eq!(M.to_minizinc().err(), Some(Error::CheckNotExportable));
}

#[test]
fn a_given_out_of_range_is_not_exported() {
    assert!(matches!(Paint { limit: [[0, 10]], ..PAINT }.to_minizinc(), Err(Error::InvalidGiven { value: 10, .. })));
}

#[test]
fn labels_cannot_end_a_string_or_a_comment() {
    let text = Hostile { unused: "" }.to_minizinc().unwrap().to_string();
    assert!(text.contains(r#"/* "\u{2a}/ constraint false; /\u{2a}" */"#), "{text}");
    assert!(text.contains(r#""\"a\\\"b\"""#), "{text}");
    assert!(text.contains("var bool: 'domain%';\nvar bool: 'solve';"), "{text}");
    let dot = Hostile { unused: "" }.to_dot().to_string();
    assert!(dot.contains(r#"\"\\\\(1) &amp;amp; \\\\N\\n\""#), "{dot}");
}

/// Each name also labels its variable's one value.
fn with_names(names: &[&str]) -> CompiledModel {
    let model = Builder::new("\"\n}");
    names.iter().for_each(|name| _ = model.int(name, Domain::named([name])));
    model.build().unwrap()
}

#[test]
fn different_names_stay_different_identifiers() {
    let model = with_names(&["a'b\n", "", "show", "show%"]);
    let text = model.to_minizinc().unwrap().to_string();
    let names = text.lines().filter_map(|line| line.strip_prefix("var 0..0: ")?.split(';').next());
    assert_eq!(Vec::from_iter(names), ["'a%27b%0A'", "'%'", "'show%'", "'show%25'"]);
    assert!(model.to_dot().to_string().starts_with(r#"graph "\"\\n}" {"#));
}

csp! {
    model Shared {
        var x in 0..=6;
        let a = (x * x + x) % 7; let b = (a * a + a) % 7; let c = (b * b + b) % 7; let d = (c * c + c) % 7;
        let e = (d * d + d) % 7; let f = (e * e + e) % 7; let g = (f * f + f) % 7; let h = (g * g + g) % 7;
        h == 0;
    }
}

#[test]
fn a_shared_expression_is_written_once() {
    // In full, `h` would name `x` 6,561 times.
    assert!(Shared.to_minizinc().unwrap().to_string().matches("'x'").count() < 40);
    assert!(Shared.to_dot().to_string().len() < 200);
}

fn run(program: &str, arguments: &[&str], input: impl Display) -> String {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("cannot start `{program}`: {error}"));
    write!(child.stdin.take().unwrap(), "{input}").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{}\n{input}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// What MiniZinc prints for each solution, repeats included.
fn solutions(model: Result<impl Display, Error>) -> Vec<String> {
    let printed = run("minizinc", &["--solver", "gecode", "--all-solutions", "--non-unique", "-"], model.unwrap());
    let mut solutions: Vec<_> = printed.split("----------\n").map(String::from).collect();
    assert!(matches!(solutions.pop().as_deref(), Some("==========\n" | "=====UNSATISFIABLE=====\n")), "{printed}");
    solutions
}

#[test]
#[ignore = "needs minizinc"]
fn minizinc_finds_the_optimum_under_the_users_labels() {
    let best = "wall = Color::Green\ndoor = Color::Red\ncoats = [3, 1, 2]\n% objective: 3\n";
    assert_eq!(solutions(PAINT.to_minizinc()).last().unwrap(), best);
}

#[test]
#[ignore = "needs minizinc and dot"]
fn hostile_names_and_labels_come_back_as_text() {
    let found = BTreeSet::from_iter(solutions(Hostile { unused: "" }.to_minizinc()));
    let printed = |text| format!("domain = true\nsolve = true\nin = false\ntext = {text}\n");
    assert_eq!(found, [r#""a\"b""#, r#""\\(1) &amp; \\N\n""#].map(printed).into());
    let picture = run("dot", &["-Tsvg"], Hostile { unused: "" }.to_dot());
    assert!(picture.contains(r"&quot;\\(1) &amp;amp; \\N\n&quot;"), "{picture}");
}

#[test]
#[ignore = "needs minizinc"]
fn a_built_model_may_use_any_name() {
    let names = ["a'b", "\\(x)", "+", "#", "", "日本", "infinity", "output", "show", "var", "_objective", "label"];
    let names = [&names[..], &["computed_domain", "random_order", "random", "negated_if"]].concat();
    let expected: String = names.iter().map(|name| format!("{name} = {name}\n")).collect();
    assert_eq!(solutions(with_names(&names).to_minizinc()), [expected]);
}

#[test]
#[ignore = "needs minizinc"]
fn odd_shapes_and_a_large_constraint_that_is_also_an_argument() {
    csp! {
        model M {
            given none: [u8; 0];
            given deep: [[[[[[[u8; 2]; 1]; 1]; 1]; 1]; 1]; 1];
            var empty: [[bool; 0]; 2];
            var bits: [bool; 50];
            var flag: bool;
            let few = count(bits) <= deep[0][0][0][0][0][0][1];
            few;
            flag == few;
        }
    }
    let found = solutions(M { none: [], deep: [[[[[[[0, 1]]]]]]] }.to_minizinc());
    assert_eq!(found.len(), 51);
    assert!(found.iter().all(|text| text.starts_with("empty = []\n") && text.ends_with("flag = true\n")));
}

/// MiniZinc must print each solution once. With `holds` free, a constraint is tested where it is false too.
macro_rules! agree {
    ($($name:ident: $condition:expr;)*) => {$(
        #[test]
        #[ignore = "needs minizinc"]
        fn $name() {
            csp! {
                model Required { var v: [i8; 4] in -1..=3; $condition; }
                model Guarded { given on: bool; var v: [i8; 4] in -1..=3; if on { $condition; } }
                model Reified { var v: [i8; 4] in -1..=3; var holds: bool; holds == $condition; }
            }
            fn sorted(lines: impl IntoIterator<Item = String>) -> Vec<String> {
                let mut lines = Vec::from_iter(lines);
                lines.sort();
                lines
            }
            let ours = sorted(Required.solver().unwrap().map(|s| format!("v = {:?}\n", s.v)));
            assert!((1..625).contains(&ours.len()), "a case must hold for some assignments, and not for all");
            assert_eq!(sorted(solutions(Required.to_minizinc())), ours);
            assert_eq!(sorted(solutions(Guarded { on: true }.to_minizinc())), ours);
            assert_eq!(solutions(Guarded { on: false }.to_minizinc()).len(), 625);
            let ours = Reified.solver().unwrap().map(|s| format!("v = {:?}\nholds = {}\n", s.v, s.holds));
            assert_eq!(sorted(solutions(Reified.to_minizinc())), sorted(ours));
        }
    )*};
}

agree! {
    division: (v[0] - 2) / (v[1] - 1) == v[2] - v[3] / -2;
    remainder: (v[0] - 3) % (v[1] - 1) == v[2] % -2 - (v[3] - 2).rem_euclid(v[1]);
    element: v[v[0]] != [v[1], 2][v[2]];
    conditional: if v[0] < v[1] { v[2] / v[3] == 1 } else { v[2].abs() == max(v) - min(v) };
    all_different: all_different([v[0], v[1] + 1, v[2], 2]);
    all_different_with_a_repeat: all_different([v[0], v[1], v[0]]) || v[2] == 1;
    table: table([v[0], v[1], v[0]], [[0, 1, 0], [0, 1, 0], [1, 2, 2], [-1, 3, -1]]);
    lex: lex_lt([v[0], v[1]], [v[2], v[0]]) && lex_le([v[3], v[1]], [v[1], v[3]]);
    inverse: inverse([v[0], v[1], v[2]], [v[3], 0, v[0]]);
    inverse_of_itself: inverse(v, v);
    circuit: circuit(v);
    circuit_of_one_and_two: circuit([v[0]]) && circuit([v[1], v[2]]);
    regular: regular(v, [(0, -1, 0), (0, 2, 0), (0, 2, 1), (1, 0, 1)], 0, [1]);
    no_overlap: no_overlap([v[0], v[1], 1, v[0]], [v[2], v[3], 2, 0]);
    cumulative: cumulative([v[0], v[1], 1], [v[2], 2, 0], [3, 1, 9], v[3] + 1);
    cumulative_with_negative_demands: cumulative([v[0], v[1], 1], [2, 2, 1], [v[2], 2, 1], v[3]);
    rectangles: no_overlap_2d([v[0], 1], [v[1], 1], [v[2], 1], [2, v[3]]);
    three_rectangles: no_overlap_2d([v[0], 1, v[1]], [v[1], 1, 0], [v[2], 1, 2], [2, v[3], 2]);
    empty_lists: all_different(v[0..0]) && circuit(v[0..0]) && sum(v[0..0]) == v[0];
}

#[test]
#[ignore = "needs minizinc"]
fn definitions_keep_the_meaning() {
    let expected = (0..=6).filter(|&x| (0..8).fold(x, |x, _| (x * x + x) % 7) == 0).count();
    assert_eq!(solutions(Shared.to_minizinc()).len(), expected);
}
