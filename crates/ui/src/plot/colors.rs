//! The theme, the series palette and the colour maps.

use plotters::style::RGBColor;
use plotters::style::colors::colormaps::ViridisRGB;

/// After Okabe and Ito's palette for colour-blind readers, darkened to stand out on white.
const ON_LIGHT: [u32; 6] = [0x0b63a8, 0xd05a00, 0x00875f, 0xb0508f, 0x9a7500, 0x3f97c9];
const ON_DARK: [u32; 6] = [0x62b6f0, 0xff9650, 0x3ecfa0, 0xe79ac8, 0xe3cf52, 0xa9b4ff];

/// Blue through the paper's own lightness to red, equally strong on both sides of zero.
const DIVERGING_ON_LIGHT: [u32; 7] = [
    0x12407e, 0x3f87bf, 0xa6cbe3, 0xf6f6f4, 0xf3b79b, 0xcf5f49, 0x82121f,
];
const DIVERGING_ON_DARK: [u32; 7] = [
    0xb5dcff, 0x4f9bdc, 0x2c5680, 0x24272d, 0x7f4029, 0xde7a45, 0xffd0a8,
];

/// The colours and the type of a plot.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Theme {
    pub ink: RGBColor,
    pub muted: RGBColor,
    pub paper: RGBColor,
    pub font_family: String,
    /// The font of italic letters, as in the page's formulas.
    pub math_family: String,
    pub font_size: f64,
}

impl Default for Theme {
    fn default() -> Self {
        Self {
            ink: rgb(0x1c1e22),
            muted: rgb(0x5c626b),
            paper: rgb(0xffffff),
            font_family: "sans-serif".to_owned(),
            math_family: "math".to_owned(),
            font_size: 12.0,
        }
    }
}

impl Theme {
    fn is_dark(&self) -> bool {
        luminance(self.ink) > luminance(self.paper)
    }

    /// The colour of series number `index`.
    pub fn series(&self, index: usize) -> RGBColor {
        let palette = if self.is_dark() { ON_DARK } else { ON_LIGHT };
        rgb(palette[index % palette.len()])
    }

    /// `color` at this strength over the paper.
    pub fn faded(&self, color: RGBColor, strength: f64) -> RGBColor {
        blend(self.paper, color, strength)
    }

    /// A colour map as a table, from the lowest value to the highest. Its length is odd, so that
    /// zero has an entry of its own in a diverging map.
    pub fn color_map(&self, diverging: bool) -> Vec<RGBColor> {
        const LAST: usize = 510;
        let stops = if self.is_dark() {
            DIVERGING_ON_DARK
        } else {
            DIVERGING_ON_LIGHT
        };
        let color = |share: f64| {
            if !diverging {
                return ViridisRGB::get_color(share);
            }
            let place = share * (stops.len() - 1) as f64;
            let stop = (place as usize).min(stops.len() - 2);
            blend(rgb(stops[stop]), rgb(stops[stop + 1]), place - stop as f64)
        };
        (0..=LAST)
            .map(|index| color(index as f64 / LAST as f64))
            .collect()
    }
}

fn rgb(code: u32) -> RGBColor {
    let [_, red, green, blue] = code.to_be_bytes();
    RGBColor(red, green, blue)
}

fn blend(from: RGBColor, to: RGBColor, share: f64) -> RGBColor {
    let mix = |a: u8, b: u8| (f64::from(a) + share * (f64::from(b) - f64::from(a))).round() as u8;
    RGBColor(mix(from.0, to.0), mix(from.1, to.1), mix(from.2, to.2))
}

fn luminance(RGBColor(red, green, blue): RGBColor) -> f64 {
    let linear = |channel: u8| (f64::from(channel) / 255.0).powf(2.2);
    0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue)
}

/// The colour as CSS and SVG write it.
pub(super) fn hex(RGBColor(red, green, blue): RGBColor) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// Reads a computed CSS colour, `rgb(…)`.
pub(super) fn parse(css: &str) -> Option<RGBColor> {
    let channels = css.strip_prefix("rgb(")?.strip_suffix(')')?;
    let mut channels = channels
        .split(',')
        .map(|channel| channel.trim().parse().ok());
    Some(RGBColor(
        channels.next()??,
        channels.next()??,
        channels.next()??,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn themes() -> [Theme; 2] {
        let dark = Theme {
            ink: rgb(0xe8e8e8),
            paper: rgb(0x1b1d22),
            ..Theme::default()
        };
        [Theme::default(), dark]
    }

    fn lightness(map: &[RGBColor]) -> Vec<f64> {
        map.iter()
            .step_by(15)
            .map(|&color| luminance(color).cbrt())
            .collect()
    }

    #[test]
    fn the_sequential_map_reads_in_grey() {
        assert!(lightness(&Theme::default().color_map(false)).is_sorted());
    }

    #[test]
    fn diverging_maps_grow_alike_on_both_sides_of_zero() {
        for theme in themes() {
            let lightness = lightness(&theme.color_map(true));
            let middle = lightness.len() / 2;
            let strength = |index: usize| (lightness[index] - lightness[middle]).abs();
            for step in 1..=middle {
                assert!(strength(middle + step) > strength(middle + step - 1));
                assert!(strength(middle - step) > strength(middle - step + 1));
                assert!((strength(middle + step) - strength(middle - step)).abs() < 0.03);
            }
        }
    }

    #[test]
    fn every_series_contrasts_three_to_one_with_the_paper() {
        for theme in themes() {
            for index in 0..ON_LIGHT.len() {
                let ratio =
                    (luminance(theme.series(index)) + 0.05) / (luminance(theme.paper) + 0.05);
                assert!(ratio.max(1.0 / ratio) >= 3.0, "series {index}: {ratio}");
            }
        }
    }

    #[test]
    fn computed_colours_are_read() {
        assert_eq!(
            parse("rgb(1, 22, 255)").map(hex).as_deref(),
            Some("#0116ff")
        );
        assert_eq!(parse("rgba(0, 0, 0, 0)"), None);
    }
}
