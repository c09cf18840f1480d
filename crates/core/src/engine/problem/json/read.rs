//! Text → JSON, strictly by RFC 8259.
//!
//! `serde_json` would add 24 KB, gzipped, to what the page loads. The tests hold this reader to it.

use super::Json;

/// Far deeper than any problem file; it bounds the recursion.
const MAX_DEPTH: usize = 32;

/// What the reader expected, or else what is wrong, at its position.
type Fault = &'static str;

/// The value in `text`, or what is wrong and where.
pub(super) fn read(text: &str) -> Result<Json, String> {
    let mut reader = Reader { rest: text };
    let fault = match reader.value(0) {
        Ok(value) if reader.next().is_none() => return Ok(value),
        Ok(_) => "expected the end of the file",
        Err(fault) => fault,
    };
    let (before, after) = text.split_at(text.len() - reader.rest.len());
    let line = 1 + before.matches('\n').count();
    let column = 1 + before
        .chars()
        .rev()
        .take_while(|&character| character != '\n')
        .count();
    Err(format!(
        "{fault} at line {line}, column {column}{}",
        hint(before, after)
    ))
}

/// Names the usual causes of a syntax error in a file that was written by hand.
fn hint(before: &str, after: &str) -> &'static str {
    match after.chars().next() {
        _ if before.ends_with('\\') => "; in JSON a backslash is written \\\\",
        None => "; the file is cut short",
        Some('“' | '”' | '„' | '\'' | '‘' | '’') => "; JSON needs straight double quotes",
        Some('/' | '#') => "; JSON has no comments, and a formula goes in quotes",
        Some('`') => "; remove the ``` lines around it",
        Some('−' | '–') => "; JSON needs the hyphen - as its minus sign",
        Some('\u{a0}' | '\u{202f}') => "; this is a no-break space, and JSON needs a plain one",
        Some('}' | ']') if before.trim_end().ends_with(',') => "; remove the trailing comma",
        Some('0'..='9') if before.ends_with(',') => "; JSON needs a decimal point, not a comma",
        _ if after.starts_with("NaN") || after.starts_with("Inf") => "; a number must be finite",
        Some('a'..='z' | 'A'..='Z' | '*' | '^') => "; keys, names and formulas go in quotes",
        _ => "",
    }
}

struct Reader<'a> {
    rest: &'a str,
}

impl Reader<'_> {
    /// Skips white space, and looks at what follows.
    fn next(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start_matches([' ', '\t', '\n', '\r']);
        self.rest.chars().next()
    }

    fn take(&mut self, word: &str) -> bool {
        self.rest
            .strip_prefix(word)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn take_token(&mut self, token: &str) -> bool {
        self.next();
        self.take(token)
    }

    fn value(&mut self, depth: usize) -> Result<Json, Fault> {
        match self.next() {
            _ if depth > MAX_DEPTH => Err("values are nested too deeply"),
            Some('{') => {
                let mut entries = Vec::new();
                self.sequence("}", "expected , or }", &mut |reader| {
                    let key = reader.string()?;
                    if !reader.take_token(":") {
                        return Err("expected :");
                    }
                    entries.push((key, reader.value(depth + 1)?));
                    Ok(())
                })?;
                Ok(Json::Object(entries))
            }
            Some('[') => {
                let mut items = Vec::new();
                self.sequence("]", "expected , or ]", &mut |reader| {
                    reader.value(depth + 1).map(|item| items.push(item))
                })?;
                Ok(Json::List(items))
            }
            Some('"') => self.string().map(Json::Text),
            Some('-' | '0'..='9') => self.number(),
            _ if self.take("true") => Ok(Json::Bool(true)),
            _ if self.take("false") => Ok(Json::Bool(false)),
            _ if self.take("null") => Ok(Json::Null),
            _ => Err("expected a value"),
        }
    }

    /// An opening bracket, items separated by commas, and `closer`.
    fn sequence(
        &mut self,
        closer: &str,
        fault: Fault,
        item: &mut dyn FnMut(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        self.rest = &self.rest[1..];
        let mut first = true;
        while !self.take_token(closer) {
            if !std::mem::take(&mut first) && !self.take(",") {
                return Err(fault);
            }
            item(self)?;
        }
        Ok(())
    }

    fn digits(&mut self) -> bool {
        let length = self.rest.len();
        self.rest = self
            .rest
            .trim_start_matches(|character: char| character.is_ascii_digit());
        self.rest.len() < length
    }

    fn number(&mut self) -> Result<Json, Fault> {
        let start = self.rest;
        self.take("-");
        let mut valid = self.take("0") || self.digits();
        if valid && self.take(".") {
            valid = self.digits();
        }
        if valid && (self.take("e") || self.take("E")) {
            let _signed = self.take("+") || self.take("-");
            valid = self.digits();
        }
        let text = &start[..start.len() - self.rest.len()];
        match (text.parse::<u64>(), text.parse::<f64>()) {
            _ if !valid => Err("expected a digit"),
            (Ok(whole), _) => Ok(Json::Whole(whole)),
            (_, Ok(number)) if number.is_finite() => Ok(Json::Number(number)),
            _ => Err("a number is out of range"),
        }
    }

    fn string(&mut self) -> Result<String, Fault> {
        if !self.take_token("\"") {
            return Err("expected a key in double quotes");
        }
        let mut text = String::new();
        while !self.take("\"") {
            let plain = self
                .rest
                .chars()
                .next()
                .filter(|&character| character >= ' ');
            let character = plain.ok_or("expected a closing \"")?;
            self.rest = &self.rest[character.len_utf8()..];
            text.push(if character == '\\' {
                self.escape().ok_or("unknown escape")?
            } else {
                character
            });
        }
        Ok(text)
    }

    /// The character for what follows a backslash.
    fn escape(&mut self) -> Option<char> {
        if !self.rest.starts_with('u') {
            let place = "\"\\/bfnrt".find(self.rest.chars().next()?)?;
            self.rest = &self.rest[1..];
            return "\"\\/\u{8}\u{c}\n\r\t".chars().nth(place);
        }
        let unit = self.code_unit("u")?;
        let low = if (0xD800..0xDC00).contains(&unit) {
            self.code_unit("\\u")
        } else {
            None
        };
        char::decode_utf16([unit].into_iter().chain(low))
            .next()?
            .ok()
    }

    fn code_unit(&mut self, prefix: &str) -> Option<u16> {
        let (digits, rest) = self.rest.strip_prefix(prefix)?.split_at_checked(4)?;
        let unit = digits.chars().try_fold(0, |unit, digit| {
            Some(16 * unit + digit.to_digit(16)? as u16)
        })?;
        self.rest = rest;
        Some(unit)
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
            assert_eq!(ours, serde_json::from_str(&text).ok().map(plain), "{text}");
            valid += usize::from(ours.is_some());
        }
        assert!((5000..15_000).contains(&valid), "{valid}");
    }
}
