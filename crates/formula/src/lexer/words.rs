//! Runs of letters → names and functions.

use super::{Kind, Lexer};
use crate::ast::{Expr, Var};
use crate::builtin::Builtin;
use crate::error::{Error, ErrorKind, excerpt};
use crate::function::Function;
use crate::name::{
    Meaning, canonical, check_name, continues_name, greek_letter, greek_name, starts_name,
};

/// Module prefixes of Python, SymPy, JavaScript and C++, which change nothing.
const MODULES: [&str; 13] = [
    "np.", "numpy.", "math.", "Math.", "scipy.", "sp.", "sympy.", "special.", "signal.", "jnp.",
    "torch.", "ufl.", "std::",
];

impl<'a> Lexer<'a> {
    pub(super) fn word(&mut self) -> Result<(), Error> {
        let rest = self.rest();
        let mut bare = rest;
        while let Some(after) = MODULES.iter().find_map(|module| bare.strip_prefix(module)) {
            if !after.starts_with(starts_name) {
                break;
            }
            bare = after;
        }
        let (module, word) = (&rest[..rest.len() - bare.len()], name_at(bare));
        let length = module.len() + word.len();
        if !module.is_empty() {
            return self.qualified(module, word);
        }
        if let Some((index, _)) = rest
            .strip_prefix("x[")
            .and_then(|inside| inside.split_once(']'))
            && index.trim().parse::<u8>().is_ok()
        {
            return self.indexed(index);
        }
        if let Some(meaning) = self.scope.meaning(word) {
            return self.push_name(meaning, length);
        }
        let parts = self.scope.split(word).unwrap_or_default();
        if self.is_plain_product(word, &parts) {
            return parts
                .iter()
                .try_for_each(|part| self.name(part, part.len()));
        }
        // A Greek letter is a name by itself: in `ωt` the unknown name is ω.
        let is_greek = |character| greek_name(character).is_some();
        let starts_greek = word.starts_with(is_greek) && !word.starts_with('Δ');
        let mut later = word.char_indices().skip(1);
        let cut = later.find(|&(_, next)| is_greek(next) || (starts_greek && starts_name(next)));
        match cut {
            Some((end, _)) if !word[..end].ends_with('_') => self.name(&word[..end], end),
            _ => Err(self.unknown(word, length)),
        }
    }

    /// Reads `x[0]` and `x[1]`, the coordinates of finite element codes, which are no products.
    fn indexed(&mut self, index: &str) -> Result<(), Error> {
        let length = "x[]".len() + index.len();
        match index.trim() {
            "0" => self.name("x", length),
            "1" => self.name("y", length),
            _ => Err(self.error(
                ErrorKind::Coordinate,
                length,
                "the coordinates are x[0] and x[1]",
            )),
        }
    }

    /// Reads a name that follows a module's.
    fn qualified(&mut self, module: &str, word: &str) -> Result<(), Error> {
        let length = module.len() + word.len();
        let builtin = match word {
            "square" if !module.contains("signal") => Some(Builtin::Squared),
            "power" => Builtin::find("pow"),
            "absolute" => Some(Builtin::Unary(Function::Abs)),
            _ => None,
        };
        match builtin {
            Some(builtin) => self.push_name(Meaning::Function(builtin), length),
            None => self.name(if word == "E" { "e" } else { word }, length),
        }
    }

    /// Whether `word` can only mean the product of `parts`, as `xy` and `pit` do. Other runs of
    /// known names, such as `text` or `eta`, are more likely new names.
    fn is_plain_product(&self, word: &str, parts: &[&str]) -> bool {
        let plain = |(index, part): (usize, &&str)| {
            let name = canonical(part);
            matches!(name.as_str(), "x" | "y" | "t" | "pi") && !parts[..index].contains(part)
        };
        let is_greek_name = greek_letter(word).is_some();
        !parts.is_empty() && !is_greek_name && parts.iter().enumerate().all(plain)
    }

    /// Makes a token of the next `length` bytes, which spell the name `word`.
    pub(super) fn name(&mut self, word: &str, length: usize) -> Result<(), Error> {
        match self.scope.meaning(word) {
            Some(meaning) => self.push_name(meaning, length),
            None => Err(self.unknown(word, length)),
        }
    }

    fn push_name(&mut self, meaning: Meaning, length: usize) -> Result<(), Error> {
        let kind = match meaning {
            Meaning::Var(var) if !self.scope.vars.contains(&var) => {
                let message = match var {
                    Var::Y if self.scope.vars.contains(&Var::X) => "there is no y in one dimension",
                    Var::T if self.scope.vars.contains(&Var::X) => {
                        "this formula cannot depend on the time t"
                    }
                    _ => "this value cannot depend on x, y or t",
                };
                return Err(self.error(ErrorKind::Coordinate, length, message));
            }
            Meaning::Var(var) => Kind::Name(Expr::Var(var)),
            Meaning::Constant(name, value) => Kind::Name(Expr::Symbol(name.into(), Some(value))),
            Meaning::Parameter(name) => Kind::Name(Expr::Symbol(name.into(), None)),
            Meaning::Unknown => Kind::Name(Expr::Unknown),
            Meaning::Function(builtin) => Kind::Function(builtin),
            Meaning::Keyword("and") => Kind::And,
            Meaning::Keyword("or") => Kind::Or,
            Meaning::Keyword(_) => Kind::Else,
        };
        self.push(kind, length);
        Ok(())
    }

    fn unknown(&self, word: &str, length: usize) -> Error {
        let called = self.rest()[length..].trim_start().starts_with(['(', '[']);
        let parts = self.scope.split(word);
        // Before a bracket the last part must be the function: `sint(…)` is a slip for `sin`.
        let fits = |parts: &Vec<&str>| {
            let function = parts.iter().position(|part| Builtin::find(part).is_some());
            function.is_none_or(|place| (place + 1 == parts.len()) == called)
        };
        // `ux` and `ut` are more likely derivatives than products.
        let is_product = |parts: &Vec<&str>| self.scope.meaning(parts[0]) != Some(Meaning::Unknown);
        let spelled = (parts.filter(|parts| !parts.is_empty() && is_product(parts) && fits(parts)))
            .map(|parts| spell_out(&parts));
        let heaviside = (word == "H").then_some("step");
        let function = heaviside
            .or(self.scope.resembling(word, true))
            .filter(|_| called);
        let name = if word.contains(['\\', '{']) {
            canonical(word)
        } else {
            word.to_owned()
        };
        // A short name before a bracket is a coefficient, as in a(1 − x), not a function.
        let is_coefficient = name.chars().count() < 3 || greek_letter(&name).is_some();
        let shown = excerpt(&name);
        let error = if function.is_some() || (called && !is_coefficient) {
            self.error(
                ErrorKind::UnknownFunction,
                length,
                &format!("unknown function {shown}"),
            )
        } else if let Err(reason) = check_name(&name) {
            self.error(
                ErrorKind::Syntax,
                length,
                &format!("{shown} is not a name: {reason}"),
            )
        } else {
            self.error(
                ErrorKind::UnknownName(name),
                length,
                &format!("unknown name {shown}"),
            )
        };
        let value = self.scope.resembling(word, false);
        let power = match word.as_bytes() {
            [var @ (b'x' | b'y' | b't'), digit @ b'2'..=b'9'] => {
                Some(format!("{}^{}", *var as char, *digit as char))
            }
            _ => None,
        };
        match (spelled.as_deref())
            .or(function)
            .or(value)
            .or(power.as_deref())
        {
            Some(mend) => error.replace(self.text, mend),
            None => error,
        }
    }
}

/// The name at the start of `text`, with a LaTeX subscript such as `_{10}`.
pub(super) fn name_at(text: &str) -> &str {
    let mut rest = text.trim_start_matches(continues_name);
    if text[..text.len() - rest.len()].ends_with('_')
        && let Some(inside) = rest.strip_prefix('{')
        && let Some(after) = inside.trim_start_matches(continues_name).strip_prefix('}')
    {
        rest = after;
    }
    &text[..text.len() - rest.len()]
}

/// Joins names with the operators and brackets that they lack: `k`, `sin`, `x` as `k*sin(x)`.
fn spell_out(parts: &[&str]) -> String {
    let is_function = |part: &&str| Builtin::find(part).is_some();
    match parts.iter().position(is_function) {
        Some(place) if place + 1 < parts.len() => {
            format!(
                "{}({})",
                parts[..=place].join("*"),
                parts[place + 1..].join("*")
            )
        }
        _ => parts.join("*"),
    }
}
