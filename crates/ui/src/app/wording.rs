//! A problem's keys and values in the page's words.

use pgd_core::engine::problem::Method;
use pgd_formula::read_number;

use crate::plot::number;

/// What the page calls the field with this key, one of those of `Document::entries`.
pub(crate) fn setting_name(key: &str) -> String {
    let name = match key.split('.').collect::<Vec<_>>()[..] {
        ["domain", "t_end"] => "end time",
        ["domain", "inside"] => "shape",
        ["equation", "initial"] => "initial state",
        ["equation", "exact"] => "exact solution",
        ["solver", "alpha"] => "initial weight",
        ["solver", "max_rank"] => "rank cap",
        ["equation", name, axis] => return format!("{name} along {axis}"),
        ["boundary", side, "where"] => return format!("{side} part with a value"),
        ["boundary", side, condition] => return format!("{side} {condition}"),
        [_, name] => return name.replace('_', " "),
        _ => key,
    };
    name.to_owned()
}

/// One of `Document::entries` in a few words, such as "Method 3", "512 time cells" or "Pe = 30".
pub(crate) fn setting_words(key: &str, value: &str) -> String {
    let name = setting_name(key);
    let shorten = |text: &str| read_number(text).map_or_else(|_| text.trim().to_owned(), number);
    let items = value.split(['[', ']', ',', '"']);
    let items: Vec<_> = items.filter(|item| !item.is_empty()).map(shorten).collect();
    match key {
        "solver.method" => {
            let index = Method::ALL.iter().position(|method| method.name() == value);
            format!("Method {}", index.unwrap_or_default() + 1)
        }
        "solver.strategy" => value.to_owned(),
        "solver.seed" => format!("seed {value}"),
        "mesh" => format!("{value} cells"),
        "mesh.t" => format!("{value} time cells"),
        "mesh.x" | "mesh.y" => format!("{value} cells in {name}"),
        "mesh.adapt" if value == "true" => "adapted time cells".to_owned(),
        "mesh.adapt" => "equal time cells".to_owned(),
        "domain.x" | "domain.y" => format!("{name} from {}", items.join(" to ")),
        "domain.periodic" => format!("periodic in {}", items.join(" and ")),
        "domain.geometry" | "equation.advection" => format!("{value} {name}"),
        _ if key.starts_with("solver.") || key == "domain.t_end" => {
            format!("{name} {}", shorten(value))
        }
        _ => format!("{name} = {}", shorten(value)),
    }
}

#[cfg(test)]
mod tests {
    use pgd_core::engine::presets;

    use super::*;

    #[test]
    fn settings_are_put_in_the_pages_words() {
        for (key, value, words) in [
            ("Pe", "31.4159", "Pe = 31.4"),
            ("solver.method", "euclidean", "Method 3"),
            ("solver.strategy", "subspace", "subspace"),
            ("solver.greedy_tolerance", "1e-3", "greedy tolerance 0.001"),
            ("solver.max_rank", "30", "rank cap 30"),
            ("solver.alpha", "2", "initial weight 2"),
            ("mesh.t", "65536", "65536 time cells"),
            ("mesh.y", "80", "80 cells in y"),
            ("mesh.adapt", "true", "adapted time cells"),
            ("domain.x", "[-1, 2.5]", "x from −1 to 2.5"),
            ("domain.t_end", "2", "end time 2"),
            ("domain.periodic", r#"["x","y"]"#, "periodic in x and y"),
            (
                "equation.advection",
                "conservative",
                "conservative advection",
            ),
            (
                "equation.velocity.x",
                "max(y, 1)",
                "velocity along x = max(y, 1)",
            ),
            ("boundary.left.flux", "0", "left flux = 0"),
        ] {
            let mut file = presets::find("rotating").unwrap();
            file.set(key, value).unwrap();
            let entries = file.entries();
            let (key, value) = entries.iter().find(|entry| entry.0 == key).unwrap();
            assert_eq!(setting_words(key, value), words);
        }
    }
}
