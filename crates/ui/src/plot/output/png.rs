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
        png.extend_from_slice(&crc32fast::hash(chunk.as_bytes()).to_be_bytes());
    }
    png.extend_from_slice(&rest);
    Some(png)
}

#[cfg(test)]
mod tests {
    use super::*;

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
