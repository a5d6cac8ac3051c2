//! Named graphs against their definitions. A case's data is the default graph, and each of its
//! additions is a named graph.

use crate::oracle::closure::View;
use crate::oracle::proof::Checker;
use crate::oracle::values::by_value;
use crate::oracle::witnesses::is_witness;
use crate::support::case::{Case, Outcome, check_cases};
use crate::support::library::{as_text, graph, reasoner, steps, viewing, written};
use crate::support::random::{self, Flavour, pick};
use crate::support::text::{Triples, difference, turtle};
use fastrand::Rng;
use oxrdf::{GraphName, NamedNode};
use rdfs_reason::{Clashes, Graph, Graphs, Quads, Redundancy};

fn name(position: usize) -> NamedNode {
    NamedNode::new_unchecked(format!("urn:graph:{position}"))
}

fn dataset(case: &Case) -> Graph {
    let mut trig = String::new();
    for (position, triples) in case.additions.iter().enumerate() {
        trig += &format!("{} {{\n{}}}\n", name(position), turtle(triples));
    }
    graph(&(trig + &turtle(&case.data)))
}

fn any_case(random: &mut Rng) -> Case {
    let case = match random.u8(..6) {
        0 | 1 => Case::new(pick(random, &["owl-rl owl-rl+"]), random::ontology(random)),
        2 => Case::new("rdfs", random::graph(random, Flavour::Values)),
        3 => {
            let regime = pick(random, &["simple mrdf rdfs"]);
            let case = Case::new(regime, random::graph(random, Flavour::Ordinary));
            random::with_rules(random, case)
        }
        _ => random::case(random),
    };
    let mut case = random::with_additions(random, case.with_default_datatypes());
    // Graphs that bring the same `rdf:_n` share a closure of the default graph.
    if random.bool() {
        let mut twin = random.choice(&case.additions).unwrap().clone();
        twin.extend(random::graph(random, Flavour::Ordinary).pop_first());
        case.additions.push(twin);
    }
    case
}

/// Each closure labels its witnesses, and picks the spelling of a value, in its own way.
fn comparable(triples: &Triples) -> Triples {
    let mut triples = by_value(triples);
    triples.retain(|triple| !triple.iter().any(|term| is_witness(term)));
    triples
}

fn expect_graph(quads: &Quads<'_>, name: impl Into<GraphName>, expected: &Triples) -> Outcome {
    let name = name.into();
    match difference(
        &comparable(&written(quads.graph(&name))),
        &comparable(expected),
    ) {
        Some(difference) => Err(format!("{name}\n{difference}").into()),
        None => Ok(()),
    }
}

fn each_graph_has_its_own_closure(case: &Case) -> Outcome {
    case.naive_closure()?;
    for view in [View::DEFAULT, View::NO_TRIVIAL, View::EVERYTHING] {
        let reasoner = viewing(&case.reasoner(), view);
        let close = |triples: &Triples| reasoner.close(graph(&turtle(triples)));
        let apart = reasoner
            .clone()
            .with_graphs(Graphs::Apart)
            .close(dataset(case))?;
        let of_default = written(&close(&case.data)?);
        expect_graph(&apart.quads(), GraphName::DefaultGraph, &of_default)?;
        for (position, stated) in case.additions.iter().enumerate() {
            let of_both = written(&close(&(&case.data | stated))?);
            let derived = written(apart.inferred_quads().graph(&name(position)));
            expect_graph(&apart.quads(), name(position), &(stated | &derived))?;

            // A known triple may come again in a new spelling, but not in the same.
            let known = &of_default | stated;
            let news = |triples| &comparable(triples) - &comparable(&known);
            let mut repeated = &derived & &known;
            repeated.retain(|triple| !triple.iter().any(|term| is_witness(term)));
            let fault = difference(&(&news(&derived) | &repeated), &news(&of_both));
            if let Some(fault) = fault {
                return Err(format!("{}\n{fault}", name(position)).into());
            }
        }
    }
    Ok(())
}

#[test]
fn apart_is_one_closure_for_each_graph() {
    check_cases(300, any_case, each_graph_has_its_own_closure);
}

fn clashes_are_those_of_each_graph(case: &Case, clashes: Clashes<'_>) -> Outcome {
    let is_consistent = |triples: &Triples| -> rdfs_reason::Result<bool> {
        Ok(case
            .reasoner()
            .check(graph(&turtle(triples)))?
            .is_consistent())
    };
    let names = (0..).map(|position| Some(name(position).into()));
    let graphs = std::iter::once((None, &case.data)).chain(names.zip(&case.additions));
    let is_default_consistent = is_consistent(&case.data)?;
    for (name, stated) in graphs {
        let both = &case.data | stated;
        let own: Vec<_> = clashes
            .iter()
            .filter(|clash| clash.graph() == name.as_ref())
            .collect();
        if (is_default_consistent || name.is_none()) && own.is_empty() != is_consistent(&both)? {
            return Err(format!("{name:?} has the clashes {own:?}").into());
        }
        // The checker refuses a proof that takes a triple from another graph.
        let mut checker = Checker::new(case.regime, &case.named_rules(), &both, &Triples::new());
        for clash in own {
            let triples = clash.triples().into_iter().map(as_text).collect();
            checker.check(&steps(&clash.proof()?), &triples)?;
        }
    }
    Ok(())
}

#[test]
fn a_clash_is_found_and_proved_in_its_own_graph() {
    check_cases(250, any_case, |case| {
        case.naive_closure()?;
        let apart = case.reasoner().with_graphs(Graphs::Apart);
        clashes_are_those_of_each_graph(case, apart.check(dataset(case))?.clashes())?;
        clashes_are_those_of_each_graph(case, apart.close(dataset(case))?.clashes())
    });
}

#[test]
fn in_a_union_stated_triples_stay_in_their_graphs() {
    check_cases(100, any_case, |case| {
        case.naive_closure()?;
        let closure = case.reasoner().close(dataset(case))?;
        let derived = written(closure.inferred());
        expect_graph(
            &closure.quads(),
            GraphName::DefaultGraph,
            &(&case.data | &derived),
        )?;
        let reduction = case
            .reasoner()
            .reduce(dataset(case), Redundancy::Derivable)?;
        let kept = written(&reduction);
        expect_graph(
            &reduction.quads(),
            GraphName::DefaultGraph,
            &(&case.data & &kept),
        )?;
        for (position, stated) in case.additions.iter().enumerate() {
            expect_graph(&closure.quads(), name(position), stated)?;
            expect_graph(&reduction.quads(), name(position), &(stated & &kept))?;
        }
        Ok(())
    });
}

#[test]
fn each_graph_has_witnesses_of_its_own() {
    let data = graph(
        "<urn:graph:0> { :s a rdf:Statement } <urn:graph:1> { :s a rdf:Statement ; :p _:w1 }",
    );
    let closure = reasoner("rdfr")
        .with_graphs(Graphs::Apart)
        .close(data)
        .unwrap();
    let subject_in = |position| {
        let triples = closure.quads().graph(&name(position));
        let found = triples.matching(None, Some(oxrdf::vocab::rdf::SUBJECT), None);
        let [only] = Vec::from_iter(found).try_into().unwrap();
        only.object.to_string()
    };
    let labels = [subject_in(0), subject_in(1), "_:w1".into()];
    assert_eq!(std::collections::BTreeSet::from(labels).len(), 3);
}
