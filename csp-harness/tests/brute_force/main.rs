//! The compiler and the runtime together, against brute force. `docs/testing.md` describes the method.

mod analysis;
mod checks;
mod creep;
mod export;
mod folded;
mod language;
mod learning;
mod meaning;
mod portfolio;
mod presolve;
mod propagators;
mod random;
mod regressions;
mod rules;
mod scheduling;
mod strategies;
mod structure;
mod varying;
mod warm_start;
mod widths;
mod wishes;
