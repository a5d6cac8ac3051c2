//! Graphs for the regimes that are not OWL's.

use super::pick;
use crate::support::case::Case;
use crate::support::text::{Term, Triple, Triples};
use fastrand::Rng;

const REGIMES: [&str; 9] = [
    "simple",
    "mrdf",
    "rhodf",
    "rhodf+",
    "rdf",
    "rdfs",
    "rdfs+",
    "rdfs,rhodf+",
    "rdf,mrdf",
];
const EQUALITY_REGIMES: [&str; 6] = [
    "rdfcc",
    "rdfcc-bags",
    "rdfr",
    "rdfr-brave",
    "rdfcc,rdfr-brave",
    "rdfcc,rhodf+",
];

pub const THINGS: &str = ":a :b :c :p :q _:x _:y";
pub const PROPERTIES: &str = ":p :q :a";
pub const RHO: &str = "rdf:type rdfs:subClassOf rdfs:subPropertyOf rdfs:domain rdfs:range";
const VOCABULARY: &str = "rdfs:Class rdf:Property rdfs:Resource rdfs:Literal rdfs:Datatype
    xsd:string rdf:langString rdfs:ContainerMembershipProperty rdfs:member rdf:_2 rdfs:label
    rdfs:Proposition rdf:reifies";
pub const LITERALS: &str = r#""l" "m" "l"@en "1"^^:t"#;
const VALUES: &str = r#""1"^^xsd:int "01"^^xsd:integer "1.0"^^xsd:decimal "0"^^xsd:byte
    "-3"^^xsd:int "300"^^xsd:long "l""#;
const DATATYPES: &str =
    "xsd:integer xsd:byte xsd:decimal xsd:nonNegativeInteger xsd:nonPositiveInteger";
const TRIPLE_TERMS: [Term; 3] = [
    "<<( :a :p :b )>>",
    "<<( _:x :r \"l\" )>>",
    "<<( :b :q <<( :a :p _:y )>> )>>",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Flavour {
    /// The RDFS vocabulary is only ever a predicate.
    Ordinary,
    /// It is a subject or object too.
    Reflective,
    TripleTerms,
    Values,
    Containers,
    Statements,
    /// Classes and properties become equal after their hierarchies are closed.
    LateEquality,
}

fn triple(random: &mut Rng, flavour: Flavour) -> Triple {
    const KINDS: &str = "rdf:Seq rdf:Alt rdf:Bag rdf:List rdf:Statement
        owl:FunctionalProperty owl:SymmetricProperty";
    const PLACES: &str = "rdf:_1 rdf:_2 rdf:_3";
    const PARTS: &str = "rdf:subject rdf:predicate rdf:object";
    // Each arm gives the pools for the subject, the predicate and the object.
    let [s, p, o]: [&[Term]; 3] = match (flavour, random.u8(..10)) {
        (Flavour::Reflective, 0..4) => [
            &[THINGS, RHO, VOCABULARY],
            &[RHO],
            &[THINGS, RHO, VOCABULARY],
        ],
        (Flavour::Reflective, 4) => [
            &[THINGS],
            &["rdf:_2 rdfs:label rdf:reifies"],
            &[THINGS, LITERALS],
        ],
        (Flavour::TripleTerms, 0..3) => {
            return [
                pick(random, &[THINGS]),
                pick(random, &[PROPERTIES]),
                random.choice(TRIPLE_TERMS).unwrap(),
            ];
        }
        (Flavour::LateEquality, 0..3) => [&[":s :s :s :t"], &["rdf:subject"], &[":a :b :c :p _:x"]],
        (Flavour::LateEquality, 3..7) => [
            &[THINGS],
            &["rdfs:subClassOf rdfs:subPropertyOf"],
            &[THINGS],
        ],
        (Flavour::Values, 0..4) => [&[THINGS], &[PROPERTIES], &[VALUES]],
        (Flavour::Values, 4..6) => [
            &[THINGS],
            &["rdf:type rdfs:range rdfs:subClassOf"],
            &[DATATYPES],
        ],
        (Flavour::Values, 6) => [&[DATATYPES], &["rdfs:subClassOf"], &[THINGS]],
        (Flavour::Reflective, 5) if random.bool() => [
            &[":a :p"],
            &["rdf:type rdfs:range"],
            &["xsd:string rdf:langString"],
        ],
        (Flavour::Containers, 9) => [&[":a :b _:x"], &["rdf:type"], &["rdf:Seq rdf:Alt rdf:List"]],
        (Flavour::Containers | Flavour::Statements, 0..2) => [&[THINGS], &["rdf:type"], &[KINDS]],
        (Flavour::Containers, 2..5) => [
            &[":a :b _:x"],
            &[PLACES, "rdf:card_1 rdf:card_2", PLACES],
            &[THINGS, LITERALS],
        ],
        (Flavour::Containers, 5..7) => [
            &[THINGS],
            &["rdf:first rdf:rest"],
            &[THINGS, THINGS, "rdf:nil"],
        ],
        (Flavour::Statements, 2..7) => [
            &[":a :b _:x"],
            &[PARTS],
            &[":c", ":c :p _:y", ":c \"l\" \"m\""],
        ],
        (Flavour::Containers | Flavour::Statements, 7) => [&[THINGS], &["owl:sameAs"], &[THINGS]],
        (Flavour::Containers | Flavour::Statements, 8) if random.bool() => [
            &[THINGS, PARTS, PLACES],
            &[RHO, "owl:sameAs"],
            &[THINGS, KINDS, PLACES, RHO, "owl:sameAs rdf:nil"],
        ],
        _ => [
            &[THINGS],
            &[RHO, RHO, PROPERTIES],
            &[THINGS, THINGS, THINGS, THINGS, LITERALS],
        ],
    };
    [s, p, o].map(|pools| pick(random, pools))
}

pub fn graph(random: &mut Rng, flavour: Flavour) -> Triples {
    let most = if matches!(flavour, Flavour::Containers | Flavour::Statements) {
        9
    } else {
        14
    };
    (0..random.usize(1..most))
        .map(|_| triple(random, flavour))
        .collect()
}

/// A regime, with a graph that gives it work.
pub fn case(random: &mut Rng) -> Case {
    let (regimes, flavours): (&[Term], &[Flavour]) = match random.u8(..4) {
        0 => (
            &EQUALITY_REGIMES,
            &[Flavour::Containers, Flavour::Statements],
        ),
        1 => (&["rdfr", "rdfr,rhodf+"], &[Flavour::LateEquality]),
        _ => (
            &REGIMES,
            &[Flavour::Ordinary, Flavour::Reflective, Flavour::TripleTerms],
        ),
    };
    let regime = pick(random, regimes);
    let flavour = *random.choice(flavours).unwrap();
    Case::new(regime, graph(random, flavour))
}
