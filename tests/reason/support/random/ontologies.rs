//! OWL ontologies as careless people write them.
//!
//! An ontology is the bodies of a few rules, with terms for their variables. So each construct
//! comes with facts on which it fires, and the few names make the constructs meet. Then things go
//! wrong: a triple is left out or only derived, a name is punned, a list is broken.

use super::{one_in, pick};
use crate::oracle::lists::ListPattern;
use crate::oracle::matching::{Binding, instance, variables};
use crate::oracle::regimes::Layer;
use crate::oracle::rules::{Rule, atoms};
use crate::support::text::{Term, Triple, Triples, is_legal, term};
use fastrand::Rng;
use std::sync::LazyLock;

const CLASSES: &str = ":A :B :C :D _:r _:s";
const PROPERTIES: &str = ":p :q :r";
const INDIVIDUALS: &str = ":a :b :c :d _:x";
const DATATYPES: &str = "xsd:integer xsd:byte xsd:decimal xsd:string rdfs:Literal";
const LITERALS: &str = r#""1"^^xsd:integer "1.0"^^xsd:decimal "01"^^xsd:byte "0"^^xsd:integer
    "300"^^xsd:integer "0.5"^^xsd:decimal "l" "l"@en "1"^^:t"#;

const ZEROS: &str = r#""0"^^xsd:nonNegativeInteger "0"^^xsd:integer "-0.0"^^xsd:decimal"#;
const ONES: &str = r#""1"^^xsd:nonNegativeInteger "+01"^^xsd:byte "1.0"^^xsd:decimal"#;
const TRUTHS: &str = r#""true"^^xsd:boolean "1"^^xsd:boolean"#;
/// What may stand where 0, 1 or true should.
const NEAR_MISSES: &str = r#""2"^^xsd:integer "1.5"^^xsd:decimal "0"^^xsd:integer "1"^^xsd:integer
    "1" "true" "false"^^xsd:boolean "one"^^xsd:integer :a"#;

/// Statements about the vocabulary itself.
const ODDITIES: &str = "
    :p sp a . :q sp sc . :r sp sp . :p sp = . :q = = . :r sp rdf:first . :r sp rdf:rest .
    :p sp on . :q equivalentProperty equivalentClass . :r inverseOf sc . = sp :r .
    :A = Thing . :B = Nothing . Thing sc :C . :D sc Class . :A sc TransitiveProperty .
    :B sc FunctionalProperty . rdf:first a FunctionalProperty . rdf:rest a FunctionalProperty .
    :a = rdf:nil . :p dom Thing . :q sp bottomObjectProperty . rdfs:label sp :p";

static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| {
    let mut rules = [Layer::Owl.rules(), Layer::OwlPlus.rules()].concat();
    rules.retain(|rule| !rule.body.is_empty());
    // Lists can go wrong in the most ways, so their rules come twice.
    let over_lists: Vec<_> = rules
        .iter()
        .filter(|rule| rule.list.is_some())
        .cloned()
        .collect();
    [rules, over_lists].concat()
});

pub fn ontology(random: &mut Rng) -> Triples {
    let mut author = Author {
        random,
        triples: Triples::new(),
        node_count: 0,
    };
    for _ in 0..author.random.u8(1..=5) {
        let mut rule = author.random.choice(&*RULES).unwrap();
        // One clash hides whether any other is found, so most ontologies should have none.
        if rule.is_clash() && author.one_in(2) {
            rule = author.random.choice(&*RULES).unwrap();
        }
        author.write_body(rule);
    }
    for _ in 0..author.random.u8(..5) {
        author.write_stray_triple();
    }
    author.triples
}

struct Author<'a> {
    random: &'a mut Rng,
    triples: Triples,
    node_count: usize,
}

impl Author<'_> {
    fn one_in(&mut self, times: u8) -> bool {
        one_in(self.random, times)
    }

    fn pick(&mut self, pools: &[Term]) -> Term {
        pick(self.random, pools)
    }

    fn fresh(&mut self, stem: &str) -> Term {
        self.node_count += 1;
        term(&format!("{stem}{}", self.node_count))
    }

    /// A term of the kind that the variable's name asks for, or now and then of any kind.
    fn term_for(&mut self, variable: Term) -> Term {
        if self.one_in(25) {
            return self.pick(&[CLASSES, PROPERTIES, INDIVIDUALS]);
        }
        match &variable[..2] {
            "?c" | "?d" | "?e" | "?g" if self.one_in(15) => self.pick(&["owl:Thing owl:Nothing"]),
            "?c" | "?d" | "?e" | "?g" => self.pick(&[CLASSES]),
            "?f" => self.pick(&[CLASSES, CLASSES, CLASSES, DATATYPES]),
            "?p" | "?q" => self.pick(&[PROPERTIES]),
            "?x" | "?y" => self.pick(&[INDIVIDUALS]),
            "?u" | "?v" => self.pick(&[INDIVIDUALS, INDIVIDUALS, LITERALS]),
            "?n" => self.fresh("_:n"),
            other => panic!("no kind of term for {other}"),
        }
    }

    /// Adds a term for each of the `variables` that has none.
    fn bind(&mut self, variables: impl IntoIterator<Item = Term>, binding: &mut Binding) {
        for variable in variables {
            if variable != "?list" && !binding.contains_key(variable) {
                binding.insert(variable, self.term_for(variable));
            }
        }
    }

    fn write_body(&mut self, rule: &Rule) {
        let mut binding = Binding::new();
        self.bind(variables(&rule.body), &mut binding);
        if let Some(pattern) = &rule.list {
            let members = self.members(pattern, &mut binding);
            binding.insert("?list", self.write_list(&members));
        }
        for atom in &rule.body {
            let atom = atom.map(|term| self.respelled(term));
            self.write_carelessly(instance(&atom, &binding));
        }
    }

    /// Any spelling of a rule's literal, or something that is nearly one.
    fn respelled(&mut self, term: Term) -> Term {
        let spellings = match term {
            "\"0\"^^xsd:decimal" => ZEROS,
            "\"1\"^^xsd:decimal" => ONES,
            "\"true\"^^xsd:boolean" => TRUTHS,
            _ => return term,
        };
        self.pick(&[spellings, spellings, spellings, spellings, NEAR_MISSES])
    }

    /// The members of a list that fits `pattern`. It writes the facts that the pattern asks for.
    fn members(&mut self, pattern: &ListPattern, binding: &mut Binding) -> Vec<Term> {
        let length = self.random.choice([1, 1, 2, 2, 2, 3, 3, 4, 7]).unwrap();
        let mut members = Vec::new();
        match pattern {
            ListPattern::Some(wanted) => {
                self.bind(wanted.iter().copied(), binding);
                members.extend(wanted.iter().map(|variable| binding[variable]));
                if self.one_in(5) {
                    members.pop();
                }
                while members.len() < length.min(4) {
                    members.push(self.term_for(wanted[0]));
                }
                self.random.shuffle(&mut members);
            }
            ListPattern::Each { member, atoms } => {
                self.bind(["?x"], binding);
                for _ in 0..length {
                    let mut own = binding.clone();
                    self.bind(variables(atoms), &mut own);
                    members.push(own[member]);
                    for atom in atoms {
                        self.write_carelessly(instance(atom, &own));
                    }
                }
            }
            ListPattern::Path => {
                let mut from = self.term_for("?x");
                for _ in 0..length {
                    let (property, to) = (self.term_for("?p"), self.term_for("?y"));
                    members.push(property);
                    self.write_carelessly([from, property, to]);
                    from = to;
                }
            }
        }
        members
    }

    /// Returns the head of the list, which is damaged two times in five.
    fn write_list(&mut self, members: &[Term]) -> Term {
        let mut cells: Vec<_> = members.iter().map(|_| self.fresh("_:l")).collect();
        let last = cells[cells.len() - 1];
        let [one, other] = [(); 2].map(|()| *self.random.choice(&cells).unwrap());
        let member = *self.random.choice(members).unwrap();
        let stranger = self.pick(&[CLASSES, PROPERTIES, INDIVIDUALS]);
        let mut end = "rdf:nil";
        match self.random.u8(..25) {
            0 => return "rdf:nil",
            1 => end = ":nowhere",
            // The list is a cycle with no way out.
            2 => end = one,
            // The list has a shortcut, or a cycle with a way out.
            3 | 4 => self.write([one, "rdf:rest", other]),
            5 => self.write([one, "rdf:rest", "rdf:nil"]),
            6 => self.write([one, "rdf:first", member]),
            7 => self.write([one, "rdf:first", stranger]),
            8 => self.write([one, "owl:sameAs", other]),
            // The list has a branch that leads nowhere.
            9 => {
                self.write([last, "rdf:rest", ":nowhere"]);
                self.write([":nowhere", "rdf:first", stranger]);
            }
            _ => {}
        }
        cells.push(end);
        for (pair, &member) in cells.windows(2).zip(members) {
            self.write_carelessly([pair[0], "rdf:first", member]);
            self.write_carelessly([pair[0], "rdf:rest", pair[1]]);
        }
        cells[0]
    }

    /// Usually states `triple`. Otherwise it makes it follow, or forgets it.
    fn write_carelessly(&mut self, triple: Triple) {
        let [s, p, o] = triple;
        match self.random.u8(..40) {
            0 => {}
            1 => {
                let narrower = self.fresh(":narrower");
                self.write([narrower, "rdfs:subPropertyOf", p]);
                self.write([s, narrower, o]);
            }
            2 => {
                let inverse = self.fresh(":inverse");
                self.write([inverse, "owl:inverseOf", p]);
                self.write([o, inverse, s]);
            }
            3 | 4 => {
                let alias = self.fresh(":alias");
                let position = self.random.usize(..3);
                let mut aliased = triple;
                aliased[position] = alias;
                self.write(aliased);
                self.write_equal(alias, triple[position]);
            }
            _ => self.write(triple),
        }
    }

    /// States that they are equal, or makes that follow in a later round.
    fn write_equal(&mut self, a: Term, b: Term) {
        if self.one_in(2) {
            self.write([a, "owl:sameAs", b]);
            return;
        }
        let owner = self.fresh(":owner");
        self.write([":only", "rdf:type", "owl:FunctionalProperty"]);
        self.write([owner, ":only", a]);
        self.write([owner, ":only", b]);
    }

    fn write_stray_triple(&mut self) {
        let pools = match self.random.u8(..10) {
            0 => {
                let oddity = self.random.choice(atoms(ODDITIES)).unwrap();
                return self.write(oddity);
            }
            1 => [
                INDIVIDUALS,
                "owl:sameAs owl:sameAs owl:differentFrom",
                INDIVIDUALS,
            ],
            2 => [CLASSES, "rdfs:subClassOf", CLASSES],
            3 => [INDIVIDUALS, PROPERTIES, LITERALS],
            4..7 => [INDIVIDUALS, "rdf:type", CLASSES],
            _ => [INDIVIDUALS, PROPERTIES, INDIVIDUALS],
        };
        let triple = pools.map(|pool| self.pick(&[pool]));
        self.write(triple);
    }

    /// A triple that RDF does not allow is left out.
    fn write(&mut self, triple: Triple) {
        if is_legal(&triple) {
            self.triples.insert(triple);
        }
    }
}
