//! The numbered properties at hand: rdf:_1, rdf:_2, and so on.

use super::purpose::{ContainerIndexes, Purpose};
use crate::logic::rules::Rule;
use crate::model::error::{Cause, Result};
use crate::model::limits::Budget;
use crate::model::store::sorted;
use crate::model::terms::{Dictionary, Names, Prefixes, TermId, TermKind, Triple, vocab};
use foldhash::{HashMap, HashSet};

/// The position of a place among those at hand. The numbers themselves may have any length.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(usize);

#[derive(Default)]
pub struct Places {
    /// In order.
    pub all: Vec<TermId>,
    ranks: HashMap<TermId, Rank>,
    /// Those that Alts and gaps fill, in order. A query cannot tell the others from rdf:_1.
    filled: Vec<(Rank, TermId)>,
}

/// The terms `rdf:` + `stem` + n, in the order of n.
pub fn numbered(terms: &Dictionary, stem: &str) -> Vec<TermId> {
    let search = |start: usize| -> Vec<_> {
        let iris = (start..terms.len().min(start + sorted::CHUNK))
            .map(TermId::from_index)
            .filter(|&id| terms.kind(id) == TermKind::Iri);
        iris.filter_map(|id| vocab::numbered(terms.text(id), stem).map(|n| (n.len(), n, id)))
            .collect()
    };
    let mut found = sorted::concat(sorted::map_pieces(
        (0..terms.len()).step_by(sorted::CHUNK).collect(),
        search,
    ));
    found.sort_unstable();
    found.into_iter().map(|(_, _, id)| id).collect()
}

impl Places {
    /// A place's own axioms and what follows from them, and a witness.
    const TRIPLES_A_PLACE: usize = 16;

    pub fn new(
        terms: &mut Dictionary,
        data: &[Triple],
        goal: &Purpose<'_>,
        rules: &[Rule],
        fills: bool,
    ) -> Result<Self> {
        let mut all = numbered(terms, "_");
        if all.len() == 1 {
            return Ok(Self::of(all, |_| true));
        }
        let constants = || {
            rules
                .iter()
                .flat_map(Rule::constants)
                .chain(goal.query.iter().flat_map(|triple| triple.terms()))
        };
        if !fills {
            let first = vocab::FIRST_PLACE;
            if !terms.occurring(data)[first.index()] && !constants().any(|term| term == first) {
                all.remove(0);
            }
            return Ok(Self::of(all, |_| false));
        }
        if goal.indexes == ContainerIndexes::All {
            return Ok(Self::of(
                up_to(all[all.len() - 1], terms, data, goal.controls.budget)?,
                |_| true,
            ));
        }
        let described = data.iter().flat_map(|triple| [triple.s, triple.o]);
        let named: HashSet<_> = constants()
            .chain(described)
            .filter(|&term| vocab::numbered(terms.text(term), "_").is_some())
            .collect();
        Ok(Self::of(all, |place| {
            place == vocab::FIRST_PLACE || named.contains(&place)
        }))
    }

    fn of(all: Vec<TermId>, is_filled: impl Fn(TermId) -> bool) -> Self {
        let ranked = || (0..).map(Rank).zip(all.iter().copied());
        let (ranks, filled) = (
            ranked().map(|(rank, place)| (place, rank)).collect(),
            ranked().filter(|&(_, place)| is_filled(place)).collect(),
        );
        Self { all, ranks, filled }
    }

    /// The latest place among the `names` of one property.
    pub fn latest(&self, names: &[TermId]) -> Option<(Rank, TermId)> {
        names
            .iter()
            .filter_map(|name| Some((*self.ranks.get(name)?, *name)))
            .max()
    }

    pub fn filled_up_to(&self, last: Rank) -> impl ExactSizeIterator<Item = TermId> + Clone {
        self.filled[..self.filled.partition_point(|&(rank, _)| rank <= last)]
            .iter()
            .map(|&(_, place)| place)
    }
}

fn up_to(
    last: TermId,
    terms: &mut Dictionary,
    data: &[Triple],
    limit: Budget,
) -> Result<Vec<TermId>> {
    let count =
        vocab::numbered(terms.text(last), "_").and_then(|digits| digits.parse::<usize>().ok());
    let Some(count) = count
        .filter(|&count| count <= (limit.max_triples / Places::TRIPLES_A_PLACE).max(data.len()))
    else {
        let names = Names::new(terms, &Prefixes::default());
        let cause = data
            .iter()
            .find(|triple| triple.terms().contains(&last))
            .map_or_else(|| names.term(last), |&triple| names.triple(triple));
        return Err(Cause::TooManyTriples {
            limit: limit.max_triples,
            cause: Some(crate::model::error::Growth::Container(cause)),
        }
        .into());
    };
    Ok((1..=count)
        .map(|n| terms.intern(&format!("<{}_{n}>", vocab::RDF)))
        .collect())
}
