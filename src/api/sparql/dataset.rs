//! A closure as spareval's default graph.

use crate::logic::closure::Theory;
use crate::model::datatypes::DatatypeSet;
use crate::model::error::{Error, Result};
use crate::model::graph::InternedGraph;
use crate::model::store::{Pattern, Store, sorted};
use crate::model::terms::{TermId, TermKind, Triple, literal_text};
use foldhash::{HashMap, HashSet};
use oxrdf::{Literal, Term};
use spareval::{ExpressionTerm, InternalQuad, QueryableDataset};
use std::cell::RefCell;
use std::convert::Infallible;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

/// A term in a solution. Two spellings of one value are equal, so that they join.
#[derive(Clone)]
pub struct BoundTerm {
    /// The first spelling, if the dictionary has the value.
    name: Option<TermId>,
    spelling: Spelling,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Spelling {
    Stored(TermId),
    /// What an expression made.
    Computed(Term),
}

impl BoundTerm {
    /// The spelling counts only for a value that the dictionary lacks.
    fn distinguishing_spelling(&self) -> Option<&Spelling> {
        self.name.is_none().then_some(&self.spelling)
    }
}

impl PartialEq for BoundTerm {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.distinguishing_spelling() == other.distinguishing_spelling()
    }
}

impl Eq for BoundTerm {}

impl Hash for BoundTerm {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
        self.distinguishing_spelling().hash(state);
    }
}

/// spareval clones it for each iterator that it makes.
#[derive(Clone)]
pub struct ClosureDataset(Arc<Contents>);

struct Contents {
    store: Store,
    graph: Arc<InternedGraph>,
    theory: Arc<Theory>,
    spellings: HashMap<TermId, Vec<TermId>>,
    by_value: OnceLock<HashMap<(DatatypeSet, String), TermId>>,
    /// The terms that only the query has. They match where it names them, and no variable takes them.
    foreign: HashSet<TermId>,
}

impl ClosureDataset {
    pub fn new(
        store: Store,
        graph: Arc<InternedGraph>,
        theory: Arc<Theory>,
        foreign: HashSet<TermId>,
    ) -> Self {
        let spellings = theory.values.spellings();
        Self(Arc::new(Contents {
            store,
            graph,
            theory,
            spellings,
            by_value: OnceLock::new(),
            foreign,
        }))
    }
}

impl Contents {
    fn stored(&self, id: TermId) -> BoundTerm {
        BoundTerm {
            name: Some(self.theory.values.spelling(id)),
            spelling: Spelling::Stored(id),
        }
    }

    /// The first literal of the dictionary with the value of `literal`, which is not in it.
    fn name_of(&self, literal: &Literal) -> Option<TermId> {
        let values = &self.theory.values;
        let typed_value = |text: &str| {
            if text.ends_with('>') {
                values.value_of(text)
            } else {
                None
            }
        };
        let value = typed_value(&literal_text(literal.as_ref()))?;
        let by_value = self.by_value.get_or_init(|| {
            let terms = &self.graph.terms;
            let literals = terms
                .ids()
                .filter(|&id| terms.kind(id) == TermKind::Literal);
            literals
                .filter_map(|id| Some((typed_value(terms.text(id))?, values.spelling(id))))
                .collect()
        });
        by_value.get(&value).copied()
    }

    /// The triples that fit `pattern`, under any spelling of its object.
    fn matching(
        &self,
        pattern @ [subject, predicate, object]: Pattern,
    ) -> Box<dyn Iterator<Item = Triple>> {
        let Some(spellings) = object.and_then(|object| self.spellings.get(&object)) else {
            return Box::new(self.store.clone().into_matching(pattern));
        };
        let mut triples = Vec::new();
        for &spelling in spellings {
            triples.extend(self.store.matching([subject, predicate, Some(spelling)]));
        }
        sorted::normalize(&mut triples);
        triples.dedup_by_key(|triple| [triple.s, triple.p]);
        Box::new(triples.into_iter())
    }

    fn may_answer(&self, triple: Triple, pattern: Pattern) -> bool {
        triple.terms().into_iter().all(|term| {
            !self.foreign.contains(&term)
                || pattern.contains(&Some(self.theory.values.spelling(term)))
        })
    }
}

impl QueryableDataset<'static> for ClosureDataset {
    type InternalTerm = BoundTerm;
    type Error = Error;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&BoundTerm>,
        predicate: Option<&BoundTerm>,
        object: Option<&BoundTerm>,
        graph_name: Option<Option<&BoundTerm>>,
    ) -> impl Iterator<Item = Result<InternalQuad<BoundTerm>>> + use<> {
        let given = [subject, predicate, object];
        let pattern = given.map(|term| term?.name);
        let is_default_graph = graph_name == Some(None);
        let triples = if is_default_graph && given.iter().flatten().all(|term| term.name.is_some())
        {
            self.0.matching(pattern)
        } else {
            Box::new(std::iter::empty())
        };
        let contents = self.0.clone();
        triples.filter_map(move |triple| {
            if let Err(deadline) = contents.theory.program.controls.budget.check_time() {
                return Some(Err(deadline));
            }
            contents.may_answer(triple, pattern).then(|| {
                let [subject, predicate, object] = triple.terms().map(|id| contents.stored(id));
                Ok(InternalQuad {
                    subject,
                    predicate,
                    object,
                    graph_name: None,
                })
            })
        })
    }

    fn internalize_term(&self, term: Term) -> Result<BoundTerm> {
        if let Some(id) = self.0.graph.terms.get_term(term.as_ref()) {
            return Ok(self.0.stored(id));
        }
        let name = match &term {
            Term::Literal(literal) => self.0.name_of(literal),
            _ => None,
        };
        Ok(BoundTerm {
            name,
            spelling: Spelling::Computed(term),
        })
    }

    fn externalize_term(&self, term: BoundTerm) -> Result<Term> {
        Ok(match term.spelling {
            Spelling::Stored(id) => self.0.graph.terms.to_term(id),
            Spelling::Computed(term) => term,
        })
    }

    /// Patterns inside a triple term are matched through this, so its literal must keep its spelling.
    fn externalize_expression_term(&self, term: BoundTerm) -> Result<ExpressionTerm> {
        let term = self.externalize_term(term)?;
        if !term.is_triple() {
            return Ok(term.into());
        }
        let mut converted = ExpressionTerm::from(term.clone());
        let mut innermost = &mut converted;
        let mut original = &term;
        while let Term::Triple(triple) = original {
            let ExpressionTerm::Triple(converted_triple) = innermost else {
                return Ok(converted);
            };
            innermost = &mut converted_triple.object;
            original = &triple.object;
        }
        if let Term::Literal(literal) = original
            && Term::from(innermost.clone()) != *original
        {
            *innermost = ExpressionTerm::OtherTypedLiteral {
                value: literal.value().into(),
                datatype: literal.datatype().into(),
            };
        }
        Ok(converted)
    }
}

/// A dataset with no triple, which notes each term that a query asks it about.
#[derive(Default)]
pub struct Probe(RefCell<Vec<Term>>);

impl Probe {
    pub fn into_terms(self) -> Vec<Term> {
        self.0.into_inner()
    }
}

impl<'a> QueryableDataset<'a> for &'a Probe {
    type InternalTerm = Term;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        _: Option<&Term>,
        _: Option<&Term>,
        _: Option<&Term>,
        _: Option<Option<&Term>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Term>, Infallible>> + use<'a> {
        std::iter::empty()
    }

    fn internalize_term(&self, term: Term) -> Result<Term, Infallible> {
        self.0.borrow_mut().push(term.clone());
        Ok(term)
    }

    fn externalize_term(&self, term: Term) -> Result<Term, Infallible> {
        Ok(term)
    }
}
