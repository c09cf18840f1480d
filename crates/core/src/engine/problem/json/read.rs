//! Text → JSON, by RFC 8259 with comments and trailing commas, and what to say when that fails.

use jsonc_parser::ast::Value;
use jsonc_parser::errors::{ParseError, ParseErrorKind};
use jsonc_parser::tokens::Token;
use jsonc_parser::{ParseOptions, ParseStringErrorKind, Scanner, parse_to_ast};

use super::Json;

/// The other liberties could misread a formula that lacks its quotes, such as `[1 -2]`.
const OPTIONS: ParseOptions = ParseOptions {
    allow_comments: true,
    allow_trailing_commas: true,
    allow_loose_object_property_names: false,
    allow_missing_commas: false,
    allow_single_quoted_strings: false,
    allow_hexadecimal_numbers: false,
    allow_unary_plus_numbers: false,
    allow_bare_decimal_point_numbers: false,
    allow_non_finite_numbers: false,
    allow_extended_string_escapes: false,
};

const VALUE: &str = "expected a value";
const KEY: &str = "expected a key in double quotes";
const UNCLOSED: &str = "expected a closing \"";

struct Fault {
    /// In bytes from the start of the text.
    offset: usize,
    what: &'static str,
}

/// The value in `text`, or what is wrong and where.
pub(super) fn read(text: &str) -> Result<Json, String> {
    let fault = match (
        parse_to_ast(text, &Default::default(), &OPTIONS),
        overlooked(text),
    ) {
        (Ok(parsed), None) => return parsed.value.map(convert).ok_or("it is empty".into()),
        (Ok(_), Some(fault)) => fault,
        (Err(error), overlooked) => {
            let reported = reported(&error, text);
            overlooked
                .filter(|fault| fault.offset <= reported.offset)
                .unwrap_or(reported)
        }
    };
    let (before, after) = text.split_at(text.floor_char_boundary(fault.offset));
    let line = 1 + before.matches('\n').count();
    let column = 1 + before
        .chars()
        .rev()
        .take_while(|&character| character != '\n')
        .count();
    let hint = hint(before, after);
    Err(format!(
        "{} at line {line}, column {column}{hint}",
        fault.what
    ))
}

fn convert(value: Value) -> Json {
    match value {
        Value::NullKeyword(_) => Json::Null,
        Value::BooleanLit(flag) => Json::Bool(flag.value),
        Value::StringLit(text) => Json::Text(text.value.into_owned()),
        Value::NumberLit(number) => match number.value.parse() {
            Ok(whole) => Json::Whole(whole),
            Err(_) => number.value.parse::<f64>().ok().into(),
        },
        Value::Array(list) => Json::List(list.elements.into_iter().map(convert).collect()),
        Value::Object(object) => {
            let entries = object.properties.into_iter();
            Json::Object(
                entries
                    .map(|entry| (entry.name.into_string(), convert(entry.value)))
                    .collect(),
            )
        }
    }
}

fn reported(error: &ParseError, text: &str) -> Fault {
    let offset = match error.kind() {
        ParseErrorKind::UnterminatedArray
        | ParseErrorKind::UnterminatedObject
        | ParseErrorKind::String(ParseStringErrorKind::UnterminatedStringLiteral) => text.len(),
        _ => error.range().start,
    };
    let expected = expected_after(&text[..text.floor_char_boundary(offset)]);
    let what = match error.kind() {
        ParseErrorKind::NestingDepthExceeded => "values are nested too deeply",
        ParseErrorKind::UnterminatedCommentBlock => "a comment lacks its closing */",
        ParseErrorKind::String(ParseStringErrorKind::UnterminatedStringLiteral) => UNCLOSED,
        ParseErrorKind::String(_) => "unknown escape",
        ParseErrorKind::BareDecimalPointNumbersNotAllowed => {
            "a decimal point needs a digit on each side"
        }
        ParseErrorKind::UnaryPlusNumbersNotAllowed if expected == VALUE => {
            "a number takes no plus sign"
        }
        ParseErrorKind::HexadecimalNumbersNotAllowed => "a number must be decimal",
        ParseErrorKind::ExpectedDigit
        | ParseErrorKind::ExpectedDigitFollowingNegativeSign
        | ParseErrorKind::ExpectedPlusMinusOrDigitInNumberLiteral => "expected a digit",
        _ => expected,
    };
    Fault { offset, what }
}

/// What must follow `text`, which is sound so far. The parser tells only what it did not expect.
fn expected_after(text: &str) -> &'static str {
    let mut scanner = Scanner::new(text, &Default::default());
    let (mut expected, mut open) = (VALUE, Vec::new());
    while let Ok(Some(token)) = scanner.scan() {
        match token {
            Token::CommentLine(_) | Token::CommentBlock(_) => continue,
            Token::OpenBrace | Token::OpenBracket => open.push(token.clone()),
            Token::CloseBrace | Token::CloseBracket => drop(open.pop()),
            _ => {}
        }
        expected = match (token, open.last()) {
            (Token::OpenBrace | Token::Comma, Some(Token::OpenBrace)) => KEY,
            (Token::OpenBracket | Token::Comma | Token::Colon, _) => VALUE,
            (Token::String(_), _) if expected == KEY => "expected :",
            (_, Some(Token::OpenBrace)) => "expected , or }",
            (_, Some(_)) => "expected , or ]",
            (_, None) => "expected the end of the file",
        };
    }
    expected
}

/// The first fault that the parser lets pass: a number beyond double precision, or a string that
/// runs over its line's end and so hides where a quote is missing.
fn overlooked(text: &str) -> Option<Fault> {
    let mut scanner = Scanner::new(text, &Default::default());
    loop {
        let token = scanner.scan().ok()??;
        let start = scanner.token_start();
        let source = &text[start..scanner.token_end()];
        let (offset, what) = match token {
            Token::String(_) if let Some(at) = source.find(|character| character < ' ') => {
                (start + at, UNCLOSED)
            }
            Token::Number(_) if source.parse().is_ok_and(f64::is_infinite) => {
                (start, "a number is out of range")
            }
            _ => continue,
        };
        return Some(Fault { offset, what });
    }
}

/// Names the usual causes of a syntax error in a file that was written by hand.
fn hint(before: &str, after: &str) -> &'static str {
    match after.chars().next() {
        None => "; the file is cut short",
        Some('\\') => "; in JSON a backslash is written \\\\",
        Some('“' | '”' | '„' | '\'' | '‘' | '’') => "; JSON needs straight double quotes",
        Some('#') => "; a comment starts with //",
        Some('−' | '–') => "; JSON needs the hyphen - as its minus sign",
        Some('0'..='9') if before.ends_with(',') => "; JSON needs a decimal point, not a comma",
        _ if after.starts_with("NaN") || after.starts_with("Inf") => "; a number must be finite",
        _ if ["True", "False", "None"]
            .iter()
            .any(|word| after.starts_with(word)) =>
        {
            "; JSON writes true, false and null"
        }
        Some('/') if after.starts_with("/*") => "",
        Some('+') if before.trim_end().ends_with([':', ',', '[']) => "",
        Some(next) if next.is_alphabetic() || "+*^/(".contains(next) => {
            "; keys, names and formulas go in quotes"
        }
        _ => "",
    }
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::super::Layout;
    use super::read;

    /// Numbers as doubles, since `1` and `1.0` are the same to a problem file.
    fn plain(value: Value) -> Value {
        match value {
            Value::Number(number) => number.as_f64().into(),
            Value::Array(items) => items.into_iter().map(plain).collect(),
            Value::Object(entries) => entries
                .into_iter()
                .map(|(key, value)| (key, plain(value)))
                .collect(),
            other => other,
        }
    }

    #[test]
    fn reading_and_writing_agree_with_serde_json() {
        let text = r#"{"a\n\u00e9\ud83d\ude00\/\\\"\u0001": [0, -1.50e+3, 12E-2, true, false, null, {}, [ ]], "π": {"": "x"}}"#;
        let alphabet: Vec<char> = "{}[],:\"\\ \t\n\u{1}0189-+.eEudbfé".chars().collect();
        let (mut random, mut valid) = (fastrand::Rng::with_seed(6), 0);
        for _ in 0..20_000 {
            let mut characters: Vec<char> = text.chars().collect();
            for _ in 0..random.usize(..3) {
                let at = random.usize(..characters.len());
                let other = random
                    .bool()
                    .then(|| alphabet[random.usize(..alphabet.len())]);
                characters.splice(at..at + random.usize(..2), other);
            }
            let text = String::from_iter(characters);
            let written = read(&text).map(|json| json.write(Layout::Indented(0)));
            let ours = written
                .ok()
                .map(|text| plain(serde_json::from_str(&text).unwrap()));
            let theirs = serde_json::from_str(&text).map(plain);
            if !theirs
                .as_ref()
                .is_err_and(|error| error.to_string().starts_with("trailing comma"))
            {
                assert_eq!(ours, theirs.ok(), "{text}");
            }
            valid += usize::from(ours.is_some());
        }
        assert!((5000..15_000).contains(&valid), "{valid}");
    }

    #[test]
    fn comments_and_trailing_commas_are_passed_over() {
        let noted = "// a rod\n{\"a\": [1, /* b */ 2,], \"c\": \"//\", // d\r}/**/";
        assert_eq!(read(noted), read(r#"{"a": [1, 2], "c": "//"}"#));
        assert!(read(noted).is_ok());
    }

    #[test]
    fn a_fault_has_its_place_and_its_cause() {
        let table = [
            (
                "{\"é\": 1\n \"b\": 2}",
                "expected , or } at line 1, column 8",
            ),
            ("[1 -2]", "expected , or ] at line 1, column 3"),
            (
                "{\"a\": \"x,\n\"b\": 1}",
                "expected a closing \" at line 1, column 10",
            ),
            ("{\"a\": [1,\n2", "line 2, column 2; the file is cut short"),
            ("{\"a\": \"x", "column 9; the file is cut short"),
            ("{\"a\": ", "the file is cut short"),
            ("{a: 1}", "column 2; keys, names and formulas go in quotes"),
            (
                "{\"a\": 2*pi}",
                "column 8; keys, names and formulas go in quotes",
            ),
            (
                "{\"a\": 1/3}",
                "column 8; keys, names and formulas go in quotes",
            ),
            ("{'a': 1}", "column 2; JSON needs straight double quotes"),
            ("{\"a\": −1}", "the hyphen - as its minus sign"),
            ("{\"a\": NaN}", "a number must be finite"),
            ("# a\n{}", "a comment starts with //"),
            ("// a", "it is empty"),
            ("{\"a\" = 1}", "expected : at line 1, column 6"),
            ("{\"a\": 1; \"b\": 2}", "expected , or } at"),
            ("{\"a\": {\"b\": [1]] }", "expected , or } at"),
            ("{\"a\": [1, /* { */ 2}", "expected , or ] at"),
            ("{\"a\": 1,, }", "expected a key in double quotes at"),
            ("{\"a\": }", "expected a value at"),
            ("{\"a\": 1}}", "expected the end of the file at"),
            ("{\"a\": .5}", "a digit on each side"),
            ("{\"a\": +5}", "no plus sign"),
            ("{\"a\": 1 + 2}", "formulas go in quotes"),
            ("{\"a\": π}", "formulas go in quotes"),
            ("{\"a\": True}", "JSON writes true"),
            ("{\"a\": 1 /* b", "lacks its closing */"),
        ];
        for (text, words) in table {
            let message = read(text).unwrap_err();
            assert!(message.contains(words), "{text}: {message}");
        }
    }
}
