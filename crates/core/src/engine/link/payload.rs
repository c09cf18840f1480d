//! The problem inside a version 1 link.
//!
//! The problem's compact JSON has its common phrases replaced by single bytes and is compressed
//! with DEFLATE. Its CRC-32 is appended, low byte first, and the whole is written in base 32.
//! Letters and digits mean nothing to Markdown, survive a change of case, and are the characters
//! that a QR code stores most densely.

use data_encoding::BASE32_NOPAD;
use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::decompress_to_vec_with_limit;

use super::Error;
use crate::engine::problem::{Document, FILE_LIMIT};

/// Byte n stands for phrase n; compact JSON has no such bytes of its own.
///
/// This table is part of format version 1, and must never change.
const PHRASES: [&str; 32] = [
    r#"{"version":1,"#,
    r#""title":""#,
    r#""parameters":{""#,
    r#"":{"value":"#,
    r#","min":"#,
    r#","max":"#,
    r#","log":true}"#,
    r#""domain":{"x":["#,
    r#"],"y":["#,
    r#"],"t_end":"#,
    r#"},"equation":{"diffusion":""#,
    r#"","velocity":[""#,
    r#","reaction":""#,
    r#","source":""#,
    r#","initial":""#,
    r#","exact":""#,
    r#"},"boundary":{""#,
    r#"":{"flux":""#,
    r#"},"mesh":{"x":"#,
    r#","y":"#,
    r#","t":"#,
    r#"},"solver":{"#,
    r#""method":""#,
    r#"petrov-galerkin""#,
    r#""test_refinement":"#,
    r#""strategy":""#,
    r#"subspace""#,
    r#""alpha":"#,
    r#""greedy_tolerance":"#,
    r#""alternating_tolerance":"#,
    r#""max_rank":"#,
    r#""seed":"#,
];

/// The checksum of links, and of PNG. The tables of a faster one would add 16 KB to the page.
pub fn crc32(bytes: &[u8]) -> u32 {
    const CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
    CRC.checksum(bytes)
}

pub(super) fn encode(problem: &Document) -> String {
    let json = problem.to_compact_json();
    let (mut rest, mut short) = (json.as_bytes(), Vec::new());
    while let Some(&first) = rest.first() {
        let phrase = PHRASES
            .iter()
            .position(|phrase| rest.starts_with(phrase.as_bytes()));
        short.push(phrase.map_or(first, |index| index as u8));
        rest = &rest[phrase.map_or(1, |index| PHRASES[index].len())..];
    }
    let mut bytes = compress_to_vec(&short, 9);
    bytes.extend(crc32(&bytes).to_le_bytes());
    BASE32_NOPAD.encode(&bytes)
}

pub(super) fn decode(payload: &str) -> Result<Document, Error> {
    let damaged = || Error::Damaged("part of it is missing or altered");
    let bytes = BASE32_NOPAD
        .decode(payload.to_ascii_uppercase().as_bytes())
        .map_err(|_| damaged())?;
    let (compressed, checksum) = bytes.split_last_chunk().ok_or_else(damaged)?;
    if crc32(compressed) != u32::from_le_bytes(*checksum) {
        return Err(damaged());
    }
    let short = decompress_to_vec_with_limit(compressed, FILE_LIMIT).map_err(|_| damaged())?;
    let mut json = Vec::new();
    for byte in short {
        match PHRASES.get(usize::from(byte)) {
            Some(phrase) => json.extend(phrase.bytes()),
            None => json.push(byte),
        }
    }
    Ok(Document::read(&json)?)
}
