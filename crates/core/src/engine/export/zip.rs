//! An uncompressed zip archive in memory.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::Error;

/// The most bytes in an archive, which is built in memory.
const SIZE_LIMIT: u64 = 1_000_000_000;

/// The fixed parts of the zip format: a file's two headers, and the record that ends an archive.
const HEADERS: usize = 30 + 46;
const END_RECORD: u64 = 22;

const CANNOT_FAIL: &str = "the names differ, and the size limit keeps it far below 4 GiB";

/// The bytes that a file of this length adds to an archive. Each header holds its name.
pub(super) fn entry_size(name: &str, length: u64) -> u64 {
    (HEADERS + 2 * name.len()) as u64 + length
}

pub(super) struct Archive {
    writer: ZipWriter<Cursor<Vec<u8>>>,
    size: usize,
}

impl Archive {
    /// An archive for files whose [`entry_size`]s add up to `entries`. If that is over the limit,
    /// the error advises to lower `lower`.
    pub(super) fn new(entries: u64, lower: &'static str) -> Result<Self, Error> {
        let size = entries + END_RECORD;
        if size > SIZE_LIMIT {
            let bytes = size as f64;
            return Err(Error::TooLarge { bytes, lower });
        }
        let size = size as usize;
        let writer = ZipWriter::new(Cursor::new(Vec::with_capacity(size)));
        Ok(Self { writer, size })
    }

    pub(super) fn add(&mut self, name: &str, content: &[u8]) {
        // With the format's first day for a date, the same run gives the same bytes.
        let options = SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored)
            .last_modified_time(zip::DateTime::default());
        self.writer.start_file(name, options).expect(CANNOT_FAIL);
        self.writer.write_all(content).expect(CANNOT_FAIL);
    }

    pub(super) fn finish(self) -> Vec<u8> {
        let bytes = self.writer.finish().expect(CANNOT_FAIL).into_inner();
        debug_assert_eq!(bytes.len(), self.size, "the limit counts what is written");
        bytes
    }
}
