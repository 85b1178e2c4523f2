//! Random blocks mean what the language says.

use std::cell::Cell;

use csp_runtime::internal::{Kind, feature};

use super::random::{Trial, for_each_model};
use csp_harness::{Strength, assert_propagates, assert_solves};

#[test]
fn random_models_have_the_solutions_of_brute_force() {
    // What the models have used so far, and how many had some solutions but not all.
    let (kinds, features, telling) = (Cell::new(0_u64), Cell::new(0), Cell::new(0));
    let count = for_each_model(2000, |Trial { case, subject, givens, solutions, mut random, .. }| {
        assert_solves(&subject, &givens, &solutions);
        assert_propagates(&subject, &givens, &solutions, Strength::Sound, &mut random);
        let variables = case.elements(&givens).into_iter().filter(|element| !element.is_given);
        let assignments = variables.map(|variable| variable.values.len()).product();
        kinds.update(|kinds| kinds | subject.image().kinds);
        features.update(|features| features | subject.image().features);
        telling.update(|telling| telling + u64::from((1..assignments).contains(&solutions.len())));
    });
    println!("{} of them had some solutions but not all", telling.get());
    if count >= 2000 {
        // The first two take more variables than a random block has, and the others are drawn in `structure`.
        for kind in
            [Kind::RunCount, Kind::WeightedSum, Kind::Relaxation, Kind::OneTree, Kind::Knapsack, Kind::DistanceSupports]
        {
            kinds.update(|kinds| kinds | 1 << kind as u32);
        }
        // Those have tests of their own.
        features
            .update(|features| features | feature::LEARNING | feature::PARTS | feature::RELAXATION | feature::ACTIVITY);
        let missed: Vec<_> = Kind::ALL.into_iter().filter(|&kind| kinds.get() >> kind as u32 & 1 == 0).collect();
        assert!(missed.is_empty(), "no rule in `random/grammar.rs` leads to {missed:?}");
        assert_eq!(features.get(), feature::ALL, "the generator misses a part of the engine");
        assert!(telling.get() > count / 2, "the generator makes dull models");
    }
}
