//! What follows from one graph and not from another.

use super::closure::{Materialization, TripleFilter};
use super::matching::{Outcome, Parts};
use crate::model::error::Result;
use crate::model::store::Run;
use crate::model::terms::{Dictionary, Triple};
use std::sync::Arc;

/// The ground triples of `from`, and its whole parts with blank nodes, that `to` does not entail.
///
/// Trivial triples are left out, and so is what follows from the `schema` of `from` alone.
pub fn lost(
    from: &Materialization,
    schema: &Arc<Run>,
    to: &Materialization,
    terms: &mut Dictionary,
) -> Result<Vec<Triple>> {
    let filter = TripleFilter {
        trivial: false,
        ..TripleFilter::default()
    };
    let shown: Vec<_> = from.select(terms, filter)?.iter().collect();
    let mut matcher = to.matcher(terms);
    // What follows from the stated triples follows wherever they do, whatever became of witnesses.
    if matcher.matches(&from.stated.to_run()) == Some(true) {
        return Ok(Vec::new());
    }

    let Parts {
        ground: mut lost,
        connected,
    } = Parts::of(&shown, terms);
    lost.retain(|&triple| !matcher.holds(triple));
    for part in connected {
        if !matches!(matcher.solve(&part), Outcome::Match(_)) {
            lost.extend(part);
        }
    }
    drop(matcher);
    // The matcher gives up at the deadline, which must not pass for a difference.
    to.budget().check_time()?;

    if !schema.is_empty() {
        let of_schema = from.theory.of_part(schema, terms).close(terms, schema)?;
        lost.retain(|&triple| !of_schema.holds(triple));
    }
    Ok(lost)
}
