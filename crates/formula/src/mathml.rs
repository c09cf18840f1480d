//! Tree → MathML Core, with the brackets that the reading needs and no others.

use crate::ast::{Expr, Factor};
use crate::builtin::Builtin;
use crate::function::{Binary, Function};
use crate::name::{canonical, greek_letter};
use crate::number::write_number;
use crate::parser::logic::is_condition;

/// How tightly a piece of type holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Comparison,
    Sum,
    Product,
    Power,
    Atom,
}

const THIN_SPACE: &str = "<mspace width=\"0.17em\"/>";

pub(crate) fn mathml(expr: &Expr) -> String {
    element("mrow", &typeset(expr).0)
}

/// A parameter's name as a MathML element: `mu_0` becomes μ₀.
pub fn name_mathml(name: &str) -> String {
    let identifier = |name: &str| match greek_letter(&canonical(name)) {
        Some(letter) => element("mi", letter.encode_utf8(&mut [0; 4])),
        None if name.bytes().all(|byte| byte.is_ascii_digit()) => element("mn", name),
        None => element(
            "mi",
            &name
                .replace('&', "&amp;")
                .replace('<', "&lt;")
                .replace('>', "&gt;"),
        ),
    };
    let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
    let (base, subscript) = name.split_once('_').unwrap_or(name.split_at(stem.len()));
    if base.is_empty() || subscript.is_empty() {
        identifier(name)
    } else {
        element("msub", &(identifier(base) + &identifier(subscript)))
    }
}

fn element(tag: &str, content: &str) -> String {
    ["<", tag, ">", content, "</", tag, ">"].concat()
}

fn fenced(open: &str, content: &str, close: &str) -> String {
    // Browsers widen a bracket that may stretch, so only tall contents get those.
    let tall = ["<mfrac", "<mtable"]
        .iter()
        .any(|tag| content.contains(tag));
    let tag = if tall {
        "<mo>"
    } else {
        "<mo stretchy=\"false\">"
    };
    element(
        "mrow",
        &[tag, open, "</mo>", content, tag, close, "</mo>"].concat(),
    )
}

/// `expr`, in brackets if it holds together less tightly than `needed`.
fn at_least(needed: Level, expr: &Expr) -> String {
    match typeset(expr) {
        (content, level) if level < needed => fenced("(", &content, ")"),
        (content, _) => content,
    }
}

fn superscript(base: &str, exponent: &str) -> String {
    element(
        "msup",
        &(element("mrow", base) + &element("mrow", exponent)),
    )
}

fn typeset(expr: &Expr) -> (String, Level) {
    match expr {
        Expr::Number(value) => number(*value),
        Expr::Var(var) => (element("mi", var.name()), Level::Atom),
        Expr::Symbol(name, _) => (name_mathml(name), Level::Atom),
        Expr::Unknown => (element("mi", "u"), Level::Atom),
        Expr::Table(argument, rows) => (table(argument, rows), Level::Atom),
        Expr::Negate(inner) => (negated(&at_least(Level::Product, inner)), Level::Sum),
        Expr::Sum(terms) => (sum(terms), Level::Sum),
        Expr::Product(factors) => product(factors),
        Expr::Call(function, argument) => (call(*function, argument), Level::Atom),
        Expr::Binary(operator, left, right) => binary(*operator, left, right),
        Expr::If(parts) => (cases(parts), Level::Comparison),
    }
}

fn negated(content: &str) -> String {
    [
        "<mo form=\"prefix\" lspace=\"0\" rspace=\"0\">−</mo>",
        content,
    ]
    .concat()
}

fn number(value: f64) -> (String, Level) {
    let text = write_number(value.abs());
    let (content, level) = match text.split_once('e') {
        None => (element("mn", &text), Level::Atom),
        Some((digits, exponent)) => {
            let power = superscript("<mn>10</mn>", &element("mn", &exponent.replace('-', "−")));
            match digits {
                "1" => (power, Level::Power),
                _ => (
                    element("mn", digits) + "<mo>×</mo>" + &power,
                    Level::Product,
                ),
            }
        }
    };
    if value < 0.0 {
        (negated(&content), Level::Sum)
    } else {
        (content, level)
    }
}

fn sum(terms: &[Expr]) -> String {
    let mut row = String::new();
    for (index, term) in terms.iter().enumerate() {
        row += &match term {
            _ if index == 0 => at_least(Level::Sum, term),
            Expr::Negate(inner) => "<mo>−</mo>".to_owned() + &at_least(Level::Product, inner),
            _ => "<mo>+</mo>".to_owned() + &at_least(Level::Product, term),
        };
    }
    row
}

/// Each run of divisors goes under the factors since the previous run: a*b/c*d is (ab/c) d.
fn product(factors: &[Factor]) -> (String, Level) {
    let mut parts: Vec<&Expr> = factors.iter().map(|factor| &factor.expr).collect();
    let mut negative = false;
    if let Some(Expr::Negate(inner)) = parts.first().copied()
        && !factors[0].divides
    {
        (negative, parts[0]) = (true, inner);
    }
    let (mut row, mut start) = (String::new(), 0);
    while start < parts.len() {
        let run_end = |from: usize, divides: bool| {
            from + factors[from..]
                .iter()
                .take_while(|factor| factor.divides == divides)
                .count()
        };
        let middle = run_end(start, false);
        let end = run_end(middle, true);
        let (above, below) = (&parts[start..middle], &parts[middle..end]);
        let piece = if below.is_empty() {
            juxtapose(above)
        } else {
            element("mfrac", &(fraction_part(above) + &fraction_part(below)))
        };
        append_factor(&mut row, &piece);
        start = end;
    }
    if negative {
        (negated(&row), Level::Sum)
    } else {
        (row, Level::Product)
    }
}

fn fraction_part(factors: &[&Expr]) -> String {
    match factors {
        [] => "<mn>1</mn>".to_owned(),
        [only] => mathml(only),
        _ => element("mrow", &juxtapose(factors)),
    }
}

fn juxtapose(factors: &[&Expr]) -> String {
    let mut row = String::new();
    for factor in factors {
        append_factor(&mut row, &at_least(Level::Product, factor));
    }
    row
}

/// Appends a factor: after a dot if it starts with a digit or a fraction, which would otherwise
/// join the number before it, and after a thin space if not.
fn append_factor(row: &mut String, factor: &str) {
    if !row.is_empty() {
        let start = factor.trim_start_matches("<msup><mrow>");
        let dotted = start.starts_with("<mn>") || start.starts_with("<mfrac>");
        row.push_str(if dotted {
            "<mo>⋅</mo>"
        } else {
            "<mo>&#x2062;</mo>"
        });
        row.push_str(if dotted { "" } else { THIN_SPACE });
    }
    row.push_str(factor);
}

fn applied(builtin: Builtin, arguments: &str) -> String {
    let name = match builtin {
        Builtin::Unary(Function::Log10) => name_mathml("log10"),
        _ => element("mi", builtin.name()),
    };
    element(
        "mrow",
        &(name + "<mo>&#x2061;</mo>" + &fenced("(", arguments, ")")),
    )
}

fn call(function: Function, argument: &Expr) -> String {
    let argument = typeset(argument).0;
    match function {
        Function::Sqrt => element("msqrt", &argument),
        Function::Cbrt => element("mroot", &(element("mrow", &argument) + "<mn>3</mn>")),
        Function::Abs => fenced("|", &argument, "|"),
        Function::Floor => fenced("⌊", &argument, "⌋"),
        Function::Ceil => fenced("⌈", &argument, "⌉"),
        _ => applied(Builtin::Unary(function), &argument),
    }
}

fn binary(operator: Binary, left: &Expr, right: &Expr) -> (String, Level) {
    let sign = match operator {
        Binary::Power => {
            return (
                superscript(&at_least(Level::Atom, left), &typeset(right).0),
                Level::Power,
            );
        }
        Binary::Min | Binary::Max | Binary::Mod | Binary::Atan2 => {
            let arguments = mathml(left) + "<mo>,</mo>" + &mathml(right);
            return (applied(Builtin::Binary(operator), &arguments), Level::Atom);
        }
        // This is how `or` is read.
        Binary::Greater
            if let (Expr::Sum(parts), Expr::Number(0.0)) = (left, right)
                && parts.iter().all(is_condition) =>
        {
            let parts: Vec<_> = parts.iter().map(mathml).collect();
            let row = parts.join("<mtext>&#xA0;or&#xA0;</mtext>");
            return (row, Level::Comparison);
        }
        Binary::Less => "&lt;",
        Binary::LessEqual => "≤",
        Binary::Greater => "&gt;",
        Binary::GreaterEqual => "≥",
        Binary::Equal => "=",
        Binary::NotEqual => "≠",
    };
    let row = at_least(Level::Sum, left) + &element("mo", sign) + &at_least(Level::Sum, right);
    (row, Level::Comparison)
}

/// A long table shows its first two rows and its last.
fn table(argument: &Expr, rows: &[[Expr; 2]]) -> String {
    let row = |[at, value]: &[Expr; 2]| mathml(at) + "<mo>↦</mo>" + &mathml(value);
    let shown = match rows {
        [first, second, _, _, .., last] => {
            vec![row(first), row(second), element("mi", "…"), row(last)]
        }
        _ => rows.iter().map(row).collect(),
    };
    let arguments = mathml(argument) + "<mo>;</mo>" + &shown.join("<mo>,</mo>");
    applied(Builtin::Table, &arguments)
}

fn cases([condition, chosen, otherwise]: &[Expr; 3]) -> String {
    let row = |value: &Expr, when: &str| {
        element(
            "mtr",
            &(element("mtd", &mathml(value)) + &element("mtd", when)),
        )
    };
    let when = "<mtext>if&#xA0;</mtext>".to_owned() + &mathml(condition);
    let rows = row(chosen, &when) + &row(otherwise, "<mtext>otherwise</mtext>");
    element(
        "mrow",
        &("<mo>{</mo>".to_owned() + &element("mtable", &rows)),
    )
}
