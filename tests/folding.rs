//! An optimised build folds each model into an engine of its own, with vector lanes and unrolled loops that a debug build
//! never runs. These models use those parts. Each prints a digest of its search, which must be the same in both builds.

use std::hash::{DefaultHasher, Hash, Hasher};

use csp_dsl::{Model, Solver, csp};

/// Drains a solver, and prints a digest of its solutions in their order and of the tree that it searched.
fn solutions<M: Model<Solution: Hash>>(name: &str, mut solver: Solver<M>) -> Vec<M::Solution> {
    let (all, mut digest) = (solver.by_ref().collect::<Vec<_>>(), DefaultHasher::new());
    let stats = solver.stats();
    (&all, stats.nodes, stats.values_tried, stats.failures).hash(&mut digest);
    println!("\ndigest of {name}: {:x}", digest.finish());
    all
}

#[test]
fn nine_queens_in_lanes_with_shifts() {
    csp! {
        model M {
            var q: [u8; 9] in 0..9;
            for i in 0..9 { for j in 0..i { q[i] != q[j]; q[i].abs_diff(q[j]) != i - j; } }
        }
    }
    assert_eq!(solutions("queens", M.solver().unwrap()).len(), 352);
}

#[test]
fn magic_squares_wake_sums_from_lanes() {
    csp! {
        model M {
            var cell: [[u8; 4]; 4] in 1..=16;
            all_different(cell);
            for i in 0..4 {
                sum(cell[i]) == 34;
                sum(for row in 0..4 { cell[row][i] }) == 34;
                // The broken diagonals too.
                sum(for row in 0..4 { cell[row][(row + i) % 4] }) == 34;
                sum(for row in 0..4 { cell[row][(i + 4 - row) % 4] }) == 34;
            }
        }
    }
    assert_eq!(solutions("pandiagonal squares", M.solver().unwrap()).len(), 384);
}

#[test]
fn latin_squares_in_thirty_two_and_sixty_four_lanes() {
    macro_rules! reduced {
        ($n:literal) => {{
            csp! {
                model M {
                    var cell: [[u8; $n]; $n] in 0..$n;
                    for i in 0..$n {
                        cell[0][i] == i && cell[i][0] == i;
                        all_different(cell[i]);
                        all_different(for row in 0..$n { cell[row][i] });
                    }
                }
            }
            solutions(concat!("Latin squares of order ", $n), M.solver().unwrap()).len()
        }};
    }
    assert_eq!([reduced!(5), reduced!(6)], [56, 9408]);
}

#[test]
fn a_sudoku_in_ninety_six_lanes() {
    csp! {
        model M {
            given clues: [[u8; 9]; 9] in 0..=9;
            var grid: [[u8; 9]; 9] in 1..=9;
            for i in 0..9 {
                all_different(grid[i]);
                all_different(for row in 0..9 { grid[row][i] });
                all_different(for k in 0..9 { grid[i / 3 * 3 + k / 3][i % 3 * 3 + k % 3] });
                for j in 0..9 { if clues[i][j] != 0 { grid[i][j] == clues[i][j]; } }
            }
        }
    }
    // Arto Inkala's puzzle of 2012, which has one solution.
    let digits = b"800000000003600000070090200050007000000045700000100030001000068008500010090000400";
    let clues = std::array::from_fn(|row| std::array::from_fn(|column| digits[9 * row + column] - b'0'));
    let grids = solutions("sudoku", M { clues }.solver().unwrap());
    assert_eq!(grids.iter().map(|solution| solution.grid[0]).collect::<Vec<_>>(), [[8, 1, 2, 7, 5, 3, 6, 4, 9]]);
}

#[test]
fn differences_in_the_widest_word() {
    csp! {
        model M {
            var mark: [u8; 7] in 0..=100;
            mark[0] == 0;
            strictly_increasing(mark);
            all_different(for i in 0..7 { for j in i + 1..7 { mark[j] - mark[i] } });
            minimize mark[6];
        }
    }
    assert_eq!(solutions("Golomb ruler", M.solver().unwrap()).last().map(MSolution::objective), Some(25));
}

#[test]
fn long_sums_and_arcs_in_lanes() {
    csp! {
        model M {
            var x: [u8; 10] in 0..3;
            for i in 0..10 { for j in 0..i { (x[i] * (i + 1) + x[j] * (j + 2) + i * j) % 23 != 5; } }
            sum(x) == 9;
            sum(for i in 0..10 { (i * i + 1) * x[i] }) <= 300;
        }
    }
    let holds = |x: [usize; 10]| {
        (0..10).all(|i| (0..i).all(|j| (x[i] * (i + 1) + x[j] * (j + 2) + i * j) % 23 != 5))
            && x.iter().sum::<usize>() == 9
            && (0..10).map(|i| (i * i + 1) * x[i]).sum::<usize>() <= 300
    };
    let expected =
        (0..3_usize.pow(10)).filter(|n| holds(std::array::from_fn(|i| n / 3_usize.pow(i as u32) % 3))).count();
    assert!(expected > 0);
    assert_eq!(solutions("sums and arcs", M.solver().unwrap()).len(), expected);
}

#[test]
fn a_portfolio_takes_the_same_turns_beside_lanes() {
    csp! {
        model M {
            var next: [u8; 32] in 0..32;
            circuit(next);
            minimize sum(for i in 0..32 {
                (for j in 0..32 { (i * i * i % 97).abs_diff(j * j * j % 97) + (5 * i * i % 89).abs_diff(5 * j * j % 89) })[next[i]]
            });
        }
    }
    let (mut solver, mut digest) = (M.solver().unwrap(), DefaultHasher::new());
    // Lanes change how many units a search takes, so this stops at a solution, not after a budget.
    let found: Vec<_> = solver.by_ref().take_while(|found| found.objective() > 590).collect();
    (&found, solver.stats().nodes).hash(&mut digest);
    println!("\ndigest of a portfolio: {:x}", digest.finish());
    assert!(solver.proposals()[0] > 0 && found.is_sorted_by(|a, b| a.objective() > b.objective()));
}
