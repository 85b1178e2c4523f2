//! Tables, automata, and the built-ins that are written out.

use super::*;

#[test]
fn a_table_of_two_words_is_a_relation() {
    let case =
        Case::new("table([x, y + 1], [[0, 1], [2, 2], [2, 4], [7, 1]])", |v| [[0, 0], [2, 1], [2, 3]].contains(&v));
    case.var("x y", 0..=3).uses_only(&[Arcs]).claims(Domain, Bitmap).verify();
}

#[test]
fn a_table_drops_repeated_and_fixed_columns() {
    let text =
        "z == 1; table([x, z, y, x + 1], [[0, 1, 1, 1], [0, 0, 2, 1], [1, 1, 2, 1], [2, 1, 0, 3], [2, 1, 0, 3]]);";
    let case = Case::new(text, |v| [[0, 1, 1], [2, 0, 1]].contains(&v));
    case.var("x y z", 0..=2).uses_only(&[Arcs]).claims(Domain, Word).verify();
}

#[test]
fn a_large_table_is_searched_by_its_row_number() {
    let text = "table([x, y, z], for i in 0..800 { [i, i % 2, i / 3 % 2] })";
    let case = Case::new(text, |[x, y, z]| x < 800 && y == x % 2 && z == x / 3 % 2).var("x", 0..=801).var("y z", 0..=1);
    case.uses_exactly(3, ElementOfConstants).claims(Domain, Written).verify_as_written();
}

#[test]
fn cardinality_and_rectangles_are_written_out() {
    let holds = |[a, b, c, m, n]: [_; 5]| meaning::cardinality(&[a, b, c], &[0, 2], &[m, n]);
    Case::new("cardinality(q, [0, 2], n)", holds).var("q[3] n[2]", 0..=2).uses(MaskCount).verify();
    let holds = |[a, b, c, d, w]: [_; 5]| meaning::no_overlap_2d(&[a, b], &[c, d], &[w, 2], &[2, 1]);
    Case::new("no_overlap_2d(x, y, [w, 2], [2, 1])", holds).var("x[2] y[2] w", 0..=2).uses(Clause).verify();
}

#[test]
fn empty_lists_need_no_propagator() {
    let holding = "all_different(e); all_equal(e); increasing(e); strictly_increasing(e); lex_le(e, e); table(e, [e]);
        cardinality(e, [1], [0]); inverse(e, e); circuit(e); regular(e, [(0, 0, 1)], 0, [0]); no_overlap(e, e);
        cumulative(e, e, e, 0); no_overlap_2d(e, e, e, e); sum(e) == 0; all(for v in e { v > 0 });";
    Case::new(holding, |[_]| true).var("x e[0]", 0..=1).has("no propagator", is_bare).verify();
    for failing in ["lex_lt(e, e)", "regular(e, [(0, 0, 1)], 0, [1])", "cumulative(e, e, e, -1)", "e.contains(&x)"] {
        Case::new(failing, |[_]| false).var("x e[0]", 0..=1).uses_only(&[MaskClause]).verify();
    }
}

#[test]
fn a_table_without_a_row_that_fits_is_false() {
    let case = Case::new("table(q, [[0, 1, 5], [7, 0, 0]])", |[_, _, _]| false).var("q[3]", 0..=2);
    case.uses_only(&[MaskClause]).verify();
}

#[test]
fn a_large_table_under_a_given_is_written_out() {
    let text = "if g == 1 { table([x, y, z], for i in 0..800 { [i, i % 2, i / 3 % 2] }); }";
    let case = Case::new(text, |[x, y, z, g]| g == 0 || y == x % 2 && z == x / 3 % 2);
    let case = case.var("x", 0..=799).var("y z", 0..=1).given("g", 0..=1).uses_exactly(0, Table);
    // Trying all 3,200 assignments against 800 rows would be slow.
    assert!(case.compile().with_state(&[1], &mut |state| {
        assert!(state.fix(0, 5));
        assert_eq!([state.values(1), state.values(2)], [[1], [1]]);
    }));
}

#[test]
fn a_large_automaton_reads_variables_with_offsets() {
    let moves = "for s in 0..70 { for v in 0..3 { (s, v, (3 * s + v) % 70) } }";
    let text = format!("regular(for v in q {{ v - 4 }}, {moves}, 0, [5, 17, 64, 69])");
    let holds = |q: [_; 4]| [5, 17, 64, 69].contains(&q.iter().fold(0, |s, v| (3 * s + v - 4) % 70));
    Case::new(&text, holds).var("q[4]", 4..=6).uses(Table).claims(Domain, Written).verify_as_written();
}
