//! The lexical form that JSON-LD gives a JSON number (JSON-LD 1.1 API, section 8.6).
//!
//! It is worked out on the digits, so none is lost to the rounding of a double.

/// A whole number with more digits than this is a double.
const MOST_INTEGER_DIGITS: i64 = 21;

/// The number ±0.`digits` × 10^`exponent`.
pub struct Number {
    sign: &'static str,
    /// They neither start nor end with a zero, so zero has none.
    digits: String,
    exponent: i64,
}

impl Number {
    /// `text` is a JSON number. It gives `None` if its exponent is beyond all use.
    pub fn parse(text: &str) -> Option<Self> {
        let (sign, text) = text
            .strip_prefix('-')
            .map_or(("", text), |rest| ("-", rest));
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all_digits = [whole, fraction].concat();
        let from_first = all_digits.trim_start_matches('0');
        let written_exponent = i64::from(exponent.parse::<i32>().ok()?);
        Some(Self {
            sign,
            digits: from_first.trim_end_matches('0').into(),
            exponent: written_exponent + from_first.len() as i64 - fraction.len() as i64,
        })
    }

    /// As an `xsd:integer`, if it is whole and below 10^21.
    pub fn as_integer(&self) -> Option<String> {
        if self.digits.is_empty() {
            return Some("0".into());
        }
        if self.exponent > MOST_INTEGER_DIGITS {
            return None;
        }
        let zeros = usize::try_from(self.exponent - self.digits.len() as i64).ok()?;
        Some([self.sign, &self.digits, &"0".repeat(zeros)].concat())
    }

    /// As an `xsd:double`, such as `1.25E2`.
    pub fn as_double(&self) -> String {
        let Some((first, rest)) = self.digits.split_at_checked(1) else {
            return "0.0E0".into();
        };
        let fraction = if rest.is_empty() { "0" } else { rest };
        format!("{}{first}.{fraction}E{}", self.sign, self.exponent - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_has_one_form_as_a_double_and_at_most_one_as_an_integer() {
        for (text, integer, double) in [
            ("-0.0", Some("0"), "0.0E0"),
            ("120", Some("120"), "1.2E2"),
            ("-0.012e+3", Some("-12"), "-1.2E1"),
            ("0.050", None, "5.0E-2"),
            (
                "9007199254740993",
                Some("9007199254740993"),
                "9.007199254740993E15",
            ),
            ("1e20", Some("100000000000000000000"), "1.0E20"),
            ("1e21", None, "1.0E21"),
        ] {
            let number = Number::parse(text).unwrap();
            assert_eq!(number.as_integer().as_deref(), integer, "{text}");
            assert_eq!(number.as_double(), double, "{text}");
        }
    }
}
