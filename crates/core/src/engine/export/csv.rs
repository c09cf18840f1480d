//! The history as CSV, and the mark that a downloaded CSV file needs.

use pgd_formula::write_number;

use crate::engine::solver::Record;

const HEADER: &str = "rank,sweeps,residual,energy,energy_equation,energy_initial,stagnation,bound,\
    norm,space_solves,iterations,link";

/// One row per record, at full precision. The last column holds the link, in the first row; a run
/// of rank 0 has that row alone. `bound` is empty where there is none.
pub fn history_csv(history: &[Record], link: &str) -> String {
    let mut rows: Vec<String> = history.iter().map(row).collect();
    if rows.is_empty() {
        rows.push("0,0,,,,,,,,0,0,".to_owned());
    }
    // A spreadsheet runs a cell that starts with one of these.
    let guard = if link.starts_with(['=', '+', '-', '@', '\t', '\r']) {
        "'"
    } else {
        ""
    };
    rows[0] += &format!("\"{guard}{}\"", link.replace('"', "\"\""));
    format!("{HEADER}\n{}\n", rows.join("\n"))
}

/// `csv` with a byte-order mark, without which Excel reads UTF-8 in the system's code page.
pub fn for_spreadsheets(csv: &str) -> String {
    format!("\u{feff}{csv}")
}

/// A row up to its last comma.
fn row(record: &Record) -> String {
    let cells = [
        record.rank.to_string(),
        record.sweeps.to_string(),
        write_number(record.residual),
        write_number(record.energy),
        write_number(record.energy_equation),
        write_number(record.energy_initial),
        write_number(record.stagnation),
        record.bound.map(write_number).unwrap_or_default(),
        write_number(record.norm),
        record.space_solves.to_string(),
        record.iterations.to_string(),
    ];
    cells.join(",") + ","
}
