//! Whole layouts, on awkward data and at awkward sizes.

use pgd_core::engine::grid::{Axis, Grid};
use pgd_core::engine::mesh::Mesh;

use super::*;
use crate::plot::colors::Theme;
use crate::plot::text::Piece;
use crate::plot::{Chart, Field, Marker, Mask, Scale, Series};

pub struct Monospace;

impl Typesetter for Monospace {
    fn width(&self, piece: &Piece) -> f64 {
        6.5 * piece.size() * piece.text.chars().count() as f64
    }
}

const AWKWARD: [&[f64]; 12] = [
    &[],
    &[0.5],
    &[0.0, 0.0, 0.0, 0.0],
    &[3.0, 3.0, 3.0, 3.0],
    &[1.0, 1e-3, 0.0, 0.0],
    &[1e-12, 3e-12, -2e-12, 0.0],
    &[1e12, 1.5e12, 1e12, 9e12],
    &[1e-299, 1.0, 1e299, 5e-324],
    &[-3e300, 1.0, 2e304, 0.0],
    &[300.0, 300.002, 300.001, 300.0],
    &[f64::MAX, f64::MIN, 1.0, 2.0],
    &[f64::NAN, 1.0, f64::INFINITY, 2.0],
];

fn axis(end: f64, cells: usize) -> Axis {
    Axis {
        start: 0.0,
        end,
        cells,
    }
}

fn figures() -> Vec<Figure> {
    let mut figures = Vec::new();
    for values in AWKWARD {
        for scale in [Scale::linear, Scale::log, Scale::integer] {
            for x in AWKWARD {
                let series = Series::points("a curve", x.to_vec(), values)
                    .marker(Marker::Ring)
                    .capped(vec![0, 9]);
                let chart = Chart::new("", scale("across"), scale("up")).with(series);
                figures.push(chart.cursor(1.0).slope(2.0).level(0.0, "zero").into());
            }
        }
        for end in [1e-6, 1.0, 1e6] {
            let field = Field::nodal("", axis(end, 1), axis(1.0, 1), values).label("$u$");
            figures.push(
                field
                    .arrows(vec![[end / 2.0, 0.5, 1.0, 0.0]])
                    .probe(0.0, 0.0)
                    .into(),
            );
        }
    }
    figures
}

fn points(scene: &Scene) -> Vec<Point> {
    let of = |shape: &Shape| match shape {
        Shape::Line { points, .. } | Shape::Polygon { points, .. } => points.clone(),
        Shape::Disc { center, .. } => vec![*center],
    };
    scene.shapes.iter().flat_map(of).collect()
}

fn text_area(text: &Text) -> Area {
    let width: f64 = text.pieces.iter().map(|piece| Monospace.width(piece)).sum();
    let (x, y) = text.at;
    let (left, top, right, bottom) = match text.anchor {
        Anchor::Start => (x, y - 9.0, x + width, y),
        Anchor::Middle => (x - width / 2.0, y - 9.0, x + width / 2.0, y),
        Anchor::End => (x - width, y - 9.0, x, y),
        Anchor::Upward => (x - 9.0, y - width / 2.0, x, y + width / 2.0),
    };
    Area {
        left,
        top,
        right,
        bottom,
    }
}

#[test]
fn awkward_data_stays_in_the_picture_with_labels_apart() {
    let theme = Theme::default();
    for shown in figures() {
        let mut scene = Scene::new((340.0, 240.0), 1.0, &theme, &Monospace);
        let whole = scene.area();
        figure(&mut scene, &shown, whole);
        assert!(
            points(&scene).iter().all(|&point| whole.contains(point)),
            "{shown:?}"
        );
        let areas: Vec<_> = scene.texts.iter().map(text_area).collect();
        for (index, a) in areas.iter().enumerate() {
            assert!(
                whole.contains((a.left, a.top)) && whole.contains((a.right, a.bottom)),
                "{shown:?}"
            );
            let apart = |b: &Area| {
                a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top
            };
            assert!(
                areas[..index].iter().all(apart),
                "{:?} in {shown:?}",
                scene.texts[index].pieces
            );
        }
    }
}

#[test]
fn no_size_is_too_small() {
    let theme = Theme::default();
    for shown in figures() {
        for size in [(1.0, 1.0), (40.0, 300.0), (300.0, 20.0)] {
            let mut scene = Scene::new(size, 1.5, &theme, &Monospace);
            let whole = scene.area();
            figure(&mut scene, &shown, whole);
            thumbnail(&mut scene, &shown);
            assert!(
                points(&scene).iter().all(|(x, y)| (x + y).is_finite()),
                "{shown:?}"
            );
        }
    }
}

#[test]
fn a_field_keeps_its_aspect_and_has_y_upward() {
    let theme = Theme::default();
    let mut scene = Scene::new((500.0, 400.0), 1.0, &theme, &Monospace);
    let whole = scene.area();
    let field = Field::nodal("", axis(2.0, 1), axis(1.0, 1), [0.0, 0.0, 1.0, 1.0]);
    let frame = figure(&mut scene, &field.into(), whole);
    assert!((frame.area.width() - 2.0 * frame.area.height()).abs() <= 1.0);
    let highest = *theme.color_map(false).last().unwrap();
    assert_eq!(
        scene.images[0].pixels[..3],
        [highest.0, highest.1, highest.2]
    );
}

#[test]
fn outside_a_shape_is_blank_and_counts_for_nothing() {
    // With more nodes than pixels, the image is made of means.
    for cells in [2, 512] {
        let (x, y) = (axis(1.0, cells), axis(1.0, cells));
        let in_l = |count: usize, end| {
            (0..count * count).map(move |index| index % count < end || index / count < end)
        };
        let mesh = Mesh {
            inside: Some(in_l(cells, cells / 2).collect()),
            ..Grid {
                x,
                y: Some(y),
                t: x,
            }
            .into()
        };
        let nodes = in_l(cells + 1, cells / 2 + 1);
        let values: Vec<f64> = nodes.map(|inside| 300.0 * f64::from(inside)).collect();
        let field = Field::nodal("", x, y, values).within(Mask::of(&mesh));
        assert_eq!(field.extent().ends(), Some((300.0, 300.0)));

        let theme = Theme::default();
        let mut scene = Scene::new((102.0, 102.0), 1.0, &theme, &Monospace);
        thumbnail(&mut scene, &field.including([0.0, 410.0]).into());
        let pixels: Vec<&[u8]> = scene.images[0].pixels.chunks(4).collect();
        for (index, pixel) in pixels.iter().enumerate() {
            match (index % 100, index / 100) {
                (51.., ..49) => assert_eq!(pixel[3], 0),
                (50.., ..50) => assert_ne!(*pixel, pixels[0]),
                _ => assert_eq!((*pixel, pixel[3]), (pixels[0], 255)),
            }
        }
    }
}
