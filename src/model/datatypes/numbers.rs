use super::{Datatype, DatatypeSet};
use std::fmt::Write;

const INTEGER_RANGES: [(Datatype, i128, i128); 12] = [
    (Datatype::NonPositiveInteger, i128::MIN, 0),
    (Datatype::NegativeInteger, i128::MIN, -1),
    (Datatype::NonNegativeInteger, 0, i128::MAX),
    (Datatype::PositiveInteger, 1, i128::MAX),
    (Datatype::Long, i64::MIN as i128, i64::MAX as i128),
    (Datatype::Int, i32::MIN as i128, i32::MAX as i128),
    (Datatype::Short, i16::MIN as i128, i16::MAX as i128),
    (Datatype::Byte, i8::MIN as i128, i8::MAX as i128),
    (Datatype::UnsignedLong, 0, u64::MAX as i128),
    (Datatype::UnsignedInt, 0, u32::MAX as i128),
    (Datatype::UnsignedShort, 0, u16::MAX as i128),
    (Datatype::UnsignedByte, 0, u8::MAX as i128),
];

pub fn boolean(text: &str, key: &mut String) -> Option<DatatypeSet> {
    key.push(match text {
        "true" | "1" => '1',
        "false" | "0" => '0',
        _ => return None,
    });
    Some(Datatype::Boolean.into())
}

pub fn is_digits(text: &str) -> bool {
    text.bytes().all(|b| b.is_ascii_digit())
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// The digits before and after the point, without the zeros that say nothing.
pub fn significant_digits(text: &str) -> Option<(&str, &str)> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let is_number = whole.len() + fraction.len() > 0 && is_digits(whole) && is_digits(fraction);
    is_number.then(|| {
        (
            whole.trim_start_matches('0'),
            fraction.trim_end_matches('0'),
        )
    })
}

pub fn integer(text: &str, key: &mut String) -> Option<DatatypeSet> {
    if text.contains('.') {
        None
    } else {
        decimal(text, key)
    }
}

pub fn decimal(text: &str, key: &mut String) -> Option<DatatypeSet> {
    let (whole, fraction) = significant_digits(unsigned(text))?;
    let is_negative = text.starts_with('-') && whole.len() + fraction.len() > 0;
    key.extend([if is_negative { "-" } else { "" }, whole, ".", fraction]);
    if !fraction.is_empty() {
        return Some(Datatype::Decimal.into());
    }
    // Past every bound, only the sign matters.
    let size = whole
        .parse::<u64>()
        .map_or(if whole.is_empty() { 0 } else { i128::MAX }, i128::from);
    let number = if is_negative { -size } else { size };
    let unbounded = DatatypeSet::of(&[Datatype::Decimal, Datatype::Integer]);
    Some(
        INTEGER_RANGES
            .iter()
            .fold(unbounded, |set, &(name, min, max)| {
                set.with_if((min..=max).contains(&number), name)
            }),
    )
}

/// Rust also reads `inf` and `nan`, which XSD does not.
fn is_floating_point(text: &str) -> bool {
    let (mantissa, exponent) = unsigned(text)
        .split_once(['e', 'E'])
        .unwrap_or((unsigned(text), "0"));
    let has_exponent = !unsigned(exponent).is_empty() && is_digits(unsigned(exponent));
    text == "NaN"
        || unsigned(text) == "INF"
        || (significant_digits(mantissa).is_some() && has_exponent)
}

pub fn float(text: &str, key: &mut String) -> Option<DatatypeSet> {
    let number: f32 = text.parse().ok().filter(|_| is_floating_point(text))?;
    write!(key, "{:x}", number.to_bits()).ok()?;
    Some(Datatype::Float.into())
}

pub fn double(text: &str, key: &mut String) -> Option<DatatypeSet> {
    let number: f64 = text.parse().ok().filter(|_| is_floating_point(text))?;
    write!(key, "{:x}", number.to_bits()).ok()?;
    Some(Datatype::Double.into())
}
