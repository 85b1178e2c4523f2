//! Frequencies as people write them.

/// Reads `125000000`, `125_000_000`, `125M`, `12.288MHz` or `500k` as hertz.
pub fn hertz(text: &str) -> Result<u32, &'static str> {
    let text = text.to_ascii_lowercase().replace(['_', ' '], "");
    let number = text.strip_suffix("hz").unwrap_or(&text).replace('m', "e6").replace('k', "e3");
    match number.parse::<f64>() {
        Ok(hz) if f64::from(hz as u32) == hz => Ok(hz as u32),
        _ => Err("expected a whole number of hertz below 4,294 MHz, such as 125M, 500k or 32768"),
    }
}

#[cfg(test)]
mod tests {
    use super::hertz;

    #[test]
    fn frequencies_are_exact_or_refused() {
        assert_eq!(["8_000_000", "8M", "8 MHz", "8000kHz"].map(hertz), [Ok(8_000_000); 4]);
        assert_eq!(hertz("14.7456M"), Ok(14_745_600));
        for text in ["", "M", "-8M", "1.5", "5000M", "nan", "8MM"] {
            assert!(hertz(text).is_err(), "{text}");
        }
    }
}
