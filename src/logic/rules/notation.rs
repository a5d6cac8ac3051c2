//! The short notation in which the built-in rules are written.
//!
//! ```text
//! A sc B . X a A => X a B        a rule
//! => nil a List                  axioms
//! X a Bag . X a Seq => false     a clash
//! ```
//!
//! | Word | Stands for |
//! |---|---|
//! | a capital letter | a variable |
//! | `a`, `sc`, `sp`, `dom`, `=` | rdf:type, rdfs:subClassOf, subPropertyOf, domain, owl:sameAs |
//! | `<http://example.org/p>` | that IRI |
//! | a name from `model::terms::vocab`, such as `range` or `Seq` | that term of RDF or RDFS |
//! | any other name, such as `inverseOf` | that term of OWL |

use super::atom::{Atom, Slot};
use super::label::{ClashKind, Equation, Label};
use super::rule::{Head, Rule, VariableNames};
use crate::model::terms::{Dictionary, TermId, vocab};

/// A built-in rule as its regime's file declares it.
#[derive(Clone, Copy)]
pub struct RuleText {
    name: &'static str,
    source: &'static str,
    text: &'static str,
    equation: Option<Equation>,
    clash: ClashKind,
}

/// Declares a rule with the `name` that proofs print, and the `source` that publishes it.
pub const fn rule(name: &'static str, source: &'static str, text: &'static str) -> RuleText {
    RuleText {
        name,
        source,
        text,
        equation: None,
        clash: ClashKind::Rule,
    }
}

impl RuleText {
    /// Says which kind of clash a rule that concludes `false` finds.
    pub const fn clash(self, clash: ClashKind) -> Self {
        Self { clash, ..self }
    }

    /// Says why a rule that concludes `Y = Z` finds them equal.
    pub const fn equation(self, equation: Equation) -> Self {
        Self {
            equation: Some(equation),
            ..self
        }
    }

    /// The rule, with its constants interned in `terms`.
    ///
    /// A test parses every built-in rule, so the panics here cannot reach a user.
    pub fn parse(&self, terms: &mut Dictionary) -> Rule {
        let (body, head) = self.text.split_once("=>").expect("a rule has `=>`");
        let mut parser = Parser {
            terms,
            variables: VariableNames::default(),
        };
        let body = parser.atoms(body);
        let head = match head.trim() {
            "false" => Head::Clash(self.clash),
            atoms => Head::Atoms(parser.atoms(atoms)),
        };
        Rule {
            label: Label {
                name: self.name.into(),
                equation: self.equation,
            },
            source: Some(self.source),
            body,
            head,
            variables: parser.variables,
        }
    }
}

struct Parser<'a> {
    terms: &'a mut Dictionary,
    variables: VariableNames,
}

impl Parser<'_> {
    fn atoms(&mut self, text: &str) -> Vec<Atom> {
        let words: Vec<_> = text.split_ascii_whitespace().collect();
        let mut atoms = Vec::new();
        for atom in words.split(|&word| word == ".") {
            match *atom {
                [] => {}
                [s, p, o] => atoms.push(Atom([s, p, o].map(|word| self.slot(word)))),
                _ => panic!("{atom:?} is not three words"),
            }
        }
        atoms
    }

    fn slot(&mut self, word: &str) -> Slot {
        match word.as_bytes() {
            [b'A'..=b'Z'] => self.variables.slot(word),
            _ => Slot::Term(self.term(word)),
        }
    }

    fn term(&mut self, word: &str) -> TermId {
        match word {
            "a" => vocab::TYPE,
            "sc" => vocab::SC,
            "sp" => vocab::SP,
            "dom" => vocab::DOMAIN,
            "=" => vocab::SAME_AS,
            _ if word.starts_with('<') => self.terms.intern(word),
            _ => match vocab::LOCAL_NAMES.iter().position(|&name| name == word) {
                Some(position) => TermId::from_index(position),
                None => self.terms.intern(&format!("<{}{word}>", vocab::OWL)),
            },
        }
    }
}
