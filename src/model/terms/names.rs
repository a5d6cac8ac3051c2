//! The terms of a dictionary as people are shown them.

use super::dictionary::Dictionary;
use super::id::TermId;
use super::prefixes::Prefixes;
use super::triple::Triple;
use super::vocab;
use oxrdf::Term;

/// A dictionary together with the prefixes that shorten its IRIs.
pub struct Names<'a> {
    /// The dictionary that the ids belong to.
    pub terms: &'a Dictionary,
    prefixes: Prefixes,
}

impl<'a> Names<'a> {
    /// Names that use `prefixes` and the standard ones.
    pub fn new(terms: &'a Dictionary, prefixes: &Prefixes) -> Self {
        Self {
            terms,
            prefixes: prefixes.with_standard(),
        }
    }

    /// A term, as [`Prefixes::abbreviate`] shows it.
    pub fn term(&self, id: TermId) -> String {
        let term = self.terms.to_term(id);
        let text = self.prefixes.abbreviate(term.as_ref());
        drop_without_recursion(term);
        text
    }

    /// A triple without a final dot, with `a` for the predicate `rdf:type`.
    pub fn triple(&self, triple: Triple) -> String {
        let subject = self.term(triple.s);
        let predicate = if triple.p == vocab::TYPE {
            "a".into()
        } else {
            self.term(triple.p)
        };
        let object = self.term(triple.o);
        format!("{subject} {predicate} {object}")
    }
}

/// A plain drop of an oxrdf term takes stack for each triple term that is nested in it.
fn drop_without_recursion(mut term: Term) {
    while let Term::Triple(triple) = term {
        term = triple.object;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_triple_reads_like_turtle() {
        let mut terms = Dictionary::with_vocabulary();
        let mut prefixes = Prefixes::default();
        prefixes.declare("", "urn:e/");
        let parts = ["_:b", "<urn:e/p>", "<urn:other>"].map(|text| terms.intern(text));
        let subject = terms.intern_triple(parts.into());

        let triple = Triple::new(subject, vocab::TYPE, vocab::PROPOSITION);
        assert_eq!(
            Names::new(&terms, &prefixes).triple(triple),
            "<<( _:b :p <urn:other> )>> a rdfs:Proposition"
        );
    }

    #[test]
    fn deep_nesting_does_not_overflow_the_stack() {
        let depth = 200_000;
        let mut terms = Dictionary::with_vocabulary();
        let mut id = vocab::NIL;
        for _ in 0..depth {
            id = terms.intern_triple(Triple::new(vocab::NIL, vocab::REST, id));
        }
        let text = Names::new(&terms, &Prefixes::default()).term(id);
        assert_eq!(text.matches("<<( rdf:nil rdf:rest ").count(), depth);
    }
}
