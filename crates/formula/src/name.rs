//! Names: their spellings, what they stand for, and what a mistyped one may have meant.

use crate::ast::Var;
use crate::builtin::{BUILTINS, Builtin};

const GREEK: &str = "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda \
    μmu νnu ξxi πpi ρrho σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta \
    ΛLambda ΞXi ΣSigma ΦPhi ΨPsi ΩOmega \
    µmu ϵepsilon ϑtheta ϕphi ϱrho 𝜋pi εvarepsilon φvarphi θvartheta ρvarrho";

const KEYWORDS: [&str; 3] = ["and", "or", "else"];

const MAX_NAME_LENGTH: usize = 40;

/// Each Greek letter with its name; the usual forms come before the variants.
fn greek() -> impl Iterator<Item = (char, &'static str)> {
    GREEK.split(' ').filter_map(|entry| {
        let mut characters = entry.chars();
        Some((characters.next()?, characters.as_str()))
    })
}

pub(crate) fn greek_letter(name: &str) -> Option<char> {
    greek().find(|entry| entry.1 == name).map(|entry| entry.0)
}

pub(crate) fn greek_name(letter: char) -> Option<&'static str> {
    greek().find(|entry| entry.0 == letter).map(|entry| entry.1)
}

/// The plain form of a subscript digit or of a letter in mathematical italics.
fn plain(character: char) -> char {
    let shifted = |from: char, to: char| {
        char::from_u32(character as u32 - from as u32 + to as u32).unwrap_or(character)
    };
    match character {
        '₀'..='₉' => shifted('₀', '0'),
        '𝐴'..='𝑍' => shifted('𝐴', 'A'),
        '𝑎'..='𝑧' => shifted('𝑎', 'a'),
        '𝛼'..='𝜔' => shifted('𝛼', 'α'),
        'ℎ' => 'h',
        _ => character,
    }
}

pub(crate) fn starts_name(character: char) -> bool {
    character.is_alphabetic() && crate::lexer::superscript(character).is_none()
}

pub(crate) fn continues_name(character: char) -> bool {
    starts_name(character) || character == '_' || plain(character).is_ascii_digit()
}

/// One spelling for all the ways to write a name: `μ₀`, `mu_0` and `\mu_{0}` are `mu0`.
pub(crate) fn canonical(name: &str) -> String {
    let name = name.trim_start_matches('\\');
    let variant = name.strip_prefix("var");
    let name = variant
        .filter(|rest| greek_letter(rest).is_some())
        .unwrap_or(name);
    let mut spelling = String::new();
    for character in name.chars().map(plain) {
        if character.is_ascii_digit() && spelling.ends_with('_') {
            spelling.pop();
        }
        match character {
            '{' | '}' | '\\' => {}
            _ if character.is_ascii() => spelling.push(character),
            _ => match greek_name(character) {
                Some(name) => spelling.push_str(name),
                None => spelling.push(character),
            },
        }
    }
    spelling
}

/// Whether a formula takes the two names for the same, as it does `μ₀` and `mu_0`.
pub fn same_name(first: &str, second: &str) -> bool {
    canonical(first) == canonical(second)
}

/// Checks that a parameter may have this name; the error says why it may not.
pub fn check_name(name: &str) -> Result<(), &'static str> {
    if !name.starts_with(starts_name) || !name.chars().all(continues_name) {
        return Err("a name starts with a letter and holds only letters, digits and _");
    }
    if name.chars().count() > MAX_NAME_LENGTH {
        return Err("a name has at most 40 characters");
    }
    match Scope::new(&[], &[]).meaning(name) {
        // Files from before there were tables may have a parameter of that name.
        None | Some(Meaning::Function(Builtin::Table)) => Ok(()),
        Some(Meaning::Var(_)) => Err("it is a coordinate"),
        Some(Meaning::Function(_)) => Err("it is a function"),
        Some(Meaning::Keyword(_)) => Err("it is an operator"),
        Some(_) => Err("it is a constant"),
    }
}

/// The candidate that takes the fewest edits to reach from `word`, with that number of edits.
/// Case is ignored, and swapping two neighbouring letters is one edit.
pub fn nearest<'a>(word: &str, candidates: &[&'a str]) -> Option<(&'a str, usize)> {
    let letters = |word: &str| -> Vec<char> {
        let letters = word.chars().take(2 * MAX_NAME_LENGTH);
        letters.map(|letter| letter.to_ascii_lowercase()).collect()
    };
    let word = letters(word);
    let scored = candidates
        .iter()
        .map(|&name| (name, edits(&word, &letters(name))));
    scored.min_by_key(|(_, edits)| *edits)
}

fn edits(from: &[char], to: &[char]) -> usize {
    let width = to.len() + 1;
    let mut table = vec![0; (from.len() + 1) * width];
    for cell in 0..table.len() {
        let (i, j) = (cell / width, cell % width);
        table[cell] = if i == 0 || j == 0 {
            i + j
        } else {
            let replace = table[cell - width - 1] + usize::from(from[i - 1] != to[j - 1]);
            let best = replace.min(table[cell - 1].min(table[cell - width]) + 1);
            if i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1] {
                best.min(table[cell - 2 * width - 2] + 1)
            } else {
                best
            }
        };
    }
    table[table.len() - 1]
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Meaning<'a> {
    Var(Var),
    Constant(&'static str, f64),
    Parameter(&'a str),
    Unknown,
    Function(Builtin),
    Keyword(&'static str),
}

/// The names that one formula may use.
pub(crate) struct Scope<'a> {
    pub vars: &'a [Var],
    parameters: Vec<(String, &'a str)>,
    has_unknown: bool,
}

impl<'a> Scope<'a> {
    pub(crate) fn new(vars: &'a [Var], parameters: &[&'a str]) -> Self {
        let parameters = parameters
            .iter()
            .map(|&name| (canonical(name), name))
            .collect();
        Self {
            vars,
            parameters,
            has_unknown: false,
        }
    }

    pub(crate) fn with_unknown(self) -> Self {
        Self {
            has_unknown: true,
            ..self
        }
    }

    pub(crate) fn meaning(&self, name: &str) -> Option<Meaning<'a>> {
        let name = canonical(name);
        let parameter = self.parameters.iter().find(|entry| entry.0 == name);
        Some(match name.as_str() {
            "x" => Meaning::Var(Var::X),
            "y" => Meaning::Var(Var::Y),
            "t" => Meaning::Var(Var::T),
            "e" => Meaning::Constant("e", std::f64::consts::E),
            "pi" | "Pi" | "PI" | "M_PI" => Meaning::Constant("pi", std::f64::consts::PI),
            "u" if self.has_unknown && parameter.is_none() => Meaning::Unknown,
            name => (parameter.map(|entry| Meaning::Parameter(entry.1)))
                .or_else(|| Builtin::find(name).map(Meaning::Function))
                .or_else(|| {
                    KEYWORDS
                        .into_iter()
                        .find(|&word| word == name)
                        .map(Meaning::Keyword)
                })?,
        })
    }

    /// Cuts a run of letters into known names, the longest first: `kxsin` into `k`, `x`, `sin`.
    pub(crate) fn split<'t>(&self, mut word: &'t str) -> Option<Vec<&'t str>> {
        if word.chars().count() > MAX_NAME_LENGTH {
            return None;
        }
        let mut parts = Vec::new();
        while !word.is_empty() {
            let mut ends = (1..=word.len())
                .rev()
                .filter(|&end| word.is_char_boundary(end));
            let known = |&end: &usize| {
                !matches!(self.meaning(&word[..end]), None | Some(Meaning::Keyword(_)))
            };
            let (part, rest) = word.split_at(ends.find(known)?);
            parts.push(part);
            word = rest;
        }
        Some(parts)
    }

    /// A known name, of a function or else of a value, that `word` is a likely slip for.
    pub(crate) fn resembling(&self, word: &str, function: bool) -> Option<&'a str> {
        let candidates: Vec<&str> = if function {
            BUILTINS.iter().map(|entry| entry.0).collect()
        } else {
            let parameters = self.parameters.iter().map(|entry| entry.1);
            let vars = self.vars.iter().map(|var| var.name());
            parameters.chain(vars).chain(["pi", "e"]).collect()
        };
        let (name, edits) = nearest(word, &candidates)?;
        (edits <= (word.chars().count() / 3).min(2)).then_some(name)
    }
}
