//! What to say about a formula that misuses the unknown, or calls it by another name.

use pgd_formula::{Error, ErrorKind, Formula, Suggestion};

use super::Document;
use super::keys::Variables;

const LINEAR_ONLY: &str = "the method is for linear problems";

/// Mending a text parses it once for each name that is not known, so their number is bounded.
const MOST_NAMES: usize = 20;

fn is_temperature(name: &str) -> bool {
    name == "T" || matches!(&*name.to_ascii_lowercase(), "temp" | "temperature")
}

/// Whether textbooks give this name to the unknown.
fn is_alias(name: &str) -> bool {
    let symbols = ["U", "c", "C", "theta", "Theta", "phi"];
    is_temperature(name)
        || symbols
            .iter()
            .any(|symbol| pgd_formula::same_name(symbol, name))
        || matches!(&*name.to_ascii_lowercase(), "conc" | "concentration")
}

/// `error`, with what it has to do with the unknown. Suggestions that go by spelling, such as t
/// for T, are dropped, since they would pose another problem.
pub(super) fn explain(
    error: Error,
    text: &str,
    variables: Variables,
    document: &Document,
) -> Error {
    let takes_unknown = variables == Variables::SpaceTimeAndUnknown;
    let elsewhere = format!("only the source and the fluxes may depend on it, since {LINEAR_ONLY}");
    let (mut kind, mut suggestions) = (error.kind.clone(), Vec::new());
    let message = match &error.kind {
        ErrorKind::Nonlinear => format!("{}, and {LINEAR_ONLY}", error.message),
        ErrorKind::UnknownName(name) if name == "u" => {
            kind = ErrorKind::Nonlinear;
            format!("u is the unknown; {elsewhere}")
        }
        ErrorKind::UnknownName(name) if takes_unknown && is_alias(name) => {
            let advice = if document.parameter("u").is_some() {
                "rename the parameter u and write u"
            } else {
                suggestions.extend(with_unknown(text, name, document));
                "write u"
            };
            format!(
                "unknown name {name}; if it is the unknown, {advice} for it, and keep the formula \
                 linear in u: {LINEAR_ONLY}"
            )
        }
        ErrorKind::UnknownName(name) if is_temperature(name) => {
            format!("unknown name {name}; if it is the unknown, {elsewhere}")
        }
        _ => return error,
    };
    Error {
        kind,
        message,
        suggestions,
        ..error
    }
}

/// `text` with u for each `alias`, if that is linear and nothing else in it may be the unknown.
fn with_unknown(text: &str, alias: &str, document: &Document) -> Option<Suggestion> {
    let vars = document.coordinates(Variables::SpaceTimeAndUnknown);
    let mut names: Vec<String> = document.names().into_iter().map(str::to_owned).collect();
    // An x stands in for the alias at first, so that a u in the text still shows as unknown.
    let mut text = text.to_owned();
    let mut places = Vec::new();
    for _ in 0..MOST_NAMES {
        let known: Vec<&str> = names.iter().map(String::as_str).collect();
        let error = match Formula::parse_in(&text, vars, &known) {
            Err(error) => error,
            Ok(_) => {
                (places.into_iter()).for_each(|at| text.replace_range(at..=at, "u"));
                let label = "u".to_owned();
                let is_linear = Formula::parse_linear(&text, vars, &known).is_ok();
                return is_linear.then_some(Suggestion { label, text });
            }
        };
        match error.kind {
            ErrorKind::UnknownName(name) if name == alias => {
                places.push(error.span.start);
                text.replace_range(error.span, "x");
            }
            ErrorKind::UnknownName(name) if name != "u" && !is_alias(&name) => names.push(name),
            _ => return None,
        }
    }
    None
}
