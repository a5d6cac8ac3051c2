//! A rule as it is written: triples of oxrdf's terms and variables.

use crate::model::terms::Prefixes;
use oxrdf::{BlankNode, Literal, NamedNode, NamedNodeRef, Term, Variable};

/// The join recurses once for each triple of a body.
const LONGEST_BODY: usize = 500;

const BUILT_IN_NAMESPACES: [&str; 3] = [
    "http://www.w3.org/2000/10/swap/",
    "https://www.w3.org/2000/10/swap/",
    "http://eulersharp.sourceforge.net/2003/03swap/",
];

/// A subject, predicate or object in a [`Rule`](crate::Rule).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TermPattern {
    /// It matches any term, and the same one throughout its rule.
    Variable(Variable),
    /// It matches itself. A blank node in a rule's body is a variable, as in N3.
    Term(Term),
}

impl From<Variable> for TermPattern {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}

impl From<&Variable> for TermPattern {
    fn from(variable: &Variable) -> Self {
        Self::Variable(variable.clone())
    }
}

macro_rules! pattern_from_term {
    ($($kind:ty),*) => {$(
        impl From<$kind> for TermPattern {
            fn from(term: $kind) -> Self {
                Self::Term(term.into())
            }
        }
    )*};
}

pattern_from_term!(Term, NamedNode, NamedNodeRef<'_>, BlankNode, Literal);

impl From<&NamedNode> for TermPattern {
    fn from(iri: &NamedNode) -> Self {
        iri.as_ref().into()
    }
}

pub type TriplePattern = [TermPattern; 3];

#[derive(Clone, Debug)]
pub enum WrittenHead {
    Triples(Vec<TriplePattern>),
    /// `=> false`.
    False,
    /// Triples that stand outside any rule. They may have blank nodes, since they hold only once.
    Axioms(Vec<TriplePattern>),
}

#[derive(Clone, Debug)]
pub struct WrittenRule {
    /// What proofs call it.
    pub name: String,
    pub body: Vec<TriplePattern>,
    pub head: WrittenHead,
}

impl WrittenRule {
    pub fn conclusions(&self) -> &[TriplePattern] {
        match &self.head {
            WrittenHead::Triples(triples) | WrittenHead::Axioms(triples) => triples,
            WrittenHead::False => &[],
        }
    }

    /// Says why it cannot be run. That is an error, never a rule that does nothing.
    pub fn check(&self) -> Result<(), String> {
        if matches!(&self.head, WrittenHead::Triples(triples) if triples.is_empty()) {
            return Err("this rule concludes nothing".into());
        }
        if self.body.len() > LONGEST_BODY {
            return Err(format!(
                "a rule's body may have at most {LONGEST_BODY} triples"
            ));
        }
        for triple in self.body.iter().chain(self.conclusions()) {
            if triple
                .iter()
                .any(|term| matches!(term, TermPattern::Term(Term::Triple(_))))
            {
                return Err("a triple term in a rule is not supported".into());
            }
        }
        if let Some(name) = (self.conclusions().iter()).find_map(|head| built_in_name(&head[1])) {
            return Err(format!(
                "the N3 built-in {name} can stand only in a rule's body"
            ));
        }
        self.conclusions()
            .iter()
            .flatten()
            .try_for_each(|term| self.check_in_head(term))
    }

    fn check_in_head(&self, term: &TermPattern) -> Result<(), String> {
        match term {
            TermPattern::Variable(variable) if !self.body.as_flattened().contains(term) => Err(
                format!("{variable} is in the rule's head, but its body does not bind it"),
            ),
            TermPattern::Term(Term::BlankNode(node))
                if !matches!(self.head, WrittenHead::Axioms(_)) =>
            {
                // A node without a label gets 32 random digits from the parser.
                let is_unlabelled = node.as_str().len() == 32;
                let shown = if is_unlabelled {
                    "`[]` or a list".into()
                } else {
                    node.to_string()
                };
                Err(format!(
                    "a blank node ({shown}) in a rule's head would make new things without end; \
                     use an IRI or a bound variable"
                ))
            }
            _ => Ok(()),
        }
    }
}

/// Such as `math:lessThan`, if `predicate` is one of N3's built-ins. One in a namespace that only
/// resembles N3's own goes by its whole IRI.
pub fn built_in_name(predicate: &TermPattern) -> Option<String> {
    let TermPattern::Term(Term::NamedNode(iri)) = predicate else {
        return None;
    };
    let [own, ..] = BUILT_IN_NAMESPACES;
    let name = BUILT_IN_NAMESPACES
        .iter()
        .find_map(|namespace| iri.as_str().strip_prefix(namespace))?;
    // The contact and document vocabularies under swap/pim are ordinary data.
    if name.starts_with("pim/") {
        None
    } else if iri.as_str().starts_with(own) {
        Some(name.replace('#', ":"))
    } else {
        Some(iri.to_string())
    }
}

/// Each of the `triples` as three words, with `between` them.
pub fn spell(triples: &[TriplePattern], between: &str) -> String {
    let prefixes = Prefixes::default().with_standard();
    let word = |term: &TermPattern| match term {
        TermPattern::Variable(variable) => variable.to_string(),
        TermPattern::Term(term) => prefixes.abbreviate(term.as_ref()),
    };
    let spelled: Vec<_> = triples
        .iter()
        .map(|triple| triple.each_ref().map(word).join(" "))
        .collect();
    spelled.join(between)
}
