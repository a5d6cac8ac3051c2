//! The edges of each lexical space and value space, after XSD 1.1 Part 2, section 3.

use super::*;
use crate::model::terms::literal::push_escaped;

fn datatype(name: &str) -> Datatype {
    let prefixed = if name.contains(':') {
        name.into()
    } else {
        format!("xsd:{name}")
    };
    prefixed
        .parse::<DatatypeSet>()
        .unwrap()
        .iter()
        .next()
        .unwrap()
}

fn value_of(lexical: &str, name: &str) -> Option<(DatatypeSet, String)> {
    let (mut escaped, mut key) = (String::new(), String::new());
    push_escaped(lexical, &mut escaped);
    let literal = Literal {
        escaped: &escaped,
        datatype: "",
        language: None,
        direction: None,
    };
    value(&literal, datatype(name), &mut key).map(|types| (types, key))
}

/// A datatype, forms that it has, and forms that it lacks, with `|` between them.
#[rustfmt::skip]
const LEXICAL_SPACES: &[[&str; 3]] = &[
    ["string", "| a |\n|\u{1}|\u{10FFFF}|\u{FFFD}", "\0|\u{FFFE}|a\u{FFFF}"],
    ["normalizedString", "| a  b ", "\t|\n|a\r"],
    ["token", "|a b", " a|a |a  b|a\tb"],
    ["NMTOKEN", "1|-|a:b.c|é", "|a b|a,"],
    ["Name", ":|_a|a-1", "|1a|-a|.a"],
    ["NCName", "_|é.1", "|a:b|1"],
    ["language", "en|x-1|abcdefgh-12345678", "|1|en-|abcdefghi|en_US|en-123456789"],
    ["anyURI", "|a b|http://e.org/#a#b", "\0"],
    ["hexBinary", "|0f|0FB7", "0|0g|0f |0x0f"],
    ["base64Binary", "|AAAA|AA==|AAA=|A A A A|AA= =", "A|AAA|AB==|AAB=|A===|AAAA | AAAA|AA  AA|AA==AAAA|AA\nAA"],
    ["boolean", "true|false|1|0", "|TRUE|yes|01| true"],
    ["decimal", "0|-0|+1.|.5|-.5|00.100|123456789012345678901234567890123456789012345.5", "|.|+|1e1|1,5| 1|INF|1.2.3|--1"],
    ["integer", "0|-0|+01|123456789012345678901234567890123456789012345", "|1.|1.0|1e1|1 |+|٣"],
    ["nonPositiveInteger", "0|+0|-1|-99999999999999999999999999999999999999999", "1"],
    ["negativeInteger", "-1|-99999999999999999999999999999999999999999", "0|-0|1"],
    ["nonNegativeInteger", "0|-0|99999999999999999999999999999999999999999", "-1"],
    ["positiveInteger", "1|+01", "0|-1"],
    ["long", "-9223372036854775808|9223372036854775807", "-9223372036854775809|9223372036854775808"],
    ["int", "-2147483648|2147483647", "-2147483649|2147483648"],
    ["short", "-32768|32767", "-32769|32768"],
    ["byte", "-128|127|0000000000000000000000000000000000000000001", "-129|128"],
    ["unsignedLong", "-0|18446744073709551615", "-1|18446744073709551616"],
    ["unsignedInt", "0|4294967295", "-1|4294967296"],
    ["unsignedShort", "0|65535", "-1|65536"],
    ["unsignedByte", "0|+255", "-1|256"],
    ["float", "0|-0|1.|.1e-1|1E+400|INF|+INF|-INF|NaN", "|inf|Infinity|nan|-NaN|1e|e1|1e1.0|0x1|1f"],
    ["double", "0|1e-400|1E400|+INF|NaN", "|inf|+NaN|.|1 "],
    ["dateTime",
        "2000-02-29T00:00:00|0000-01-01T24:00:00.000Z|-0001-12-31T23:59:59.123456789012345678901+14:00|123456789012345678901-01-01T00:00:00-14:00",
        "1900-02-29T00:00:00|2000-01-01|2000-01-01T00:00|2000-01-01T24:00:01|2000-01-01T23:59:60|2000-01-01T00:00:00.|\
         2000-01-01T00:00:00+14:01|2000-01-01T00:00:00z|02000-01-01T00:00:00|+2000-01-01T00:00:00|2000-01-01 00:00:00"],
    ["dateTimeStamp", "2000-01-01T00:00:00Z|2000-01-01T00:00:00-00:00", "2000-01-01T00:00:00"],
    ["date", "0000-02-29|-0004-02-29|2024-12-31Z|10000-01-01+01:00", "2023-02-29|2024-04-31|2024-00-01|2024-13-01|2024-1-1|999-01-01|2024-01-00"],
    ["time", "00:00:00|24:00:00|23:59:59.9Z", "24:00:00.1|25:00:00|0:00:00|00:60:00|00:00|+1:00:00"],
    ["gYear", "0000|-0001|12345|2000Z|2000-05:00", "|200|02000|2000-01"],
    ["gYearMonth", "2000-01|-2000-12Z", "2000-13|2000|2000-1"],
    ["gMonth", "--01|--12+01:00", "--00|--13|--01--|01"],
    ["gMonthDay", "--02-29|--12-31Z", "--02-30|--04-31|-02-01"],
    ["gDay", "---01|---31Z", "---00|---32|--01"],
    ["duration", "P0Y|-P1Y2M3DT4H5M6.7S|PT1M|P99999999999999999999999Y|PT0.000000000000000000001S", "|P|PT|P1YT|P1S|P1M1Y|P1.5Y|P-1Y|+P1Y|PT1H1D|P1W|PTS|PY|P1_0Y"],
    ["yearMonthDuration", "P1Y|-P13M", "P0D|P1YT0S"],
    ["dayTimeDuration", "P1D|-PT1M", "P0Y|P0M1D"],
    ["rdf:XMLLiteral", "|text|<a b='c'/>&lt;<!-- d -->|<e:a xmlns:e='urn:e'/>", "<|<a>|</a>|&nbsp;|<e:a/>|<a b='1' b='2'/>"],
    ["rdf:JSON", "1| [1, {\"a\": null}] |\"x\"|1e400", "|{|[1,]|01|'x'|1 2|NaN|{\"a\":1,\"a\":2}"],
];

#[test]
fn lexical_spaces_end_where_xsd_says() {
    for [name, valid, invalid] in LEXICAL_SPACES {
        valid
            .split('|')
            .for_each(|form| assert!(value_of(form, name).is_some(), "{form:?} is a {name}"));
        invalid
            .split('|')
            .for_each(|form| assert!(value_of(form, name).is_none(), "{form:?} is no {name}"));
    }
    // The two tagged strings and HTML take any text.
    assert_eq!(LEXICAL_SPACES.len() + 3, Datatype::ALL.len());
}

/// Each line is one value, and no two lines are the same one.
const VALUES: &str = "\
    1^integer|01^int|+1.0^decimal|1^unsignedByte
    0^integer|-0^byte|-.0^decimal
    10^integer|10.^decimal
    0.1^decimal|.10^decimal
    100000000000000000000000000000000000000001^integer|100000000000000000000000000000000000000001.0^decimal
    100000000000000000000000000000000000000002^integer
    1^float|1.00000001^float|10e-1^float
    1^double
    1.00000001^double
    0^double|1e-400^double
    -0^double
    INF^double|+INF^double|1e400^double
    NaN^double
    NaN^float
    1^boolean|true^boolean
    1^string|1^token|1^NMTOKEN
    1^anyURI
    0f^hexBinary|0F^hexBinary
    Dw==^base64Binary|D w = =^base64Binary
    2000-01-01T00:00:00Z^dateTime|1999-12-31T24:00:00+00:00^dateTimeStamp|2000-01-01T00:00:00.00-00:00^dateTime
    2000-01-01T01:00:00+01:00^dateTime
    2000-01-01T00:00:00^dateTime
    0000-01-01T00:00:00^dateTime|-0001-12-31T24:00:00^dateTime
    2000-02-29T00:00:00^dateTime|2000-02-28T24:00:00^dateTime
    2000-01-01^date
    2000-01-01Z^date|2000-01-01+00:00^date
    00:00:00^time|24:00:00^time
    2000^gYear
    P1Y^duration|P12M^yearMonthDuration
    P1D^duration|PT24H^dayTimeDuration|PT86400.0S^duration
    -P1D^duration
    P30D^duration
    P1M^duration
    P0Y^yearMonthDuration|-PT0S^dayTimeDuration
    <a b='1' c='2'/>^rdf:XMLLiteral|<a c=\"2\" b=\"1\"></a>^rdf:XMLLiteral
    <p>a^rdf:HTML|<P>&#97;</p>^rdf:HTML
    <p>b^rdf:HTML
    {\"a\":1,\"b\":[]}^rdf:JSON|{ \"b\": [], \"\\u0061\": 1.0 }^rdf:JSON
    [1,2]^rdf:JSON
    [2,1]^rdf:JSON";

#[test]
fn values_are_the_same_by_xsd_identity() {
    let mut seen = Vec::new();
    for line in VALUES.lines().map(str::trim) {
        let literals = line
            .split('|')
            .map(|literal| literal.split_once('^').unwrap());
        let values: Vec<_> = literals
            .map(|(form, name)| value_of(form, name).expect(line))
            .collect();
        assert!(
            values.iter().all(|value| *value == values[0]) && !seen.contains(&values[0]),
            "{line}"
        );
        seen.push(values[0].clone());
    }
}

#[test]
fn every_value_lies_in_a_known_region() {
    let regions = regions(DatatypeSet::ALL);
    for [name, valid, _] in LEXICAL_SPACES {
        for (types, _) in valid.split('|').filter_map(|form| value_of(form, name)) {
            assert!(
                regions.iter().any(|region| region.types == types),
                "{name}: {:?}",
                types.iter().collect::<Vec<_>>()
            );
        }
    }
}

#[test]
fn too_deep_is_not_ill_typed() {
    for (open, close, name) in [
        ("[", "]", "rdf:JSON"),
        ("<a>", "</a>", "rdf:XMLLiteral"),
        ("<b>", "</b>", "rdf:HTML"),
    ] {
        assert!(
            value_of(&(open.repeat(100_000) + &close.repeat(100_000)), name).is_some(),
            "{name}"
        );
    }
}
