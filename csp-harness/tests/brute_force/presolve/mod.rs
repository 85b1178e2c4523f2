//! Each rule of the lowering: that it applies, and that it keeps the solutions.

mod arithmetic;
mod differences;
mod domains;
mod globals;
mod logic;
mod relations;
mod size;
mod tasks;

use csp_compiler::internal::Image;
use csp_runtime::Step;
use csp_runtime::internal::Kind::*;
use csp_runtime::internal::{PREDICATE_SCRATCH, feature};

use super::meaning::{self, all_different, at};
use csp_harness::Storage::{Bisected, Bitmap, Word, Written};
use csp_harness::Strength::Domain;
use csp_harness::{Case, Layout, Subject, often};

fn is_bare(image: &Image) -> bool {
    image.propagators.is_empty() && image.features & (feature::NEIGHBOURS | feature::SHIFTS) == 0
}
