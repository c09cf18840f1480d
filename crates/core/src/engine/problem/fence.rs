//! Takes a problem out of Markdown, as it comes from notes, mail and chat.

use std::ops::Range;

use super::Error;

/// The JSON between the code fences of `text`, if it has such a block. Blanks stand for what came
/// before it, so that a fault keeps its line and its column.
pub(super) fn unfenced(text: &str) -> Result<Option<String>, Error> {
    let is_json = |block: &Range<usize>| {
        let content = text[block.clone()].trim_start();
        ["{", "//", "/*"]
            .iter()
            .any(|start| content.starts_with(start))
    };
    let mut blocks = between_fences(text).into_iter().filter(is_json);
    let Some(block) = blocks.next() else {
        return Ok(None);
    };
    if blocks.next().is_some() {
        let message = "it has several blocks of JSON between ``` lines; keep one";
        return Err(Error::Json(message.into()));
    }
    let blank = |character| if character == '\n' { '\n' } else { ' ' };
    let before: String = text[..block.start].chars().map(blank).collect();
    Ok(Some(before + &text[block]))
}

/// The stretches into which fences cut `text`. A fence begins or ends a line.
fn between_fences(text: &str) -> Vec<Range<usize>> {
    const MARKS: [char; 2] = ['`', '~'];
    const SHORTEST: usize = 3;
    let (mut blocks, mut start, mut line_end) = (Vec::new(), 0, 0);
    for line in text.split_inclusive(['\n', '\r']) {
        line_end += line.len();
        let mut rest = line.trim_start();
        let after_marks = rest.trim_start_matches(MARKS);
        if rest.len() - after_marks.len() >= SHORTEST {
            blocks.push(start..line_end - rest.len());
            // The name of the language belongs to the fence.
            rest = (after_marks.trim_start()).trim_start_matches(char::is_alphanumeric);
            start = line_end - rest.len();
        }
        let before_marks = rest.trim_end().trim_end_matches(MARKS);
        if rest.trim_end().len() - before_marks.len() >= SHORTEST {
            blocks.push(start..line_end - rest.len() + before_marks.len());
            start = line_end;
        }
    }
    blocks.push(start..text.len());
    blocks
}
