//! Triples go in and come out as oxrdf's, and are asked for by pattern.

use crate::support::{CREW, PREFIXES, close, crew, graph, iri, reasoner, set, triple};
use rdfs_reason::oxrdf::vocab::{rdf, xsd};
use rdfs_reason::oxrdf::{BaseDirection, BlankNode, Literal, Term, Triple};
use rdfs_reason::{Graph, Input, Reader};

#[test]
fn every_kind_of_term_comes_out_as_it_went_in() {
    let node = BlankNode::new("node").unwrap();
    let quoted = Triple::new(node.clone(), iri("says"), Literal::from("\"a\" b\n"));
    let arabic = Literal::new_directional_language_tagged_literal("نص", "ar", BaseDirection::Rtl);
    let objects: [Term; 7] = [
        iri("été").into(),
        node.clone().into(),
        Literal::from("tab\t, quote \", backslash \\, nul \0").into(),
        Literal::new_language_tagged_literal("chat", "fr")
            .unwrap()
            .into(),
        arabic.unwrap().into(),
        Literal::new_typed_literal("007", xsd::INTEGER).into(),
        quoted.into(),
    ];
    let triples = objects.map(|object| Triple::new(node.clone(), iri("p"), object));

    let data = Graph::from_iter(triples.clone());
    assert_eq!(set(&data), set(&triples));
    let closure = close("simple", data);
    assert_eq!(set(&closure), set(&triples));
    assert!(triples.iter().all(|triple| closure.contains(triple)));
}

#[test]
fn extending_a_graph_adds_each_triple_once_and_leaves_a_clone_alone() {
    let first = graph(":a :p :b .");
    let mut second = first.clone();
    second.extend(&graph(":a :p :b, :c ."));
    assert_eq!(set(&second), set(&graph(":a :p :b, :c .")));
    assert_eq!(first.len(), 1);
}

#[test]
fn a_closure_is_the_stated_triples_and_then_the_inferred_ones() {
    let closure = close("mrdf", crew());
    let inferred = graph(
        ":Captain rdfs:subClassOf :Person . :ann :flies :zephyr ; a :Pilot, :Person .
         :zephyr a :Aircraft . :bo a :Pilot, :Person .",
    );
    assert_eq!(set(closure.inferred()), set(&inferred));
    assert_eq!(set(closure.iter().take(crew().len())), set(&crew()));
    assert_eq!(set(closure.iter().skip(crew().len())), set(&inferred));
}

#[test]
fn each_pattern_gives_what_a_filter_would() {
    let closure = close("rdfs", crew());
    for example in &closure {
        for given_places in 0..8 {
            let subject = (given_places & 1 != 0).then_some(example.subject.as_ref());
            let predicate = (given_places & 2 != 0).then_some(example.predicate.as_ref());
            let object = (given_places & 4 != 0).then_some(example.object.as_ref());
            let filtered = closure.iter().filter(|triple| {
                subject.is_none_or(|term| term == triple.subject.as_ref())
                    && predicate.is_none_or(|term| term == triple.predicate.as_ref())
                    && object.is_none_or(|term| term == triple.object.as_ref())
            });
            assert_eq!(
                set(closure.matching(subject, predicate, object)),
                set(filtered)
            );
        }
    }
}

#[test]
fn a_term_that_does_not_occur_matches_nothing() {
    let closure = close("rdfs", crew());
    let nobody = iri("nobody");
    assert_eq!(
        closure.matching(Some((&nobody).into()), None, None).count(),
        0
    );
    assert_eq!(
        closure.matching(None, Some(nobody.as_ref()), None).count(),
        0
    );
    assert_eq!(
        closure
            .matching(None, Some(rdf::TYPE), Some((&nobody).into()))
            .count(),
        0
    );
    assert!(!closure.contains(&triple(":nobody a :Person .")));
}

#[test]
fn the_options_choose_which_triples_a_closure_shows() {
    let data = graph(":age rdfs:range :Age . :ann :age 41 .");
    let rdfs = || reasoner("rdfs");
    let [usual, no_trivial, tautologies, generalized] = [
        rdfs(),
        rdfs().with_trivial(false),
        rdfs().with_tautologies(true),
        rdfs().with_generalized(true),
    ]
    .map(|reasoner| reasoner.close(data.clone()).unwrap());

    let trivial = triple(":Age rdfs:subClassOf :Age .");
    assert!(usual.contains(&trivial) && !no_trivial.contains(&trivial));
    let tautology = triple("rdf:type a rdf:Property .");
    assert!(tautologies.contains(&tautology) && !usual.contains(&tautology));

    let literal_subject = format!("{} {} {}", Literal::from(41), rdf::TYPE, iri("Age"));
    assert!(set(generalized.triples().generalized()).contains(&literal_subject));
    assert!(!set(usual.triples().generalized()).contains(&literal_subject));
    assert_eq!(set(&generalized), set(&usual));
}

#[test]
fn what_follows_from_a_schema_alone_is_left_out() {
    let data = Input::bytes("data", format!("{PREFIXES} :cy a :Captain ."));
    let inputs = [Input::file(CREW).into_schema(), data];
    let closure = close("mrdf", Reader::new().read(inputs).unwrap());
    assert_eq!(
        set(&closure),
        set(&graph(":cy a :Captain, :Pilot, :Person ."))
    );
}

#[test]
fn a_graph_knows_its_lines_its_prefixes_and_its_imports() {
    let data = graph(":ann a :Pilot .\n:crew owl:imports :fleet .");
    let location = data.location(&triple(":crew owl:imports :fleet ."));
    assert_eq!(location.unwrap().line(), Some(2));
    assert!(data.location(&triple(":bo a :Pilot .")).is_none());
    assert_eq!(data.imports(), [Term::from(iri("fleet"))]);

    let prefixes = data.prefixes();
    assert!(
        prefixes
            .iter()
            .any(|pair| pair == ("", "http://example.org/"))
    );
    assert_eq!(prefixes.abbreviate((&iri("ann")).into()), ":ann");
}
