use pgd_core::export::{self, Error};
use pgd_core::grid::{Axis, Grid};
use pgd_core::solution::{Mode, Solution};
use pgd_core::solver::Solver;

use crate::edited;

const LINK: &str = "https://example.org/#v1-ABC&view=\"<é>\"";

/// u = 10 + 2·(node number)·t on 3 × 2 nodes.
fn solution() -> Solution {
    let axis = |start, end, cells| Axis { start, end, cells };
    Solution {
        grid: Grid {
            x: axis(-1.0, 1.0, 2),
            y: Some(axis(2.0, 2.5, 1)),
            t: axis(0.0, 4.0, 4),
        },
        lifting: vec![Mode {
            weight: 10.0,
            space: vec![1.0; 6],
            time: vec![1.0; 5],
        }],
        modes: vec![Mode {
            weight: 2.0,
            space: (0..6).map(f64::from).collect(),
            time: (0..5).map(f64::from).collect(),
        }],
    }
}

/// The files of an archive, by an independent reader that verifies their checksums.
fn unzip(bytes: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap();
    let file = |index| {
        let (mut file, mut content) = (archive.by_index(index).ok()?, Vec::new());
        std::io::copy(&mut file, &mut content).unwrap();
        Some((file.name().to_owned(), content))
    };
    (0..).map_while(file).collect()
}

fn doubles(bytes: &[u8]) -> Vec<f64> {
    bytes
        .as_chunks()
        .0
        .iter()
        .map(|bytes| f64::from_le_bytes(*bytes))
        .collect()
}

#[test]
fn the_history_keeps_every_digit_and_the_link() {
    let mut solver = Solver::new(
        &edited("hot-spot", &[("solver.max_rank", "3")])
            .check()
            .unwrap(),
    )
    .unwrap();
    solver.run().unwrap();
    let text = export::history_csv(solver.history(), LINK);
    let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows.len(), 4);
    for (row, record) in rows[1..].iter().zip(solver.history()) {
        let fields = serde_json::to_value(record).unwrap();
        assert_eq!(row.len(), rows[0].len());
        for (name, cell) in rows[0].iter().zip(row).filter(|(name, _)| **name != "link") {
            assert_eq!(cell.parse().ok(), fields[name].as_f64(), "{name}");
        }
    }
    assert_eq!(
        rows[1].last(),
        Some(&r#""https://example.org/#v1-ABC&view=""<é>""""#)
    );
}

#[test]
fn an_empty_history_still_has_the_link_and_it_is_not_a_formula() {
    assert!(export::history_csv(&[], "=1+1").ends_with("link\n0,0,,,,,,,,0,0,\"'=1+1\"\n"));
}

#[test]
fn the_archive_holds_the_modes_as_arrays() {
    let files = unzip(&export::npz(&solution(), LINK).unwrap());
    let array = |name: &str| {
        let file = &files
            .iter()
            .find(|file| file.0 == format!("{name}.npy"))
            .unwrap()
            .1;
        let start = 10 + usize::from(u16::from_le_bytes([file[8], file[9]]));
        assert!(file.starts_with(b"\x93NUMPY\x01\x00") && start % 64 == 0);
        (str::from_utf8(&file[10..start]).unwrap(), &file[start..])
    };
    let table = [
        ("x", "(3,)", vec![-1.0, 0.0, 1.0]),
        ("y", "(2,)", vec![2.0, 2.5]),
        ("weights", "(1,)", vec![2.0]),
        ("space", "(1,2,3,)", solution().modes[0].space.clone()),
        ("time", "(1,5,)", solution().modes[0].time.clone()),
        ("lifting_weights", "(1,)", vec![10.0]),
    ];
    for (name, shape, values) in table {
        let (header, data) = array(name);
        assert!(header.contains(shape), "{header}");
        assert_eq!(doubles(data), values);
    }
    let characters = array("link")
        .1
        .as_chunks()
        .0
        .iter()
        .map(|bytes| char::from_u32(u32::from_le_bytes(*bytes)));
    assert_eq!(characters.collect::<Option<String>>().unwrap(), LINK);
}

#[test]
fn the_time_series_lists_its_frames() {
    let files = unzip(&export::vtk_zip(&solution(), LINK, 3).unwrap());
    let document = |index: usize| {
        roxmltree::Document::parse(str::from_utf8(&files[index].1).unwrap()).unwrap()
    };
    let (collection, image) = (document(0), document(2));
    assert_eq!(collection.root_element().attribute("link"), Some(LINK));
    let frames = collection
        .descendants()
        .filter_map(|node| node.attribute("timestep").zip(node.attribute("file")));
    assert_eq!(
        frames.collect::<Vec<_>>(),
        [("0", &*files[1].0), ("2", &files[2].0), ("4", &files[3].0)]
    );
    let geometry = image.root_element().first_element_child().unwrap();
    let geometry =
        ["WholeExtent", "Origin", "Spacing"].map(|name| geometry.attribute(name).unwrap());
    assert_eq!(geometry, ["0 2 0 1 0 0", "-1 2 0", "1 0.5 1"]);
    let data = |name| {
        let array = image
            .descendants()
            .find(|node| node.attribute("Name") == Some(name))
            .unwrap();
        data_encoding::BASE64
            .decode(array.text().unwrap().as_bytes())
            .unwrap()
            .split_off(4)
    };
    assert_eq!(doubles(&data("u")), [10.0, 14.0, 18.0, 22.0, 26.0, 30.0]);
    assert_eq!(data("link"), format!("{LINK}\0").into_bytes());
}

#[test]
fn frames_are_limited_by_the_mesh_and_by_memory() {
    let mut solution = solution();
    assert_eq!(
        export::vtk_files(&solution, LINK, export::FRAMES)
            .unwrap()
            .count(),
        1 + 5
    );
    assert_eq!(export::vtk_zip(&solution, LINK, 1), Err(Error::Frames(1)));
    (solution.grid.x.cells, solution.grid.t.cells) = (65_536, 10_000);
    assert!(matches!(
        export::vtk_zip(&solution, LINK, 10_000),
        Err(Error::TooLarge { .. })
    ));
}

/// The size that an export was refused for.
fn refused_size(export: Result<Vec<u8>, Error>) -> f64 {
    match export.map(|bytes| bytes.len()) {
        Err(Error::TooLarge { bytes, .. }) => bytes,
        other => panic!("{other:?}"),
    }
}

/// A solution of this many modes, all zero, on a square of 512 × 512 cells.
fn large(modes: usize) -> Solution {
    let mut solution = solution();
    let side = Axis {
        cells: 512,
        ..solution.grid.x
    };
    (solution.grid.x, solution.grid.y) = (side, Some(side));
    (solution.grid.t.end, solution.grid.t.cells) = (470.0, 470);
    let mode = Mode {
        weight: 0.0,
        space: vec![0.0; 513 * 513],
        time: vec![0.0; 471],
    };
    (solution.lifting, solution.modes) = (Vec::new(), vec![mode; modes]);
    solution
}

#[test]
fn the_size_limit_counts_what_is_written() {
    // As doubles these frames take 0.99 GB, but they are written in base 64.
    let solution = large(1);
    let size = |frames| export::vtk_zip(&solution, LINK, frames).unwrap().len() as f64;
    let expected = size(2) + 469.0 * (size(3) - size(2));
    let refused = refused_size(export::vtk_zip(&solution, LINK, 471));
    assert!((refused / expected - 1.0).abs() < 1e-6, "{refused}");
    assert_eq!((refused / 1e7).round(), 132.0);

    let error = Error::TooLarge {
        bytes: 1e9 + 1.0,
        lower: "it",
    };
    assert!(error.to_string().contains("1.001 GB"), "{error}");
}

#[test]
fn a_title_becomes_a_plain_file_name() {
    for (title, stem) in [
        ("Rotating Gaussian", "rotating-gaussian"),
        ("../Péclet: 3?", "péclet-3"),
        ("*", "problem"),
    ] {
        assert_eq!(
            export::file_stem(&edited("heat", &[("title", title)])),
            stem
        );
    }
}
