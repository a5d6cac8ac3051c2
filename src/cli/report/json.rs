//! The reports of `entails`, `check` and `diff` as JSON: one object on one line.
//!
//! A term is a string in N-Triples syntax, and a triple is an array of three.

use super::detail::Detail;
use super::{clashes, words};
use rdfs_reason::oxrdf::Term;
use rdfs_reason::{
    Answer, Clashes, Consistency, Diff, GeneralizedTriple, Location, Proof, Regime, Result, Step,
    Verdict,
};
use serde_json::{Map, Value, json};

const LIMIT_REACHED: &str = "a limit was reached";

pub fn answer(answer: &Answer, regime: &Regime, detail: Detail) -> Result<String> {
    let reasons: Vec<_> = answer
        .incomplete_because()
        .iter()
        .map(words::incompleteness)
        .collect();
    let mut fields = empty_answer(&answer.verdict().to_string(), regime, &reasons);

    let mut mapping = Map::new();
    for (node, term) in answer.mapping() {
        mapping.insert(node.to_string(), term.to_string().into());
    }
    fields["mapping"] = mapping.into();
    fields["missing"] = triples(answer.missing());
    fields["unmatched"] = answer
        .unmatched()
        .parts
        .into_iter()
        .map(|part| triples(part.triples))
        .collect();
    fields["entailed_under"] = answer
        .entailed_under()
        .iter()
        .map(Regime::to_string)
        .collect();
    fields["clashes"] = clash_list(answer.clashes(), detail)?;
    if detail.proofs {
        fields["proof"] = match answer.proof()? {
            Some(proof) => steps(&proof),
            None => steps(&answer.clashes().proof()?),
        };
    }
    Ok(format!("{fields}\n"))
}

/// For a run that a limit ended: before there was a `verdict`, or before that was explained.
pub fn answer_cut_short(verdict: Option<Verdict>, regime: &Regime) -> String {
    let reasons = match verdict {
        None => vec![LIMIT_REACHED.into()],
        Some(Verdict::NotEntailed) => vec!["the time limit came before the explanation".into()],
        Some(_) => Vec::new(),
    };
    let word = verdict.map_or("unknown".into(), |verdict| verdict.to_string());
    format!("{}\n", empty_answer(&word, regime, &reasons))
}

fn empty_answer(verdict: &str, regime: &Regime, incomplete_because: &[String]) -> Value {
    json!({
        "verdict": verdict,
        "regime": regime.to_string(),
        "complete": incomplete_because.is_empty(),
        "incomplete_because": incomplete_because,
        "mapping": {},
        "missing": [],
        "unmatched": [],
        "entailed_under": [],
        "clashes": [],
    })
}

pub fn consistency(consistency: &Consistency, regime: &Regime, detail: Detail) -> Result<String> {
    let reasons = consistency.incomplete_because();
    let mut fields = json!({
        "verdict": words::consistency_verdict(consistency),
        "regime": regime.to_string(),
        "complete": reasons.is_empty(),
        "incomplete_because": reasons.iter().map(words::incompleteness).collect::<Value>(),
        "clashes": clash_list(consistency.clashes(), detail)?,
    });
    if detail.proofs {
        fields["proof"] = steps(&consistency.clashes().proof()?);
    }
    Ok(format!("{fields}\n"))
}

/// For a check that reached a limit.
pub fn consistency_cut_short(regime: &Regime) -> String {
    let fields = json!({
        "verdict": "unknown",
        "regime": regime.to_string(),
        "complete": false,
        "incomplete_because": [LIMIT_REACHED],
        "clashes": [],
    });
    format!("{fields}\n")
}

pub fn diff(diff: &Diff) -> String {
    format!(
        "{}\n",
        json!({"removed": triples(diff.removed()), "added": triples(diff.added())})
    )
}

fn clash_list(clashes: Clashes<'_>, detail: Detail) -> Result<Value> {
    let mut list = Vec::new();
    for clash in clashes.iter() {
        let proof = clash.proof()?;
        let mut fields = json!({
            "kind": clashes::kind_name(&clash),
            "terms": clash.terms().iter().map(Term::to_string).collect::<Value>(),
            "triples": proof.inputs().map(|input| triple(input.triple())).collect::<Value>(),
        });
        if detail.origins {
            fields["origins"] = proof
                .inputs()
                .map(|input| with_origin(json!({}), input))
                .collect();
        }
        list.push(fields);
    }
    Ok(list.into())
}

fn steps(proof: &Proof) -> Value {
    let step = |step: &Step| {
        let fields = json!({
            "triple": triple(step.triple()),
            "rule": step.rule().unwrap_or("input"),
            "premises": step.premises(),
        });
        if step.rule().is_some() {
            fields
        } else {
            with_origin(fields, step)
        }
    };
    proof.steps().iter().map(step).collect()
}

fn with_origin(mut fields: Value, input: &Step) -> Value {
    fields["file"] = input.location().map(Location::file).into();
    fields["line"] = input.location().and_then(Location::line).into();
    fields
}

fn triple(triple: &GeneralizedTriple) -> Value {
    json!([&triple.subject, &triple.predicate, &triple.object].map(Term::to_string))
}

fn triples(triples: impl IntoIterator<Item = impl Into<GeneralizedTriple>>) -> Value {
    triples.into_iter().map(|one| triple(&one.into())).collect()
}
