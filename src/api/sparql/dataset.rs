use crate::logic::closure::Values;
use crate::model::datatypes::DatatypeSet;
use crate::model::store::{Store, sorted};
use crate::model::terms::{Dictionary, TermId, TermKind, Triple, literal_text};
use foldhash::{HashMap, HashSet};
use oxrdf::{Literal, Term};
use spareval::{ExpressionTerm, InternalQuad, QueryableDataset};
use std::cell::{OnceCell, RefCell};
use std::convert::Infallible;

/// A term in a solution. Two spellings of one value are equal, so that they join.
#[derive(Clone)]
pub struct Value {
    /// The first spelling, if the dictionary has the value.
    name: Option<TermId>,
    spelling: Spelling,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Spelling {
    Stored(TermId),
    /// What an expression made.
    Other(Term),
}

impl Value {
    fn identity(&self) -> Result<TermId, &Spelling> {
        self.name.ok_or(&self.spelling)
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Value {}

impl std::hash::Hash for Value {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

/// A closure as the default graph.
pub struct Dataset<'a> {
    store: Store,
    terms: &'a Dictionary,
    values: &'a Values,
    spellings: HashMap<TermId, Vec<TermId>>,
    by_value: OnceCell<HashMap<(DatatypeSet, String), TermId>>,
    /// The terms that only the query has. They match where it names them, and no variable takes them.
    foreign: HashSet<TermId>,
    noted: Option<RefCell<Vec<Term>>>,
}

impl<'a> Dataset<'a> {
    pub fn new(
        store: Store,
        terms: &'a Dictionary,
        values: &'a Values,
        foreign: HashSet<TermId>,
    ) -> Self {
        Self {
            store,
            terms,
            values,
            spellings: values.spellings(),
            by_value: OnceCell::new(),
            foreign,
            noted: None,
        }
    }

    pub fn noting_terms(self) -> Self {
        Self {
            noted: Some(RefCell::default()),
            ..self
        }
    }

    pub fn into_noted(self) -> Vec<Term> {
        self.noted.unwrap_or_default().into_inner()
    }

    fn stored(&self, id: TermId) -> Value {
        Value {
            name: Some(self.values.spelling(id)),
            spelling: Spelling::Stored(id),
        }
    }

    /// The first literal of the dictionary with the value of `literal`, which is not in it.
    fn name_of(&self, literal: &Literal) -> Option<TermId> {
        let is_typed = |text: &str| text.ends_with('>');
        let value = self
            .values
            .value_of(Some(&*literal_text(literal.as_ref())).filter(|text| is_typed(text))?)?;
        let by_value = self.by_value.get_or_init(|| {
            let typed = self.terms.ids().filter(|&id| {
                self.terms.kind(id) == TermKind::Literal && is_typed(self.terms.text(id))
            });
            typed
                .filter_map(|id| {
                    Some((
                        self.values.value_of(self.terms.text(id))?,
                        self.values.spelling(id),
                    ))
                })
                .collect()
        });
        by_value.get(&value).copied()
    }

    fn matching(&self, pattern @ [s, p, o]: [Option<TermId>; 3]) -> impl Iterator<Item = Triple> {
        let triples: Box<dyn Iterator<Item = Triple>> = match o.and_then(|o| self.spellings.get(&o))
        {
            None => Box::new(self.store.matching(pattern)),
            Some(spellings) => {
                let mut triples: Vec<_> = spellings
                    .iter()
                    .flat_map(|&o| self.store.matching([s, p, Some(o)]))
                    .collect();
                sorted::normalize(&mut triples);
                triples.dedup_by_key(|triple| (triple.s, triple.p));
                Box::new(triples.into_iter())
            }
        };
        let is_allowed = move |term: TermId| {
            !self.foreign.contains(&term) || pattern.contains(&Some(self.values.spelling(term)))
        };
        triples.filter(move |triple| triple.terms().into_iter().all(is_allowed))
    }
}

impl<'a> QueryableDataset<'a> for &'a Dataset<'a> {
    type InternalTerm = Value;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Value>,
        predicate: Option<&Value>,
        object: Option<&Value>,
        graph_name: Option<Option<&Value>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Value>, Infallible>> + use<'a> {
        let given = [subject, predicate, object];
        let can_match =
            graph_name == Some(None) && given.iter().flatten().all(|value| value.name.is_some());
        let (pattern, dataset) = (given.map(|value| value?.name), *self);
        can_match
            .then(|| dataset.matching(pattern))
            .into_iter()
            .flatten()
            .map(|triple| {
                let [subject, predicate, object] = triple.terms().map(|id| dataset.stored(id));
                Ok(InternalQuad {
                    subject,
                    predicate,
                    object,
                    graph_name: None,
                })
            })
    }

    fn internalize_term(&self, term: Term) -> Result<Value, Infallible> {
        self.noted
            .iter()
            .for_each(|noted| noted.borrow_mut().push(term.clone()));
        Ok(match (self.terms.get_term(term.as_ref()), &term) {
            (Some(id), _) => self.stored(id),
            (None, Term::Literal(literal)) => Value {
                name: self.name_of(literal),
                spelling: Spelling::Other(term),
            },
            (None, _) => Value {
                name: None,
                spelling: Spelling::Other(term),
            },
        })
    }

    fn externalize_term(&self, value: Value) -> Result<Term, Infallible> {
        Ok(match value.spelling {
            Spelling::Stored(id) => self.terms.to_term(id),
            Spelling::Other(term) => term,
        })
    }

    /// Patterns inside a triple term are matched through this, so its literal must keep its spelling.
    fn externalize_expression_term(&self, value: Value) -> Result<ExpressionTerm, Infallible> {
        let term = self.externalize_term(value)?;
        if !term.is_triple() {
            return Ok(term.into());
        }
        let mut converted = ExpressionTerm::from(term.clone());
        let (mut inner, mut original) = (&mut converted, &term);
        while let Term::Triple(triple) = original {
            let ExpressionTerm::Triple(converted_triple) = inner else {
                return Ok(converted);
            };
            (inner, original) = (&mut converted_triple.object, &triple.object);
        }
        if let Term::Literal(literal) = original
            && Term::from(inner.clone()) != *original
        {
            *inner = ExpressionTerm::OtherTypedLiteral {
                value: literal.value().into(),
                datatype: literal.datatype().into(),
            };
        }
        Ok(converted)
    }
}
