//! Numbers as a reader expects them: 1.23×10⁻⁵, with a true minus sign.

pub(super) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿᵐⁱ";

/// `value` to three significant digits, without trailing zeros. Whole numbers below a million keep
/// all their digits.
pub fn number(value: f64) -> String {
    rounded(value, 3)
}

/// `text` with each word such as 4.5e-5 written as 4.5×10⁻⁵.
pub fn with_powers(text: &str) -> String {
    let power = |word: &str| {
        let number = word.trim_end_matches([' ', ',', '.', ':', ';', ')']);
        let (mantissa, exponent) = number.split_once('e')?;
        mantissa.trim_start_matches('−').parse::<f64>().ok()?;
        let factor = if mantissa == "1" {
            String::new()
        } else {
            format!("{mantissa}×")
        };
        Some(factor + &power_of_ten(exponent.parse().ok()?) + &word[number.len()..])
    };
    text.split_inclusive([' ', '('])
        .map(|word| power(word).unwrap_or_else(|| word.to_owned()))
        .collect()
}

/// `value` to `digits` significant digits.
pub(super) fn rounded(value: f64, digits: usize) -> String {
    if !value.is_finite() {
        return "undefined".to_owned();
    }
    if value.fract() == 0.0 && value.abs() < 1e6 {
        return decimal(value as i64, 0, false);
    }
    let text = format!("{:.*e}", digits - 1, value).replace('.', "");
    let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
    let exponent: i32 = exponent.parse().unwrap_or_default();
    decimal(
        mantissa.parse().unwrap_or_default(),
        exponent + 1 - digits as i32,
        !(-3..5).contains(&exponent),
    )
}

/// `mantissa` × 10^`exponent`, digit for digit, so that no rounding noise can show.
pub(super) fn decimal(mut mantissa: i64, mut exponent: i32, scientific: bool) -> String {
    if mantissa == 0 {
        return "0".to_owned();
    }
    while mantissa % 10 == 0 {
        mantissa /= 10;
        exponent += 1;
    }
    let sign = if mantissa < 0 { "−" } else { "" };
    let digits = mantissa.unsigned_abs().to_string();
    let whole = digits.len() as i32 + exponent;
    let zeros = |count: i32| "0".repeat(count as usize);
    if scientific {
        let power = power_of_ten(whole - 1);
        match digits.split_at(1) {
            ("1", "") => format!("{sign}{power}"),
            (first, "") => format!("{sign}{first}×{power}"),
            (first, rest) => format!("{sign}{first}.{rest}×{power}"),
        }
    } else if exponent >= 0 {
        format!("{sign}{digits}{}", zeros(exponent))
    } else if whole > 0 {
        let (whole, fraction) = digits.split_at(whole as usize);
        format!("{sign}{whole}.{fraction}")
    } else {
        format!("{sign}0.{}{digits}", zeros(-whole))
    }
}

/// "10⁻⁵" for −5.
pub(super) fn power_of_ten(exponent: i32) -> String {
    let raise = |c: char| {
        SUPERSCRIPTS
            .chars()
            .nth(c.to_digit(10).unwrap_or(10) as usize)
    };
    let mut text = "10".to_owned();
    text.extend(exponent.to_string().chars().filter_map(raise));
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_numbers_get_powers() {
        assert_eq!(
            with_powers("see e-5, 2e3x, −4.5e-5 or 1e12."),
            "see e-5, 2e3x, −4.5×10⁻⁵ or 10¹²."
        );
    }

    #[test]
    fn numbers_read_as_in_print() {
        for (value, text) in [
            (0.0, "0"),
            (-0.0, "0"),
            (0.1 + 0.2, "0.3"),
            (-31.4159, "−31.4"),
            (8192.0, "8192"),
            (0.001234, "0.00123"),
            (1.2345e-5, "1.23×10⁻⁵"),
            (9.9999e-13, "10⁻¹²"),
            (-2e12, "−2×10¹²"),
            (f64::NAN, "undefined"),
        ] {
            assert_eq!(number(value), text);
        }
    }
}
