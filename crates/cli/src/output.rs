//! Standard output and standard error, either of which may be a pipe that was closed.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use crate::error::Error;

#[derive(Default)]
pub struct Output {
    /// Whether the reader has gone, as `head` does. That is no error.
    pub closed: bool,
}

impl Output {
    pub fn line(&mut self, text: &str) -> Result<(), Error> {
        match writeln!(io::stdout(), "{text}") {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => self.closed = true,
            result => result.map_err(Error::file("write to", Path::new("standard output")))?,
        }
        Ok(())
    }
}

/// Writes a warning or an error to standard error.
pub fn remark(kind: &str, message: &str) {
    // If standard error is closed too, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(message));
}

/// `text` without the control characters that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.replace(
        |character: char| character.is_control() && character != '\n',
        " ",
    )
}
