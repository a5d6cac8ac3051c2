//! What a diff shows of random edits to graphs that are full of blank nodes.

use crate::oracle::matching::matches;
use crate::support::library::{as_text, close, entails, entails_by_rules, graph, plain_reasoner};
use crate::support::random::{self, Flavour, pick};
use crate::support::seeds;
use crate::support::text::{Triples, is_blank, replaced, term, turtle};
use fastrand::Rng;
use rdfs_reason::{Diff, Graph, Reasoner};

const NODES: &str = "_:n0 _:n1 _:n2 _:n3 _:n4 _:n5";

/// Blank nodes that often look alike, and some schema that connects them in the closure.
fn tangle(random: &mut Rng, flavour: Flavour) -> Triples {
    let mut triples = random::graph(random, flavour);
    for _ in 0..random.u8(2..10) {
        let predicate = pick(random, &[":p :p :q rdf:type rdfs:subClassOf"]);
        triples.insert([
            pick(random, &[NODES, NODES, ":a :b"]),
            predicate,
            pick(random, &[NODES, ":a :b"]),
        ]);
    }
    triples
}

/// The same triples with other labels, in another order.
fn disguised(random: &mut Rng, triples: &Triples) -> String {
    let shift = random.u8(..6);
    let relabel = |label: &'static str| match label.strip_prefix("_:n").map(str::parse::<u8>) {
        Some(Ok(number)) => term(&format!("_:n{}", (number + shift) % 6)),
        _ if is_blank(label) => term(&format!("{label}{shift}")),
        _ => label,
    };
    let mut triples = Vec::from_iter(
        triples
            .iter()
            .map(|triple| triple.map(|term| replaced(term, &relabel))),
    );
    random.shuffle(&mut triples);
    turtle(&triples)
}

/// Two graphs that differ by up to three triples.
struct Edit {
    regime: &'static str,
    reasoner: Reasoner,
    old: String,
    new: String,
}

impl Edit {
    fn new(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let (regimes, flavour) = match random.u8(..5) {
            0 => ("rdfcc rdfr", Flavour::Containers),
            1 => ("simple mrdf rdfs", Flavour::TripleTerms),
            _ => ("simple mrdf rhodf+ rdfs owl-rl", Flavour::Ordinary),
        };
        let old = tangle(random, flavour);
        let mut new = old.clone();
        for _ in 0..random.u8(..4) {
            let source = if random.bool() {
                old.clone()
            } else {
                tangle(random, flavour)
            };
            new = &new ^ &[*random.choice(&source).unwrap()].into();
        }
        let regime = pick(random, &[regimes]);
        Self {
            regime,
            reasoner: plain_reasoner(regime),
            old: turtle(&old),
            new: disguised(random, &new),
        }
    }

    fn diff(&self) -> Diff {
        self.reasoner
            .diff(graph(&self.old), &graph(&self.new))
            .unwrap()
    }

    fn description(&self) -> String {
        format!("{}\n{}# becomes\n{}", self.regime, self.old, self.new)
    }
}

#[test]
fn each_direction_is_empty_exactly_when_it_is_entailed() {
    let mut counts = [0; 2];
    for seed in seeds(400) {
        let edit = Edit::new(seed);
        let Edit {
            reasoner, old, new, ..
        } = &edit;
        let diff = edit.diff();
        let is_kept = entails(new, old, reasoner);
        let description = edit.description();
        assert_eq!(diff.removed().len() == 0, is_kept, "{description}");
        assert_eq!(
            diff.added().len() == 0,
            entails(old, new, reasoner),
            "{description}"
        );
        let lost = reasoner.lost(graph(old), &graph(new)).unwrap();
        assert!(
            lost.removed().eq(diff.removed()) && lost.is_empty() == is_kept,
            "{description}"
        );
        counts[usize::from(is_kept)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 80), "{counts:?}");
}

/// The judge is the naive matcher, on each part of the old closure as a whole.
#[test]
fn a_part_has_lines_exactly_if_the_other_side_does_not_entail_it() {
    for seed in seeds(400) {
        let edit = Edit::new(seed);
        // Other regimes have tautologies, which a closure does not show.
        if !matches!(edit.regime, "simple" | "mrdf") {
            continue;
        }
        let mut removed: Triples = edit.diff().removed().map(as_text).collect();
        let of_new = close(&edit.new, &edit.reasoner);
        let of_old = close(&edit.old, &edit.reasoner.clone().with_trivial(false));
        for part in graph(&turtle(&of_old)).parts() {
            let part: Triples = part.iter().map(as_text).collect();
            assert_eq!(
                part.is_disjoint(&removed),
                matches(&part, &of_new),
                "{}",
                edit.description()
            );
            removed = &removed - &part;
        }
        assert!(removed.is_empty(), "{}", edit.description());
    }
}

#[test]
fn each_line_has_its_causes_and_a_ground_one_comes_back_with_them() {
    for seed in seeds(300) {
        let edit = Edit::new(seed);
        let (diff, description) = (edit.diff(), edit.description());
        let mut explained = Vec::new();
        for change in diff.why_removed().unwrap() {
            explained.extend(change.triples().map(as_text));
            let causes = change.causes();
            let has_witness = change
                .triples()
                .all(|triple| triple.to_string().contains("_:w"));
            assert!(!causes.is_empty() || has_witness, "{description}");
            for cause in &causes {
                let line = cause.location.as_ref().unwrap().line().unwrap();
                let stated = edit.old.lines().nth(line as usize - 2).unwrap();
                let is_spelled_out = stated.starts_with("_:") && stated.contains(" rdf:");
                let cause = turtle(&[as_text(cause.triple.clone())]);
                assert!(
                    cause.trim_end() == stated || is_spelled_out,
                    "{description}"
                );
            }
            let restored = turtle(&Triples::from_iter(
                causes.into_iter().map(|cause| as_text(cause.triple)),
            ));
            if !restored.contains("_:") {
                let ground = change
                    .triples()
                    .filter(|triple| !triple.to_string().contains("_:"));
                let lines = turtle(&Triples::from_iter(ground.map(as_text)));
                let mended = format!("{}{restored}", edit.new);
                assert!(
                    entails_by_rules(&mended, &lines, &edit.reasoner),
                    "{description}"
                );
            }
        }
        explained.sort();
        let mut removed = Vec::from_iter(diff.removed().map(as_text));
        removed.sort();
        assert_eq!(explained, removed, "{description}");
    }
}

/// The numbers of removed and added lines, whichever order the new graph's triples come in.
fn line_counts(old: &str, new: &str) -> [usize; 2] {
    let mut triples = Vec::from_iter(&graph(new));
    Rng::with_seed(1).shuffle(&mut triples);
    let diff = plain_reasoner("simple")
        .diff(graph(old), &Graph::from_iter(triples))
        .unwrap();
    [diff.removed().len(), diff.added().len()]
}

#[test]
fn a_small_edit_of_a_large_part_gives_a_small_diff() {
    let random = &mut Rng::with_seed(1);
    let list = |items: &[String]| format!(":l :items ( {} ) .", items.join(" "));
    let siblings = |items: &[String]| format!("[] :has {} .", items.join(", "));
    for kinds in [2, 10, 1000] {
        let items: Vec<_> = (0..200)
            .map(|_| format!("[ :n [ :v {} ] ]", random.u32(..kinds)))
            .collect();
        for position in [0, 77, 199] {
            let [mut changed, mut longer] = [items.clone(), items.clone()];
            changed[position] = "[ :n [ :v :other ] ]".into();
            longer.insert(position, "[ :m :new ]".into());
            let case = format!("{kinds} kinds, at {position}");
            assert_eq!(
                line_counts(&list(&items), &list(&changed)),
                [1, 1],
                "{case}"
            );
            // Near an end of a list, a cell may be paired with the one that takes its place.
            let [removed, added] = line_counts(&list(&items), &list(&longer));
            let most_removed = if position == 77 { 1 } else { 3 };
            assert!(
                removed <= most_removed && added == removed + 3,
                "{case}: {removed}, {added}"
            );
            assert_eq!(
                line_counts(&siblings(&items), &siblings(&longer)),
                [0, 2],
                "{case}"
            );
        }
    }
}
