//! Just enough of XSD to compare values, and to judge the steps of proofs.

use crate::support::text::{Term, Triple, Triples, is_literal, replaced, term};

/// Each type of integers, with its least and its greatest value.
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

/// The lexical form and the datatype.
fn split(literal: Term) -> (&'static str, Term) {
    let (lexical, suffix) = literal[1..].rsplit_once('"').unwrap();
    let untyped = match suffix {
        "" => "xsd:string",
        _ if suffix.contains("--") => "rdf:dirLangString",
        _ => "rdf:langString",
    };
    (lexical, suffix.strip_prefix("^^").unwrap_or(untyped))
}

pub fn own_datatype(literal: Term) -> Term {
    split(literal).1
}

pub fn is_datatype(term: &str) -> bool {
    const OF_RDF: [Term; 5] = [
        "rdf:langString",
        "rdf:dirLangString",
        "rdf:XMLLiteral",
        "rdf:HTML",
        "rdf:JSON",
    ];
    term.starts_with("xsd:") || OF_RDF.contains(&term)
}

fn is_number_type(datatype: Term) -> bool {
    datatype == "xsd:decimal" || INTEGERS.iter().any(|(name, ..)| *name == datatype)
}

fn holds_number(datatype: Term, number: f64) -> bool {
    let is_within =
        |&(name, min, max): &(Term, f64, f64)| name == datatype && (min..=max).contains(&number);
    datatype == "xsd:decimal" || (number.fract() == 0.0 && INTEGERS.iter().any(is_within))
}

/// Whether `literal` is of a type of numbers, and is no number of that type.
fn is_bad_number(literal: Term) -> bool {
    let (lexical, datatype) = split(literal);
    is_number_type(datatype)
        && !lexical
            .parse()
            .is_ok_and(|number| holds_number(datatype, number))
}

/// Numbers are the only ill-typed literals that random cases have.
pub fn is_ill_typed(term: Term, recognized: &[Term]) -> bool {
    is_literal(term) && recognized.contains(&own_datatype(term)) && is_bad_number(term)
}

pub fn by_value<'a>(triples: impl IntoIterator<Item = &'a Triple>) -> Triples {
    triples
        .into_iter()
        .map(|triple| triple.map(value))
        .collect()
}

/// One spelling for all literals of a value, inside triple terms too.
pub fn value(of: Term) -> Term {
    replaced(of, &|leaf| {
        if is_literal(leaf) {
            literal_value(leaf)
        } else {
            leaf
        }
    })
}

fn literal_value(literal: Term) -> Term {
    let (lexical, datatype) = split(literal);
    let typed = |text: &str, datatype| term(&format!("\"{text}\"^^{datatype}"));
    match datatype {
        "xsd:float" => lexical
            .parse()
            .map_or(literal, |n: f32| typed(&n.to_string(), datatype)),
        "xsd:double" => lexical
            .parse()
            .map_or(literal, |n: f64| typed(&n.to_string(), datatype)),
        "xsd:boolean" => typed(&matches!(lexical, "true" | "1").to_string(), datatype),
        "xsd:token" | "xsd:normalizedString" => term(&format!("\"{lexical}\"")),
        "xsd:dateTime" | "xsd:dateTimeStamp" => {
            typed(&lexical.replace("+00:00", "Z"), "xsd:dateTime")
        }
        "rdf:JSON" => typed(&plain_json(lexical), datatype),
        _ if is_number_type(datatype) && !is_bad_number(literal) => {
            typed(&plain_decimal(lexical), "xsd:decimal")
        }
        _ => literal,
    }
}

/// Without a sign or zeros that change nothing. It works on the digits, as there may be very many.
fn plain_decimal(lexical: &str) -> String {
    let digits = lexical.trim_start_matches(['+', '-']);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let size = format!("{:0>1}.{fraction}", whole.trim_start_matches('0'));
    let size = size.trim_end_matches('0').trim_end_matches('.');
    let sign = if lexical.starts_with('-') && size != "0" {
        "-"
    } else {
        ""
    };
    format!("{sign}{size}")
}

fn plain_json(lexical: &str) -> String {
    match serde_json::from_str::<serde_json::Value>(&lexical.replace("\\\"", "\"")) {
        Ok(mut json) => {
            json.sort_all_objects();
            format!("{:?}", doubles(json))
        }
        // serde_json refuses a number that rounds to infinity.
        Err(_) => format!("{:?}", lexical.parse::<f64>().map_err(|_| lexical)),
    }
}

/// The same JSON with each number as a double.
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

/// Whether `datatype` holds the value of `literal`.
pub fn is_of_type(literal: Term, datatype: Term) -> bool {
    let (lexical, own) = split(literal);
    if is_number_type(own) {
        return !is_bad_number(literal) && holds_number(datatype, lexical.parse().unwrap());
    }
    // A short word is in every type of strings, and so is a digit but for the types of names.
    let is_short = own == "xsd:string" && (1..=8).contains(&lexical.len());
    let narrowest = if is_short && lexical.bytes().all(|b| b.is_ascii_alphabetic()) {
        "xsd:language"
    } else if is_short && lexical.bytes().all(|b| b.is_ascii_digit()) {
        "xsd:NMTOKEN"
    } else {
        own
    };
    own == datatype || is_nested_in(narrowest, datatype)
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

fn is_nested_in(inner: Term, outer: Term) -> bool {
    NESTED.iter().any(|line| {
        let mut from_inner = line.split(' ').skip_while(|&name| name != inner);
        from_inner.any(|name| name == outer)
    })
}

/// Whether `datatype` holds each value that is in all the datatypes `of`.
pub fn includes_common_values(datatype: Term, of: &[Term]) -> bool {
    let are_numbers = !of.is_empty() && of.iter().all(|datatype| is_number_type(datatype));
    let holds = |number| holds_number(datatype, number);
    of.iter().any(|inner| is_nested_in(inner, datatype))
        || (are_numbers && common_numbers(of).into_iter().all(holds))
}

pub fn have_common_value(datatypes: &[Term]) -> bool {
    let is_narrowest = |&inner: &Term| {
        datatypes
            .iter()
            .all(|&outer| inner == outer || is_nested_in(inner, outer))
    };
    datatypes.iter().any(is_narrowest) || !common_numbers(datatypes).is_empty()
}
