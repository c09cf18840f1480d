//! Newton's law of cooling, h·(surroundings − u), as the text of a flux.
//!
//! This goes by the text and not by a syntax tree, so that each part keeps the user's spelling, and
//! is still found while it has a mistake.

use pgd_core::engine::problem::Document;

use crate::controls::spelling::{is_product, is_sum, is_word, last_bracket, unbracketed};

/// The two parts of a cooling flux.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cooling<'a> {
    pub coefficient: &'a str,
    pub surroundings: &'a str,
}

impl<'a> Cooling<'a> {
    /// The flux at `key`, if it is a cooling law.
    pub fn at(file: &'a Document, key: &str) -> Option<Self> {
        Self::read(file.text(key).filter(|_| file.parameter("u").is_none())?)
    }

    /// Reads `h*(a - u)` or `-h*(u - a)`.
    pub fn read(flux: &'a str) -> Option<Self> {
        let (head, difference) = last_bracket(flux.trim())?;
        let head = head.trim_end().strip_suffix('*')?.trim_end();
        let difference = difference.trim();
        let (coefficient, surroundings) = match head.strip_prefix('-') {
            Some(coefficient) => {
                let rest = difference.strip_prefix('u')?.trim_start();
                let surroundings = rest.strip_prefix('-')?.trim();
                is_product(surroundings).then_some((coefficient.trim(), surroundings))?
            }
            None => {
                let rest = difference.strip_suffix('u')?.trim_end();
                let surroundings = rest.strip_suffix('-')?.trim();
                is_sum(surroundings).then_some((head, surroundings))?
            }
        };
        let has_unknown = |part: &str| part.split(|c| !is_word(c)).any(|word| word == "u");
        let is_law =
            is_product(coefficient) && !has_unknown(coefficient) && !has_unknown(surroundings);
        is_law.then(|| Self {
            coefficient: unbracketed(coefficient),
            surroundings: unbracketed(surroundings),
        })
    }

    /// The flux, with the brackets that the parts need.
    pub fn write(self) -> String {
        let part =
            |text: &str, holds_together: bool| match holds_together && unbracketed(text) == text {
                true => text.to_owned(),
                false => format!("({text})"),
            };
        let coefficient = part(self.coefficient, is_product(self.coefficient));
        let surroundings = part(self.surroundings, is_sum(self.surroundings));
        format!("{coefficient}*({surroundings} - u)")
    }

    /// Whether the byte at `place` of a cooling flux comes before its difference.
    pub fn is_in_coefficient(flux: &str, place: usize) -> bool {
        last_bracket(flux.trim_end()).is_some_and(|(head, _)| place < head.len())
    }
}

#[cfg(test)]
mod tests {
    use pgd_formula::{Formula, Var};

    use super::*;

    fn parts(flux: &str) -> Option<(&str, &str)> {
        Cooling::read(flux).map(|law| (law.coefficient, law.surroundings))
    }

    #[test]
    fn both_spellings_are_read() {
        assert_eq!(parts("1500*(60-u)"), Some(("1500", "60")));
        assert_eq!(parts(" - 0.25 * (u - 25) "), Some(("0.25", "25")));
        assert_eq!(parts("-1e-3*(u-sin(t))"), Some(("1e-3", "sin(t)")));
        assert_eq!(parts("(1 + x)*(-5 + t - u)"), Some(("1 + x", "-5 + t")));
    }

    #[test]
    fn other_fluxes_are_left_alone() {
        for flux in [
            "3",
            "h*(u - 20)",
            "-h*(20 - u)",
            "1 + h*(20 - u)",
            "2*e-3*(20 - u)",
            "-h*(u - 20 + x)",
            "h/(20 - u)",
            "h**(20 - u)",
            "sin(20 - u)",
            "h*(2*-u)",
            "h*(x < 1 - u)",
            "x<1*(20 - u)",
            "u*(20 - u)",
            "h*(20 - mu)",
            "h*(20 - u) + (1)",
        ] {
            assert_eq!(parts(flux), None, "{flux}");
        }
    }

    #[test]
    fn any_two_formulas_make_the_law_and_are_read_back() {
        let texts = [
            "2",
            "-2",
            "1e-3",
            "1 + x",
            "(1 + x)",
            "(x)*(t)",
            "x < 1",
            "2x",
            "1/x",
            "2^-x",
            "x<1 or t>1",
            "|x|",
            "table(t, 0,1, 1,2)",
        ];
        let value = |text: &str| Formula::parse(text, &[]).unwrap().eval(0.3, 0.0, 0.7);
        for (coefficient, surroundings) in texts.iter().flat_map(|a| texts.map(|b| (*a, b))) {
            let law = Cooling {
                coefficient,
                surroundings,
            };
            let flux = law.write();
            assert_eq!(Cooling::read(&flux), Some(law), "{flux}");
            let formula = Formula::parse_linear(&flux, &[Var::X, Var::T], &[]).unwrap();
            let [constant, slope] = formula.split().map(|part| part.eval(0.3, 0.0, 0.7));
            assert!((slope + value(coefficient)).abs() < 1e-12, "{flux}");
            assert!(
                (constant - value(coefficient) * value(surroundings)).abs() < 1e-12,
                "{flux}"
            );
        }
    }
}
