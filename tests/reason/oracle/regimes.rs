//! Each regime as a set of layers, and the rules of the layers that are not OWL's.

use super::datatypes::{NUMBERS_AND_BOOLEANS, STRINGS};
use super::owl;
use super::rules::Rule;
use crate::support::text::Term;
use std::collections::BTreeSet;

const MINIMAL: &str = "
    sp-trans rdfs5   | ?a sp ?b . ?b sp ?c => ?a sp ?c ;
    sp-inherit rdfs7 | ?a sp ?b . ?x ?a ?y => ?x ?b ?y ;
    sc-trans rdfs11  | ?a sc ?b . ?b sc ?c => ?a sc ?c ;
    sc-inherit rdfs9 | ?a sc ?b . ?x a ?a => ?x a ?b ;
    domain rdfs2     | ?a dom ?b . ?x ?a ?y => ?x a ?b ;
    range rdfs3      | ?a range ?b . ?x ?a ?y => ?y a ?b ;";

const REFLEXIVE: &str = "
    predicate-reflexive  | ?x ?a ?y => ?a sp ?a ;
    sp-reflexive         | ?a sp ?b => ?a sp ?a . ?b sp ?b ;
    sc-reflexive         | ?a sc ?b => ?a sc ?a . ?b sc ?b ;
    domain-reflexive     | ?a dom ?b => ?a sp ?a . ?b sc ?b ;
    range-reflexive      | ?a range ?b => ?a sp ?a . ?b sc ?b ;
    type-reflexive       | ?x a ?b => ?b sc ?b ;
    vocabulary-reflexive | => a sp a . sc sp sc . sp sp sp . dom sp dom . range sp range ;";

const INHERIT: &str = "
    domain-inherit | ?a sp ?b . ?b dom ?c => ?a dom ?c ;
    range-inherit  | ?a sp ?b . ?b range ?c => ?a range ?c ;";

const WIDEN: &str = "
    domain-widen | ?a dom ?b . ?b sc ?c => ?a dom ?c ;
    range-widen  | ?a range ?b . ?b sc ?c => ?a range ?c ;
    type-domain  | a sp ?a . ?a dom ?b . ?x sc ?x => ?x sc ?b ;";

const RDF: &str = "
    rdfD2 | ?x ?a ?y => ?a a rdf:Property ;
    axiom | => rdf:nil a rdf:List . a a rdf:Property . rdf:reifies a rdf:Property .
               rdf:subject a rdf:Property . rdf:predicate a rdf:Property .
               rdf:object a rdf:Property . rdf:first a rdf:Property . rdf:rest a rdf:Property .
               rdf:value a rdf:Property ;";

const RDFS: &str = "
    rdfs4  | ?x ?a ?y => ?x a rdfs:Resource . ?a a rdfs:Resource . ?y a rdfs:Resource ;
    rdfs6  | ?a a rdf:Property => ?a sp ?a ;
    rdfs8  | ?a a rdfs:Class => ?a sc rdfs:Resource ;
    rdfs10 | ?a a rdfs:Class => ?a sc ?a ;
    rdfs12 | ?a a rdfs:ContainerMembershipProperty => ?a sp rdfs:member ;
    rdfs13 | ?a a rdfs:Datatype => ?a sc rdfs:Literal ;
    axiom  | => rdf:Alt sc rdfs:Container . rdf:Bag sc rdfs:Container . rdf:Seq sc rdfs:Container .
                rdfs:ContainerMembershipProperty sc rdf:Property . rdfs:Datatype sc rdfs:Class .
                rdfs:Proposition sc rdfs:Resource . rdfs:isDefinedBy sp rdfs:seeAlso ;
    axiom  | => a                dom rdfs:Resource . a                range rdfs:Class .
                dom              dom rdf:Property  . dom              range rdfs:Class .
                range            dom rdf:Property  . range            range rdfs:Class .
                sp               dom rdf:Property  . sp               range rdf:Property .
                sc               dom rdfs:Class    . sc               range rdfs:Class .
                rdf:subject      dom rdf:Statement . rdf:subject      range rdfs:Resource .
                rdf:predicate    dom rdf:Statement . rdf:predicate    range rdfs:Resource .
                rdf:object       dom rdf:Statement . rdf:object       range rdfs:Resource .
                rdf:first        dom rdf:List      . rdf:first        range rdfs:Resource .
                rdf:rest         dom rdf:List      . rdf:rest         range rdf:List .
                rdf:reifies      dom rdfs:Resource . rdf:reifies      range rdfs:Proposition .
                rdfs:comment     dom rdfs:Resource . rdfs:comment     range rdfs:Literal .
                rdfs:label       dom rdfs:Resource . rdfs:label       range rdfs:Literal .
                rdfs:member      dom rdfs:Resource . rdfs:member      range rdfs:Resource .
                rdfs:seeAlso     dom rdfs:Resource . rdfs:seeAlso     range rdfs:Resource .
                rdfs:isDefinedBy dom rdfs:Resource . rdfs:isDefinedBy range rdfs:Resource .
                rdf:value        dom rdfs:Resource . rdf:value        range rdfs:Resource ;";

/// A proof replaces equals by the step `same-as`, which the proof checker knows by itself.
const EQUALITY: &str = "
    same-reflexive | ?x ?a ?y => ?x = ?x . ?a = ?a . ?y = ?y ;
    -              | ?x = ?z . ?x ?a ?y => ?z ?a ?y ;
    -              | ?a = ?z . ?x ?a ?y => ?x ?z ?y ;
    -              | ?y = ?z . ?x ?a ?y => ?x ?a ?z ;
    functional     | ?p a FunctionalProperty . ?x ?p ?y . ?x ?p ?z => ?y = ?z ;
    symmetric      | ?p a SymmetricProperty . ?x ?p ?y => ?y ?p ?x ;
    axiom          | => = a SymmetricProperty ;";

const CONTAINERS: &str = "
    axiom | => rdfs:member dom rdfs:Container .
               rdf:first a FunctionalProperty . rdf:rest a FunctionalProperty ;
    -     | ?x a rdf:Bag . ?x a rdf:Seq => false ;
    -     | ?x a rdf:Bag . ?x a rdf:Alt => false ;
    -     | ?x a rdf:Bag . ?x a rdf:List => false ;
    -     | ?x a rdf:Seq . ?x a rdf:Alt => false ;
    -     | ?x a rdf:Seq . ?x a rdf:List => false ;
    -     | ?x a rdf:Alt . ?x a rdf:List => false ;
    -     | rdf:nil rdf:first ?x => false ;
    -     | rdf:nil rdf:rest ?x => false ;";

const STATEMENTS: &str = "
    axiom | => rdf:subject a FunctionalProperty . rdf:predicate a FunctionalProperty .
               rdf:object a FunctionalProperty ;";

const BRAVE: &str = "
    same-statement | ?x rdf:subject ?s . ?x rdf:predicate ?p . ?x rdf:object ?o .
                     ?y rdf:subject ?s . ?y rdf:predicate ?p . ?y rdf:object ?o => ?x = ?y ;";

/// A group of rules and conditions that regimes share.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layer {
    Minimal,
    Reflexive,
    Inherit,
    Widen,
    Rdf,
    Rdfs,
    Equality,
    Containers,
    Bags,
    Statements,
    Brave,
    Owl,
    OwlPlus,
}

impl Layer {
    fn of_regime(name: &str) -> &'static [Self] {
        use Layer::*;
        match name {
            "simple" => &[],
            "mrdf" => &[Minimal],
            "rhodf" => &[Minimal, Reflexive],
            "rhodf+" => &[Minimal, Reflexive, Inherit, Widen],
            "rdf" => &[Rdf],
            "rdfs" => &[Rdf, Rdfs, Minimal],
            "rdfs+" => &[Rdf, Rdfs, Minimal, Inherit],
            "rdfcc" => &[Rdf, Rdfs, Minimal, Equality, Containers],
            "rdfcc-bags" => &[Rdf, Rdfs, Minimal, Equality, Containers, Bags],
            "rdfr" => &[Rdf, Rdfs, Minimal, Equality, Statements],
            "rdfr-brave" => &[Rdf, Rdfs, Minimal, Equality, Statements, Brave],
            "owl-rl" => &[Owl],
            "owl-rl+" => &[Owl, OwlPlus],
            other => panic!("no regime {other}"),
        }
    }

    pub fn rules(self) -> Vec<Rule> {
        Rule::parse_table(&match self {
            Self::Minimal => MINIMAL.into(),
            Self::Reflexive => REFLEXIVE.into(),
            Self::Inherit => INHERIT.into(),
            Self::Widen => WIDEN.into(),
            Self::Rdf => RDF.into(),
            Self::Rdfs => RDFS.into(),
            Self::Equality => EQUALITY.into(),
            Self::Containers => CONTAINERS.into(),
            Self::Bags => String::new(),
            Self::Statements => STATEMENTS.into(),
            Self::Brave => BRAVE.into(),
            Self::Owl => owl::profile(),
            Self::OwlPlus => owl::additions(),
        })
    }
}

pub struct Regime(BTreeSet<Layer>);

impl Regime {
    /// One name, or several with commas between them.
    pub fn named(names: &str) -> Self {
        Self(
            names
                .split(',')
                .flat_map(Layer::of_regime)
                .copied()
                .collect(),
        )
    }

    pub fn has(&self, layer: Layer) -> bool {
        self.0.contains(&layer)
    }

    pub fn layers(&self) -> impl Iterator<Item = Layer> {
        self.0.iter().copied()
    }

    pub fn has_equality(&self) -> bool {
        self.has(Layer::Equality) || self.has(Layer::Owl)
    }

    /// Whether literals are members of their datatypes.
    pub fn types_literals(&self) -> bool {
        self.has(Layer::Rdf) || self.has(Layer::Owl)
    }

    /// The datatypes that the naive evaluator recognizes: the fewest that the regime allows, and
    /// for OWL's cardinalities and `owl:hasSelf` a few more.
    pub fn datatypes(&self) -> Vec<Term> {
        let mut datatypes = Vec::new();
        if self.types_literals() {
            datatypes.extend(STRINGS);
        }
        if self.has(Layer::Owl) {
            datatypes.extend(NUMBERS_AND_BOOLEANS);
        }
        datatypes
    }

    /// All rules but those of [`Self::numbered_rules`].
    pub fn rules(&self) -> Vec<Rule> {
        self.layers().flat_map(Layer::rules).collect()
    }

    /// The rules for some `rdf:_n` in their order, and for some `rdf:card_n`.
    pub fn numbered_rules(&self, places: &[Term], counts: &[Term]) -> Vec<Rule> {
        let mut rules = Vec::new();
        let mut add = |layer, text: String| {
            if self.has(layer) {
                rules.push(Rule::parse(&text));
            }
        };
        for (position, k) in places.iter().enumerate() {
            add(Layer::Rdf, format!("axiom | => {k} a rdf:Property"));
            add(
                Layer::Rdfs,
                format!("axiom | => {k} a rdfs:ContainerMembershipProperty"),
            );
            add(
                Layer::Rdfs,
                format!("axiom | => {k} dom rdfs:Resource . {k} range rdfs:Resource"),
            );
            add(
                Layer::Containers,
                format!("axiom | => {k} dom rdfs:Container"),
            );
            let seq = format!("seq-place | ?x a rdf:Seq . ?x {k} ?y . ?x {k} ?z => ?y = ?z");
            add(Layer::Containers, seq);
            for i in places {
                for j in &places[..=position] {
                    let body = format!("?x a rdf:Alt . ?x {i} ?y . ?x {k} ?z");
                    add(
                        Layer::Containers,
                        format!("alt-place | {body} => ?x {j} ?y"),
                    );
                }
            }
        }
        for (position, count) in counts.iter().enumerate() {
            add(Layer::Bags, format!("axiom | => {count} dom rdf:Bag"));
            for other in &counts[..position] {
                add(
                    Layer::Bags,
                    format!("?x {count} ?y . ?x {other} ?y => false"),
                );
            }
        }
        rules
    }
}

/// The terms among `terms` that are `stem` and a number from 1, in the order of that number.
pub fn numbered(terms: &[Term], stem: &str) -> Vec<Term> {
    let is_number =
        |digits: &str| !digits.starts_with('0') && digits.bytes().all(|b| b.is_ascii_digit());
    let mut found = terms.to_vec();
    found.retain(|term| term.strip_prefix(stem).is_some_and(is_number));
    found.sort_by_key(|term| (term.len(), *term));
    found.dedup();
    found
}
