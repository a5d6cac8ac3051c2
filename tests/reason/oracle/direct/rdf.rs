//! Axioms as triples, by W3C's *OWL 2 Mapping to RDF Graphs*.

use super::{
    Axiom, Bound, CLASSES, Class, DATA_PROPERTIES, INDIVIDUALS, OBJECT_PROPERTIES, Property,
};
use crate::support::text::{Term, Triples, is_literal, term};

/// The labels of their blank nodes start with `stem`.
pub fn triples(axioms: &[Axiom], stem: &str) -> Triples {
    let mut graph = Graph {
        triples: Triples::new(),
        stem,
        node_count: 0,
    };
    for axiom in axioms {
        graph.axiom(axiom);
    }
    graph.triples
}

/// Without `all`, only data properties are declared, which nothing else tells from the others.
pub fn declarations(all: bool) -> Triples {
    let mut kinds = vec![(&DATA_PROPERTIES[..], "owl:DatatypeProperty")];
    if all {
        kinds.push((&CLASSES, "owl:Class"));
        kinds.push((&OBJECT_PROPERTIES, "owl:ObjectProperty"));
        kinds.push((&INDIVIDUALS, "owl:NamedIndividual"));
    }
    let mut triples = Triples::new();
    for (names, kind) in kinds {
        triples.extend(names.iter().map(|name| [name, "rdf:type", kind]));
    }
    triples
}

struct Graph<'a> {
    triples: Triples,
    stem: &'a str,
    node_count: usize,
}

impl Graph<'_> {
    fn node(&mut self, parts: &[[Term; 2]]) -> Term {
        self.node_count += 1;
        let node = term(&format!("_:{}{}", self.stem, self.node_count));
        self.triples
            .extend(parts.iter().map(|&[p, o]| [node, p, o]));
        node
    }

    fn list(&mut self, members: &[Term]) -> Term {
        let cell = |rest, member: &Term| self.node(&[["rdf:first", member], ["rdf:rest", rest]]);
        members.iter().rfold("rdf:nil", cell)
    }

    fn property(&mut self, property: Property) -> Term {
        match property {
            Property::Named(name) => name,
            Property::Inverse(name) => self.node(&[["owl:inverseOf", name]]),
        }
    }

    fn properties(&mut self, properties: &[Property]) -> Vec<Term> {
        properties.iter().map(|&each| self.property(each)).collect()
    }

    fn classes(&mut self, classes: &[Class]) -> Vec<Term> {
        classes.iter().map(|each| self.class(each)).collect()
    }

    fn class(&mut self, class: &Class) -> Term {
        let (property, parts) = match class {
            Class::Named(name) => return name,
            Class::And(_) | Class::Or(_) | Class::Not(_) | Class::OneOf(_) => {
                let definition = self.boolean(class);
                return self.node(&[["rdf:type", "owl:Class"], definition]);
            }
            Class::Some(p, filler) => (p, vec![["owl:someValuesFrom", self.class(filler)]]),
            Class::Only(p, filler) => (p, vec![["owl:allValuesFrom", self.class(filler)]]),
            Class::Value(p, value) => (p, vec![["owl:hasValue", value]]),
            Class::HasSelf(p) => (p, vec![["owl:hasSelf", "\"true\"^^xsd:boolean"]]),
            Class::Count(bound, count, p, filler) => {
                let [plain, qualified] = match bound {
                    Bound::Min => ["owl:minCardinality", "owl:minQualifiedCardinality"],
                    Bound::Max => ["owl:maxCardinality", "owl:maxQualifiedCardinality"],
                    Bound::Exactly => ["owl:cardinality", "owl:qualifiedCardinality"],
                };
                let count = term(&format!("\"{count}\"^^xsd:nonNegativeInteger"));
                let on = if p.is_data() {
                    "owl:onDataRange"
                } else {
                    "owl:onClass"
                };
                match filler {
                    None => (p, vec![[plain, count]]),
                    Some(filler) => (p, vec![[qualified, count], [on, self.class(filler)]]),
                }
            }
        };
        let property = self.property(*property);
        let common = vec![
            ["rdf:type", "owl:Restriction"],
            ["owl:onProperty", property],
        ];
        self.node(&[common, parts].concat())
    }

    /// The predicate and object that define a class that is no restriction.
    fn boolean(&mut self, class: &Class) -> [Term; 2] {
        let (predicate, members) = match class {
            Class::Not(other) => return ["owl:complementOf", self.class(other)],
            Class::And(members) => ("owl:intersectionOf", self.classes(members)),
            Class::Or(members) => ("owl:unionOf", self.classes(members)),
            Class::OneOf(members) => ("owl:oneOf", members.clone()),
            _ => return ["owl:equivalentClass", self.class(class)],
        };
        [predicate, self.list(&members)]
    }

    /// Two members are related by `predicate`, and more are the `members` of a node of a `kind`.
    fn each_two(&mut self, members: Vec<Term>, predicate: Term, kind: Term) {
        if let [one, other] = members[..] {
            self.triples.insert([one, predicate, other]);
        } else {
            let list = self.list(&members);
            self.node(&[["rdf:type", kind], ["owl:members", list]]);
        }
    }

    fn axiom(&mut self, axiom: &Axiom) {
        let triple = match axiom {
            Axiom::SubClass(c, d) => [self.class(c), "rdfs:subClassOf", self.class(d)],
            Axiom::Equivalent(c, d) => [self.class(c), "owl:equivalentClass", self.class(d)],
            Axiom::Definition(name, class) => {
                let [predicate, object] = self.boolean(class);
                [name, predicate, object]
            }
            Axiom::Disjoint(classes) => {
                let members = self.classes(classes);
                return self.each_two(members, "owl:disjointWith", "owl:AllDisjointClasses");
            }
            Axiom::DisjointUnion(name, classes) => {
                let members = self.classes(classes);
                [name, "owl:disjointUnionOf", self.list(&members)]
            }
            Axiom::SubProperty(p, q) => {
                [self.property(*p), "rdfs:subPropertyOf", self.property(*q)]
            }
            Axiom::EquivalentProperties(p, q) => [
                self.property(*p),
                "owl:equivalentProperty",
                self.property(*q),
            ],
            Axiom::InverseProperties(p, q) => [p, "owl:inverseOf", q],
            Axiom::DisjointProperties(properties) => {
                let members = self.properties(properties);
                return self.each_two(
                    members,
                    "owl:propertyDisjointWith",
                    "owl:AllDisjointProperties",
                );
            }
            Axiom::Domain(p, class) => [self.property(*p), "rdfs:domain", self.class(class)],
            Axiom::Range(p, class) => [self.property(*p), "rdfs:range", self.class(class)],
            Axiom::Chain(p, links) => {
                let links = self.properties(links);
                [
                    self.property(*p),
                    "owl:propertyChainAxiom",
                    self.list(&links),
                ]
            }
            Axiom::Key(class, properties) => {
                let properties = self.properties(properties);
                [self.class(class), "owl:hasKey", self.list(&properties)]
            }
            Axiom::Is(p, kind) => [
                self.property(*p),
                "rdf:type",
                term(&format!("owl:{kind:?}Property")),
            ],
            Axiom::Member(name, class) => [name, "rdf:type", self.class(class)],
            &Axiom::Related(s, p, o) => [s, p, o],
            Axiom::Unrelated(s, p, o) => {
                let target = if is_literal(o) {
                    "owl:targetValue"
                } else {
                    "owl:targetIndividual"
                };
                self.node(&[
                    ["rdf:type", "owl:NegativePropertyAssertion"],
                    ["owl:sourceIndividual", s],
                    ["owl:assertionProperty", p],
                    [target, o],
                ]);
                return;
            }
            Axiom::Same(a, b) => [a, "owl:sameAs", b],
            Axiom::Different(names) => {
                return self.each_two(names.clone(), "owl:differentFrom", "owl:AllDifferent");
            }
        };
        self.triples.insert(triple);
    }
}
