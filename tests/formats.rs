//! Solutions, enums, errors and statistics with serde. The pinned bytes are version 1 of the stored format: people keep
//! them in flash, so a change to them breaks their devices.
#![forbid(unsafe_code)]
#![deny(warnings, clippy::pedantic)]

use std::fmt::Debug;
use std::marker::PhantomData;

use csp_dsl::{Error, Step, csp};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

csp! {
    enum Color { Red = 7, Green = 3, Blue }

    model Panel {
        var color: Color;
        var on: bool;
        var offset: i16 in -300..=0;
        var rate: u32 in [9_600, 115_200];
        var grid: [[u8; 2]; 2] in 0..=200;
        var r#type: char in ['x'];
        color == Color::Green && on && offset == -200 && rate > 9_600;
        for i in 0..2 { for j in 0..2 { grid[i][j] == 100 * i + 30 * j + 1; } }
        minimize offset + 1;
    }
}

const PANEL_JSON: &str =
    r#"{"color":"Green","on":true,"offset":-200,"rate":115200,"grid":[[1,31],[101,131]],"type":"x","objective":-199}"#;

/// The postcard bytes of a value that comes back equal from both formats.
fn round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) -> Vec<u8> {
    let bytes = postcard::to_slice(value, &mut [0; 1024]).unwrap().to_vec();
    assert_eq!(&postcard::from_bytes::<T>(&bytes).unwrap(), value);
    assert_eq!(&serde_json::from_str::<T>(&json(value)).unwrap(), value);
    bytes
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap()
}

#[test]
fn the_bytes_of_a_solution_are_those_of_version_1() {
    let fields: [&[u8]; 7] =
        [&[1], &[1], &[0x8f, 0x03], &[0x80, 0x84, 0x07], &[1, 31, 101, 131], &[1, b'x'], &[0x8d, 0x03]];
    assert_eq!(round_trip(&Panel.solve().unwrap()), fields.concat());
}

#[test]
fn json_has_the_names_of_the_block() {
    assert_eq!(json(&Panel.solve().unwrap()), PANEL_JSON);
}

#[test]
fn fields_may_come_in_any_order_and_unknown_ones_are_skipped() {
    let text = PANEL_JSON.replace(r#""color":"Green","#, "").replace('}', r#","note":[1,{}],"color":"Green"}"#);
    assert_eq!(serde_json::from_str::<PanelSolution>(&text).unwrap(), Panel.solve().unwrap());
}

#[test]
fn bad_input_is_an_error_that_names_the_cause() {
    for (good, bad, message) in [
        (r#""on":true,"#, "", "missing field `on`"),
        (r#""on":true,"#, r#""on":true,"on":false,"#, "duplicate field `on`"),
        ("Green", "Pink", "unknown variant `Pink`, expected one of `Red`, `Green`, `Blue`"),
        ("[1,31]", "[1]", "invalid length 1, expected an array of length 2"),
        ("[1,31]", "[1,31,5]", "trailing characters"),
    ] {
        let error = serde_json::from_str::<PanelSolution>(&PANEL_JSON.replace(good, bad)).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
    let bytes = round_trip(&Panel.solve().unwrap());
    assert!((0..bytes.len()).all(|length| postcard::from_bytes::<PanelSolution>(&bytes[..length]).is_err()));
    assert!(postcard::from_bytes::<Color>(&[3]).is_err());
}

#[test]
fn arrays_may_be_long_nested_or_empty() {
    csp! {
        model M {
            var wide: [[u8; 40]; 3] in 0..200;
            var none: [bool; 0];
            for i in 0..3 { for j in 0..40 { wide[i][j] == 40 * i + j; } }
        }
        model Empty {}
    }
    assert_eq!(round_trip(&M.solve().unwrap()), (0..120).collect::<Vec<u8>>());
    assert_eq!(round_trip(&Empty.solve().unwrap()), [0_u8; 0]);
}

#[test]
fn a_derive_of_the_user_takes_precedence() {
    csp! {
        #[derive(Serialize, Deserialize)]
        #[serde(rename_all = "lowercase")]
        enum Side { Left, Right }
        #[cfg_attr(test, derive(serde::Serialize, serde::Deserialize), serde(rename_all = "UPPERCASE"))]
        enum Level { Low, High }
        model M { var side: [Side; 1]; var level: Level; side[0] == Side::Right && level == Level::Low; }
    }
    assert_eq!(json(&M.solve().unwrap()), r#"{"side":["right"],"level":"LOW"}"#);
    assert_eq!(round_trip(&M.solve().unwrap()), [1, 0]);
}

/// An inherent constant is found before that of a trait, but only where its bound holds.
macro_rules! implements {
    ($ty:ty: $bound:path) => {{
        struct Probe<T>(PhantomData<T>);
        #[allow(dead_code, reason = "only one of the two constants is read")]
        impl<T: $bound> Probe<T> {
            const HOLDS: bool = true;
        }
        #[allow(dead_code, reason = "only one of the two constants is read")]
        trait Otherwise {
            const HOLDS: bool = false;
        }
        impl<T> Otherwise for Probe<T> {}
        Probe::<$ty>::HOLDS
    }};
}

#[test]
fn a_solution_has_a_trait_only_if_its_fields_do() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Pin {
        A0,
    }
    csp! {
        model Wired { var pins: [Pin; 2] in [Pin::A0]; }
        model Named { var led, spare: &'static str in ["red"]; }
    }
    assert_eq!([implements!(WiredSolution: Serialize), implements!(PanelSolution: Serialize)], [false, true]);
    assert_eq!(
        [implements!(WiredSolution: DeserializeOwned), implements!(PanelSolution: DeserializeOwned)],
        [false, true]
    );
    assert_eq!(json(&Named.solve().unwrap()), r#"{"led":"red","spare":"red"}"#);
    assert_eq!(Wired.solve().unwrap().pins, [Pin::A0; 2]);
}

#[test]
fn errors_steps_and_statistics_round_trip() {
    csp! { model M { given n: [u8; 2] in 1..=3; var x in 0..=3; x < n[1]; } }
    assert_eq!(round_trip(&Error::Unsatisfiable), [0]);
    assert_eq!(round_trip(&M { n: [1, 4] }.solve().unwrap_err()), [1, 1, b'n', 1, 1, 8, 2, 6]);

    let mut solver = M { n: [1, 1] }.solver().unwrap();
    assert_eq!(round_trip(&solver.step(100)), round_trip(&Step::Found(0)));
    assert_eq!(round_trip(&solver.stats()).len(), 5);
}
