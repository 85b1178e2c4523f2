//! Reads a text file the way its author's editor saved it.

use std::io::{self, Read};
use std::path::Path;

/// Reads a file, or standard input for `-`, and hands `parse` its text with lines that end in `\n`.
///
/// The input is UTF-8, or UTF-16 if a byte-order mark says so. A byte of a legacy code page becomes U+FFFD, which does no
/// harm in a comment or a title. An error names the file and the cause.
pub fn read<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T, String>) -> Result<T, String> {
    let (name, bytes) = if path.as_os_str() == "-" {
        ("standard input".to_owned(), read_standard_input())
    } else {
        (path.display().to_string(), std::fs::read(path))
    };
    let bytes = bytes.map_err(|error| format!("cannot read {name}: {error}"))?;
    let parsed = decode(&bytes).and_then(|text| parse(&text));
    parsed.map_err(|cause| {
        let help = if cause.contains(char::REPLACEMENT_CHARACTER) {
            "; that is not UTF-8, so save the file as UTF-8"
        } else {
            ""
        };
        format!("{name}: {cause}{help}")
    })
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
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    if text.contains('\0') {
        return Err("not text, or in an unmarked wide encoding; save it as UTF-8".to_owned());
    }
    // Joining files leaves byte-order marks in the middle, too.
    let text = text.replace('\u{FEFF}', "");
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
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
    fn a_legacy_byte_is_marked() {
        assert_eq!(decode(b"tea\ncaf\xE9\n").unwrap(), "tea\ncaf\u{FFFD}\n");
    }

    #[test]
    fn other_encodings_are_refused() {
        assert!(decode(b"\xFF\xFEa").unwrap_err().contains("UTF-16"));
        assert!(decode(b"a\0b\0").unwrap_err().contains("UTF-8"));
    }
}
