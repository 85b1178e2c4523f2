//! A user's own types, and inputs whose length is known only at run time.

use csp_dsl::{Error, csp};

mod hal {
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Hertz(pub u32);

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Config {
        pub crystal: Hertz,
        pub usb: Option<Hertz>,
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Prescaler {
        By1 = 1,
        By8 = 8,
        By64 = 64,
    }

    pub struct Request {
        pub streams: u8,
    }

    pub const PERIPHERALS: u32 = 0xC000_0000;
    pub const BOARD: usize = 6;
}
use hal::{Config, Hertz, Prescaler, Request};

#[test]
fn a_computed_given_is_plain_rust() {
    csp! {
        model Clock {
            given config: Config;
            given crystal: u32 in 1_000_000..=50_000_000 = config.crystal.0;
            given has_usb: bool = config.usb.is_some();
            given usb: u32 = config.usb.map_or(0, |hz| hz.0);
            var multiplier: u8 in 1..=24;
            var divider: u8 in 1..=4;
            if has_usb { crystal * multiplier == usb * divider; }
        }
    }
    let config = Config { crystal: Hertz(8_000_000), usb: Some(Hertz(48_000_000)) };
    assert_eq!(Clock { config }.count(), Ok(4));
    assert_eq!(Clock { config: Config { usb: None, ..config } }.count(), Ok(96));
    assert!(matches!(
        Clock { config: Config { crystal: Hertz(5), ..config } }.count(),
        Err(Error::InvalidGiven { .. })
    ));
}

#[test]
fn an_outside_constant_of_any_width() {
    csp! {
        model Window {
            given base: u32 = hal::PERIPHERALS;
            var address: u32;
            address >= base; address < base + 4096; address % 1024 == 0;
        }
    }
    assert_eq!(Window.count(), Ok(4));
}

#[test]
fn a_size_from_a_given() {
    csp! {
        model Queens {
            given n: usize in 0..=10;
            var q: [u8; n] in 0..n;
            all_different(q);
            for i in 0..n { for j in i + 1..n { q[i].abs_diff(q[j]) != j - i; } }
        }
    }
    for (n, wanted) in [1, 1, 0, 0, 2, 10, 4, 40, 92].into_iter().enumerate() {
        assert_eq!(Queens { n }.count(), Ok(wanted));
    }
    let rows: csp_dsl::heapless::Vec<u8, 10> = Queens { n: hal::BOARD }.solve().unwrap().q;
    assert_eq!(rows.len(), 6);
}

#[test]
fn a_grid_of_any_size_up_to_a_capacity() {
    csp! {
        model Latin {
            given n: usize in 1..=5;
            var cell: [[u8; n]; n] in 1..=n;
            for i in 0..n { all_different(cell[i]); all_different(for row in cell { row[i] }); }
        }
    }
    assert_eq!([1, 2, 3, 4].map(|n| Latin { n }.count().unwrap()), [1, 2, 12, 576]);
    assert!(Latin { n: 3 }.solve().unwrap().cell.iter().map(|row| row.len()).eq([3, 3, 3]));
}

#[test]
fn a_slice_of_structs() {
    csp! {
        struct Item { weight: u8, value: u8 }
        model Knapsack<'a> {
            given items: &'a [Item; ..=8];
            given room: u16;
            var take: [bool; items.len()];
            sum(for (item, taken) in items.iter().zip(take) { if taken { item.weight } }) <= room;
            maximize sum(for (item, taken) in items.iter().zip(take) { if taken { item.value } });
        }
    }
    let items = [(12, 24), (7, 13), (11, 23), (8, 15), (9, 16)].map(|(weight, value)| Item { weight, value });
    let best = Knapsack { items: &items, room: 26 }.solve().unwrap();
    assert_eq!((best.objective(), &best.take[..]), (51, &[false, true, true, true, false][..]));
    assert_eq!(Knapsack { items: &[], room: 26 }.solve().unwrap().objective(), 0);
    assert!(matches!(Knapsack { items: &[items[0]; 9], room: 26 }.solve(), Err(Error::TooLong { .. })));
}

#[test]
fn a_computed_list() {
    csp! {
        model Dma<'a> {
            given requests: &'a [Request];
            given allowed: [u8; ..=12] = requests.iter().map(|request| request.streams);
            var stream: [u8; allowed.len()] in 0..8;
            for i in 0..allowed.len() { allowed[i] >> stream[i] & 1 == 1; }
            all_different(stream);
        }
    }
    let requests = [0b0011, 0b0110, 0b0111].map(|streams| Request { streams });
    assert_eq!(Dma { requests: &requests }.count(), Ok(3));
    assert_eq!(Dma { requests: &requests[..1] }.count(), Ok(2));
}

#[test]
fn a_graph_given_at_run_time() {
    csp! {
        model Colouring<'a> {
            given nodes: usize in 0..=16;
            given edges: &'a [(u8, u8); ..=32];
            var colour: [u8; nodes] in 0..3;
            for (a, b) in edges { colour[a] != colour[b]; }
        }
    }
    assert_eq!(Colouring { nodes: 5, edges: &[(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)] }.count(), Ok(30));
    // An index past the length is undefined, so the constraint is false.
    assert_eq!(Colouring { nodes: 2, edges: &[(0, 2)] }.count(), Ok(0));
}

#[test]
fn globals_see_only_the_length() {
    csp! {
        model Round { given n: usize in 1..=7; var next: [u8; n] in 0..n; circuit(next); }
        model Steps { given n: usize in 0..=6; var x: [u8; n] in 0..4; increasing(x); max(x) == 2; }
    }
    assert_eq!([1, 2, 5].map(|n| Round { n }.count().unwrap()), [1, 1, 24]);
    assert_eq!([0, 1, 3].map(|n| Steps { n }.count().unwrap()), [0, 1, 6]);
}

#[test]
fn a_filter_may_depend_on_variables() {
    csp! {
        const LENGTH: [u8; 3] = [2, 2, 1];
        model ExceptZero { var x: [u8; 3] in 0..3; all_different(for v in x { if v != 0 { v } }); }
        model TwoMachines {
            var machine: [u8; 3] in 0..2;
            var start: [u8; 3] in 0..2;
            for m in 0..2 {
                no_overlap(for i in 0..3 { if machine[i] == m { start[i] } }, for i in 0..3 { if machine[i] == m { LENGTH[i] } });
            }
        }
    }
    assert_eq!(ExceptZero.count(), Ok(13));
    assert_eq!(TwoMachines.count(), Ok(8));
}

#[test]
fn an_outside_enum_as_input_and_as_number() {
    csp! {
        model Timer {
            given slowest: Prescaler in [Prescaler::By1, Prescaler::By8, Prescaler::By64];
            var prescaler: Prescaler in [Prescaler::By1, Prescaler::By8, Prescaler::By64];
            var reload: u16;
            prescaler as u32 <= slowest as u32;
            prescaler as u32 * reload == 128_000;
        }
    }
    assert_eq!(Timer { slowest: Prescaler::By64 }.count(), Ok(2));
    assert_eq!(Timer { slowest: Prescaler::By8 }.solve().unwrap().reload, 16_000);
    assert_eq!(Timer { slowest: Prescaler::By1 }.count(), Ok(0));
}

#[test]
fn a_table_of_structs_under_a_variable_index() {
    csp! {
        struct Mode { hz: u32, low_ns: u16 }
        const MODES: [Mode; 3] = [Mode { hz: 100_000, low_ns: 4700 }, Mode { hz: 400_000, low_ns: 1300 }, Mode { hz: 1_000_000, low_ns: 500 }];
        model Bus { var mode: usize in 0..3; MODES[mode].low_ns >= 1000; maximize MODES[mode].hz; }
    }
    assert_eq!(Bus.solve().unwrap().mode, 1);
}
