//! Labels, cut into pieces of one style.
//!
//! Between dollar signs, letters are italic, and `^` and `_` raise and lower the next character or
//! braced group. Unicode superscripts and subscripts become real ones anywhere, since few fonts
//! have them all.

use super::number::SUPERSCRIPTS;

const RAISED: &str = "0123456789−+nmi";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉ᵢₕₖₘₜ";
const LOWERED: &str = "0123456789ihkmt";

/// Where a piece sits on the line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Level {
    Base,
    Raised,
    Lowered,
}

/// A stretch of a label in one style.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Piece {
    pub text: String,
    pub italic: bool,
    pub level: Level,
}

impl Piece {
    /// The font size, in units of the label's. Italics come from a font with smaller letters.
    pub fn size(&self) -> f64 {
        let script = if self.level == Level::Base { 1.0 } else { 0.75 };
        script * if self.italic { 1.25 } else { 1.0 }
    }

    /// The characters to draw: a mathematical font keeps its italics in a block of their own.
    pub fn glyphs(&self) -> String {
        let italic = |c: char| {
            let code = match c {
                'h' => 0x210e,
                'A'..='Z' => 0x1d434 + (c as u32 - 'A' as u32),
                'a'..='z' => 0x1d44e + (c as u32 - 'a' as u32),
                _ => 0x1d6fc + (c as u32 - 'α' as u32),
            };
            char::from_u32(code).unwrap_or(c)
        };
        self.text
            .chars()
            .map(|c| if self.italic { italic(c) } else { c })
            .collect()
    }

    /// The shift below the baseline, in units of the label's font size.
    pub fn shift(&self) -> f64 {
        match self.level {
            Level::Base => 0.0,
            Level::Raised => -0.4,
            Level::Lowered => 0.22,
        }
    }
}

/// Cuts a label into pieces.
pub(super) fn pieces(label: &str) -> Vec<Piece> {
    let paired = label.matches('$').count().is_multiple_of(2);
    let mut pieces: Vec<Piece> = Vec::new();
    let (mut maths, mut grouped, mut level) = (false, false, Level::Base);
    for c in label.chars() {
        match c {
            '$' if paired => (maths, grouped, level) = (!maths, false, Level::Base),
            '^' if maths => level = Level::Raised,
            '_' if maths => level = Level::Lowered,
            '{' if maths => grouped = true,
            '}' if maths => (grouped, level) = (false, Level::Base),
            _ => {
                let (c, placed, scripted) = match unscript(c) {
                    Some((c, level)) => (c, level, true),
                    None if maths && c == '-' => ('−', level, false),
                    None if c.is_control() => (' ', level, false),
                    None => (c, level, false),
                };
                let letter = c.is_ascii_alphabetic() || ('α'..='ω').contains(&c);
                let italic = (maths || scripted) && letter;
                match pieces.last_mut() {
                    Some(piece) if piece.italic == italic && piece.level == placed => {
                        piece.text.push(c)
                    }
                    _ => pieces.push(Piece {
                        text: c.to_string(),
                        italic,
                        level: placed,
                    }),
                }
                if !grouped {
                    level = Level::Base;
                }
            }
        }
    }
    pieces
}

fn unscript(c: char) -> Option<(char, Level)> {
    if c.is_ascii() {
        return None;
    }
    let find = |from: &str, to: &str| from.chars().zip(to.chars()).find(|pair| pair.0 == c);
    (find(SUPERSCRIPTS, RAISED).map(|pair| (pair.1, Level::Raised)))
        .or_else(|| find(SUBSCRIPTS, LOWERED).map(|pair| (pair.1, Level::Lowered)))
}

/// A label without its markup, for screen readers and file metadata.
pub(super) fn plain(label: &str) -> String {
    let mut text = String::new();
    for piece in pieces(label) {
        let (from, to) = match piece.level {
            Level::Base => ("", ""),
            Level::Raised => (RAISED, SUPERSCRIPTS),
            Level::Lowered => (LOWERED, SUBSCRIPTS),
        };
        let script = |c| from.chars().zip(to.chars()).find(|pair| pair.0 == c);
        text.extend(
            piece
                .text
                .chars()
                .map(|c| script(c).map_or(c, |pair| pair.1)),
        );
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn maths_and_unicode_scripts_become_pieces() {
        let shape = |label| -> Vec<_> {
            let pieces = pieces(label).into_iter();
            pieces
                .map(|piece| (piece.text, piece.italic, piece.level))
                .collect()
        };
        let piece = |text: &str, italic, level| (text.to_owned(), italic, level);
        assert_eq!(
            shape("in $H^{-1}$"),
            [
                piece("in ", false, Level::Base),
                piece("H", true, Level::Base),
                piece("−1", false, Level::Raised)
            ]
        );
        assert_eq!(
            shape("10⁻¹²"),
            [
                piece("10", false, Level::Base),
                piece("−12", false, Level::Raised)
            ]
        );
        assert_eq!(plain("$u^m(x)$ and $r_1$"), "uᵐ(x) and r₁");
    }

    #[test]
    fn formulas_and_lone_dollars_stay_as_typed() {
        for label in ["x^2 + a_1*{b}", "costs $5 - x^2"] {
            assert_eq!(plain(label), label);
        }
    }
}
