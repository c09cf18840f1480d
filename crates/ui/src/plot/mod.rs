//! All the page's plots.
//!
//! A caller describes a [`Chart`] or a [`Field`] and hands it to a [`Plot`]. `draw` lays the
//! description out as a scene of images, shapes and texts, and `output` paints that one scene to
//! the canvas, to PNG or to SVG.

mod chart;
mod colors;
mod draw;
mod extent;
mod field;
mod figure;
mod interpolation;
mod mask;
mod number;
mod output;
mod reading;
mod resample;
mod schedule;
mod summary;
mod surface;
mod text;
mod time_axis;
mod widget;

pub use chart::{Chart, Dash, Marker, Scale, Series};
pub use field::Field;
pub use figure::{Figure, Pick};
pub use mask::Mask;
pub use number::{number, with_powers};
pub use surface::link_exports_to;
pub use time_axis::TimeAxis;
pub use widget::Plot;
