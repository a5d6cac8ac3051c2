//! Verdicts, proofs, clashes, reductions and differences are typed values.

use crate::support::{CREW, close, crew, graph, iri, reasoner, set, triple, written};
use rdfs_reason::oxrdf::vocab::xsd;
use rdfs_reason::oxrdf::{BlankNode, Literal, Term};
use rdfs_reason::{
    Answer, ClashKind, Datatypes, Equation, Graph, Incompleteness, Input, Proof, Reader,
    Redundancy, Step, Strategy, Verdict, Writer,
};
use std::io;

/// The answers of each way to ask: with either strategy, and of a closure that is at hand.
fn answers(query: &str) -> [Answer; 3] {
    let query = graph(query);
    let ask = |strategy| {
        reasoner("mrdf")
            .with_strategy(strategy)
            .entails(crew(), &query)
    };
    let of_closure = close("mrdf", crew()).entails(&query);
    [ask(Strategy::Direct), ask(Strategy::Closure), of_closure].map(Result::unwrap)
}

fn input_lines(proof: &Proof) -> Vec<u64> {
    let locations = proof.inputs().map(|step| step.location().unwrap());
    locations.map(|location| location.line().unwrap()).collect()
}

#[test]
fn a_yes_has_a_mapping_and_a_proof() {
    for answer in answers("_:who a :Person ; :flies :zephyr .") {
        assert_eq!(answer.verdict(), Verdict::Entailed);
        assert_eq!(
            answer.mapping(),
            [(BlankNode::new("who").unwrap(), iri("ann").into())]
        );
        assert!(answer.is_complete());
        assert!(answer.missing().is_empty());

        let proof = answer.proof().unwrap().unwrap();
        let goals = proof
            .goals()
            .iter()
            .map(|&goal| proof.steps()[goal].triple());
        assert_eq!(set(goals), set(&graph(":ann a :Person ; :flies :zephyr .")));
        assert_eq!(input_lines(&proof), [5, 6, 7, 10]);
    }
}

#[test]
fn a_no_says_what_is_missing() {
    for answer in answers(":ann a :Person, :Captain . _:x a :Captain ; :flies :zephyr .") {
        assert_eq!(answer.verdict(), Verdict::NotEntailed);
        assert_eq!(answer.missing(), [triple(":ann a :Captain .")]);
        assert!(answer.mapping().is_empty());
        assert!(answer.proof().unwrap().is_none());

        let parts = answer.unmatched().parts;
        assert_eq!(parts.len(), 1);
        assert_eq!(parts[0].triples.len(), 2);
        assert!(parts[0].is_minimal);
    }
}

#[test]
fn a_no_suggests_a_spelling_or_a_stronger_regime() {
    for answer in answers(":ann a :Persno .") {
        let unknown = answer.unknown_iris();
        assert_eq!(unknown[0].iri, iri("Persno"));
        assert_eq!(unknown[0].suggestion, Some(iri("Person")));
    }
    for answer in answers(":commands rdfs:domain :Person .") {
        assert!(set(answer.entailed_under()).contains("rhodf+"));
    }
}

#[test]
fn a_no_says_whether_it_is_the_last_word() {
    let ask = |query| reasoner("rhodf+").entails(crew(), &graph(query)).unwrap();
    assert!(ask(":bo a :Aircraft .").is_complete());
    let open = ask(":Aircraft rdfs:subClassOf _:class . :Pilot rdfs:subClassOf _:class .");
    assert!(!open.is_complete());
    assert_eq!(open.incomplete_because(), [Incompleteness::BlankClass]);
}

#[test]
fn a_proof_names_its_rules_files_and_lines() {
    let goal = triple(":zephyr a :Aircraft .");
    let proof = close("rdfs", crew()).proof(&goal).unwrap().unwrap();
    let last = &proof.steps()[proof.goals()[0]];
    assert_eq!(last.triple(), &goal.into());
    assert_eq!(last.rule(), Some("rdfs3"));
    assert!(last.location().is_none());

    let premises = last
        .premises()
        .iter()
        .map(|&step| proof.steps()[step].triple());
    let expected = graph(":flies rdfs:range :Aircraft . :ann :flies :zephyr .");
    assert_eq!(set(premises), set(&expected));
    assert_eq!(input_lines(&proof), [6, 8, 10]);
    assert!(
        proof
            .inputs()
            .all(|step| step.location().unwrap().file() == CREW)
    );
}

#[test]
fn every_triple_of_a_closure_follows_from_the_inputs_of_its_proof() {
    for regime in ["mrdf", "rhodf+", "rdfs", "rdfcc"] {
        let mut data = crew();
        data.extend(&graph(":bo owl:sameAs :bob ."));
        let closure = close(regime, data.clone());
        for goal in &closure {
            let proof = closure.proof(&goal).unwrap().unwrap();
            for (position, step) in proof.steps().iter().enumerate() {
                assert!(step.premises().iter().all(|&premise| premise < position));
            }
            let inputs = set(proof.inputs().map(|step| step.triple()));
            let used = data
                .iter()
                .filter(|triple| inputs.contains(&triple.to_string()));
            let used = Graph::from_iter(used);
            assert_eq!(used.len(), inputs.len(), "{regime}: {goal}");
            let answer = reasoner(regime).entails(used, &Graph::from_iter([goal.clone()]));
            assert_eq!(
                answer.unwrap().verdict(),
                Verdict::Entailed,
                "{regime}: {goal}"
            );
        }
    }
}

#[test]
fn only_what_follows_has_a_proof() {
    let closure = close("rdfs", crew());
    assert!(
        closure
            .proof(&triple(":ann a :Captain ."))
            .unwrap()
            .is_none()
    );
    assert!(
        closure
            .proof(&triple("_:stranger a :Person ."))
            .unwrap()
            .is_none()
    );
    let tautology = closure
        .proof(&triple(":stranger a rdfs:Resource ."))
        .unwrap();
    assert_eq!(tautology.unwrap().inputs().len(), 0);
}

#[test]
fn a_proof_has_no_lines_if_the_reader_kept_none() {
    let data = Reader::new()
        .with_locations(false)
        .read([Input::file(CREW)])
        .unwrap();
    let proof = close("mrdf", data)
        .proof(&triple(":bo a :Pilot ."))
        .unwrap()
        .unwrap();
    assert_eq!(proof.inputs().len(), 2);
    assert!(proof.inputs().all(|step| step.location().is_none()));
}

#[test]
fn a_clash_has_a_kind_terms_and_the_lines_at_fault() {
    let data = graph(":age rdfs:range xsd:integer .\n:ann :name 'Ann' .\n:ann :age 'old' .");
    let consistency = reasoner("rdfs").check(data.clone()).unwrap();
    let closure = close("rdfs", data.clone());
    let answer = closure.entails(&graph(":bo :age 1 .")).unwrap();
    assert!(!consistency.is_consistent());
    assert_eq!(answer.verdict(), Verdict::Inconsistent);

    for clashes in [consistency.clashes(), closure.clashes(), answer.clashes()] {
        assert_eq!(clashes.len(), 1);
        let clash = clashes.iter().next().unwrap();
        let terms: [Term; 2] = [Literal::from("old").into(), xsd::INTEGER.into()];
        assert_eq!(clash.kind(), ClashKind::OutsideDatatype);
        assert_eq!(clash.terms(), terms);
        assert_eq!(input_lines(&clash.proof().unwrap()), [1, 3]);
    }

    let lenient = reasoner("rdfs").with_datatypes(Datatypes::NONE);
    assert!(lenient.check(data).unwrap().is_consistent());
}

#[test]
fn a_reduction_drops_what_the_caller_calls_redundant() {
    let needed = ":Pilot rdfs:subClassOf :Person . :ann a :Pilot .";
    let data = graph(&format!("{needed} :ann a :Person . _:x a :Pilot ."));
    let reduce = |redundancy| reasoner("mrdf").reduce(data.clone(), redundancy).unwrap();
    let with_blank_node = graph(&format!("{needed} _:x a :Pilot ."));
    assert_eq!(
        set(reduce(Redundancy::Derivable).triples()),
        set(&with_blank_node)
    );
    assert_eq!(
        set(reduce(Redundancy::Entailed).triples()),
        set(&graph(needed))
    );
}

#[test]
fn a_difference_lists_the_inferences_that_were_lost_and_gained() {
    let old = graph(":Pilot rdfs:subClassOf :Person . :ann a :Pilot .");
    let new = graph(":Pilot rdfs:subClassOf :Crew . :ann a :Pilot .");
    let diff = reasoner("mrdf").diff(old, &new).unwrap();
    let removed = graph(":Pilot rdfs:subClassOf :Person . :ann a :Person .");
    let added = graph(":Pilot rdfs:subClassOf :Crew . :ann a :Crew .");
    assert_eq!(set(diff.removed()), set(&removed));
    assert_eq!(set(diff.added()), set(&added));

    let closed = Graph::from_iter(&close("mrdf", crew()));
    assert!(reasoner("mrdf").diff(crew(), &closed).unwrap().is_empty());
}

#[test]
fn every_job_reports_the_clashes_of_its_data() {
    let bad = graph(":ann :born '2019-02-29'^^xsd:date . :bo :age 'old'^^xsd:int .");
    let rdfs = reasoner("rdfs");
    let reduction = rdfs.reduce(bad.clone(), Redundancy::Derivable).unwrap();
    let diff = rdfs.diff(crew(), &bad).unwrap();
    let input = Input::bytes("bad", written(&Writer::default(), &bad));
    let streamed = rdfs.stream([input], &Reader::new(), &Writer::default(), io::sink());
    let streamed = streamed.unwrap();

    assert!(diff.old_clashes().is_empty());
    for clashes in [
        reduction.clashes(),
        diff.new_clashes(),
        streamed.clashes().unwrap(),
    ] {
        let kinds: Vec<_> = clashes.iter().map(|clash| clash.kind()).collect();
        assert_eq!(kinds, [ClashKind::IllTyped; 2]);
    }
    let proof = reduction.clashes().proof().unwrap();
    assert_eq!(set(proof.inputs().map(|step| step.triple())), set(&bad));
}

#[test]
fn a_proof_says_why_two_terms_are_equal() {
    let data = graph(":mother a owl:FunctionalProperty . :ann :mother :eve, :eva .");
    let goal = triple(":eve owl:sameAs :eva .");
    let proof = close("rdfcc", data).proof(&goal).unwrap().unwrap();
    let equations: Vec<_> = proof.steps().iter().filter_map(Step::equation).collect();
    assert_eq!(equations, [Equation::FunctionalValues]);
}

#[test]
fn an_owl_clash_has_a_kind_a_rule_and_terms() {
    let files = ["ontology", "menu"].map(|name| format!("examples/pizza/{name}.ttl"));
    let closure = close("owl-rl", Graph::read(files).unwrap());
    assert!(closure.is_consistent());
    assert!(
        closure
            .inferred()
            .contains(&triple(":margherita a :CheesePizza ."))
    );
    let no = closure.entails(&graph(":basil a :Cheese .")).unwrap();
    assert_eq!(no.verdict(), Verdict::NotEntailed);
    assert!(!no.is_complete());

    let with_ham = closure
        .with(&graph(":ham a :Meat ; :toppingOf :margherita ."))
        .unwrap();
    assert_eq!(with_ham.clashes().len(), 1);
    let clash = with_ham.clashes().iter().next().unwrap();
    assert_eq!(clash.kind(), ClashKind::DisjointClasses);
    assert_eq!(clash.rule(), Some("cax-dw"));
    assert_eq!(
        clash.terms(),
        ["ham", "Meat", "Meatless"].map(|name| Term::from(iri(name)))
    );
}

#[test]
fn consistent_is_the_last_word_of_an_owl_regime_only_in_the_profile() {
    let check = |regime, data| reasoner(regime).check(graph(data)).unwrap();
    let by_cases = ":tom a [ owl:unionOf ( :Cat :Dog ) ] .";
    assert!(check("rdfs", by_cases).is_complete());
    assert!(check("owl-rl", ":tom a :Cat . :Cat owl:disjointWith :Dog .").is_complete());
    let owl = check("owl-rl", by_cases);
    assert!(owl.is_consistent() && !owl.is_complete());
    assert_eq!(owl.incomplete_because().len(), 1);
}

#[test]
fn a_reasoner_names_the_owl_terms_that_it_ignores() {
    let data = graph(":A a owl:Class ; owl:disjointWith :B . :x owl:sameAs :y .");
    let ignored = |regime| set(reasoner(regime).ignored_owl_terms(&data));
    let [disjoint_with, same_as] =
        ["disjointWith", "sameAs"].map(|name| format!("<http://www.w3.org/2002/07/owl#{name}>"));
    assert_eq!(ignored("rdfs"), set([&disjoint_with, &same_as]));
    assert_eq!(ignored("rdfcc"), set([&disjoint_with]));
    assert!(ignored("owl-rl").is_empty());
}
