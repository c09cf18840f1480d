//! A PNG file's metadata: its resolution, and text.

/// The length of the signature and the header chunk, which must stay first.
const HEADER: usize = 33;

/// The bytes of a chunk beside its data: its length, its type and its checksum.
const FRAMING: usize = 12;

const RESOLUTION: &[u8] = b"pHYs";
const METRES_PER_INCH: f64 = 0.0254;

/// States the resolution, in place of any that the browser wrote, and adds an `iTXt` chunk for
/// each keyword and its text.
pub fn with_metadata(png: &[u8], dots_per_inch: f64, texts: &[(&str, &str)]) -> Option<Vec<u8>> {
    let (header, mut rest) = png.split_at_checked(HEADER)?;
    let mut file = header.to_vec();
    let per_metre = ((dots_per_inch / METRES_PER_INCH).round() as u32).to_be_bytes();
    // Across, down, and a 1 to say that the unit is the metre.
    push(
        &mut file,
        &[RESOLUTION, &per_metre, &per_metre, &[1]].concat(),
    );
    for (keyword, text) in texts {
        // The zeros end the keyword, and say: not compressed, no language, no translated keyword.
        push(
            &mut file,
            format!("iTXt{keyword}\0\0\0\0\0{text}").as_bytes(),
        );
    }
    while let Some(length) = rest.first_chunk() {
        let (chunk, after) =
            rest.split_at_checked(FRAMING + u32::from_be_bytes(*length) as usize)?;
        if &chunk[4..8] != RESOLUTION {
            file.extend_from_slice(chunk);
        }
        rest = after;
    }
    Some(file)
}

/// Appends a chunk, given as its four-letter type and its data.
fn push(file: &mut Vec<u8>, chunk: &[u8]) {
    file.extend_from_slice(&(chunk.len() as u32 - 4).to_be_bytes());
    file.extend_from_slice(chunk);
    file.extend_from_slice(&pgd_core::engine::link::crc32(chunk).to_be_bytes());
}

#[cfg(test)]
mod tests {
    use super::*;

    fn png(chunks: &[&[u8]]) -> Vec<u8> {
        let mut file = vec![1; HEADER];
        chunks.iter().for_each(|chunk| push(&mut file, chunk));
        file
    }

    #[test]
    fn one_resolution_and_the_text_go_between_the_header_and_the_picture() {
        let original = png(&[b"pHYs\0\0\x0b\x13\0\0\x0b\x13\x01", b"IDAT..", b"IEND"]);
        let written = with_metadata(&original, 254.0, &[("Title", "é")]).unwrap();
        let expected = png(&[
            b"pHYs\0\0\x27\x10\0\0\x27\x10\x01",
            b"iTXtTitle\0\0\0\0\0\xc3\xa9",
            b"IDAT..",
            b"IEND",
        ]);
        assert_eq!(written, expected);
        assert!(written.ends_with(b"\0\0\0\0IEND\xae\x42\x60\x82"));
    }
}
