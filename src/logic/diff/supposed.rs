//! In OWL an axiom may follow from a graph whose closure lacks it. To remove such a one loses nothing.

use crate::logic::closure::Materialization;
use crate::logic::deduction::Deduction;
use crate::logic::entailment::{Decision, Verdict};
use crate::logic::regimes::SemanticCondition;
use crate::logic::supposition;
use crate::model::error::Result;
use crate::model::terms::{Dictionary, Triple};
use foldhash::HashSet;

/// So many statements are asked first, and then twice as many each time. Most diffs end there.
const FIRST_ASKED: usize = 16;
/// A supposition costs far more than a look-up, so a diff of more lines is left as the rules find it.
const MOST_LINES_ASKED: usize = 10_000;

/// As `entails` decides it. `None` if `closed` takes no suppositions.
fn decide(
    query: Vec<Triple>,
    closed: &Materialization,
    terms: &Dictionary,
) -> Result<Option<Decision>> {
    if !closed.theory.semantics.has(SemanticCondition::Owl) {
        return Ok(None);
    }
    let deduction = &mut Deduction::of(closed.clone(), terms);
    let (decision, _) = supposition::decide(query, deduction, &mut terms.clone())?;
    Ok(Some(decision))
}

/// `terms` should be [shared](Dictionary::share), or it is copied.
pub fn all_follow_by_supposition(
    mut statements: &[Vec<Triple>],
    closed: &Materialization,
    terms: &Dictionary,
) -> Result<bool> {
    let mut count = FIRST_ASKED;
    while !statements.is_empty() {
        let (asked, later) = statements.split_at(count.min(statements.len()));
        let decision = decide(asked.concat(), closed, terms)?;
        if decision.is_none_or(|decision| decision.verdict != Verdict::Entailed) {
            return Ok(false);
        }
        statements = later;
        count *= 2;
    }
    Ok(true)
}

/// Those of the `lines`, which have no blank nodes, that a supposition proves.
pub fn supposed_among(
    lines: &[Triple],
    closed: &Materialization,
    terms: &Dictionary,
) -> Result<HashSet<Triple>> {
    let mut proved = HashSet::default();
    if (1..=MOST_LINES_ASKED).contains(&lines.len())
        && let Some(decision) = decide(lines.to_vec(), closed, terms)?
        && decision.verdict != Verdict::Inconsistent
    {
        let missing = HashSet::from_iter(decision.missing);
        proved.extend(lines.iter().filter(|line| !missing.contains(line)));
    }
    Ok(proved)
}
