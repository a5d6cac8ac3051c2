//! Just enough of XSD to judge the steps of proofs.

use crate::support::text::{Term, is_literal, replaced, term};

const INTEGERS: [(Term, f64, f64); 13] = [
    ("xsd:integer", f64::MIN, f64::MAX),
    ("xsd:nonNegativeInteger", 0.0, f64::MAX),
    ("xsd:positiveInteger", 1.0, f64::MAX),
    ("xsd:nonPositiveInteger", f64::MIN, 0.0),
    ("xsd:negativeInteger", f64::MIN, -1.0),
    ("xsd:long", i64::MIN as f64, i64::MAX as f64),
    ("xsd:int", i32::MIN as f64, i32::MAX as f64),
    ("xsd:short", -32768.0, 32767.0),
    ("xsd:byte", -128.0, 127.0),
    ("xsd:unsignedLong", 0.0, u64::MAX as f64),
    ("xsd:unsignedInt", 0.0, u32::MAX as f64),
    ("xsd:unsignedShort", 0.0, 65535.0),
    ("xsd:unsignedByte", 0.0, 255.0),
];

fn split(literal: Term) -> (&'static str, Term) {
    let (lexical, suffix) = literal[1..].rsplit_once('"').unwrap();
    let untyped = match suffix {
        "" => "xsd:string",
        _ if suffix.contains("--") => "rdf:dirLangString",
        _ => "rdf:langString",
    };
    (lexical, suffix.strip_prefix("^^").unwrap_or(untyped))
}

fn is_number_type(datatype: Term) -> bool {
    datatype == "xsd:decimal" || INTEGERS.iter().any(|(name, ..)| *name == datatype)
}

fn holds_number(datatype: Term, number: f64) -> bool {
    let is_within =
        |&(name, min, max): &(Term, f64, f64)| name == datatype && (min..=max).contains(&number);
    datatype == "xsd:decimal" || (number.fract() == 0.0 && INTEGERS.iter().any(is_within))
}

/// One spelling for all literals of a value.
pub fn value(of: Term) -> Term {
    replaced(of, &|leaf| {
        if !is_literal(leaf) {
            return leaf;
        }
        let (lexical, datatype) = split(leaf);
        let (text, datatype) = match datatype {
            "xsd:float" => (
                lexical
                    .parse::<f32>()
                    .map_or(lexical.into(), |n| n.to_string()),
                datatype,
            ),
            "xsd:double" => (
                lexical
                    .parse::<f64>()
                    .map_or(lexical.into(), |n| n.to_string()),
                datatype,
            ),
            "xsd:boolean" => (matches!(lexical, "true" | "1").to_string(), datatype),
            "xsd:token" | "xsd:normalizedString" => return term(&format!("\"{lexical}\"")),
            "xsd:dateTime" | "xsd:dateTimeStamp" => {
                (lexical.replace("+00:00", "Z"), "xsd:dateTime")
            }
            "rdf:JSON" => {
                let Ok(mut json) =
                    serde_json::from_str::<serde_json::Value>(&lexical.replace("\\\"", "\""))
                else {
                    // serde_json refuses a number that rounds to infinity.
                    return term(&format!(
                        "{:?}",
                        lexical.parse::<f64>().map_err(|_| lexical)
                    ));
                };
                json.sort_all_objects();
                (format!("{:?}", doubles(json)), datatype)
            }
            _ if is_number_type(datatype) => {
                let digits = if lexical.contains('.') {
                    lexical.trim_end_matches('0').trim_end_matches('.')
                } else {
                    lexical
                };
                let size = digits
                    .trim_start_matches(['+', '-'])
                    .trim_start_matches('0');
                let sign = if digits.starts_with('-') && !size.is_empty() {
                    "-"
                } else {
                    ""
                };
                (format!("{sign}0{size}"), "xsd:decimal")
            }
            _ => return leaf,
        };
        term(&format!("\"{text}\"^^{datatype}"))
    })
}

fn doubles(json: serde_json::Value) -> serde_json::Value {
    use serde_json::Value;
    match json {
        Value::Number(number) => number.as_f64().into(),
        Value::Array(items) => items.into_iter().map(doubles).collect(),
        Value::Object(members) => members
            .into_iter()
            .map(|(name, item)| (name, doubles(item)))
            .collect(),
        other => other,
    }
}

pub fn is_of_type(literal: Term, datatype: Term) -> bool {
    let (lexical, own) = split(literal);
    let is_word = own == "xsd:string"
        && lexical.len() <= 8
        && lexical.bytes().all(|b| b.is_ascii_alphabetic());
    let string_types = [
        "normalizedString",
        "token",
        "NMTOKEN",
        "Name",
        "NCName",
        "language",
    ];
    own == datatype
        || (is_word
            && string_types
                .iter()
                .any(|name| datatype.strip_prefix("xsd:") == Some(name)))
        || (is_number_type(own)
            && lexical
                .parse()
                .is_ok_and(|number| holds_number(datatype, number)))
}

/// The numbers on both sides of every bound that are of all `datatypes`.
pub fn common_numbers(datatypes: &[Term]) -> Vec<f64> {
    let bounds = INTEGERS
        .iter()
        .flat_map(|&(_, min, max)| [min, max])
        .filter(|bound| bound.abs() < 1e30);
    let near = bounds.flat_map(|bound| [bound, bound - 1.0, bound + 1.0, bound * 2.0, 0.5]);
    near.filter(|&number| {
        datatypes
            .iter()
            .all(|datatype| holds_number(datatype, number))
    })
    .collect()
}

/// In each line, a type's values are values of the types after it.
const NESTED: [&str; 4] = [
    "xsd:language xsd:NCName xsd:Name xsd:NMTOKEN xsd:token xsd:normalizedString xsd:string",
    "xsd:yearMonthDuration xsd:duration",
    "xsd:dayTimeDuration xsd:duration",
    "xsd:dateTimeStamp xsd:dateTime",
];

pub fn includes_common_values(datatype: Term, of: &[Term]) -> bool {
    if NESTED.iter().any(|line| {
        line.split(' ')
            .skip_while(|name| !of.contains(name))
            .any(|name| name == datatype)
    }) {
        return true;
    }
    of.iter().all(|datatype| is_number_type(datatype))
        && common_numbers(of)
            .into_iter()
            .all(|number| holds_number(datatype, number))
}
