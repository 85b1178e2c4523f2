//! The models whose sizes are measured.

csp_dsl::csp! {
    pub enum Color { Red, Green, Blue }

    /// Neighbouring states differ in colour.
    pub model Australia {
        var wa, nt, sa, q, nsw, v, t: Color;
        wa != nt; wa != sa; nt != sa; nt != q; sa != q;
        sa != nsw; sa != v; q != nsw; nsw != v;
    }

    /// A blank is a clue of 0.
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

    const CRYSTAL: u32 = 12_000_000;

    /// The dividers that make an RP2040's PLL run at `hz`, with the least jitter.
    pub model Pll {
        given hz: u32 in 1_000_000..=400_000_000;
        var refdiv: u8 in 1..=63;
        var fbdiv: u16 in 16..=320;
        var post1, post2: u8 in 1..=7;
        CRYSTAL >= 5_000_000 * refdiv;
        CRYSTAL * fbdiv >= 750_000_000 * refdiv;
        CRYSTAL * fbdiv <= 1_600_000_000 * refdiv;
        post1 >= post2;
        CRYSTAL * fbdiv == hz * refdiv * post1 * post2;
        maximize 8 * fbdiv + post1 - 10_000 * refdiv;
    }
}

/// Arto Inkala's puzzle of 2012.
pub const PUZZLE: Sudoku = Sudoku {
    clues: [
        [8, 0, 0, 0, 0, 0, 0, 0, 0],
        [0, 0, 3, 6, 0, 0, 0, 0, 0],
        [0, 7, 0, 0, 9, 0, 2, 0, 0],
        [0, 5, 0, 0, 0, 7, 0, 0, 0],
        [0, 0, 0, 0, 4, 5, 7, 0, 0],
        [0, 0, 0, 1, 0, 0, 0, 3, 0],
        [0, 0, 1, 0, 0, 0, 0, 6, 8],
        [0, 0, 8, 5, 0, 0, 0, 1, 0],
        [0, 9, 0, 0, 0, 0, 4, 0, 0],
    ],
};

csp_dsl::csp! {
    /// Gets neighbourhoods, but is too small for local moves.
    pub model Knapsack {
        given room: u16 in 0..=2000;
        var take: [bool; 30];
        sum(for i in 0..30 { (10 + 7 * i * i % 90) * take[i] as u8 }) <= room;
        maximize sum(for i in 0..30 { (10 + 11 * i * i % 90) * take[i] as u8 });
    }

    const LENGTH: [u8; 6] = [7, 4, 9, 3, 8, 5];

    /// Gets every driver, and has something for each kind of move.
    pub model Workshop {
        given most: u8;
        var next: [u8; 7] in 0..7;
        var rank: [u8; 6] in 0..6;
        var start: [u16; 6] in 0..1100;
        var load: [u8; 6] in 0..200;
        circuit(next);
        all_different(rank);
        cumulative(start, LENGTH, for i in 0..6 { 1 + rank[i] / 2 }, 4);
        start[0] + 7 <= start[3];
        sum(for i in 0..6 { (2 * i + 3) * load[i] }) >= 20 * most;
        minimize max(for i in 0..6 { start[i] + LENGTH[i] })
            + sum(for i in 0..7 { [9, 2, 7, 4, 1, 8, 3, 6, 5, 2, 9, 4, 7][next[i] + i] })
            + sum(for i in 1..6 { load[i].abs_diff(load[i - 1]) });
    }
}
