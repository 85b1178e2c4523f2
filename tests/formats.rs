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

fn invalid(n: i128) -> Error {
    csp! { model M { given n: [i128; 1] in 1..=3; var x in 0..=3; x < n[0]; } }
    M { n: [n] }.solve().unwrap_err()
}

#[test]
fn an_invalid_given_has_all_its_digits_in_json() {
    for n in [-4, i64::MIN.into(), u64::MAX.into(), i128::MIN, i128::MAX] {
        let text = format!(r#"{{"InvalidGiven":{{"given":"n","element":[0],"value":{n},"min":1,"max":3}}}}"#);
        assert_eq!(json(&invalid(n)), text);
        assert_eq!(serde_json::from_str::<Error>(&text).unwrap(), invalid(n));
    }
}

#[test]
fn an_invalid_given_fits_in_toml_and_in_tagged_and_flattened_values() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Report {
        error: Error,
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "kind")]
    enum Tagged {
        Failed { error: Error },
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Flattened {
        #[serde(flatten)]
        report: Report,
    }
    fn back<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) {
        assert_eq!(&serde_json::from_str::<T>(&json(value)).unwrap(), value);
        assert_eq!(&serde_json::from_value::<T>(serde_json::to_value(value).unwrap()).unwrap(), value);
        assert_eq!(&toml::from_str::<T>(&toml::to_string(value).unwrap()).unwrap(), value);
        assert_eq!(&toml::Value::try_from(value).unwrap().try_into::<T>().unwrap(), value);
    }
    for n in [-4, 4, i64::MAX.into()] {
        back(&Report { error: invalid(n) });
        back(&Tagged::Failed { error: invalid(n) });
        back(&Flattened { report: Report { error: invalid(n) } });
    }
}

#[test]
fn a_block_can_leave_serde_to_the_user() {
    csp! {
        #[csp(no_serde)]
        enum Side { Left }
        #[csp(no_serde, no_defmt)]
        model M { var x: u8 in 7..=7; }
    }
    impl Serialize for MSolution {
        fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
            to.serialize_u8(self.x)
        }
    }
    assert_eq!((json(&M.solve().unwrap()), implements!(Side: Serialize)), ("7".into(), false));
}

#[test]
fn names_can_be_changed_for_serde() {
    csp! {
        enum Side { #[serde(rename = "l", alias = "port")] Left }
        #[serde(rename_all = "camelCase")]
        model M {
            #[serde(rename = "s", alias = "side")] var which_side: Side;
            #[cfg_attr(test, serde(alias = "hz"))] var clock_rate: u8 in 7..=7;
        }
    }
    assert_eq!(json(&M.solve().unwrap()), r#"{"s":"l","clockRate":7}"#);
    assert_eq!(serde_json::from_str::<MSolution>(r#"{"side":"port","hz":7}"#).unwrap(), M.solve().unwrap());
    assert_eq!(round_trip(&M.solve().unwrap()), [0, 7]);
}

#[test]
fn every_case_is_that_of_serdes_derive() {
    macro_rules! compare {
        ($($case:literal)*) => {$({
            csp! {
                #[serde(rename_all = $case)]
                enum Mode { FastIO2 }
                #[serde(rename_all = $case)]
                model M { var the_2nd_mode: Mode; }
            }
            #[derive(Serialize)]
            #[serde(rename_all = $case)]
            enum DerivedMode { FastIO2 }
            #[derive(Serialize)]
            #[serde(rename_all = $case)]
            struct Derived { the_2nd_mode: DerivedMode }
            assert_eq!(json(&MSolution { the_2nd_mode: Mode::FastIO2 }), json(&Derived { the_2nd_mode: DerivedMode::FastIO2 }));
        })*};
    }
    compare!("lowercase" "UPPERCASE" "PascalCase" "camelCase" "snake_case" "SCREAMING_SNAKE_CASE" "kebab-case");
    compare!("SCREAMING-KEBAB-CASE");
}

#[test]
fn a_varying_array_is_stored_with_its_length() {
    csp! {
        model M { given n: usize in 0..=3; var grid: [[u8; n]; 2]; for i in 0..2 { for j in 0..n { grid[i][j] == 10 * i + j; } } }
    }
    let solution = M { n: 2 }.solve().unwrap();
    assert_eq!(round_trip(&solution), [2, 0, 1, 2, 10, 11]);
    assert_eq!(json(&solution), r#"{"grid":[[0,1],[10,11]]}"#);
    let error = serde_json::from_str::<MSolution>(r#"{"grid":[[0,1,2,3],[]]}"#).unwrap_err().to_string();
    assert!(error.starts_with("invalid length 4"), "{error}");
}

#[test]
fn a_list_that_is_too_long_is_a_stored_error() {
    csp! { model M<'a> { given w: &'a [u8; ..=2]; var x in 0..3; x < sum(w); } }
    assert_eq!(round_trip(&M { w: &[1; 5] }.solve().unwrap_err()), [6, 1, b'w', 5, 2]);
}
