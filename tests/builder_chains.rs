//! Expressions that a loop builds step by step, against the same loop over plain numbers.

use csp_dsl::builder::{Bool, Builder, Int, IntVar};

#[test]
fn a_total_grows_in_a_loop() {
    let model = Builder::new("Total");
    let mut total: Int = 0.into();
    for x in model.ints("x", 30_000, 0..=1) {
        total += x;
    }
    model.require(total.eq(30_000));
    assert_eq!(model.build().unwrap().count(), Ok(1));
}

#[test]
fn a_maximum_grows_in_a_loop() {
    let model = Builder::new("Last");
    let mut last: Int = 0.into();
    for end in model.ints("end", 500, 1..=9) {
        last = last.max(end);
    }
    model.minimize(last);
    assert_eq!(model.build().unwrap().solve().unwrap().objective(), 1);
}

type Step = for<'b> fn(Int<'b>, IntVar<'b>) -> Int<'b>;

/// The same step in plain Rust.
type Plain<T> = fn(T, T) -> T;

const STEPS: [(Step, Plain<i64>); 6] = [
    (|a, x| a + x, |a, x| a + x),
    (|a, x| x + a, |a, x| x + a),
    (|a, x| a - x, |a, x| a - x),
    (|a, x| a * x, |a, x| a * x),
    (|a, x| a.max(x * 9), |a, x| a.max(x * 9)),
    (|a, x| (x * 9).min(a), |a, x| a.min(x * 9)),
];

/// Each variable is -1 or 1. Every `stride`th result is used, and a fork leaves the chain there.
#[test]
fn long_chains_of_integers_have_the_value_of_the_loop() {
    for ((step, plain), stride) in STEPS.into_iter().flat_map(|step| [(step, 1), (step, 37), (step, 1000)]) {
        let (model, mut random) = (Builder::new("M"), fastrand::Rng::with_seed(stride));
        let (mut chain, mut expected, mut used) = (Int::from(1), 1, Vec::new());
        for (x, position) in model.ints("x", 1000, [-1, 1]).into_iter().zip(1..) {
            let value = if random.bool() { -1 } else { 1 };
            model.require((x + model.int(&format!("zero {position}"), [0])).eq(value));
            (chain, expected) = (step(chain, x), plain(expected, value));
            if position % stride == 0 {
                used.push((step(chain, x), plain(expected, value)));
                _ = chain.eq(0);
            }
        }
        let result = model.int("result", -2000..=2000);
        model.require(result.eq(chain));
        let solution = model.build().unwrap().solve().unwrap();
        assert_eq!(solution[result], expected);
        assert!(used.into_iter().all(|(fork, expected)| solution.value(fork) == expected));
    }
}

#[test]
fn long_chains_of_conditions_have_the_solutions_of_the_loop() {
    type Step = for<'b> fn(&mut Bool<'b>, Bool<'b>);
    let steps: [(Step, Plain<bool>); 4] = [
        (|a, x| *a ^= x, |a, x| a ^ x),
        (|a, x| *a = x.eq(*a), |a, x| a == x),
        (|a, x| *a &= x, |a, x| a & x),
        (|a, x| *a |= !x, |a, x| a | !x),
    ];
    for ((step, plain), start) in steps.into_iter().zip([false, false, true, false]) {
        let model = Builder::new("M");
        let (x, mut chain) = (model.int("x", 0..1400), Bool::from(start));
        (0..1000).for_each(|k| step(&mut chain, if k % 2 == 0 { x.ne(k) } else { x.le(k + 300) | x.gt(k + 301) }));
        model.require(chain);
        let holds = |&x: &i64| (0..1000).fold(start, |a, k| plain(a, x != if k % 2 == 0 { k } else { k + 301 }));
        assert_eq!(model.build().unwrap().count(), Ok((0..1400).filter(holds).count() as u64));
    }
}

#[test]
fn a_chain_that_doubles_itself_stays_small() {
    let model = Builder::new("M");
    let x = model.ints("x", 20, 0..=1);
    let mut last = x.iter().fold(Int::from(0), |last, x| last.max(x));
    for _ in 0..100 {
        last = last.max(last);
    }
    model.require(last.eq(0));
    assert_eq!(model.build().unwrap().count(), Ok(1));
}
