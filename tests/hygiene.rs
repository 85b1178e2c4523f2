//! Generated code is silent under strict lints, and no name of the user's collides with it.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused, unreachable_pub, unused_qualifications, unused_results, trivial_casts)]
#![deny(trivial_numeric_casts, clippy::pedantic, clippy::nursery)]

/// Public and undocumented, or private and never used from Rust.
pub mod quiet {
    csp_dsl::csp! {
        pub const N: usize = 3;
        const COST: [u8; N] = [4, 5, 6];
        pub enum Color { Red, Green, Blue }
        enum Unused { One, Other }

        #[csp(explain)]
        pub model Public<'a> {
            given limit: u8 in 0..=20;
            given name: &'a str;
            var colors: [Color; N];
            var pick: usize in 0..N;
            var led: &'static str in ["red", "green"];
            all_different(colors);
            COST[pick] <= limit;
            check(|name, led| name != led, name, led);
            minimize pick;
        }

        #[csp(const_solution, max_ram = 4096)]
        model Private {
            var side: Unused in [Unused::One];
            var unread in 1..=2;
        }

        model WithUnreadGiven { given unread: f32; var x: bool; }
        model Empty {}

        #[allow(non_snake_case)]
        model Capitals { var X, Y in 0..=1; X < Y; }
    }
}

#[test]
fn a_model_under_strict_lints_solves() {
    assert_eq!(quiet::Public { limit: 5, name: "red" }.count(), Ok(6 * 2));
}

#[test]
fn variables_may_be_named_like_methods_and_keywords() {
    csp_dsl::csp! {
        #[csp(explain)]
        model M {
            given solve: u8 in 0..=1;
            given vars: bool;
            var new, solver, r#type, count, sum, objective, objective_, var, given, model, minimize, check in 0..=1;
            all_equal([new, solver, r#type, count, sum, objective, objective_, var, given, model, minimize, check]);
            minimize >= solve;
            var == given;
            sum([sum, count([vars])]) <= 2;
            minimize 5 + objective;
        }
    }
    let best = M { solve: 1, vars: true }.solve().unwrap();
    assert_eq!((best.r#type, best.objective, best.objective_, best.objective()), (1, 1, 1, 6));
}

#[expect(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros, reason = "each name is a trap")]
#[test]
fn shadowed_names_do_not_reach_generated_code() {
    mod core {}
    mod csp_runtime {}
    struct Result;
    struct Option;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Error;
    struct Model;
    struct Solver;
    struct Var;
    struct i64;
    struct u32;
    struct usize;
    struct i128;
    struct str;
    trait Copy {}
    trait FnMut {}
    trait Hash {}
    const value: () = ();
    const next: () = ();
    const put: () = ();
    const item: () = ();
    const site: () = ();
    const solution: () = ();
    const strategy: () = ();
    const model: () = ();
    const LIMIT: u8 = 2;
    macro_rules! assert {
        () => {};
    }
    macro_rules! matches {
        () => {};
    }
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Pin {
        A0,
        B3,
    }
    csp_dsl::csp! {
        const N: u8 = 2;
        enum Side { Left, Right }
        #[csp(explain, max_ram = 4096)]
        model M {
            given floor: [u8; 2] in 0..=3;
            var q: [u8; 2] in 0..=N;
            var side: Side;
            var pin: Pin in [Pin::A0, Pin::B3];
            for i in 0..2 { floor[i] <= q[i] && q[i] < LIMIT; }
            check(|a, b| a == [1, 1] || b == Side::Left, q, side);
            maximize sum(q);
        }
    }
    assert_eq!(M { floor: [0, 1] }.count().unwrap(), 3 * 2);
}

#[test]
fn a_model_may_be_named_like_a_type_of_the_library() {
    csp_dsl::csp! {
        enum Error { Minor, Major }
        model Model { var error: Error; }
        model Solver { given error: Error; var other: Error; other > error; }
        model Result { var ok: bool; }
    }
    assert_eq!([Model.count(), Solver { error: Error::Minor }.count(), Result.count()], [Ok(2), Ok(1), Ok(2)]);
}
