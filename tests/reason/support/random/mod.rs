//! Random cases. They are small and use few terms, so that cycles and coincidences are the rule.

mod axioms;
mod graphs;
mod ontologies;
mod queries;
mod rdfxml;
mod rules;
mod sparql;

pub use axioms::Axioms;
pub use graphs::{Flavour, case, graph};
pub use ontologies::ontology;
pub use queries::{query, with_query};
pub use rdfxml::rdfxml;
pub use rules::with_rules;
pub use sparql::{pattern, small_graph};

use super::case::Case;
use super::text::{Term, Triples};
use fastrand::Rng;

/// One of the `pools`, and then one of its words. What is named twice comes twice as often.
pub fn pick(random: &mut Rng, pools: &[Term]) -> Term {
    let pool: Vec<_> = random.choice(pools).unwrap().split_whitespace().collect();
    random.choice(pool).unwrap()
}

fn one_in(random: &mut Rng, times: u8) -> bool {
    random.u8(..times) == 0
}

/// Moves about half of the data into one to three additions. A few triples come twice.
pub fn with_additions(random: &mut Rng, mut case: Case) -> Case {
    case.additions = vec![Triples::new(); random.usize(1..=3)];
    for triple in case.data.clone() {
        if random.bool() {
            let addition = random.usize(..case.additions.len());
            case.additions[addition].insert(triple);
            if !one_in(random, 8) {
                case.data.remove(&triple);
            }
        }
    }
    // Stating what was derived takes it out of the inferred triples.
    case.additions[0].extend(query(random, &case.data));
    case
}

/// Moves all the data into additions of one triple each, in any order.
pub fn one_by_one(random: &mut Rng, mut case: Case) -> Case {
    let data = std::mem::take(&mut case.data);
    case.additions = data.into_iter().map(|triple| [triple].into()).collect();
    random.shuffle(&mut case.additions);
    case
}
