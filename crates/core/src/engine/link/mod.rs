//! A problem and the page's view, in a URL's fragment.
//!
//! A fragment is a list of parts joined by `&`. The first of a generated link is `v1-` and the
//! whole problem, compressed and checksummed. A typed link has `preset=NAME` instead. Every other
//! part is `KEY=VALUE`, with a key of the page's view or of [`Document::set`].

mod payload;
pub mod pins;
mod repair;
mod reserved;

use std::collections::BTreeMap;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use pgd_formula::excerpt;

pub use payload::crc32;

use crate::engine::presets;
use crate::engine::problem::{self, Document};

/// All but letters, digits, `-` and `.` is escaped: Markdown gives a meaning to most of the rest.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.');

/// What a link holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    /// The problem. Like a file that was just read, it is not checked yet.
    pub problem: Document,
    /// The page's own keys, such as the lesson that is open.
    pub view: BTreeMap<String, String>,
}

/// Why a link cannot be opened.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// The link was changed on its way, in the manner named.
    #[error("the link is damaged: {0}; copy the whole link again")]
    Damaged(&'static str),
    /// The link comes from a later release.
    #[error("the link has version {0}, and this PGD Lab reads only version 1")]
    Version(String),
    /// The link has neither a problem nor a preset.
    #[error("the link names no problem; it should have #v1- or #preset= in it")]
    NoProblem,
    /// The link names a preset that does not exist.
    #[error("unknown preset {0}; the nearest is {nearest}", nearest = presets::nearest(.0))]
    UnknownPreset(String),
    /// A key or a value in the link is wrong.
    #[error("in the link: {0}")]
    Problem(#[from] problem::Error),
}

impl Link {
    /// A link to `problem`, with the page's default view.
    pub fn new(problem: Document) -> Link {
        let view = BTreeMap::new();
        Link { problem, view }
    }

    /// Reads a URL or its fragment, undoing what mail and chat programs do to links.
    pub fn read(text: &str) -> Result<Link, Error> {
        Self::read_parts(text, None)
    }

    /// Like [`Link::read`], but a link that is empty or sets only the view opens `default`.
    pub fn read_or(text: &str, default: &Document) -> Result<Link, Error> {
        Self::read_parts(text, Some(default))
    }

    fn read_parts(text: &str, default: Option<&Document>) -> Result<Link, Error> {
        let parts = repair::parts(text)?;
        let mut problem = parts.payload.as_deref().map(payload::decode).transpose()?;
        let (mut view, mut settings) = (BTreeMap::new(), Vec::new());
        for (index, (key, value)) in parts.pairs.iter().enumerate() {
            if parts.pairs[..index].iter().any(|pair| pair.0 == *key) {
                return Err(problem::Error::Duplicate {
                    field: excerpt(key),
                }
                .into());
            }
            match (reserved::view_key(key), value) {
                (Some(key), _) => {
                    drop(view.insert(key.to_owned(), value.clone().unwrap_or("1".into())))
                }
                (None, None) => return Err(Error::Damaged("a part of it has no value")),
                (None, Some(_)) if key == "preset" && problem.is_some() => {
                    return Err(Error::Damaged("it holds both a problem and a preset"));
                }
                (None, Some(name)) if key == "preset" => {
                    problem = Some(
                        presets::find(name).ok_or_else(|| Error::UnknownPreset(excerpt(name)))?,
                    );
                }
                (None, Some(value)) => settings.push((key, value)),
            }
        }
        // Settings without a problem are the tail of some link, not changes to the default.
        let default = default.filter(|_| settings.is_empty());
        let mut problem = problem.or(default.cloned()).ok_or(Error::NoProblem)?;
        for (key, value) in settings {
            problem.set(key, value)?;
        }
        Ok(Link { problem, view })
    }

    /// The fragment, with its `#`. It holds the whole problem, so it does not depend on a preset.
    pub fn fragment(&self) -> String {
        let mut fragment = format!("#v1-{}", payload::encode(&self.problem));
        for (key, value) in &self.view {
            let prefix = reserved::prefix(key);
            fragment += &format!("&{prefix}{}={}", escape(key), escape(value));
        }
        fragment
    }
}

/// Auto-linking leaves out a final `.` or `-`, so those are escaped too.
fn escape(text: &str) -> String {
    let escaped = utf8_percent_encode(text, ESCAPED).to_string();
    match escaped.as_bytes().last() {
        Some(last @ (b'.' | b'-')) => format!("{}%{last:X}", &escaped[..escaped.len() - 1]),
        _ => escaped,
    }
}
