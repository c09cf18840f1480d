//! Bytes → text, in the encodings that editors save.

use super::Error;

/// The characters of the bytes 0x80 to 0x9F in Windows-1252, with a zero where it has none. Every
/// other byte is the code point of its number.
const WINDOWS_1252: &str = "€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ";

/// The text, if the bytes can well be Windows-1252, the "ANSI" of Western editors.
pub(super) fn guess(bytes: &[u8]) -> Option<String> {
    // Accented letters seldom form UTF-8 by chance, so a file in which most do is damaged UTF-8.
    let (mut formed, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        formed += chunk.valid().matches(|c: char| !c.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    let character = |&byte: &u8| match byte {
        0x80..0xA0 => WINDOWS_1252.chars().nth(usize::from(byte - 0x80)),
        _ => Some(char::from(byte)),
    };
    let text: String = bytes.iter().filter_map(character).collect();
    let is_marked = bytes.starts_with("\u{feff}".as_bytes());
    (stray > formed && !is_marked && !text.contains('\0')).then(|| trimmed(&text))
}

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
///
/// JSON starts with an ASCII character, so the zero bytes at the start tell the encodings apart.
pub(super) fn decode(bytes: &[u8]) -> Result<String, Error> {
    let (width, big_endian) = match bytes {
        [0, 0, ..] => (4, true),
        [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] => (4, false),
        [0xFE, 0xFF, ..] | [0, ..] => (2, true),
        [0xFF, 0xFE, ..] | [_, 0, ..] => (2, false),
        _ => (1, false),
    };
    let units = bytes.chunks_exact(width).map(|unit| {
        let append = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
        if big_endian {
            unit.iter().fold(0, append)
        } else {
            unit.iter().rfold(0, append)
        }
    });
    let mut text = String::new();
    let mut push =
        |character: Option<char>| character.map(|character| text.push(character)).is_some();
    let valid = match width {
        1 => bytes.utf8_chunks().all(|chunk| {
            text.push_str(chunk.valid());
            chunk.invalid().is_empty()
        }),
        2 => char::decode_utf16(units.map(|unit| unit as u16))
            .map(Result::ok)
            .all(&mut push),
        _ => units.map(char::from_u32).all(&mut push),
    };
    if !valid || !bytes.len().is_multiple_of(width) {
        let line = 1 + text.matches('\n').count();
        return Err(Error::Encoding { line });
    }
    Ok(trimmed(&text))
}

/// Without a byte-order mark, and without the Ctrl-Z with which old DOS tools end a file.
fn trimmed(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}');
    text.trim_end_matches('\u{1a}').to_owned()
}
