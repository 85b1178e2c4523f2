//! How soon a search stops. The work is counted here; `benches/limits.rs` has the times.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use csp_dsl::builder::Builder;
use csp_dsl::{Limit, Step};

#[test]
fn a_cancel_is_seen_within_a_few_runs_of_a_check() {
    let (model, cancel, calls) = (Builder::new("M"), Arc::new(AtomicBool::new(false)), Arc::new(AtomicU32::new(0)));
    let (flag, counter) = (cancel.clone(), calls.clone());
    model.require(model.check(model.ints("x", 9, 0..100), move |_| {
        flag.store(counter.fetch_add(1, Relaxed) >= 1000, Relaxed);
        false
    }));
    let step = model.build().unwrap().solver().unwrap().step_until(Limit::new().cancel(&cancel));
    assert!(step == Step::Paused && (1000..1200).contains(&calls.load(Relaxed)), "{calls:?}");
}
