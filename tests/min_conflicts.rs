//! Min-conflicts beyond its doctests: wide domains, reloading, and its running count of conflicts.

use csp_dsl::{Error, LocalSearch, MinConflicts, csp};

csp! {
    model Wide {
        var a, b, c in 0..=1_000_000;
        a + 1000 < b;
        b + 1000 < c;
        c < 100_000;
    }

    model Pigeons {
        given holes: u8 in 1..=6;
        var hole: [u8; 6] in 0..6;
        all_different(hole);
        for h in hole { h < holes; }
    }
}

#[test]
fn a_reloaded_search_repeats_a_fresh_one() {
    let mut search = LocalSearch::new();
    for seed in 0..10 {
        let settings = MinConflicts::new().seed(seed);
        search.load(Wide, settings).unwrap();
        let found = search.step(u32::MAX).unwrap().unwrap();
        assert!(found.a + 1000 < found.b && found.b + 1000 < found.c && found.c < 100_000);
        assert_eq!(Wide.min_conflicts(settings), Ok(found));
    }
}

#[test]
fn a_long_run_without_a_solution_never_loses_count() {
    let mut search = LocalSearch::new();
    search.load(Pigeons { holes: 5 }, MinConflicts::new().max_steps(5000)).unwrap();
    let end = loop {
        match search.step(6) {
            // At worst, all 15 pairs and all 6 bounds are broken.
            Ok(None) => assert!((1..=21).contains(&search.conflicts())),
            end => break end,
        }
    };
    assert_eq!((end, search.steps()), (Err(Error::GaveUp), 5000));
}
