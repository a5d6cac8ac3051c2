use crate::store::Store;
use crate::terms::{TermId, Terms, Triple};
use foldhash::HashMap;
use oxrdf::Term;
use spareval::{InternalQuad, QueryableDataset};
use std::cell::RefCell;
use std::convert::Infallible;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Value {
    Stored(TermId),
    /// What an expression made.
    Other(Term),
}

/// A closure as the default graph.
pub struct Dataset<'a> {
    store: Store,
    terms: &'a Terms,
    /// For each literal whose value has several spellings, the position of their list.
    groups: HashMap<TermId, usize>,
    spellings: Vec<Vec<TermId>>,
    noted: Option<RefCell<Vec<Term>>>,
}

impl<'a> Dataset<'a> {
    pub fn new(store: Store, terms: &'a Terms, spellings: HashMap<TermId, Vec<TermId>>) -> Self {
        let spellings: Vec<_> = spellings.into_values().collect();
        let groups = spellings
            .iter()
            .enumerate()
            .flat_map(|(position, group)| group.iter().map(move |&term| (term, position)))
            .collect();
        Self { store, terms, groups, spellings, noted: None }
    }

    pub fn noting_terms(self) -> Self {
        Self { noted: Some(RefCell::default()), ..self }
    }

    pub fn into_noted(self) -> Vec<Term> {
        self.noted.unwrap_or_default().into_inner()
    }

    fn matching(&self, [s, p, o]: [Option<TermId>; 3]) -> Box<dyn Iterator<Item = Triple> + '_> {
        let Some((o, &group)) = o.and_then(|o| self.groups.get_key_value(&o)) else {
            return Box::new(self.store.matching([s, p, o]));
        };
        // A literal matches by value.
        let spelled = self.spellings[group].iter().flat_map(|&spelling| self.store.matching([s, p, Some(spelling)]));
        let mut triples = spelled.map(|triple| Triple { o: *o, ..triple }).collect();
        crate::store::sorted::normalize(&mut triples);
        Box::new(triples.into_iter())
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
        let can_match = graph_name == Some(None) && !given.iter().any(|value| matches!(value, Some(Value::Other(_))));
        let pattern = given.map(|value| if let Some(Value::Stored(id)) = value { Some(*id) } else { None });
        let dataset = *self;
        can_match.then(|| dataset.matching(pattern)).into_iter().flatten().map(|triple| {
            let [subject, predicate, object] = triple.terms().map(Value::Stored);
            Ok(InternalQuad { subject, predicate, object, graph_name: None })
        })
    }

    fn internalize_term(&self, term: Term) -> Result<Value, Infallible> {
        self.noted.iter().for_each(|noted| noted.borrow_mut().push(term.clone()));
        Ok(self.terms.get_term(term.as_ref()).map_or(Value::Other(term), Value::Stored))
    }

    fn externalize_term(&self, value: Value) -> Result<Term, Infallible> {
        Ok(match value {
            Value::Stored(id) => self.terms.to_term(id),
            Value::Other(term) => term,
        })
    }
}
