//! The bytes of a problem file → the document.

use super::fence::unfenced;
use super::json::Json;
use super::{Document, Error, FILE_LIMIT, keys, text};

impl Document {
    /// Reads a problem file in UTF-8, UTF-16 or UTF-32. This checks the keys and the types of
    /// their values; [`Document::check`] does the rest.
    pub fn read(bytes: &[u8]) -> Result<Document, Error> {
        if bytes.len() > FILE_LIMIT {
            return Err(Error::TooLarge);
        }
        Self::from_text(&text::decode(bytes)?)
    }

    /// Like [`Document::read`], for a caller who can pass a notice on: a file that is not Unicode
    /// is taken for Windows-1252, and the notice says so.
    pub fn read_guessing(bytes: &[u8]) -> Result<(Document, Option<String>), Error> {
        match Self::read(bytes) {
            Err(Error::Encoding { line }) if let Some(text) = text::guess(bytes) => {
                let notice = format!(
                    "the file is not in UTF-8, and was read as Windows-1252; check its accents \
                     and symbols, from line {line} on"
                );
                Ok((Self::from_text(&text)?, Some(notice)))
            }
            document => Ok((document?, None)),
        }
    }

    fn from_text(text: &str) -> Result<Document, Error> {
        let json = match Json::parse(text) {
            Err(_) if let Some(block) = unfenced(text)? => Json::parse(&block)?,
            json => json?,
        };
        if !matches!(json, Json::Object(_)) {
            return Err(Error::Json("it must be one object, in { }".into()));
        }
        // A later version may have keys that this one lacks, so the version is read first.
        let mut document = Document::default();
        if let Some(version) = json.get("version") {
            document.assign(&["version"], version)?;
        }
        document.assign(&[], &json)?;
        match document.first_missing(&json) {
            Some(field) => Err(Error::Missing {
                field: field.into(),
            }),
            None => Ok(document),
        }
    }

    /// The first required key that `json` lacks, or its section if that lacks several at once.
    fn first_missing(&self, json: &Json) -> Option<&'static str> {
        let lacks = |path: &str| path.split('.').try_fold(json, Json::get).is_none();
        let mut missing = (keys::all().iter())
            .filter(|key| key.is_required() && key.obstacle(self).is_none() && lacks(&key.path));
        let first = missing.next()?;
        let (section, _) = first.split();
        let is_whole = lacks(section) && missing.any(|key| key.split().0 == section);
        Some(if is_whole { section } else { &first.path })
    }
}
