//! The rules and axioms. A word that starts with `?` is a variable.

use crate::support::text::{Term, Triple, term};

#[derive(Clone)]
pub struct Rule {
    pub names: Vec<Term>,
    pub body: Vec<Triple>,
    pub head: Vec<Triple>,
}

/// The layer, the names that a proof may use, and the rule.
const RULES: &str = "
    minimal   | sp-trans rdfs5       | ?a sp ?b . ?b sp ?c => ?a sp ?c
    minimal   | sp-inherit rdfs7     | ?a sp ?b . ?x ?a ?y => ?x ?b ?y
    minimal   | sc-trans rdfs11      | ?a sc ?b . ?b sc ?c => ?a sc ?c
    minimal   | sc-inherit rdfs9     | ?a sc ?b . ?x a ?a => ?x a ?b
    minimal   | domain rdfs2         | ?a dom ?b . ?x ?a ?y => ?x a ?b
    minimal   | range rdfs3          | ?a range ?b . ?x ?a ?y => ?y a ?b
    reflexive | predicate-reflexive  | ?x ?a ?y => ?a sp ?a
    reflexive | sp-reflexive         | ?a sp ?b => ?a sp ?a . ?b sp ?b
    reflexive | sc-reflexive         | ?a sc ?b => ?a sc ?a . ?b sc ?b
    reflexive | domain-reflexive     | ?a dom ?b => ?a sp ?a . ?b sc ?b
    reflexive | range-reflexive      | ?a range ?b => ?a sp ?a . ?b sc ?b
    reflexive | type-reflexive       | ?x a ?b => ?b sc ?b
    reflexive | vocabulary-reflexive | => a sp a . sc sp sc . sp sp sp . dom sp dom . range sp range
    inherit   | domain-inherit       | ?a sp ?b . ?b dom ?c => ?a dom ?c
    inherit   | range-inherit        | ?a sp ?b . ?b range ?c => ?a range ?c
    widen     | domain-widen         | ?a dom ?b . ?b sc ?c => ?a dom ?c
    widen     | range-widen          | ?a range ?b . ?b sc ?c => ?a range ?c
    widen     | type-domain          | a sp ?a . ?a dom ?b . ?x sc ?x => ?x sc ?b
    rdf       | rdfD2                | ?x ?a ?y => ?a a rdf:Property
    rdf       | axiom                | => rdf:nil a rdf:List
    rdfs      | rdfs4                | ?x ?a ?y => ?x a rdfs:Resource . ?a a rdfs:Resource . ?y a rdfs:Resource
    rdfs      | rdfs6                | ?a a rdf:Property => ?a sp ?a
    rdfs      | rdfs8                | ?a a rdfs:Class => ?a sc rdfs:Resource
    rdfs      | rdfs10               | ?a a rdfs:Class => ?a sc ?a
    rdfs      | rdfs12               | ?a a rdfs:ContainerMembershipProperty => ?a sp rdfs:member
    rdfs      | rdfs13               | ?a a rdfs:Datatype => ?a sc rdfs:Literal
    rdfs      | axiom | => rdf:Alt sc rdfs:Container . rdf:Bag sc rdfs:Container . rdf:Seq sc rdfs:Container
    rdfs      | axiom | => rdfs:ContainerMembershipProperty sc rdf:Property . rdfs:Datatype sc rdfs:Class
    rdfs      | axiom | => rdfs:Proposition sc rdfs:Resource . rdfs:isDefinedBy sp rdfs:seeAlso
    equality  | same-reflexive       | ?x ?a ?y => ?x = ?x . ?a = ?a . ?y = ?y
    equality  | -                    | ?x = ?z . ?x ?a ?y => ?z ?a ?y
    equality  | -                    | ?a = ?z . ?x ?a ?y => ?x ?z ?y
    equality  | -                    | ?y = ?z . ?x ?a ?y => ?x ?a ?z
    equality  | functional           | ?p a owl:FunctionalProperty . ?x ?p ?y . ?x ?p ?z => ?y = ?z
    equality  | symmetric            | ?p a owl:SymmetricProperty . ?x ?p ?y => ?y ?p ?x
    equality  | axiom                | => = a owl:SymmetricProperty
    container | axiom | => rdfs:member dom rdfs:Container . rdf:first a owl:FunctionalProperty . rdf:rest a owl:FunctionalProperty
    statement | axiom | => rdf:subject a owl:FunctionalProperty . rdf:predicate a owl:FunctionalProperty . rdf:object a owl:FunctionalProperty
    brave     | same-statement | ?x rdf:subject ?s . ?x rdf:predicate ?p . ?x rdf:object ?o . ?y rdf:subject ?s . ?y rdf:predicate ?p . ?y rdf:object ?o => ?x = ?y";

const RDF_PROPERTIES: &str =
    "a rdf:subject rdf:predicate rdf:object rdf:reifies rdf:first rdf:rest rdf:value";

/// Properties, their domain, and their range.
const SIGNATURES: [[&str; 3]; 10] = [
    ["a", "rdfs:Resource", "rdfs:Class"],
    ["dom range", "rdf:Property", "rdfs:Class"],
    ["sp", "rdf:Property", "rdf:Property"],
    ["sc", "rdfs:Class", "rdfs:Class"],
    [
        "rdf:subject rdf:predicate rdf:object",
        "rdf:Statement",
        "rdfs:Resource",
    ],
    ["rdf:first", "rdf:List", "rdfs:Resource"],
    ["rdf:rest", "rdf:List", "rdf:List"],
    ["rdf:reifies", "rdfs:Resource", "rdfs:Proposition"],
    ["rdfs:comment rdfs:label", "rdfs:Resource", "rdfs:Literal"],
    [
        "rdfs:member rdfs:seeAlso rdfs:isDefinedBy rdf:value",
        "rdfs:Resource",
        "rdfs:Resource",
    ],
];

pub struct Regime(Vec<&'static str>);

impl Regime {
    pub fn named(names: &str) -> Self {
        let layers = |name| match name {
            "simple" => "",
            "mrdf" => "minimal",
            "rhodf" => "minimal reflexive",
            "rhodf+" => "minimal reflexive inherit widen",
            "rdf" => "rdf",
            "rdfs" => "rdf rdfs minimal",
            "rdfs+" => "rdf rdfs minimal inherit",
            "rdfcc" => "rdf rdfs minimal equality container",
            "rdfcc-bags" => "rdf rdfs minimal equality container bag",
            "rdfr" => "rdf rdfs minimal equality statement",
            "rdfr-brave" => "rdf rdfs minimal equality statement brave",
            other => panic!("no regime {other}"),
        };
        Self(
            names
                .split(',')
                .flat_map(|name| layers(name).split_whitespace())
                .collect(),
        )
    }

    pub fn has(&self, layer: &str) -> bool {
        self.0.contains(&layer)
    }

    /// With those for `places` and `counts`, which are some rdf:_n in order and some rdf:card_n.
    pub fn rules(&self, places: &[Term], counts: &[Term]) -> Vec<Rule> {
        let mut lines: Vec<_> = RULES.lines().skip(1).map(String::from).collect();
        lines.extend(
            RDF_PROPERTIES
                .split(' ')
                .map(|p| format!("rdf | axiom | => {p} a rdf:Property")),
        );
        for [properties, domain, range] in SIGNATURES {
            lines.extend(
                properties
                    .split(' ')
                    .map(|p| format!("rdfs | axiom | => {p} dom {domain} . {p} range {range}")),
            );
        }
        lines.extend(
            counts
                .iter()
                .map(|count| format!("bag | axiom | => {count} dom rdf:Bag")),
        );
        for (position, k) in places.iter().enumerate() {
            lines.extend([
                format!("rdf | axiom | => {k} a rdf:Property"),
                format!("rdfs | axiom | => {k} a rdfs:ContainerMembershipProperty"),
                format!("rdfs | axiom | => {k} dom rdfs:Resource . {k} range rdfs:Resource"),
                format!("container | axiom | => {k} dom rdfs:Container"),
                format!("container | seq-place | ?x a rdf:Seq . ?x {k} ?y . ?x {k} ?z => ?y = ?z"),
            ]);
            for (i, j) in places
                .iter()
                .flat_map(|i| places[..=position].iter().map(move |j| (i, j)))
            {
                lines.push(format!(
                    "container | alt-place | ?x a rdf:Alt . ?x {i} ?y . ?x {k} ?z => ?x {j} ?y"
                ));
            }
        }
        let fields = lines
            .iter()
            .map(|line| line.split('|').map(str::trim).collect::<Vec<_>>());
        fields
            .filter(|fields| self.has(fields[0]))
            .map(|fields| Rule::new(fields[1], fields[2]))
            .collect()
    }
}

impl Rule {
    pub fn new(names: &str, text: &str) -> Self {
        let (body, head) = text.split_once("=>").unwrap();
        Self {
            names: names.split(' ').map(term).collect(),
            body: atoms(body),
            head: atoms(head),
        }
    }
}

pub fn atoms(text: &str) -> Vec<Triple> {
    let word = |word| match word {
        "a" => "rdf:type",
        "sc" => "rdfs:subClassOf",
        "sp" => "rdfs:subPropertyOf",
        "dom" => "rdfs:domain",
        "range" => "rdfs:range",
        "=" => "owl:sameAs",
        other => term(other),
    };
    let words: Vec<_> = text
        .split_whitespace()
        .filter(|&word| word != ".")
        .map(word)
        .collect();
    words
        .chunks(3)
        .map(|atom| atom.try_into().unwrap())
        .collect()
}

/// The terms among `terms` that are `stem` and a number from 1, in the order of that number.
pub fn numbered(terms: impl IntoIterator<Item = Term>, stem: &str) -> Vec<Term> {
    let is_number =
        |digits: &str| !digits.starts_with('0') && digits.bytes().all(|b| b.is_ascii_digit());
    let mut found: Vec<_> = terms
        .into_iter()
        .filter(|term| term.strip_prefix(stem).is_some_and(is_number))
        .collect();
    found.sort_by_key(|term| (term.len(), *term));
    found.dedup();
    found
}
