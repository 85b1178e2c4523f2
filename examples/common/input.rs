//! Reads a text file the way its author's editor saved it.

use std::io::{self, Read};
use std::path::Path;

/// Reads a file, or standard input for `None` and `-`, into text whose lines end in `\n`.
///
/// The input is UTF-8, or UTF-16 if a byte-order mark says so. An error names the file and the cause.
pub fn read_text(path: Option<&Path>) -> Result<String, String> {
    let (name, bytes) = match path.filter(|path| path.as_os_str() != "-") {
        Some(path) => (path.display().to_string(), std::fs::read(path)),
        None => ("standard input".to_owned(), read_standard_input()),
    };
    let bytes = bytes.map_err(|error| format!("cannot read {name}: {error}"))?;
    decode(&bytes).map_err(|cause| format!("{name}: {cause}"))
}

fn read_standard_input() -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        _ => utf8(bytes)?,
    };
    if text.contains('\0') {
        return Err("not text, or in an unmarked wide encoding; save it as UTF-8".to_owned());
    }
    // Joining files leaves byte-order marks in the middle, too.
    let text = text.replace('\u{FEFF}', "");
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn utf8(bytes: &[u8]) -> Result<String, String> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        format!("line {line} is not UTF-8; save the file as UTF-8")
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    match String::from_utf16(&units) {
        Ok(text) if odd_byte.is_empty() => Ok(text),
        _ => Err("broken UTF-16; save the file as UTF-8".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn marks_and_line_endings_disappear() {
        let saved = "\u{FEFF}é\r\nb\rc\n";
        let little: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = saved.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [saved.as_bytes(), &little, &big] {
            assert_eq!(decode(bytes).unwrap(), "é\nb\nc\n");
        }
    }

    #[test]
    fn other_encodings_are_refused() {
        assert!(decode(b"tea\ncaf\xE9\n").unwrap_err().contains("line 2"));
        assert!(decode(b"\xFF\xFEa").unwrap_err().contains("UTF-16"));
        assert!(decode(b"a\0b\0").unwrap_err().contains("UTF-8"));
    }
}
