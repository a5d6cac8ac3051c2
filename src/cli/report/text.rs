//! The reports of `entails`, `check` and `diff` as text.

use super::detail::Detail;
use super::words::{self, counted};
use super::{clashes, proof_tree};
use rdfs_reason::oxrdf::Triple;
use rdfs_reason::{Answer, Consistency, Diff, Prefixes, Result, UnmatchedPart, Verdict};

const LINES_OF_A_PART: usize = 30;

/// The lines that follow the verdict of `entails`.
pub fn after_verdict(answer: &Answer, detail: Detail) -> Result<String> {
    match answer.verdict() {
        Verdict::Inconsistent => return clashes::report(answer.clashes(), detail),
        Verdict::NotEntailed => return Ok(why_not(answer)),
        _ => {}
    }
    if detail.proofs
        && let Some(proof) = answer.proof()?
    {
        return Ok(format!(
            "\n{}",
            proof_tree::draw(&proof, &answer.prefixes(), "")
        ));
    }
    Ok(String::new())
}

fn why_not(answer: &Answer) -> String {
    let prefixes = answer.prefixes();
    let mut text = String::new();
    let missing = answer.missing();
    if !missing.is_empty() {
        text += &format!("\nmissing:\n{}", lines(&missing, &prefixes));
    }
    let unmatched = answer.unmatched();
    for part in &unmatched.parts {
        text += &unmatched_part(part, &prefixes);
    }

    let mut hints = Vec::new();
    for unknown in answer.unknown_iris() {
        let mut hint = format!(
            "the data never uses {}",
            prefixes.abbreviate((&unknown.iri).into())
        );
        if let Some(suggestion) = &unknown.suggestion {
            hint += &format!("; did you mean {}?", prefixes.abbreviate(suggestion.into()));
        }
        hints.push(hint);
    }
    if unmatched.untried > 0 {
        let parts = counted(unmatched.untried, "more part");
        hints.push(format!(
            "{parts} with blank nodes would take too long to try"
        ));
    }
    let regimes: Vec<_> = answer
        .entailed_under()
        .iter()
        .map(ToString::to_string)
        .collect();
    if !regimes.is_empty() {
        hints.push(format!("it would follow under: {}", regimes.join(", ")));
    }
    for reason in answer.incomplete_because() {
        hints.push(format!(
            "complete: false, because {}",
            words::incompleteness(&reason)
        ));
    }
    if !hints.is_empty() {
        text += &format!("\n{}\n", hints.join("\n"));
    }
    text
}

fn unmatched_part(part: &UnmatchedPart, prefixes: &Prefixes) -> String {
    let count = part.triples.len();
    let title = if count == 1 {
        "nothing matches"
    } else {
        "nothing matches these together"
    };
    let caveat = if part.is_minimal {
        ""
    } else {
        " (fewer may be enough)"
    };
    let shown = &part.triples[..count.min(LINES_OF_A_PART)];
    let mut text = format!("\n{title}{caveat}:\n{}", lines(shown, prefixes));
    if count > shown.len() {
        let more = counted(count - shown.len(), "more triple");
        text += &format!("  … and {more} (--json lists all)\n");
    }
    text
}

fn lines(triples: &[Triple], prefixes: &Prefixes) -> String {
    let line =
        |triple: &Triple| format!("  {} .\n", words::triple(&triple.clone().into(), prefixes));
    triples.iter().map(line).collect()
}

pub fn consistency(consistency: &Consistency, detail: Detail) -> Result<String> {
    let clashes = clashes::report(consistency.clashes(), detail)?;
    Ok(format!(
        "{}\n{clashes}",
        words::consistency_verdict(consistency)
    ))
}

pub fn diff(diff: &Diff) -> String {
    let removed = diff.removed().map(|triple| format!("- {triple} .\n"));
    let added = diff.added().map(|triple| format!("+ {triple} .\n"));
    removed.chain(added).collect()
}
