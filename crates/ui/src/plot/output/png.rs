//! Text in a PNG file's metadata.

/// The length of the signature and the header chunk, which must stay first.
const HEADER: usize = 33;

/// Adds an `iTXt` chunk for each keyword and its text.
pub fn with_text(mut png: Vec<u8>, entries: &[(&str, &str)]) -> Option<Vec<u8>> {
    png.get(HEADER)?;
    let rest = png.split_off(HEADER);
    for (keyword, text) in entries {
        // The zeros end the keyword, and say: not compressed, no language, no translated keyword.
        let chunk = format!("iTXt{keyword}\0\0\0\0\0{text}");
        png.extend_from_slice(&(chunk.len() as u32 - 4).to_be_bytes());
        png.extend_from_slice(chunk.as_bytes());
        png.extend_from_slice(&checksum(chunk.as_bytes()).to_be_bytes());
    }
    png.extend_from_slice(&rest);
    Some(png)
}

/// CRC-32, bit by bit: the text is short, and a table would weigh on every page load.
fn checksum(bytes: &[u8]) -> u32 {
    let shift = |sum: u32, _| (sum >> 1) ^ (0xedb8_8320 * (sum & 1));
    !bytes
        .iter()
        .fold(!0, |sum, &byte| (0..8).fold(sum ^ u32::from(byte), shift))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_checksum_has_its_published_check_value() {
        assert_eq!(checksum(b"123456789"), 0xcbf4_3926);
    }

    #[test]
    fn text_goes_between_the_header_and_the_picture() {
        let png = with_text([[1; HEADER].as_slice(), &[2]].concat(), &[("Title", "é")]).unwrap();
        assert_eq!(
            png[HEADER..png.len() - 5],
            *b"\0\0\0\x0ciTXtTitle\0\0\0\0\0\xc3\xa9"
        );
        assert_eq!(png.last(), Some(&2));
    }
}
