//! The solution as a time series for ParaView: one VTK image a frame, and a `.pvd` that lists them.

use std::borrow::Borrow;

use pgd_formula::write_number;

use super::Error;
use super::zip::{Archive, entry_size};
use crate::engine::grid::Axis;
use crate::engine::mesh::Mesh;
use crate::engine::solution::Solution;

/// The usual number of frames: 128 steps, which fall on the nodes of most time meshes.
pub const FRAMES: usize = 129;

const MOST_FRAMES: usize = 10_000;

const INDEX: &str = "solution.pvd";

/// The flags of `vtkDataSetAttributes` that blank a point and a cell.
const HIDDEN_POINT: u8 = 2;
const HIDDEN_CELL: u8 = 32;

/// The name and the content of `solution.pvd`, then of each frame, made as they are asked for.
/// The frames run from 0 to the end time, spaced as the time nodes are, and no more than those.
pub fn vtk_files<'a>(
    solution: impl Borrow<Solution> + 'a,
    link: &'a str,
    frames: usize,
) -> Result<impl Iterator<Item = (String, Vec<u8>)> + 'a, Error> {
    let times = frame_times(solution.borrow(), frames)?;
    let index = (INDEX.to_owned(), collection(&times, link).into_bytes());
    let images = (0..times.len()).map(move |frame| {
        let (solution, time): (&Solution, _) = (solution.borrow(), times[frame]);
        let field = solution.field(time, solution.modes.len());
        (frame_name(frame), image(&solution.mesh, time, &field, link))
    });
    Ok(std::iter::once(index).chain(images))
}

/// The files of [`vtk_files`] in one zip archive.
pub fn vtk_zip(solution: &Solution, link: &str, frames: usize) -> Result<Vec<u8>, Error> {
    let size = zipped_size(&solution.mesh, &frame_times(solution, frames)?, link);
    let mut archive = Archive::new(size, "the number of frames or the mesh sizes")?;
    for (name, content) in vtk_files(solution, link, frames)? {
        archive.add(&name, &content);
    }
    Ok(archive.finish())
}

/// What the files add to an archive. Frames differ in length only by the digits of their times.
fn zipped_size(mesh: &Mesh, times: &[f64], link: &str) -> u64 {
    let sample = image(mesh, 0.0, &vec![0.0; mesh.space_nodes()], link);
    let frame = |(frame, &time): (usize, &f64)| {
        let length = sample.len() - write_number(0.0).len() + write_number(time).len();
        entry_size(&frame_name(frame), length as u64)
    };
    let index = entry_size(INDEX, collection(times, link).len() as u64);
    index + times.iter().enumerate().map(frame).sum::<u64>()
}

fn frame_times(solution: &Solution, frames: usize) -> Result<Vec<f64>, Error> {
    if !(2..=MOST_FRAMES).contains(&frames) {
        return Err(Error::Frames(frames));
    }
    let time = &solution.mesh.t;
    let cells = time.cells().min(frames - 1);
    let even = Axis {
        cells,
        ..time.axis()
    };
    let frame = |index: usize| match time.is_uniform() {
        true => even.node(index),
        false => time.times()[(index as u64 * time.cells() as u64 / cells as u64) as usize],
    };
    Ok((0..=cells).map(frame).collect())
}

fn frame_name(frame: usize) -> String {
    format!("solution-{frame:04}.vti")
}

fn collection(times: &[f64], link: &str) -> String {
    let data_set = |frame| {
        let (time, file) = (write_number(times[frame]), frame_name(frame));
        format!("    <DataSet timestep=\"{time}\" file=\"{file}\"/>\n")
    };
    let data_sets: String = (0..times.len()).map(data_set).collect();
    let link = link
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('"', "&quot;");
    format!(
        r#"<?xml version="1.0"?>
<VTKFile type="Collection" version="1.0" link="{link}">
  <Collection>
{data_sets}  </Collection>
</VTKFile>
"#
    )
}

fn image(mesh: &Mesh, time: f64, field: &[f64], link: &str) -> Vec<u8> {
    let grid = &mesh.grid();
    let y = grid.y.unwrap_or(Axis {
        start: 0.0,
        end: grid.x.step(),
        cells: 1,
    });
    let extent = format!("0 {} 0 {} 0 0", grid.x.cells, grid.rows() - 1);
    let [x_start, y_start, x_step, y_step, time_value] =
        [grid.x.start, y.start, grid.x.step(), y.step(), time].map(write_number);
    let field = block(field.iter().flat_map(|value| value.to_le_bytes()).collect());
    let (mut hidden_nodes, mut hidden_cells) = (String::new(), String::new());
    if let Some(cells) = &mesh.inside {
        hidden_nodes = hidden(&mesh.nodes_inside(), HIDDEN_POINT);
        hidden_cells = format!(
            "\n      <CellData>{}\n      </CellData>",
            hidden(cells, HIDDEN_CELL)
        );
    }
    let link = block([link.as_bytes(), &[0]].concat());
    format!(
        r#"<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt32">
  <ImageData WholeExtent="{extent}" Origin="{x_start} {y_start} 0" Spacing="{x_step} {y_step} {x_step}">
    <FieldData>
      <DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">{time_value}</DataArray>
      <Array type="String" Name="link" NumberOfTuples="1" format="binary">{link}</Array>
    </FieldData>
    <Piece Extent="{extent}">
      <PointData Scalars="u">
        <DataArray type="Float64" Name="u" format="binary">{field}</DataArray>{hidden_nodes}
      </PointData>{hidden_cells}
    </Piece>
  </ImageData>
</VTKFile>
"#
    )
    .into_bytes()
}

/// The array by which VTK blanks what is not inside.
fn hidden(inside: &[bool], flag: u8) -> String {
    let flags = block(
        inside
            .iter()
            .map(|inside| if *inside { 0 } else { flag })
            .collect(),
    );
    format!(
        "\n        <DataArray type=\"UInt8\" Name=\"vtkGhostType\" format=\"binary\">{flags}</DataArray>"
    )
}

/// VTK's inline binary data: the length and then the bytes, in base 64.
fn block(bytes: Vec<u8>) -> String {
    data_encoding::BASE64.encode(&[&(bytes.len() as u32).to_le_bytes()[..], &bytes].concat())
}
