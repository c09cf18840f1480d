//! Writes a scene as an SVG file, with its text still text.

use plotters::backend::SVGBackend;

use super::shapes::{self, SUBPIXELS};
use crate::plot::colors::hex;
use crate::plot::draw::{Anchor, Scene, Text};

/// The file leaves the page's fonts behind, so it names common ones.
const SANS: &str = "Inter, Helvetica, Arial, sans-serif";
const ITALIC: &str = "font-style='italic' font-family='Latin Modern Roman, Times New Roman, serif'";

/// The file's text. `images` holds a `data:` URL for each of the scene's images.
pub fn write(scene: &Scene, images: &[String], title: &str, link: &str) -> Option<String> {
    let ((width, height), em) = (scene.size, scene.em());
    let (title, link) = (escape(title), escape(link));
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' \
         width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
         font-family='{SANS}' font-size='{em}'>\n<title>{title}</title>\n<desc>{link}</desc>\n\
         <rect width='{width}' height='{height}' fill='{}'/>\n",
        hex(scene.theme.paper)
    );
    for (image, url) in scene.images.iter().zip(images) {
        let area = image.area;
        svg += &format!(
            "<image x='{}' y='{}' width='{}' height='{}' preserveAspectRatio='none' xlink:href='{url}'/>\n",
            area.left,
            area.top,
            area.width(),
            area.height()
        );
    }

    let mut drawn = String::new();
    shapes::paint(scene, &mut SVGBackend::with_string(&mut drawn, (0, 0)))?;
    let elements = drawn.split_once('>')?.1.rsplit_once("</svg>")?.0;
    svg += &format!(
        "<g transform='scale({})' stroke-linejoin='round' stroke-linecap='round'>{elements}</g>\n",
        1.0 / (scene.ratio * SUBPIXELS)
    );

    for text in &scene.texts {
        svg += &text_element(text, em);
    }
    svg += &format!(
        "<a xlink:href='{link}'><text x='{}' y='{}' text-anchor='end' font-size='{}' fill='{}'>\
         Open in PGD Lab</text></a>\n</svg>\n",
        width - 0.5 * em,
        height - 0.5 * em,
        0.75 * em,
        hex(scene.theme.muted)
    );
    Some(svg)
}

fn text_element(text: &Text, em: f64) -> String {
    let (anchor, turn) = match text.anchor {
        Anchor::Start => ("start", ""),
        Anchor::Middle => ("middle", ""),
        Anchor::End => ("end", ""),
        Anchor::Upward => ("middle", " rotate(-90)"),
    };
    let mut element = format!(
        "<text transform='translate({:.2} {:.2}){turn}' text-anchor='{anchor}' fill='{}' xml:space='preserve'>",
        text.at.0,
        text.at.1,
        hex(text.color)
    );
    let mut shift = 0.0;
    for piece in &text.pieces {
        element += &format!(
            "<tspan dy='{:.2}' font-size='{:.2}' {}>{}</tspan>",
            (piece.shift() - shift) * em,
            piece.size() * em,
            if piece.italic { ITALIC } else { "" },
            escape(&piece.text)
        );
        shift = piece.shift();
    }
    element + "</text>\n"
}

/// Makes text safe inside an element or an attribute, and drops what XML forbids.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '\'' => escaped += "&apos;",
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => {}
            _ => escaped.push(c),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::colors::Theme;
    use crate::plot::draw::{self, Typesetter};
    use crate::plot::text::Piece;
    use crate::plot::{Chart, Scale, Series};

    struct Narrow;

    impl Typesetter for Narrow {
        fn width(&self, _: &Piece) -> f64 {
            1.0
        }
    }

    #[test]
    fn users_text_stays_text() {
        let typed = "<b>x<1 & y'</b>\u{1}";
        let chart = Chart::new(typed, Scale::linear(typed), Scale::log(typed))
            .with(Series::points(typed, vec![1.0, 2.0], [1.0, 0.1]));
        let theme = Theme::default();
        let mut scene = Scene::new((400.0, 300.0), 1.0, &theme, &Narrow);
        let area = scene.area();
        draw::figure(&mut scene, &chart.into(), area);
        let svg = write(&scene, &[], typed, "page#a=1&b='2'").unwrap();
        assert_eq!(
            svg.matches("&lt;b&gt;x&lt;1 &amp; y&apos;&lt;/b&gt;")
                .count(),
            4
        );
        assert!(svg.contains("xlink:href='page#a=1&amp;b=&apos;2&apos;'"));
        assert!(svg.contains("<polyline") && !svg.contains("<b>") && !svg.contains('\u{1}'));
    }
}
