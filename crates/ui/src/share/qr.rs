//! A link as a QR code.

use qrcodegen::{QrCode, QrCodeEcc, QrSegment};

/// The blank border that scanners need, in modules.
const QUIET_ZONE: i32 = 4;

/// The attributes of an SVG picture of a code, one unit to a module.
pub(super) struct Picture {
    pub(super) view_box: String,
    /// The dark modules, as strokes of width 1.
    pub(super) path: String,
}

/// The code of `link`, unless that is too long for one.
pub(super) fn picture(link: &str) -> Option<Picture> {
    let code = encode(link)?;
    let mut path = String::new();
    for y in 0..code.size() {
        for x in (0..code.size()).filter(|&x| code.get_module(x, y) && !code.get_module(x - 1, y)) {
            let length = (x..).take_while(|&x| code.get_module(x, y)).count();
            path += &format!("M{x} {y}.5h{length}");
        }
    }
    let side = code.size() + 2 * QUIET_ZONE;
    let view_box = format!("-{QUIET_ZONE} -{QUIET_ZONE} {side} {side}");
    Some(Picture { view_box, path })
}

/// The code with the fewest modules, which reads best from the back of a room. A link's problem is
/// in capitals and digits, and those take 5.5 bits each instead of 8.
fn encode(link: &str) -> Option<QrCode> {
    let start = link.find("#v").map_or(link.len(), |start| start + 2);
    let (head, rest) = link.split_at(start);
    let plain =
        |letter: char| letter.is_ascii_uppercase() || letter.is_ascii_digit() || letter == '-';
    let (problem, view) = rest.split_at(rest.find(|letter| !plain(letter)).unwrap_or(rest.len()));
    let mut segments = vec![
        QrSegment::make_bytes(head.as_bytes()),
        QrSegment::make_alphanumeric(problem),
        QrSegment::make_bytes(view.as_bytes()),
    ];
    segments.retain(|segment| segment.num_chars() > 0);
    QrCode::encode_segments(&segments, QrCodeEcc::Low).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn link(letters: usize) -> String {
        format!(
            "https://example.org/lab/#v1-{}&time=0.5",
            "A7".repeat(letters / 2)
        )
    }

    #[test]
    fn the_problem_is_packed_tighter_than_plain_text() {
        let plain = QrCode::encode_text(&link(400), QrCodeEcc::Low).unwrap();
        assert!(encode(&link(400)).unwrap().size() <= plain.size() - 8);
    }

    #[test]
    fn a_link_beyond_the_largest_code_has_none() {
        assert!(picture(&link(4200)).is_some());
        assert!(picture(&link(4400)).is_none());
    }
}
