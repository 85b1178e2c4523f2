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

/// The counts are those of the same loops in plain Rust.
#[test]
fn names_keep_the_hygiene_of_macro_rules() {
    macro_rules! above {
        ($model:ident, $x:ident) => {
            csp_dsl::csp! { model $model { var $x in 0..5; for i in 0..3 { $x >= i; } } }
        };
    }
    macro_rules! each {
        ($model:ident { $($before:tt)* } $body:expr) => {
            csp_dsl::csp! { const n: u8 = 7; model $model { $($before)* for (i, n) in [(0, 0), (1, 1)] { i == n; $body; } } }
        };
    }
    macro_rules! pair {
        ($own:ident) => {
            csp_dsl::csp! {
                model Pair {
                    let $own = 4;
                    let i = 2;
                    var x in 0..$own * i;
                    for (i, $own) in [(1, 6)] { x >= i && x < $own; }
                }
            }
        };
    }
    macro_rules! outer {
        ($x:ident) => {
            inner! { $x, for i in 2..3 { $x != i; } }
        };
    }
    macro_rules! inner {
        ($x:ident, for $j:ident in $from:literal..$to:literal { $body:expr; }) => {
            csp_dsl::csp! { model Nested { var $x in 0..5; for $j in $from..$to { for i in 0..1 { $body && $x != i + $j - 1; } } } }
        };
    }
    above!(Clash, i);
    above!(NoClash, x);
    #[expect(non_upper_case_globals, reason = "it must read like a local")]
    mod constant {
        #[expect(clippy::redundant_pub_crate)]
        pub(super) fn count() -> Result<u64, csp_dsl::Error> {
            each!(Caller { var i in 0..10; } i > n);
            Caller.count()
        }
    }
    pair!(i);
    outer!(i);
    assert_eq!(
        [Clash.count(), NoClash.count(), constant::count(), Pair.count(), Nested.count()],
        [3, 3, 2, 5, 3].map(Ok)
    );
}

#[test]
fn a_name_may_be_shadowed_on_purpose_and_a_caller_may_name_the_variables_of_a_wrapper() {
    macro_rules! with_x {
        ($body:expr) => {
            csp_dsl::csp! { model Wrapped { var x in 0..9; let low = 1; let low = low + 1; x >= low; $body; } }
        };
    }
    with_x!(x < low + 3);
    csp_dsl::csp! { model Plain { var i in 0..9; let x = i; for i in 0..3 { let i = i + 1; x > i; } } }
    assert_eq!([Wrapped.count(), Plain.count()], [Ok(3), Ok(5)]);
}

#[test]
fn attributes_work_as_elsewhere() {
    csp_dsl::csp! {
        #[expect(non_camel_case_types)]
        enum side { Left, #[cfg_attr(test, cfg(any()))] Right }

        #[cfg_attr(test, repr(i8))]
        enum Flag { Sign = 1 << 7 }

        #[cfg_attr(test, csp(explain), cfg_attr(not(test), csp(unique)))]
        #[expect(non_snake_case)]
        model M { var X, Y in 0..2; X < Y; }

        #[cfg_attr(not(test), csp(unique))]
        model Fields { #[expect(non_snake_case)] given N: u8; #[expect(non_snake_case)] var S: side; var x in 0..9; x < N; }
    }
    assert_eq!(Flag::Sign as i8, 1 << 7);
    assert_eq!((M.explain(), Fields { N: 4 }.count()), (Ok(None), Ok(4)));
}

mod bare {
    #![no_implicit_prelude]
    const LIMIT: u8 = 2;
    const ON: bool = true;

    #[derive(Clone, Copy, Debug, PartialEq)]
    #[expect(clippy::redundant_pub_crate)]
    pub(super) enum Pin {
        A0,
        B3,
    }

    ::csp_dsl::csp! {
        const COST: [i8; 2] = [-1, 2];
        pub(super) enum Side { Left = -1, Right }

        #[csp(explain, heap)]
        pub(super) model M {
            given floor: [u8; 1] in 0..=3;
            var x: u8;
            var side: Side;
            var pin: Pin in [Pin::A0, Pin::B3];
            x < LIMIT && x >= floor[0] && ON;
            for x in 0..1 { check(|side, x| side == Side::Left || x > 0, side, x); }
            minimize COST[x];
        }

        #[csp(const_solution, max_ram = 4096)]
        pub(super) model Solved { var wide: isize in -100_000..-99_999; }
    }
}

#[test]
fn no_prelude_is_needed() {
    assert_eq!((bare::M { floor: [0] }.count(), bare::Solved::SOLUTION.wide), (Ok(4), -100_000));
}

#[test]
fn a_model_can_keep_the_names_of_the_parallel_methods_for_itself() {
    csp_dsl::csp! { #[csp(no_rayon)] model M { var x in 0..3; } }
    impl M {
        fn par_count(self) -> Option<u64> {
            self.count().ok()
        }
    }
    assert_eq!(M.par_count(), Some(3));
}

macro_rules! module_with_a_model {
    ($name:ident) => {
        #[expect(unreachable_pub, reason = "only a private module has dead code")]
        mod $name {
            csp_dsl::csp! { #[csp(explain)] pub model Odd { var x in 0..4; x % 2 == 1; } }
        }
    };
}

module_with_a_model!(made_by_a_macro);

#[test]
fn methods_that_are_not_called_are_no_dead_code() {
    assert_eq!(made_by_a_macro::Odd.count(), Ok(2));
}
