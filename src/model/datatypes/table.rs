//! The one table of datatypes.

use super::{numbers, strings, structured, time};
use crate::model::error::{Cause, Error};
use crate::model::terms::vocab::{RDF, XSD};
use std::ops::{BitAnd, BitOr};
use std::str::FromStr;

/// Checks a lexical form, writes the key of its value, and says which datatypes hold that value.
type Parser = fn(&str, &mut String) -> Option<DatatypeSet>;

macro_rules! datatypes {
    ($($variant:ident $namespace:ident $local:literal $parser:expr, [$($sample:literal),*];)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Datatype { $($variant),* }

        impl Datatype {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            fn namespace_and_name(self) -> (&'static str, &'static str) {
                match self { $(Self::$variant => ($namespace, $local)),* }
            }

            fn from_name(name: &str) -> Option<Self> {
                match name { $($local => Some(Self::$variant),)* _ => None }
            }

            pub(super) fn parse(self, lexical: &str, key: &mut String) -> Option<DatatypeSet> {
                let parser: Parser = match self { $(Self::$variant => $parser),* };
                parser(lexical, key)
            }

            fn samples(self) -> &'static [&'static str] {
                match self { $(Self::$variant => &[$($sample),*]),* }
            }
        }
    };
}

// The samples together hold a value from each region into which the value spaces cut each other.
datatypes! {
    String XSD "string" strings::string, ["\n"];
    NormalizedString XSD "normalizedString" strings::string, [" "];
    Token XSD "token" strings::string, ["a b"];
    NmToken XSD "NMTOKEN" strings::string, ["1"];
    Name XSD "Name" strings::string, [":"];
    NcName XSD "NCName" strings::string, ["_"];
    Language XSD "language" strings::string, ["en"];
    LangString RDF "langString" |text, key| strings::any(text, key, Datatype::LangString), [""];
    DirLangString RDF "dirLangString" |text, key| strings::any(text, key, Datatype::DirLangString), [""];
    AnyUri XSD "anyURI" strings::any_uri, [""];
    HexBinary XSD "hexBinary" strings::hex_binary, [""];
    Base64Binary XSD "base64Binary" strings::base64_binary, [""];
    Boolean XSD "boolean" numbers::boolean, ["true"];
    Decimal XSD "decimal" numbers::decimal, ["0.5"];
    Integer XSD "integer" numbers::integer, [];
    NonPositiveInteger XSD "nonPositiveInteger" numbers::integer, ["0"];
    NegativeInteger XSD "negativeInteger" numbers::integer, ["-9223372036854775809"];
    NonNegativeInteger XSD "nonNegativeInteger" numbers::integer, [];
    PositiveInteger XSD "positiveInteger" numbers::integer, ["18446744073709551616"];
    Long XSD "long" numbers::integer, ["-9223372036854775808", "9223372036854775807"];
    Int XSD "int" numbers::integer, ["-2147483648", "2147483647"];
    Short XSD "short" numbers::integer, ["-32768", "32767"];
    Byte XSD "byte" numbers::integer, ["-128", "127"];
    UnsignedLong XSD "unsignedLong" numbers::integer, ["18446744073709551615"];
    UnsignedInt XSD "unsignedInt" numbers::integer, ["4294967295"];
    UnsignedShort XSD "unsignedShort" numbers::integer, ["65535"];
    UnsignedByte XSD "unsignedByte" numbers::integer, ["255"];
    Float XSD "float" numbers::float, ["0"];
    Double XSD "double" numbers::double, ["0"];
    DateTime XSD "dateTime" time::date_time, ["2000-01-01T00:00:00"];
    DateTimeStamp XSD "dateTimeStamp" time::date_time, ["2000-01-01T00:00:00Z"];
    Date XSD "date" time::date, ["2000-01-01"];
    Time XSD "time" time::time, ["00:00:00"];
    GYear XSD "gYear" time::year, ["2000"];
    GYearMonth XSD "gYearMonth" time::year_month, ["2000-01"];
    GMonth XSD "gMonth" time::month, ["--01"];
    GMonthDay XSD "gMonthDay" time::month_day, ["--01-01"];
    GDay XSD "gDay" time::day, ["---01"];
    Duration XSD "duration" time::duration, ["P1M1D", "P0D"];
    YearMonthDuration XSD "yearMonthDuration" time::year_month_duration, ["P1M"];
    DayTimeDuration XSD "dayTimeDuration" time::day_time_duration, ["P1D"];
    XmlLiteral RDF "XMLLiteral" structured::xml, [""];
    Html RDF "HTML" structured::html, [""];
    Json RDF "JSON" structured::json, ["0"];
}

/// The samples that are the only value in their region.
const ALONE_IN_REGION: [(Datatype, &str); 2] = [
    (Datatype::NonPositiveInteger, "0"),
    (Datatype::Duration, "P0D"),
];

impl Datatype {
    pub fn from_iri(iri: &str) -> Option<Self> {
        let (namespace, name) = [XSD, RDF]
            .into_iter()
            .find_map(|ns| Some((ns, iri.strip_prefix(ns)?)))?;
        Self::from_name(name).filter(|datatype| datatype.namespace_and_name().0 == namespace)
    }

    /// The IRI in N-Triples.
    pub fn text(self) -> String {
        let (namespace, name) = self.namespace_and_name();
        format!("<{namespace}{name}>")
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DatatypeSet(u64);

impl DatatypeSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self::of(Datatype::ALL);
    /// What `rdf` and the regimes above it always recognize.
    pub const STRINGS: Self = Self::of(&[
        Datatype::String,
        Datatype::LangString,
        Datatype::DirLangString,
    ]);
    /// The types that have finitely many values.
    pub const FINITE: Self = {
        use Datatype::*;
        Self::of(&[
            Boolean,
            Long,
            Int,
            Short,
            Byte,
            UnsignedLong,
            UnsignedInt,
            UnsignedShort,
            UnsignedByte,
            Float,
            Double,
            GMonth,
            GMonthDay,
            GDay,
        ])
    };

    pub const fn of(mut datatypes: &[Datatype]) -> Self {
        let mut bits = 0;
        while let [first, rest @ ..] = datatypes {
            bits |= 1 << *first as u8;
            datatypes = rest;
        }
        Self(bits)
    }

    pub fn with_if(self, condition: bool, datatype: Datatype) -> Self {
        Self(self.0 | u64::from(condition) << datatype as u8)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn contains(self, datatype: Datatype) -> bool {
        self.includes(datatype.into())
    }

    pub fn includes(self, other: Self) -> bool {
        self & other == other
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn iter(self) -> impl Iterator<Item = Datatype> {
        Datatype::ALL
            .iter()
            .copied()
            .filter(move |&datatype| self.contains(datatype))
    }
}

impl From<Datatype> for DatatypeSet {
    fn from(datatype: Datatype) -> Self {
        Self::of(&[datatype])
    }
}

impl BitOr for DatatypeSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for DatatypeSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl FromStr for DatatypeSet {
    type Err = Error;

    /// `all`, `none`, or prefixed names and IRIs with commas between them.
    fn from_str(list: &str) -> Result<Self, Error> {
        list.split(',')
            .map(str::trim)
            .try_fold(Self::NONE, |set, name| {
                let iri = match name.split_once(':') {
                    None if name.eq_ignore_ascii_case("all") => return Ok(Self::ALL),
                    None if name.eq_ignore_ascii_case("none") => return Ok(set),
                    Some(("xsd", local)) => format!("{XSD}{local}"),
                    Some(("rdf", local)) => format!("{RDF}{local}"),
                    _ => name.trim_start_matches('<').trim_end_matches('>').into(),
                };
                let datatype = Datatype::from_iri(&iri).ok_or_else(|| {
                    let short = |(namespace, name)| {
                        format!("{}:{name}", if namespace == XSD { "xsd" } else { "rdf" })
                    };
                    let known: Vec<_> = Datatype::ALL
                        .iter()
                        .map(|d| short(d.namespace_and_name()))
                        .collect();
                    let choices = format!("choose all, none, or from {}", known.join(", "));
                    Cause::UnknownName {
                        what: "datatype",
                        name: name.into(),
                        choices,
                    }
                })?;
                Ok(set | datatype.into())
            })
    }
}

/// The values that are in exactly these recognized `types`. No region is empty.
#[derive(Clone, Copy, Debug)]
pub struct Region {
    pub types: DatatypeSet,
    pub has_one_value: bool,
}

pub fn regions(recognized: DatatypeSet) -> Vec<Region> {
    let mut regions = Vec::<Region>::new();
    // Parsing the markup samples would start two parsers for nothing: those types overlap no other.
    let isolated = DatatypeSet::of(&[Datatype::XmlLiteral, Datatype::Html]);
    for &datatype in Datatype::ALL {
        for &sample in datatype.samples() {
            let types = if isolated.contains(datatype) {
                Some(datatype.into())
            } else {
                datatype.parse(sample, &mut String::new())
            };
            let types = types.unwrap_or_default() & recognized;
            if let Some(region) = regions.iter_mut().find(|region| region.types == types) {
                region.has_one_value = false;
            } else if !types.is_empty() {
                regions.push(Region {
                    types,
                    has_one_value: ALONE_IN_REGION.contains(&(datatype, sample)),
                });
            }
        }
    }
    regions
}
