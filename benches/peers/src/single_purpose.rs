//! Backtracking on bit masks, written for one problem each. It shows what generality costs.
//!
//! Like the models, these visit every solution and use no symmetry that the model does not state.

use std::iter;

use crate::instance::Data;

pub fn named(model: &str) -> Option<fn(Data) -> i64> {
    Some(match model {
        "queens" | "queens_pairwise" => |mut data| queens((1 << data.size()) - 1, 0, 0),
        "latin_square" => |mut data| {
            let n = data.size();
            let all = (1 << n) - 1;
            latin_squares(&mut vec![all; n], all, n - 1, 0, all)
        },
        "golomb" => |mut data| {
            let marks = data.size() as u32;
            let mut best = marks * marks + 1;
            Ruler { length: 0, first_gap: 0, behind: 1, used: 0, barred: 0 }.extend(marks - 1, &mut best);
            best.into()
        },
        _ => return None,
    })
}

/// Each set bit, as a mask.
fn bits(mut set: u32) -> impl Iterator<Item = u32> {
    iter::from_fn(move || {
        let lowest = set & set.wrapping_neg();
        set ^= lowest;
        (lowest != 0).then_some(lowest)
    })
}

/// The ways to fill the free columns, given the squares of this row that are attacked along each diagonal.
fn queens(free: u32, left: u32, right: u32) -> i64 {
    if free == 0 {
        return 1;
    }
    bits(free & !(left | right)).map(|bit| queens(free ^ bit, (left | bit) << 1, (right | bit) >> 1)).sum()
}

/// The ways to finish a square from column `at`, given the symbols that each column and this row still lack.
fn latin_squares(columns: &mut [u32], row: u32, rows_below: usize, at: usize, all: u32) -> i64 {
    if at == columns.len() {
        return if rows_below == 0 { 1 } else { latin_squares(columns, all, rows_below - 1, 0, all) };
    }
    let mut count = 0;
    for bit in bits(row & columns[at]) {
        columns[at] ^= bit;
        count += latin_squares(columns, row ^ bit, rows_below, at + 1, all);
        columns[at] ^= bit;
    }
    count
}

/// The start of a Golomb ruler. Bit `d` of each set stands for the distance `d`.
struct Ruler {
    length: u32,
    first_gap: u32,
    /// From the last mark to each mark.
    behind: u128,
    /// Between any two marks.
    used: u128,
    /// From the last mark to the places that would repeat a distance.
    barred: u128,
}

impl Ruler {
    /// Lowers `best` to the shortest length with `marks` more marks.
    fn extend(&self, marks: u32, best: &mut u32) {
        // The gaps after this one differ, so they add up to at least 1 + 2 + ….
        let rest = marks * (marks - 1) / 2;
        for gap in (1..u128::BITS).filter(|gap| self.barred >> gap & 1 == 0) {
            let length = self.length + gap;
            if length + rest >= *best {
                return;
            }
            let first_gap = if self.length == 0 { gap } else { self.first_gap };
            if marks > 1 {
                let used = self.used | self.behind << gap;
                Self { length, first_gap, behind: self.behind << gap | 1, used, barred: self.barred >> gap | used }
                    .extend(marks - 1, best);
            } else if first_gap < gap {
                *best = length;
            }
        }
    }
}
