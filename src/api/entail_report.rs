//! What is said after the verdict. All of it has a budget, counted in steps so that runs agree.

use super::check::{Reasoned, Strategy};
use super::{Decision, Verdict};
use crate::logic::closure::Purpose;
use crate::logic::explain::{self, Proof, counted, triples_json};
use crate::logic::matching::Outcome;
use crate::logic::rules::{REGIMES, Regime};
use crate::model::terms::{TermId, Triple};
use foldhash::HashMap;
use serde_json::{Map, Value, json};
use std::fmt::Write;

/// For the matcher: about half a second.
const STEPS: u64 = 12_000_000;
/// Other regimes are tried on data and a query of no more triples than this.
const LARGEST_RETRIED: usize = 150_000;
const LINES_OF_A_PART: usize = 30;

pub struct Report {
    decision: Decision,
    proof: Option<Proof>,
    /// Each failing part, and whether it could be shrunk all the way.
    unmatched: Vec<(Vec<Triple>, bool)>,
    untried_parts: usize,
    entailed_under: Vec<&'static str>,
    incomplete_because: Vec<&'static str>,
}

impl Report {
    pub fn new(decision: Decision) -> Self {
        let mut report = Self {
            decision,
            proof: None,
            unmatched: Vec::new(),
            untried_parts: 0,
            entailed_under: Vec::new(),
            incomplete_because: Vec::new(),
        };
        match report.decision.verdict {
            Verdict::Entailed if report.decision.options.with_proof => report.prove(),
            Verdict::Entailed => {}
            Verdict::Inconsistent => report.find_unmatched(),
            Verdict::NotEntailed => {
                let Decision {
                    reasoned,
                    query,
                    graph,
                    ..
                } = &report.decision;
                report.incomplete_because =
                    explain::incomplete_because(reasoned.basis.closed(), query, &graph.terms);
                report.find_unmatched();
                report.try_other_regimes();
            }
        }
        report
    }

    fn prove(&mut self) {
        let mapping: HashMap<_, _> = self.decision.matches.iter().flatten().copied().collect();
        let instance =
            |triple: &Triple| triple.map(|term| mapping.get(&term).copied().unwrap_or(term));
        let goals: Vec<_> = self.decision.query.iter().map(instance).collect();
        self.decision.reasoned.basis.trace_to(goals.iter().copied());
        self.proof = Some(Proof::new(&self.decision.reasoned.basis, &goals));
    }

    fn find_unmatched(&mut self) {
        let Decision {
            reasoned,
            graph,
            parts,
            matches,
            missing,
            query,
            ..
        } = &self.decision;
        let closed = reasoned.basis.closed();
        let stated = crate::model::store::Store::of(closed.stated.clone());
        let mut matcher = closed.matcher(reasoned.basis.view(), &graph.terms, &stated);
        matcher.limit_steps(STEPS + 100 * query.len() as u64);
        for (position, part) in parts.connected[matches.len()..].iter().enumerate() {
            let is_known_to_fail = position == 0 && missing.is_empty();
            match if is_known_to_fail {
                Outcome::NoMatch
            } else {
                matcher.solve(part)
            } {
                Outcome::NoMatch => self.unmatched.push((part.clone(), false)),
                Outcome::GaveUp => self.untried_parts += 1,
                Outcome::Match(_) => {}
            }
        }
        matcher.limit_steps(STEPS);
        self.unmatched
            .iter_mut()
            .for_each(|(part, is_minimal)| *is_minimal = matcher.shrink(part));
    }

    fn try_other_regimes(&mut self) {
        let Decision {
            graph,
            query,
            regime,
            options,
            ..
        } = &mut self.decision;
        if graph.len() + query.len() > LARGEST_RETRIED {
            return;
        }
        let goal = Purpose::to_answer(
            query,
            options
                .limit
                .with_max_triples(options.limit.max_triples.min(50_000 + 6 * graph.len())),
        );
        let mut failed = vec![regime.clone()];
        // The strongest go first: where they fail, those that they include need no try.
        for builtin in REGIMES.iter().rev() {
            if failed.iter().any(|known| known.includes(builtin)) {
                continue;
            }
            let other = regime.replaced_by(builtin);
            let Ok(Reasoned { basis, .. }) =
                Reasoned::new(graph, &other, goal, Strategy::Auto, false)
            else {
                continue;
            };
            let stated = crate::model::store::Store::of(basis.closed().stated.clone());
            let mut matcher = basis.closed().matcher(basis.view(), &graph.terms, &stated);
            matcher.limit_steps(STEPS / 16 + 100 * query.len() as u64);
            match matcher.matches(query) {
                Some(true) => self.entailed_under.insert(0, builtin.name),
                Some(false) => failed.push(other),
                None => break,
            }
        }
    }

    /// Runs again with a trace, if that is what it takes to name the triples behind the clashes.
    fn trace_clashes(&mut self) {
        let Decision {
            reasoned,
            graph,
            regime,
            query,
            options,
            ..
        } = &mut self.decision;
        if reasoned.lacks_causes()
            && let Ok(traced) = Reasoned::new(
                graph,
                regime,
                Purpose::to_answer(query, options.limit),
                options.strategy,
                true,
            )
        {
            *reasoned = traced;
        }
    }

    /// The lines that follow the verdict.
    pub fn text(mut self) -> String {
        match self.decision.verdict {
            Verdict::Entailed => self.proof.map_or(String::new(), |proof| {
                format!("\n{}", proof.tree(&self.decision.graph, ""))
            }),
            Verdict::NotEntailed => self.why_not(),
            Verdict::Inconsistent => {
                self.trace_clashes();
                self.decision
                    .reasoned
                    .report(&self.decision.graph)
                    .text(self.decision.options.with_proof)
            }
        }
    }

    fn why_not(&self) -> String {
        let Decision { graph, missing, .. } = &self.decision;
        let (names, mut out) = (graph.names(), String::new());
        let lines = |triples: &[Triple]| {
            triples
                .iter()
                .map(|&triple| format!("  {} .\n", names.triple(triple)))
                .collect::<String>()
        };
        if !missing.is_empty() {
            let _ = write!(out, "\nmissing:\n{}", lines(missing));
        }
        for (part, is_minimal) in &self.unmatched {
            let title = if part.len() == 1 {
                "nothing matches"
            } else {
                "nothing matches these together"
            };
            let caveat = if *is_minimal {
                ""
            } else {
                " (fewer may be enough)"
            };
            let _ = write!(
                out,
                "\n{title}{caveat}:\n{}",
                lines(&part[..part.len().min(LINES_OF_A_PART)])
            );
            if part.len() > LINES_OF_A_PART {
                let _ = writeln!(
                    out,
                    "  … and {} (--json lists all)",
                    counted(part.len() - LINES_OF_A_PART, "more triple")
                );
            }
        }
        let failing = missing
            .iter()
            .chain(self.unmatched.iter().flat_map(|(part, _)| part))
            .copied();
        let mut notes: Vec<_> = (explain::unknown_iris(failing, graph).into_iter())
            .map(|(unknown, near)| {
                let guess = near.map_or(String::new(), |near| {
                    format!("; did you mean {}?", names.term(near))
                });
                format!("the data never uses {}{guess}", names.term(unknown))
            })
            .collect();
        notes.extend((self.untried_parts > 0).then(|| {
            format!(
                "{} with blank nodes would take too long to try",
                counted(self.untried_parts, "more part")
            )
        }));
        notes.extend(
            (!self.entailed_under.is_empty())
                .then(|| format!("it would follow under: {}", self.entailed_under.join(", "))),
        );
        notes.extend(
            self.incomplete_because
                .iter()
                .map(|reason| format!("complete: false, because {reason}")),
        );
        if notes.is_empty() {
            out
        } else {
            format!("{out}\n{}\n", notes.join("\n"))
        }
    }

    pub fn json(mut self) -> String {
        self.trace_clashes();
        let Decision {
            verdict,
            graph,
            regime,
            missing,
            matches,
            reasoned,
            options,
            ..
        } = &self.decision;
        let (terms, clashes) = (&graph.terms, reasoned.report(graph));
        let mut fields = bare_fields(&verdict.to_string(), regime, &self.incomplete_because);
        let named = |&(blank, term): &(TermId, TermId)| {
            terms
                .kind(blank)
                .is_blank()
                .then(|| (terms.text(blank).into(), json!(terms.ntriples(term))))
        };
        fields["mapping"] = matches
            .iter()
            .flatten()
            .filter(|_| *verdict == Verdict::Entailed)
            .filter_map(named)
            .collect::<Map<_, _>>()
            .into();
        fields["missing"] = triples_json(missing, terms);
        fields["unmatched"] = self
            .unmatched
            .iter()
            .map(|(part, _)| triples_json(part, terms))
            .collect();
        fields["entailed_under"] = json!(self.entailed_under);
        fields["clashes"] = clashes.json();
        if options.with_proof {
            fields["proof"] = self
                .proof
                .take()
                .unwrap_or_else(|| clashes.proof())
                .json(graph);
        }
        format!("{fields}\n")
    }

    /// The JSON for a run that a limit ended: before a verdict, or before it was explained.
    pub fn cut_short_json(verdict: Option<Verdict>, regime: &Regime) -> String {
        let (word, reasons) = match verdict {
            None => ("unknown".into(), &["a limit was reached"][..]),
            Some(Verdict::NotEntailed) => (
                Verdict::NotEntailed.to_string(),
                &["the time limit came before the explanation"][..],
            ),
            Some(verdict) => (verdict.to_string(), &[][..]),
        };
        format!("{}\n", bare_fields(&word, regime, reasons))
    }
}

fn bare_fields(verdict: &str, regime: &Regime, incomplete_because: &[&str]) -> Value {
    json!({
        "verdict": verdict, "regime": regime.to_string(),
        "complete": incomplete_because.is_empty(), "incomplete_because": incomplete_because,
        "mapping": {}, "missing": [], "unmatched": [], "entailed_under": [], "clashes": [],
    })
}
