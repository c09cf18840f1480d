//! An uncompressed zip archive. The limits on exports keep it far below the format's 4 GiB and
//! 65,535 files.

use crate::engine::link::CRC_32;

/// Version 2.0 of the format.
const VERSION: u16 = 20;

/// 1 January 1980, the format's first day: the same run gives the same bytes.
const DATE: u16 = 0x21;

#[derive(Default)]
pub(super) struct Archive {
    files: Vec<u8>,
    directory: Vec<u8>,
    count: u16,
}

impl Archive {
    pub(super) fn add(&mut self, name: &str, content: &[u8]) {
        let size = (content.len() as u32).to_le_bytes();
        // The version needed, no flags, no compression, the time and the date; the checksum; the
        // size stored and unpacked; the lengths of the name and of no extra field.
        let common = [
            [VERSION, 0, 0, 0, DATE]
                .map(u16::to_le_bytes)
                .as_flattened(),
            &CRC_32.checksum(content).to_le_bytes(),
            &size,
            &size,
            [name.len() as u16, 0].map(u16::to_le_bytes).as_flattened(),
        ]
        .concat();
        let (offset, no_attributes) = ((self.files.len() as u32).to_le_bytes(), [0; 10]);
        let name = name.as_bytes();
        let entry = [
            b"PK\x01\x02",
            &VERSION.to_le_bytes()[..],
            &common,
            &no_attributes,
            &offset,
            name,
        ];
        self.directory.extend(entry.concat());
        for part in [b"PK\x03\x04", &common[..], name, content] {
            self.files.extend_from_slice(part);
        }
        self.count += 1;
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        let place =
            [self.directory.len(), self.files.len()].map(|size| (size as u32).to_le_bytes());
        let counts = [0, 0, self.count, self.count].map(u16::to_le_bytes);
        for part in [
            &self.directory[..],
            b"PK\x05\x06",
            counts.as_flattened(),
            place.as_flattened(),
            &[0, 0],
        ] {
            self.files.extend_from_slice(part);
        }
        self.files
    }
}
