//! Generates an island for a game from rules on which tiles may touch. A seeded order of values makes each map
//! different, and repeatable.

#[path = "common/cli.rs"]
mod cli;

use std::io::Write;
use std::process::ExitCode;

use csp_dsl::strategy::Random;
use csp_dsl::{Error, Strategy, csp};

const USAGE: &str = "Usage: tile_map [SEED]\n\nDraws an island. Each SEED (default 1) gives another.";

csp! {
    const WIDTH: usize = 32;
    const HEIGHT: usize = 18;

    /// From low to high.
    enum Tile { Sea, Shallows, Sand, Grass, Forest, Mountain }

    #[csp(heap)]
    model Island {
        var tile: [[Tile; WIDTH]; HEIGHT];

        tile[HEIGHT / 2][WIDTH / 2] == Tile::Mountain;
        for y in 0..HEIGHT {
            for x in 0..WIDTH {
                let here = tile[y][x];
                if x == 0 || y == 0 || x == WIDTH - 1 || y == HEIGHT - 1 {
                    here == Tile::Sea;
                } else {
                    let around = [tile[y - 1][x], tile[y + 1][x], tile[y][x - 1], tile[y][x + 1]];
                    // The land rises one step at a time, and no tile stands alone.
                    for next in around { (here as i32).abs_diff(next as i32) <= 1; }
                    around.contains(&here);
                    // An ellipse in the middle stays dry.
                    if (2 * x - WIDTH).pow(2) + 4 * (2 * y - HEIGHT).pow(2) < (WIDTH - 9).pow(2) { here >= Tile::Sand; }
                }
            }
        }
    }
}

fn generate(seed: u64) -> Result<[[Tile; WIDTH]; HEIGHT], Error> {
    Ok(Island.solver_with(Strategy::new().values(Random::new(seed)))?.solve()?.tile)
}

fn symbol(tile: Tile) -> &'static str {
    match tile {
        Tile::Sea => "  ",
        Tile::Shallows => "~ ",
        Tile::Sand => "░░",
        Tile::Grass => "▒▒",
        Tile::Forest => "▓▓",
        Tile::Mountain => "/\\",
    }
}

fn report(seed: u64, out: &mut dyn Write) -> cli::Outcome {
    for row in generate(seed)? {
        writeln!(out, "{}", row.map(symbol).concat().trim_end())?;
    }
    let legend = [Tile::Shallows, Tile::Sand, Tile::Grass, Tile::Forest, Tile::Mountain];
    writeln!(out, "Seed {seed}   {}", legend.map(|tile| format!("{} {tile:?}", symbol(tile))).join("   "))?;
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    cli::run(USAGE, |args| Ok(args.opt_free_from_str()?.unwrap_or(1)), report)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn each_seed_has_a_map_of_its_own() {
        assert_eq!((0..8).map(|seed| generate(seed).unwrap()).collect::<HashSet<_>>().len(), 8);
        assert_eq!(generate(3), generate(3));
    }

    #[test]
    fn maps_keep_the_rules() {
        for seed in 0..4 {
            let level = generate(seed).unwrap().map(|row| row.map(|tile| tile as u8));
            assert_eq!([level[0], level[HEIGHT - 1]], [[0; WIDTH]; 2]);
            assert!(level.iter().all(|row| row[0] == 0 && row[WIDTH - 1] == 0));
            for (y, x) in (1..HEIGHT - 1).flat_map(|y| (1..WIDTH - 1).map(move |x| (y, x))) {
                let around = [level[y - 1][x], level[y + 1][x], level[y][x - 1], level[y][x + 1]];
                assert!(around.contains(&level[y][x]) && around.iter().all(|next| next.abs_diff(level[y][x]) <= 1));
            }
        }
    }
}
