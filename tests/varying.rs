//! Varying lengths, computed givens and structs with the rest of the library, and in their less common forms.
#![deny(warnings, clippy::pedantic)]

use csp_dsl::builder::Builder;
use csp_dsl::heapless::Vec;
use csp_dsl::strategy::{Backtracking, ForwardChecking, Largest, Mrv};
use csp_dsl::{Error, MinConflicts, Solver, Strategy, csp};

csp! {
    #[csp(explain)]
    model Queens {
        given n: usize in 0..=9;
        var q: [u8; n] in 0..n;
        all_different(q);
        all_different(for i in 0..n { q[i] + i });
        all_different(for i in 0..n { q[i] - i });
    }
}

fn is_placement(q: &[u8]) -> bool {
    let attacks = |i: usize, j: usize| [0, i - j].contains(&q[i].abs_diff(q[j]).into());
    (0..q.len()).all(|i| usize::from(q[i]) < q.len() && (0..i).all(|j| !attacks(i, j)))
}

#[test]
fn one_solver_takes_lengths_in_any_order() {
    let mut solver = Solver::new();
    // OEIS A000170.
    for (n, placements) in [(8, 92), (4, 2), (0, 1), (9, 352), (3, 0), (6, 4)] {
        solver.load(Queens { n }).unwrap();
        assert_eq!(solver.by_ref().filter(|found| found.q.len() == n && is_placement(&found.q)).count(), placements);
    }
}

#[test]
fn strategies_see_only_what_exists() {
    let (model, default) = (Queens { n: 6 }, Strategy::new());
    assert_eq!(model.solver_with(default.variables(Mrv).inference(ForwardChecking)).unwrap().count(), 4);
    assert_eq!(model.solver_with(default.values(Largest).inference(Backtracking)).unwrap().count(), 4);
    let order = default.variables_by(|variable| {
        assert_eq!(variable.all().count(), 6);
        variable.position()
    });
    assert_eq!(model.solver_with(order).unwrap().count(), 4);
    assert_eq!(model.par_count(), Ok(4));
}

#[test]
fn a_handle_past_the_length_has_no_values() {
    let (mut state, q) = (Queens { n: 4 }.propagate().unwrap(), Queens::vars().q);
    assert!(state.values(q[3]).eq(0..4) && state.size(q[4]) == 0);
    assert_eq!(state.fix(q[4], 0), Err(Error::Unsatisfiable));
    state.fix(q[0], 1).unwrap();
    assert_eq!(state.solver().solve().unwrap().q, [1, 3, 0, 2]);
}

#[test]
fn a_solution_of_another_length_is_a_hint() {
    let shorter = QueensSolution { q: Vec::from_array([2, 0, 3, 1]) };
    let mut solver = Queens { n: 5 }.solver().unwrap().warm_start();
    assert_eq!(solver.hint_solution(&shorter).solve().unwrap().q, [2, 0, 3, 1, 4]);
    assert_eq!(solver.fix(Queens::vars().q[5], 0).solve(), Err(Error::Unsatisfiable));
}

#[test]
fn local_search_fills_the_length() {
    let found = Queens { n: 7 }.min_conflicts(MinConflicts::new().seed(1)).unwrap();
    assert!(found.q.len() == 7 && is_placement(&found.q));
}

#[test]
fn explain_and_verify_go_by_the_length() {
    assert_eq!(Queens { n: 3 }.explain().unwrap().unwrap().statements().count(), 3);
    assert!(Queens { n: 4 }.explain().unwrap().is_none());
    let verdict = |q: &[u8]| Queens { n: 4 }.verify(&QueensSolution { q: Vec::from_slice(q).unwrap() }).is_ok();
    let (right, short, long, outside) = (&[1, 3, 0, 2], &[1, 3, 0], &[1, 3, 0, 2, 4], &[0, 2, 4, 1]);
    assert_eq!([verdict(right), verdict(short), verdict(long), verdict(outside)], [true, false, false, false]);
}

#[test]
fn exports_show_only_what_exists() {
    let (dot, minizinc) = (Queens { n: 2 }.to_dot().to_string(), Queens { n: 2 }.to_minizinc().unwrap().to_string());
    assert!(dot.contains(r#"v1 [label="q[1]\n0..=1"]"#) && !dot.contains("v2"), "{dot}");
    assert!(minizinc.contains("'n' = 2;"), "{minizinc}");
}

#[test]
fn an_empty_range_leaves_no_solution_unless_nothing_has_it() {
    csp! {
        #[csp(explain)]
        model M { given n, low, high: u8 in 0..=3; var x: [u8; n] in low..high; }
    }
    let counts = [(2, 1, 3), (2, 2, 2), (1, 3, 1), (0, 3, 1)].map(|(n, low, high)| M { n, low, high }.count());
    assert_eq!(counts, [4, 0, 0, 1].map(Ok));
    assert!(M { n: 1, low: 2, high: 2 }.explain().unwrap().unwrap().to_string().contains("var x"));
}

#[test]
fn a_length_is_any_expression_over_givens() {
    csp! {
        model M<'a> {
            given width, height: u8 in 0..=3;
            given extra: &'a [bool; ..=2];
            let area = width * height;
            var cell: [bool; area + extra.len()];
            var gap: [bool; width - 1];
            count(cell) == 1;
        }
    }
    assert_eq!(M { width: 3, height: 2, extra: &[true] }.count(), Ok(7 * 4));
    assert_eq!(M { width: 0, height: 2, extra: &[true; 2] }.count(), Ok(2));
}

#[test]
fn errors_name_the_given() {
    csp! {
        struct Job { length: u8, after: [u8; 2] }
        model M<'a> {
            given jobs: &'a [Job; ..=2] in 0..=9;
            given rows: &'a [&'a [u8; ..=2]; ..=3];
            given last: u32;
            given steps: [u32; ..=4] = 0..last;
            var x in 0..3;
            x < jobs.len() + rows.len() + steps.len();
        }
    }
    let (job, model) = (Job { length: 1, after: [0, 0] }, M { jobs: &[], rows: &[], last: 4 });
    let message = |model: M<'_>| model.solve().unwrap_err().to_string();
    assert_eq!(message(M { jobs: &[job; 3], ..model }), "given `jobs` has 3 elements, more than its capacity of 2");
    assert_eq!(
        message(M { rows: &[&[], &[1; 5]], ..model }),
        "given `rows` has 5 elements, more than its capacity of 2"
    );
    assert_eq!(message(M { last: 1000, ..model }), "given `steps` has 1000 elements, more than its capacity of 4");
    let late = Job { after: [0, 10], ..job };
    assert_eq!(message(M { jobs: &[job, late], ..model }), "given `jobs[1][1]` is 10, outside its range 0..=9");
}

#[test]
fn an_iterator_without_end_is_too_long() {
    csp! { model M { given all: [u8; ..=4] = std::iter::repeat(1); var x in 0..9; x < sum(all); } }
    assert!(matches!(M.solve(), Err(Error::TooLong { capacity: 4, .. })));
}

#[test]
fn rows_may_differ_in_length() {
    csp! {
        model Lent<'a> {
            given options: &'a [&'a [u8; ..=3]; ..=4];
            var x: [u8; options.len()] in 0..5;
            for (x, allowed) in x.iter().zip(options) { allowed.contains(x); }
            all_different(x);
        }
        model Computed<'a> {
            given lists: &'a [std::vec::Vec<u8>];
            given options: [[u8; ..=3]; ..=4] = lists;
            var row, column: usize in 0..4;
            options[row][column] > 1;
        }
    }
    assert_eq!(Lent { options: &[&[0, 1], &[1], &[0, 2, 4]] }.count(), Ok(2));
    assert_eq!(Lent { options: &[&[0, 1], &[]] }.count(), Ok(0));
    assert_eq!(Computed { lists: &[vec![2, 0], vec![], vec![5, 5, 5]] }.count(), Ok(4));
}

#[test]
fn structs_nest_and_hold_enums_arrays_and_tuples() {
    csp! {
        enum Kind { Light, Heavy }
        struct Size(u8, u8);
        struct Part { kind: Kind, size: Size, slots: [bool; 2] }
        const SPARE: Part = Part { kind: Kind::Light, size: Size(1, 1), slots: [true, false] };
        model M<'a> {
            given parts: &'a [Part; ..=4];
            given wanted: (Kind, u8);
            var part, slot: usize in 0..4;
            let Part { kind, size: Size(width, height), .. } = parts[part];
            kind == wanted.0 && width * height >= wanted.1;
            parts[part].slots[slot] && parts[part] != SPARE;
        }
    }
    let large = Part { size: Size(2, 3), slots: [true, true], ..SPARE };
    let parts = &[SPARE, large, Part { kind: Kind::Heavy, ..large }];
    let counts = [(Kind::Light, 1), (Kind::Heavy, 6), (Kind::Heavy, 7)].map(|wanted| M { parts, wanted }.count());
    assert_eq!(counts, [2, 2, 0].map(Ok));
    assert_eq!(std::collections::HashSet::from([large, large, SPARE]).len(), 2);
}

#[test]
fn a_check_gets_what_exists() {
    csp! {
        struct Point { x: u8, y: u8 }
        model M<'a> {
            given text: &'a str;
            given points: &'a [Point; ..=3];
            given letters: usize in 0..=4 = text.len();
            var digit: [u8; letters] in 1..=2;
            var chosen: usize in 0..3;
            check(|digits: &[u8], letters: usize| digits.len() == letters && digits.iter().sum::<u8>() == 4, &digit, letters);
            check(|point: Point| point.x > point.y, points[chosen]);
            for d in digit { check(|d: u8| 2 / d > 0, d); }
        }
    }
    let points = &[Point { x: 2, y: 1 }, Point { x: 0, y: 1 }];
    assert_eq!(["ab", "abc", "a"].map(|text| M { text, points }.count()), [1, 3, 0].map(Ok));
}

#[test]
fn a_given_of_an_outside_type_has_a_listed_value() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Speed {
        Slow,
        Fast,
        Turbo,
    }
    csp! {
        model M<'a> {
            given least: Speed in [Speed::Slow, Speed::Fast];
            given taken: &'a [Speed; ..=2] in [Speed::Slow, Speed::Fast, Speed::Turbo];
            var speed: Speed in [Speed::Slow, Speed::Fast, Speed::Turbo];
            speed as u8 >= least as u8 && !taken.contains(&speed);
        }
    }
    assert_eq!(M { least: Speed::Fast, taken: &[Speed::Turbo] }.solve().unwrap().speed, Speed::Fast);
    assert_eq!(M { least: Speed::Slow, taken: &[] }.count(), Ok(3));
    let error = M { least: Speed::Turbo, taken: &[] }.count().unwrap_err();
    assert_eq!(error.to_string(), "given `least` has none of the values that its declaration allows");
}

#[test]
fn a_schedule_of_any_number_of_jobs_is_optimal() {
    csp! {
        struct Job { length: u8, release: u8 }
        model M<'a> {
            given jobs: &'a [Job; ..=12] in 0..=20;
            var start: [u16; jobs.len()] in 0..=300;
            var machine: [u8; jobs.len()] in 0..2;
            for (job, start) in jobs.iter().zip(start) { start >= job.release; }
            for m in 0..2 {
                let mine = for i in (0..jobs.len()).filter(|&i| machine[i] == m) { i };
                no_overlap(for i in mine { start[i] }, for i in mine { jobs[i].length });
            }
            minimize max(for (job, start) in jobs.iter().zip(start) { start + job.length });
        }
    }
    // The work is 24, and splits evenly as 7 + 5 and 6 + 4 + 2.
    let jobs = [(7, 0), (6, 0), (5, 3), (4, 5), (2, 10)].map(|(length, release)| Job { length, release });
    assert_eq!(M { jobs: &jobs }.solve().unwrap().objective(), 12);
    assert_eq!(M { jobs: &[] }.solve().unwrap_err(), Error::Unsatisfiable);
}

#[test]
fn the_builder_has_optional_tasks() {
    let model = Builder::new("TwoMachines");
    let (machine, start) = (model.ints("machine", 3, 0..2), model.ints("start", 3, 0..2));
    for m in 0..2 {
        model.require(model.no_overlap((0..3).map(|i| start[i].only_if(machine[i].eq(m))), [2, 2, 1]));
    }
    // The long tasks cannot share a machine, and the short one fits only before one that starts at 1.
    assert_eq!(model.build().unwrap().count(), Ok(2 * 2 * 2));
}
