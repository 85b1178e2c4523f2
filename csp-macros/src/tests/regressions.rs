//! Random models that once failed, shrunk.

use csp_compiler::internal::{DEFAULT_BUDGET, contradiction};

use super::harness::Subject;

#[test]
fn a_given_without_neighbours_may_become_fixed_at_compile_time() {
    let subject = Subject::of("var a, b in 0..=1; given c, d: bool; c; !d; a != b;");
    assert_eq!(contradiction(&subject.problem, &subject.program, DEFAULT_BUDGET), None);
}
