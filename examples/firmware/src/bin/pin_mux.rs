//! The `pin_mux` example on a board: one solver routes lists of requests that are known only at run time.

#![no_std]
#![no_main]

#[path = "../../../pin_mux/hal.rs"]
#[expect(dead_code, reason = "the names of signals are not printed here")]
mod hal;
#[path = "../../../pin_mux/routing.rs"]
mod routing;

use core::hint::black_box;

use csp_dsl::{Error, Solver};
use firmware::board::{finish, print_line};
use hal::{REQUESTS, Request};
use routing::Routing;

firmware::forbid_panics!();

#[cfg_attr(any(target_arch = "arm", target_arch = "riscv32"), firmware::board::entry)]
#[cfg_attr(not(any(target_arch = "arm", target_arch = "riscv32")), unsafe(no_mangle))]
fn main() -> ! {
    let lists: [&[Request]; 3] = [&REQUESTS[..11], &REQUESTS[..12], &[REQUESTS[1]; 17]];
    let solver = &mut const { Solver::new() };
    finish(black_box(lists).into_iter().all(|requests| route(solver, requests).is_some()))
}

#[inline(never)]
fn route<'a>(solver: &mut Solver<Routing<'a>>, requests: &'a [Request]) -> Option<()> {
    match solver.load(Routing { requests }).and_then(|()| solver.solve()) {
        Ok(solution) => {
            for (request, &stream) in requests.iter().filter(|request| request.uses_dma()).zip(&solution.stream) {
                print_line(request.peripheral, &[stream as u64]);
            }
            requests.iter().zip(&solution.pin).all(|(request, pin)| request.pins.contains(pin)).then_some(())?;
        }
        Err(Error::Unsatisfiable) => print_line("no routing for", &[requests.len() as u64]),
        Err(Error::TooLong { length, capacity, .. }) => print_line("too long", &[length as u64, capacity as u64]),
        Err(_) => return None,
    }
    Some(())
}
