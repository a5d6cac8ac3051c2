//! Why "not entailed" or "consistent" may not be the last word.

use super::words::{self, counted};
use rdfs_reason::{Answer, Consistency, Incompleteness, InputTriple, Notation};

const AXIOMS_SHOWN: usize = 3;

pub struct Reasons {
    all: Vec<Incompleteness>,
    /// The first few axioms outside the profile, each with its file and line.
    axioms: Vec<String>,
    axiom_count: usize,
}

impl Reasons {
    pub fn of_answer(answer: &Answer) -> Self {
        Self::new(
            answer.incomplete_because(),
            || answer.outside_the_profile(),
            &answer.clashes().notation(),
        )
    }

    pub fn of_check(check: &Consistency) -> Self {
        Self::new(
            check.incomplete_because(),
            || check.outside_the_profile(),
            &check.clashes().notation(),
        )
    }

    fn new<Axioms: ExactSizeIterator<Item = InputTriple>>(
        all: Vec<Incompleteness>,
        outside: impl FnOnce() -> Axioms,
        notation: &Notation,
    ) -> Self {
        let mut reasons = Self {
            all,
            axioms: Vec::new(),
            axiom_count: 0,
        };
        if reasons.all.contains(&Incompleteness::OwlRules) {
            let axioms = outside();
            reasons.axiom_count = axioms.len();
            let line = |axiom: InputTriple| {
                words::located(axiom.location.as_ref(), &axiom.triple, notation)
            };
            reasons.axioms = axioms.take(AXIOMS_SHOWN).map(line).collect();
        }
        reasons
    }

    /// For text: a line for each reason, and one for each axiom.
    pub fn lines(&self) -> Vec<String> {
        let sentences = self.worded("\n  ", "\n  ").into_iter();
        sentences
            .map(|sentence| format!("complete: false, because {sentence}"))
            .collect()
    }

    /// For JSON: each reason on one line.
    pub fn sentences(&self) -> Vec<String> {
        self.worded(" ", "; ")
    }

    fn worded(&self, before_axioms: &str, between_axioms: &str) -> Vec<String> {
        let sentence = |reason: &Incompleteness| {
            if *reason != Incompleteness::OwlRules {
                return plain_words(reason).into();
            }
            let first = if self.axiom_count > self.axioms.len() {
                ", first"
            } else {
                ""
            };
            format!(
                "the data has {} outside the OWL 2 RL profile{first}:{before_axioms}{}",
                counted(self.axiom_count, "axiom"),
                self.axioms.join(between_axioms)
            )
        };
        self.all.iter().map(sentence).collect()
    }
}

fn plain_words(reason: &Incompleteness) -> &'static str {
    match reason {
        Incompleteness::DescribedVocabulary => {
            "rhodf+ is not complete when the RDFS vocabulary is itself a subject or object"
        }
        Incompleteness::ExtensionalWithAxioms => {
            "rhodf+ is not complete together with the axioms of rdf and above, \
             which describe the vocabulary"
        }
        Incompleteness::BlankClass => {
            "rhodf+ does not reason by cases about a blank class or property in the query"
        }
        Incompleteness::UndecidedList => {
            "a blank list with no first and no rest may or may not be rdf:nil, \
             and the rules do not try both cases"
        }
        Incompleteness::MissingWitness => {
            "a witness would have needed a witness of its own, and none is made"
        }
        Incompleteness::FiniteDatatype => {
            "a term is in a datatype with finitely many values, and the rules do not try each"
        }
        Incompleteness::QueryNotGround => {
            "the query is more than facts about named individuals and axioms between names"
        }
        Incompleteness::BlankInTripleTerm => {
            "a triple term with a blank node matches only the triple terms that occur"
        }
        Incompleteness::UnreadImport => "the data imports an ontology that was not read",
        Incompleteness::FurtherRules => {
            "OWL is combined with another regime or with rules of your own"
        }
        Incompleteness::FewerDatatypes => "not all datatypes are recognized",
        Incompleteness::PlainLiteral => "the values of rdf:PlainLiteral are not known",
        Incompleteness::CaseLimit => {
            "the search reached its limit on fresh terms, or that on cases, which --max-cases raises"
        }
        _ => "the rules may derive less than the semantics allows",
    }
}
