//! The arguments that name a problem: `PROBLEM` and `--set`.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use pgd_core::engine::link::Link;
use pgd_core::engine::presets;
use pgd_core::engine::problem::{Document, FILE_LIMIT, Problem};
use pgd_formula::{ErrorKind as Fault, excerpt};

use crate::error::Error;
use crate::output::remark;

#[derive(clap::Args)]
pub struct Source {
    /// A preset's name, a problem file (- for standard input), or a link in quotes
    pub problem: PathBuf,
    /// Change a parameter or a field, as in Pe=100 or mesh.t=512; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

impl Source {
    /// The link to the problem after all changes, and the checked problem.
    pub fn load(&self) -> Result<(Link, Problem), Error> {
        let mut link = self.open()?;
        for setting in &self.set {
            let Some((key, value)) = setting.split_once('=') else {
                return Err(Error::Usage(format!(
                    "--set takes KEY=VALUE, not {}",
                    excerpt(setting)
                )));
            };
            link.problem.set(key, value)?;
        }
        let problem = check(&link.problem)?;
        Ok((link, problem))
    }

    fn open(&self) -> Result<Link, Error> {
        let (path, text) = (&self.problem, self.problem.to_string_lossy());
        if let Some(preset) = presets::find(&text) {
            return Ok(Link::new(preset));
        }
        let marks = ["#", "%23", "://", "preset="];
        let is_link = marks.iter().any(|mark| text.contains(mark)) || text.starts_with("v1-");
        if is_link && !path.exists() && !text.ends_with(".json") {
            return Ok(Link::read(&text)?);
        }
        let bytes = match read(path) {
            Err(error)
                if error.kind() == ErrorKind::NotFound && !text.contains(['.', '/', '\\']) =>
            {
                let (name, nearest) = (excerpt(&text), presets::nearest(&text));
                return Err(Error::Usage(format!(
                    "“{name}” is no preset, file or link; the nearest preset is {nearest}, and `pgd presets` lists them all"
                )));
            }
            result => result.map_err(Error::file("read", path))?,
        };
        let (document, notice) = Document::read_guessing(&bytes)?;
        if let Some(notice) = notice {
            remark("warning", &notice);
        }
        Ok(Link::new(document))
    }
}

/// Reads just enough to tell whether the file is over the limit.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    let file: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(io::stdin()),
        _ => Box::new(File::open(path)?),
    };
    let mut bytes = Vec::new();
    file.take(FILE_LIMIT as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn check(file: &Document) -> Result<Problem, Error> {
    file.check().map_err(|error| {
        let text = error.field().and_then(|field| file.get(field));
        let mut place = String::new();
        if let (Some(fault), Some(text)) = (error.formula(), text) {
            place = underlined(&text, &fault.span);
            if let Fault::UnknownName(name) = &fault.kind {
                place += &format!("\nto make it a parameter, add --set parameters.{name}=1");
            }
        }
        Error::Problem { error, place }
    })
}

/// The part of `text` around `span`, and a second line that marks the span.
fn underlined(text: &str, span: &Range<usize>) -> String {
    const BEFORE: usize = 30;
    const WIDTH: usize = 72;
    let column = |offset: usize| text[..offset].chars().count();
    let (start, end) = (column(span.start), column(span.end));
    let skipped = start.saturating_sub(BEFORE);
    let shown: String = text.chars().skip(skipped).take(WIDTH).collect();
    let indent = " ".repeat(start - skipped);
    let marks = "^".repeat((end - start).clamp(1, WIDTH - indent.len()));
    format!("\n  {}\n  {indent}{marks}", shown.replace('\n', " "))
}
