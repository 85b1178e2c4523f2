//! Models over wide numbers end in bounded time. Work is counted in `step` units, so that nothing is timed.

mod family;
#[path = "../support/mod.rs"]
mod support;

use csp_dsl::builder::Builder;
use csp_dsl::{Error, Model, Solver, csp};
use family::Puzzle;
use support::{optimum, search};

const TOP: i64 = 1_000_000_000;
const REFUTED: (Option<i64>, bool) = (None, true);

#[test]
fn small_random_models_over_a_billion_values_keep_to_a_budget() {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let (first, count) = (setting("CSP_SEED", 0), setting("CSP_MODELS", 1000));
    let stalled: Vec<u64> = (first..first + count).filter(|&seed| !Puzzle::draw(seed).ends_within(200_000)).collect();
    assert!(stalled.is_empty(), "the seeds {stalled:?} stall, the first on {:?}", Puzzle::draw(stalled[0]));
}

#[test]
fn one_variable_between_two_targets() {
    csp! {
        model Between {
            var hz: u32 in 96_000_000..=480_000_000;
            minimize hz.abs_diff(480_000_000) + hz.abs_diff(400_000_000);
        }
    }
    let (best, is_proven) = search(Between.solver().unwrap(), 50);
    assert_eq!((best.map(|best| best.objective()), is_proven), (Some(80_000_000), true));
}

#[test]
fn three_clocks_from_one_pll() {
    csp! {
        model Pll {
            given crystal: u32 in 4_000_000..=50_000_000;
            given wanted: [u32; 3] in 0..=480_000_000;
            var m: u8 in 1..=63;
            var n: u16 in 4..=512;
            var p: u8 in (2..=128).step_by(2);
            var q, r: u8 in 1..=128;
            let vco = crystal * n / m;
            (2_000_000..=16_000_000).contains(&(crystal / m));
            (192_000_000..=960_000_000).contains(&vco);
            minimize (vco / p).abs_diff(wanted[0]) + (vco / q).abs_diff(wanted[1]) + (vco / r).abs_diff(wanted[2]);
        }
    }
    let model = Pll { crystal: 8_000_000, wanted: [480_000_000, 400_000_000, 64_000_000] };
    let (best, is_proven) = search(model.solver().unwrap(), 1000);
    assert_eq!((best.map(|best| best.objective()), is_proven), (Some(80_000_000), true));
}

/// 800,064,000 / 27,000,000 is 29 + 79/125.
#[test]
fn a_fractional_divider() {
    csp! {
        model Synthesiser {
            given crystal: u32 in 25_000_000..=27_000_000;
            given vco: u32 in 600_000_000..=900_000_000;
            var a: u8 in 15..=90;
            var b: u32 in 0..1 << 20;
            var c: u32 in 1..1 << 20;
            b < c;
            minimize (crystal * (a * c + b)).abs_diff(vco * c) * 1000 / c;
        }
    }
    let (best, is_proven) = search(Synthesiser { crystal: 27_000_000, vco: 800_064_000 }.solver().unwrap(), 2000);
    assert_eq!((best.map(|best| best.objective()), is_proven), (Some(0), true));
}

#[test]
fn even_is_never_odd() {
    let model = Builder::new("Parity");
    let v = model.ints("v", 3, -TOP..=TOP);
    model.require(v[2].eq(v[1] * 6));
    model.require((v[0] * 4 + v[2]).eq(15));
    assert_eq!(optimum(&model, 50), REFUTED);
}

#[test]
fn a_cycle_that_only_a_given_closes() {
    csp! {
        model Cycle {
            given closed: bool;
            var x, y, z in 0..=1_000_000_000;
            x < y; y + 2 <= z;
            if closed { z < x; }
        }
    }
    assert_eq!(search(Cycle { closed: true }.solver().unwrap(), 50), (None, true));
}

/// The best is TOP - 1, TOP, TOP - 1001 and TOP.
#[test]
fn the_greatest_remainder() {
    let model = Builder::new("Remainder");
    let v = model.ints("v", 4, 0..=TOP);
    model.require((v[0] % v[1]).eq(v[2] + 1000));
    model.maximize(model.sum(&v));
    assert_eq!(optimum(&model, 2000), (Some(4 * TOP - 1002), true));
}

#[test]
fn three_clocks_are_found_while_compiling() {
    csp! {
        #[csp(const_solution)]
        model Pll {
            var m: u8 in 1..=63;
            var n: u16 in 4..=512;
            var p: u8 in (2..=128).step_by(2);
            var q, r: u8 in 1..=128;
            let vco = 8_000_000 * n / m;
            (2_000_000..=16_000_000).contains(&(8_000_000 / m));
            (192_000_000..=960_000_000).contains(&vco);
            minimize (vco / p).abs_diff(480_000_000) + (vco / q).abs_diff(400_000_000) + (vco / r).abs_diff(64_000_000);
        }
    }
    assert_eq!(Pll::SOLUTION.objective(), 80_000_000);
}

#[test]
fn a_cycle_may_be_longer_than_any_tableau() {
    csp! {
        model Ring {
            given slack: u16;
            var x: [u32; 60] in 0..=1_000_000_000;
            for i in 0..59 { x[i] + i % 3 <= x[i + 1]; }
            x[59] <= x[0] + slack;
        }
    }
    let round = (0..59).map(|i| i % 3).sum();
    assert_eq!(search(Ring { slack: round - 1 }.solver().unwrap(), 20), (None, true));
    assert_eq!(Ring { slack: round - 1 }.propagate().err(), Some(Error::Unsatisfiable));
    assert!(Ring { slack: round }.solve().is_ok());
}

#[test]
fn tasks_on_a_long_horizon_are_not_ordered_in_a_circle() {
    let model = Builder::new("Circle");
    let (start, lengths) = (model.ints("start", 12, 0..=TOP), [3; 12]);
    model.require(model.no_overlap(&start, lengths));
    model.require(model.all(start.iter().flat_map(|&a| start.iter().map(move |&b| a.le(b + 2)))));
    assert_eq!(optimum(&model, 50), REFUTED);
}

/// By the Chinese remainder theorem, only one number below the product of the moduli has these remainders.
#[test]
fn remainders_by_several_moduli() {
    let (model, number) = (Builder::new("Remainders"), 876_543_210_987_i64);
    let x = model.int("x", 0..=1000 * TOP);
    [997, 1009, 1013, 1019].into_iter().for_each(|modulus| model.require((x % modulus).eq(number % modulus)));
    model.minimize(x);
    assert_eq!(optimum(&model, 5), (Some(number), true));
}

#[test]
fn two_large_coprime_coefficients() {
    let model = Builder::new("Bezout");
    let v = model.ints("v", 2, 0..=TOP);
    model.require((v[0] * 1_000_003 - v[1] * 999_983).eq(1));
    model.minimize(v[0]);
    assert_eq!(optimum(&model, 5), ((0..).find(|x| x * 1_000_003 % 999_983 == 1), true));
}

#[test]
fn sums_that_contradict_each_other_without_creeping() {
    let model = Builder::new("Sums");
    let v = model.ints("v", 4, 0..=TOP);
    model.require((v[0] + v[1]).le(TOP) & (v[2] + v[3]).le(TOP) & (v[0] + v[2]).gt(TOP) & (v[1] + v[3]).ge(TOP));
    assert_eq!(optimum(&model, 5), REFUTED);
}

#[test]
fn a_distance_that_neither_of_its_pieces_allows() {
    let model = Builder::new("Distance");
    let v = model.ints("v", 3, 0..=TOP);
    model.require(v[0].abs_diff(v[1]).le(5) & v[1].abs_diff(v[2]).le(5) & v[0].abs_diff(v[2]).gt(10));
    assert_eq!(optimum(&model, 20), REFUTED);
}

#[test]
fn a_mask_aligns_at_no_more_cost_than_a_remainder() {
    macro_rules! regions {
        ($name:ident, |$base:ident, $size:ident| $($aligned:tt)*) => {
            csp! {
                model $name {
                    given sizes: [u32; 3] in 1..=1 << 20;
                    var bases: [u32; 3] in 0x1000_0001..1 << 30;
                    for ($base, $size) in bases.iter().zip(sizes) { $($aligned)*; }
                    no_overlap(bases, sizes);
                    minimize max(for i in 0..3 { bases[i] + sizes[i] });
                }
            }
        };
    }
    regions!(Masked, |base, size| base & (size - 1) == 0);
    regions!(Divided, |base, size| base % size == 0);
    fn cost<M: Model>(model: M, end: fn(M::Solution) -> i64) -> [u64; 2] {
        let mut solver = Solver::<M>::new();
        solver.load(model).unwrap();
        // The largest region has one place, and the others fit below it.
        assert_eq!(solver.by_ref().last().map(end), Some(0x1002_0000));
        [size_of_val(&solver) as u64, solver.stats().propagations]
    }
    let sizes = [1 << 10, 1 << 16, 1 << 8];
    let (masked, divided) =
        (cost(Masked { sizes }, |best| best.objective()), cost(Divided { sizes }, |best| best.objective()));
    assert!(masked[0] <= divided[0] && masked[1] <= 2 * divided[1], "{masked:?} against {divided:?}");
}

/// Apart, each would be at a median of its targets, and those are the same.
#[test]
fn a_long_sum_of_distances() {
    csp! {
        model Meeting {
            given targets: [u32; 7] in 0..=1_000_000_000;
            var x, y: u32 in 0..=1_000_000_000;
            minimize sum(for target in targets { x.abs_diff(target) + y.abs_diff(target) }) + 3 * x.abs_diff(y);
        }
    }
    let targets = [900_000_000, 5, 123_456_789, 555_555_555, 77_777, 400_000_000, 999_999_999];
    let (best, is_proven) = search(Meeting { targets }.solver().unwrap(), 200);
    assert_eq!((best.map(|best| [best.x, best.y]), is_proven), (Some([400_000_000; 2]), true));

    let (model, targets) = (Builder::new("Plateau"), Vec::from_iter((1..=40).map(|i: i64| i * i * 600_011)));
    let x = model.int("x", 0..=TOP);
    model.minimize(model.sum(targets.iter().map(|&target| x.abs_diff(target))));
    assert_eq!(optimum(&model, 200), (Some(targets.iter().map(|target| (target - targets[20]).abs()).sum()), true));
}
