//! An uncompressed zip archive in memory.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

const CANNOT_FAIL: &str = "the names differ, and the limits on exports keep it far below 4 GiB";

pub(super) struct Archive(ZipWriter<Cursor<Vec<u8>>>);

impl Default for Archive {
    fn default() -> Self {
        Self(ZipWriter::new(Cursor::default()))
    }
}

impl Archive {
    pub(super) fn add(&mut self, name: &str, content: &[u8]) {
        // With the format's first day for a date, the same run gives the same bytes.
        let options = SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored)
            .last_modified_time(zip::DateTime::default());
        self.0.start_file(name, options).expect(CANNOT_FAIL);
        self.0.write_all(content).expect(CANNOT_FAIL);
    }

    pub(super) fn finish(self) -> Vec<u8> {
        self.0.finish().expect(CANNOT_FAIL).into_inner()
    }
}
