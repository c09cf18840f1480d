//! Results as CSV and JSON.

use pgd_formula::write_number;
use serde::Serialize;

use super::Results;

const HEADER: &str = "kind,name,series,x,y,text,capped,published,link";

/// A CSV cell that a spreadsheet shows as text and never runs.
fn quoted(text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }
    let runs = text.starts_with(['=', '+', '-', '@', '\t', '\r']);
    let guard = if runs { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

impl Results {
    /// One row for each point, fitted slope, table cell and note. The first row holds `link`.
    pub fn csv(&self, link: &str) -> String {
        let mut rows = vec![format!("link,,,,,,,,{}", quoted(link))];
        let mut push = |kind: &str,
                        names: [&str; 2],
                        x: String,
                        y: Option<f64>,
                        text: &str,
                        flags: [bool; 2]| {
            let ([name, series], [capped, published]) = (names.map(quoted), flags);
            let (y, text) = (y.map(write_number).unwrap_or_default(), quoted(text));
            rows.push(format!(
                "{kind},{name},{series},{x},{y},{text},{capped},{published},"
            ));
        };
        for figure in &self.figures {
            for series in &figure.series {
                let names = [figure.name.as_str(), &series.label];
                for point in &series.points {
                    let flags = [point.capped, series.published];
                    push(
                        "point",
                        names,
                        write_number(point.x),
                        Some(point.y),
                        "",
                        flags,
                    );
                }
                if series.slope.is_some() {
                    push("slope", names, String::new(), series.slope, "", [false; 2]);
                }
            }
        }
        for table in &self.tables {
            for row in &table.rows {
                let cells = table.columns.iter().skip(1).zip(&row.cells);
                for (column, cell) in cells.filter(|(_, cell)| !cell.text.is_empty()) {
                    let (names, flags) =
                        ([table.name.as_str(), &row.label], [false, row.published]);
                    push("cell", names, quoted(column), cell.value, &cell.text, flags);
                }
            }
        }
        for note in &self.notes {
            push("note", [""; 2], String::new(), None, note, [false; 2]);
        }
        format!("{HEADER}\n{}\n", rows.join("\n"))
    }

    /// One object with `link`, `figures`, `tables`, `galleries` and `notes`.
    pub fn json(&self, link: &str) -> String {
        #[derive(Serialize)]
        struct Linked<'a> {
            link: &'a str,
            #[serde(flatten)]
            results: &'a Results,
        }
        let linked = Linked {
            link,
            results: self,
        };
        serde_json::to_string(&linked).expect("results hold only numbers, text and lists") + "\n"
    }
}
