//! Rules of a caller's own, as N3 text or built in code.

use crate::support::{PREFIXES, close, crew, error_kind, graph, iri, reasoner, set, triple};
use rdfs_reason::oxrdf::vocab::rdf;
use rdfs_reason::oxrdf::{BlankNode, Variable};
use rdfs_reason::{ClashKind, Closure, ErrorKind, Input, Reader, Regime, Rule, RuleSyntax, Rules};

const FAMILY: &str = ":Elder rdfs:subClassOf :Person . :ann :parent :bo . :bo :parent :cy .";
const GRANDPARENT: &str =
    "{ ?x :parent ?y . ?y :parent ?z } => { ?x :grandparent ?z . ?z a :Elder } .";

fn variables() -> [Variable; 3] {
    ["x", "y", "z"].map(Variable::new_unchecked)
}

fn grandparent_in_code() -> Rules {
    let [x, y, z] = variables();
    let rule = Rule::new("grandparent")
        .when(&x, iri("parent"), &y)
        .when(&y, iri("parent"), &z)
        .then(&x, iri("grandparent"), &z)
        .then(&z, rdf::TYPE, iri("Elder"));
    Rules::new([rule]).unwrap()
}

fn n3(text: &str) -> Rules {
    Rules::parse(&format!("{PREFIXES}{text}")).unwrap()
}

fn close_family(rules: Rules) -> Closure {
    reasoner("mrdf")
        .with_rules(rules)
        .close(graph(FAMILY))
        .unwrap()
}

#[test]
fn a_rule_in_code_and_in_n3_feeds_the_regime_alike() {
    let expected = graph(":ann :grandparent :cy . :cy a :Elder, :Person .");
    for rules in [grandparent_in_code(), n3(GRANDPARENT)] {
        assert_eq!(set(close_family(rules).inferred()), set(&expected));
    }
}

#[test]
fn a_proof_calls_a_rule_by_its_name_or_by_its_file_and_line() {
    let file = Input::bytes("family.n3", format!("{PREFIXES}\n\n{GRANDPARENT}"));
    let from_file = Rules::read(&file, &Reader::new()).unwrap();
    for (rules, name) in [
        (grandparent_in_code(), "grandparent"),
        (from_file, "family.n3:3"),
    ] {
        let proof = close_family(rules).proof(&triple(":cy a :Elder ."));
        let proof = proof.unwrap().unwrap();
        assert_eq!(proof.steps()[proof.goals()[0]].rule(), Some(name));
    }
}

#[test]
fn sets_of_rules_add_up_and_a_rule_without_conditions_is_an_axiom() {
    let axiom = Rule::new("cy-has-a-parent").then(iri("cy"), iri("parent"), iri("di"));
    let both = reasoner("mrdf")
        .with_rules(Rules::new([axiom]).unwrap())
        .with_rules(n3(GRANDPARENT));
    let closure = both.close(graph(FAMILY)).unwrap();
    assert!(closure.contains(&triple(":bo :grandparent :di .")));
}

#[test]
fn a_rule_that_concludes_false_gives_a_clash() {
    let [x, ..] = variables();
    let rule = Rule::new("no-own-parent")
        .when(&x, iri("parent"), &x)
        .then_false();
    let closure = close_family(Rules::new([rule]).unwrap());
    assert!(closure.is_consistent());

    let absurd = triple(":cy :parent :cy .");
    let closure = closure.with([absurd.clone()]).unwrap();
    let clash = closure.clashes().iter().next().unwrap();
    assert_eq!(clash.kind(), ClashKind::Rule);
    assert_eq!(clash.rule(), Some("no-own-parent"));
    assert_eq!(clash.triples(), [absurd.into()]);
}

#[test]
fn a_rule_that_cannot_run_is_refused_by_name() {
    let [x, y, z] = variables();
    let start = || Rule::new("faulty").when(&x, iri("p"), &y);
    for rule in [
        start(),
        start().then(&x, iri("q"), &z),
        start().then(&x, iri("q"), BlankNode::default()),
    ] {
        let error = Rules::new([rule]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
        assert!(error.to_string().contains("faulty"), "{error}");
    }
    assert_eq!(
        error_kind(Rules::parse("{ ?x <urn:p> ?y } => {")),
        ErrorKind::Syntax
    );
}

#[test]
fn the_exported_rules_of_a_regime_give_its_closure() {
    let text = "mrdf"
        .parse::<Regime>()
        .unwrap()
        .export(RuleSyntax::N3)
        .unwrap();
    let by_rules = reasoner("simple").with_rules(Rules::parse(&text).unwrap());
    assert_eq!(
        set(&by_rules.close(crew()).unwrap()),
        set(&close("mrdf", crew()))
    );
}

#[test]
fn each_built_in_regime_has_a_name_that_parses_and_a_summary_of_its_own() {
    for regime in Regime::built_in() {
        let parsed: Regime = regime.to_string().parse().unwrap();
        assert_eq!(parsed.summary(), regime.summary());
    }
    let summaries = set(Regime::built_in().map(|regime| regime.summary()));
    assert_eq!(summaries.len(), Regime::built_in().count());
}

#[test]
fn rules_over_lists_can_be_read_and_not_exported() {
    let owl: Regime = "owl-rl".parse().unwrap();
    assert!(owl.describe().contains("prp-spo2"));
    for syntax in [RuleSyntax::N3, RuleSyntax::Jena] {
        assert_eq!(error_kind(owl.export(syntax)), ErrorKind::Inexact);
    }
}
