//! The language and the solving API, as a user writes them.
use csp_dsl::{Error, Solver, Step, csp};

csp! {
    pub enum Color { Red, Green, Blue }

    pub model Australia {
        var wa, nt, sa, q, nsw, v, t: Color;
        wa != nt; wa != sa; nt != sa; nt != q; sa != q;
        sa != nsw; sa != v; q != nsw; nsw != v;
    }

    pub const N: usize = 8;

    pub model Queens {
        var q: [u8; N] in 0..N;
        for i in 0..N {
            for j in i + 1..N {
                q[i] != q[j];
                q[i].abs_diff(q[j]) != j - i;
            }
        }
    }

    pub model Sudoku {
        given clues: [[u8; 9]; 9] in 0..=9;
        var grid: [[u8; 9]; 9] in 1..=9;
        for i in 0..9 {
            all_different(grid[i]);
            all_different(for row in 0..9 { grid[row][i] });
            all_different(for k in 0..9 { grid[i / 3 * 3 + k / 3][i % 3 * 3 + k % 3] });
            for j in 0..9 {
                if clues[i][j] != 0 { grid[i][j] == clues[i][j]; }
            }
        }
    }
}

fn clues(line: &str) -> [[u8; 9]; 9] {
    core::array::from_fn(|r| core::array::from_fn(|c| line.as_bytes()[9 * r + c] - b'0'))
}

#[test]
fn australia_has_eighteen_colourings() {
    let map: AustraliaSolution = Australia.solve().unwrap();
    let (wa, nt): (Color, Color) = (map.wa, map.nt);
    assert_ne!(wa, nt);
    assert_eq!(Australia.count(), Ok(18));
}

#[test]
fn less_than_is_solved() {
    csp! { model M { var x, y, z in 1..=3; x != y; y < z; x > 1; } }
    let mut all: Vec<_> = M.solver().unwrap().map(|s| (s.x, s.y, s.z)).collect();
    all.sort();
    assert_eq!(all, [(2, 1, 2), (2, 1, 3), (3, 1, 2), (3, 1, 3), (3, 2, 3)]);
}

#[test]
fn send_more_money() {
    csp! {
        model Money {
            var s, e, n, d, m, o, r, y: u8 in 0..=9;
            let send = 1000 * s + 100 * e + 10 * n + d;
            let more = 1000 * m + 100 * o + 10 * r + e;
            all_different([s, e, n, d, m, o, r, y]);
            s != 0 && m != 0;
            send + more == 10_000 * m + 1000 * o + 100 * n + 10 * e + y;
        }
    }
    let x = Money.solve().unwrap();
    assert_eq!([x.s, x.e, x.n, x.d, x.m, x.o, x.r, x.y], [9, 5, 6, 7, 1, 0, 8, 2]);
    assert_eq!(Money.count(), Ok(1));
}

#[test]
fn topological_orders() {
    csp! {
        const BEFORE: [(usize, usize); 5] = [(0, 2), (1, 2), (2, 4), (3, 4), (1, 5)];
        model Order {
            var place: [u8; 6] in 0..6;
            all_different(place);
            for (a, b) in BEFORE { place[a] < place[b]; }
        }
    }
    assert_eq!(Order.count(), Ok(33));
}

#[test]
fn a_sudoku_with_too_few_clues_has_many_solutions() {
    let clues = clues("000007090000020008009600500005300900010080002600004000300000000040000000007000300");
    let grids: std::collections::HashSet<_> = Sudoku { clues }.solver().unwrap().take(1000).map(|s| s.grid).collect();
    assert_eq!(grids.len(), 1000);
    assert!(grids.iter().all(|g| g[0][5] == 7 && g[8][6] == 3));
}

#[test]
fn bad_givens_differ_from_no_solution() {
    let mut clues = [[0; 9]; 9];
    (clues[0][0], clues[0][8]) = (5, 5);
    assert_eq!(Sudoku { clues }.solve(), Err(Error::Unsatisfiable));
    assert_eq!(Sudoku { clues }.count(), Ok(0));
    clues[0][8] = 10;
    let error = Sudoku { clues }.solve().unwrap_err();
    assert!(matches!(error, Error::InvalidGiven { .. }));
    assert!(error.to_string().contains("clues"));
}

#[test]
fn a_static_solver_pauses_resumes_and_reloads() {
    static SOLVER: std::sync::Mutex<Solver<Queens>> = std::sync::Mutex::new(Solver::new());
    let mut solver = SOLVER.lock().unwrap();
    for budget in [1, 7, u32::MAX] {
        solver.load(Queens).unwrap();
        let (mut found, mut pauses) = (Vec::new(), 0);
        loop {
            match solver.step(budget) {
                Step::Found(solution) => found.push(solution),
                Step::Paused => pauses += 1,
                Step::Done => break,
            }
        }
        assert_eq!(found.len(), 92);
        assert_eq!(found, Queens.solver().unwrap().collect::<Vec<_>>());
        assert!(budget > 1 || pauses > 92);
    }
}

#[test]
fn values_of_any_type() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Pin {
        A0,
        A1,
        B3,
    }
    csp! {
        model Board {
            var tx: Pin in [Pin::A0, Pin::B3];
            var rx: Pin in [Pin::B3, Pin::A1, Pin::A0];
            var led: &'static str in ["red", "green"];
            tx != rx;
            if tx == Pin::B3 { led == "green"; }
        }
    }
    assert_eq!(Board.count(), Ok(6));
    assert!(Board.solver().unwrap().all(|s| s.tx != s.rx && (s.tx != Pin::B3 || s.led == "green")));
}

#[test]
fn rust_predicates_fill_a_crossword() {
    fn cross(words: &[&str], a: u16, i: i64, b: u16, j: i64) -> bool {
        match (words.get(a as usize), words.get(b as usize)) {
            (Some(a), Some(b)) => a.as_bytes()[i as usize] == b.as_bytes()[j as usize],
            _ => false,
        }
    }
    csp! {
        model Frame<'a> {
            given words: &'a [&'a str];
            var top, bottom, left, right: u16 in 0..100;
            all_different([top, bottom, left, right]);
            check(cross, words, top, 0, left, 0);
            check(cross, words, top, 2, right, 0);
            check(cross, words, bottom, 0, left, 2);
            check(cross, words, bottom, 2, right, 2);
        }
    }
    let words = &["cat", "car", "cow", "tar", "tow", "wet", "rat", "ear", "toe", "two", "war", "raw"];
    assert_eq!(Frame { words }.count(), Ok(14));
}

#[test]
fn closures_and_outside_constants() {
    const TOTAL: u8 = 10;
    csp! { model M { var a, b: u8 in 0..=15; a + b == TOTAL; check(|a, b| a & b == 0, a, b); } }
    assert_eq!(M.count(), Ok(4));
}

#[test]
fn a_macro_may_pass_the_size() {
    macro_rules! permutations {
        ($n:expr) => {{
            csp! { model M { var p: [u8; $n] in 0..$n; all_different(p); } }
            M.count()
        }};
    }
    assert_eq!(permutations!(2 + 2), Ok(24));
}

#[test]
fn wide_domains_cost_no_memory() {
    csp! { model M { var x, y: u32 in 0..=1_000_000_000; x + y == 1_000_000_000; x - y == 123_456_788; } }
    assert_eq!(M.solve().map(|s| (s.x, s.y)), Ok((561_728_394, 438_271_606)));
    assert!(size_of::<Solver<M>>() <= 8192);
}
