//! The build of a formula as its text shows it, for edits that keep the user's spelling.

pub(super) fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// What comes before the bracket that `text` ends with, and what is in it.
pub(super) fn last_bracket(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_suffix(')')?;
    let mut depth = 1;
    let open = text.rfind(|character| {
        depth += i32::from(character == ')') - i32::from(character == '(');
        depth == 0
    })?;
    Some((&text[..open], &text[open + 1..]))
}

pub(super) fn unbracketed(text: &str) -> &str {
    match last_bracket(text) {
        Some(("", inner)) => inner.trim(),
        _ => text,
    }
}

/// Whether `text` is plainly a product or a quotient. Doubt costs only a pair of brackets.
pub(super) fn is_product(text: &str) -> bool {
    is_joined_by(text, "*/^")
}

pub(super) fn is_sum(text: &str) -> bool {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    is_joined_by(unsigned, "*/^+-")
}

/// Whether `text` is names, numbers, calls and brackets with one of `operators` between each two.
fn is_joined_by(text: &str, operators: &str) -> bool {
    let mut operands = vec![String::new()];
    let mut depth = 0_usize;
    for character in text.chars() {
        let Some(operand) = operands.last_mut() else {
            return false;
        };
        let in_exponent = "+-".contains(character)
            && (operand.trim_start().strip_suffix(['e', 'E']))
                .is_some_and(|digits| digits.parse::<f64>().is_ok());
        match character {
            '(' => depth += 1,
            ')' if depth == 0 => return false,
            ')' => {
                depth -= 1;
                operand.push('_');
            }
            _ if depth > 0 || in_exponent => {}
            _ if operators.contains(character) => operands.push(String::new()),
            _ => operand.push(character),
        }
    }
    let is_plain =
        |operand: &str| !operand.is_empty() && operand.chars().all(|c| is_word(c) || c == '.');
    depth == 0 && operands.iter().all(|operand| is_plain(operand.trim()))
}
