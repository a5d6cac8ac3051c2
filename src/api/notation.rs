//! Terms as people write them: IRIs with prefixes, and class expressions in Manchester syntax.

use super::graph::Graph;
use super::triples::GeneralizedTriple;
use crate::logic::owl::{Bound, Constraint, Expressions, Form, Owl, is_facet};
use crate::model::graph::InternedGraph;
use crate::model::store::Store;
use crate::model::terms::{Prefixes, TermId, vocab};
use oxrdf::TermRef;
use std::fmt;
use std::sync::Arc;

/// Of one expression no more terms are shown. That also ends one that is circular.
const MOST_TERMS_SHOWN: usize = 40;

/// Shows terms in messages. A blank node that is a class expression, an inverse or a list is spelled
/// out. The results of a regime without OWL have no such nodes.
///
/// The text is for people, and may change in any release.
///
/// ```
/// use rdfs_reason::{Graph, Notation};
///
/// let graph = Graph::parse(
///     "@prefix : <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
///      :ann a [ owl:onProperty :flies ; owl:someValuesFrom :Glider ] .",
/// )?;
/// let notation = Notation::new(graph.clone(), graph.prefixes());
/// let typing = graph.iter().find(|triple| triple.object.is_blank_node()).unwrap();
/// assert_eq!(notation.triple(&typing.into()), ":ann a (:flies some :Glider)");
/// # Ok::<(), rdfs_reason::Error>(())
/// ```
#[derive(Clone)]
pub struct Notation {
    described: Described,
    owl: Owl,
    prefixes: Prefixes,
}

/// A graph's terms, and the triples that say what its blank nodes are.
#[derive(Clone)]
pub struct Described {
    pub graph: Arc<InternedGraph>,
    pub triples: Store,
}

impl Described {
    pub fn notation(&self) -> Notation {
        let prefixes = self.graph.prefixes.with_standard().with_built_ins();
        Notation::of(self.clone(), prefixes)
    }
}

impl Notation {
    /// The notation for the terms of `graph`.
    pub fn new(graph: Graph, prefixes: Prefixes) -> Self {
        let triples = Store::of(graph.interned.triples.clone());
        Self::of(
            Described {
                graph: Arc::new(graph.interned),
                triples,
            },
            prefixes,
        )
    }

    fn of(described: Described, prefixes: Prefixes) -> Self {
        Self {
            owl: Owl::of(&described.graph.terms),
            described,
            prefixes,
        }
    }

    /// The prefixes that it uses.
    pub fn prefixes(&self) -> &Prefixes {
        &self.prefixes
    }

    /// A term, safe for a terminal. An expression is in parentheses, and a long one is cut.
    pub fn term(&self, term: TermRef<'_>) -> String {
        match self.blank_node(term) {
            Some(node) => Speller {
                notation: self,
                terms_left: MOST_TERMS_SHOWN,
            }
            .term(node),
            None => self.prefixes.abbreviate(term),
        }
    }

    /// A triple as in Turtle, without the full stop.
    pub fn triple(&self, triple: &GeneralizedTriple) -> String {
        let (subject, object) = (
            self.term(triple.subject.as_ref()),
            self.term(triple.object.as_ref()),
        );
        if triple.predicate.as_ref() == oxrdf::vocab::rdf::TYPE.into() {
            return format!("{subject} a {object}");
        }
        format!(
            "{subject} {} {object}",
            self.term(triple.predicate.as_ref())
        )
    }

    /// Whether `triple` only says what its subject is, which [`Self::term`] shows anyway.
    pub fn spells_out(&self, triple: &GeneralizedTriple) -> bool {
        let Some(node) = self.blank_node(triple.subject.as_ref()) else {
            return false;
        };
        let id_of = |term: &oxrdf::Term| self.described.graph.terms.get_term(term.as_ref());
        let owl = &self.owl;
        let kinds = [
            owl.class,
            owl.restriction,
            vocab::CLASS,
            vocab::DATATYPE,
            vocab::LIST,
        ];
        let is_defining = match id_of(&triple.predicate) {
            Some(vocab::TYPE) => id_of(&triple.object).is_some_and(|class| kinds.contains(&class)),
            predicate => {
                predicate.is_some_and(|predicate| owl.defining_predicates().contains(&predicate))
            }
        };
        is_defining && (self.is_cell(node) || self.form_of(node).is_some())
    }

    fn blank_node(&self, term: TermRef<'_>) -> Option<TermId> {
        term.is_blank_node()
            .then(|| self.described.graph.terms.get_term(term))?
    }

    fn expressions(&self) -> Expressions<'_> {
        Expressions {
            triples: &self.described.triples,
            owl: &self.owl,
            terms: &self.described.graph.terms,
        }
    }

    fn is_cell(&self, node: TermId) -> bool {
        [vocab::FIRST, vocab::REST]
            .into_iter()
            .all(|part| self.expressions().with(node, part).count() == 1)
    }

    /// `None` unless `node` has just one definition.
    fn form_of(&self, node: TermId) -> Option<Form> {
        let [only] = self.expressions().of(node).try_into().ok()?;
        Some(only.form)
    }
}

impl fmt::Debug for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Notation").finish_non_exhaustive()
    }
}

/// Spells one term.
struct Speller<'a> {
    notation: &'a Notation,
    terms_left: usize,
}

impl Speller<'_> {
    fn term(&mut self, term: TermId) -> String {
        if self.terms_left == 0 {
            return "…".into();
        }
        self.terms_left -= 1;
        let notation = self.notation;
        let terms = &notation.described.graph.terms;
        if terms.kind(term).is_blank() {
            if let Some(form) = notation.form_of(term) {
                return self.form(&form);
            } else if let Some(list) = notation.expressions().list(term) {
                return format!("( {} )", self.joined(&list.terms, " "));
            } else if let Some(range) = self.data_range(term) {
                return range;
            }
        }
        notation.prefixes.abbreviate(terms.to_term(term).as_ref())
    }

    /// A datatype with facets, one facet, or the complement of a data range.
    fn data_range(&mut self, node: TermId) -> Option<String> {
        let Notation { owl, described, .. } = self.notation;
        let expressions = self.notation.expressions();
        let value = |predicate| Some(expressions.with(node, predicate).next()?.o);
        if let Some(range) = value(owl.datatype_complement_of) {
            return Some(format!("(not {})", self.term(range)));
        }
        if let Some(datatype) = value(owl.on_datatype) {
            let facets = expressions.list(value(owl.with_restrictions)?)?.terms;
            return Some(format!(
                "{}[{}]",
                self.term(datatype),
                self.joined(&facets, ", ")
            ));
        }
        let mut about = described.triples.matching([Some(node), None, None]);
        let facet = about.find(|triple| is_facet(triple.p, &described.graph.terms))?;
        Some(format!("{} {}", self.term(facet.p), self.term(facet.o)))
    }

    fn joined(&mut self, members: &[TermId], separator: &str) -> String {
        let mut shown = Vec::new();
        for &member in members {
            let is_cut = self.terms_left == 0;
            shown.push(self.term(member));
            if is_cut {
                break;
            }
        }
        shown.join(separator)
    }

    fn form(&mut self, form: &Form) -> String {
        match *form {
            Form::Intersection(ref members) => format!("({})", self.joined(members, " and ")),
            Form::Union(ref members) => format!("({})", self.joined(members, " or ")),
            Form::DisjointUnion(ref members) => {
                format!("(either {})", self.joined(members, " or "))
            }
            Form::OneOf(ref members) => format!("{{{}}}", self.joined(members, ", ")),
            Form::Complement(class) => format!("(not {})", self.term(class)),
            Form::Inverse(property) => format!("(inverse {})", self.term(property)),
            Form::Restriction(property, constraint) => {
                format!("({} {})", self.term(property), self.constraint(constraint))
            }
        }
    }

    fn constraint(&mut self, constraint: Constraint) -> String {
        match constraint {
            Constraint::SomeIn(class) => format!("some {}", self.term(class)),
            Constraint::OnlyIn(class) => format!("only {}", self.term(class)),
            Constraint::Value(value) => format!("value {}", self.term(value)),
            Constraint::Itself => "Self".into(),
            Constraint::Count(bound, number, class) => {
                let word = match bound {
                    Bound::AtLeast => "min",
                    Bound::AtMost => "max",
                    Bound::Exactly => "exactly",
                };
                let class = class.map(|class| format!(" {}", self.term(class)));
                format!("{word} {number}{}", class.unwrap_or_default())
            }
        }
    }
}
