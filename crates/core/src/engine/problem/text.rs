//! Bytes → text, in the encodings that editors save.

use super::Error;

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
    // Old DOS tools end a file with Ctrl-Z.
    Ok(text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}')
        .to_owned())
}
