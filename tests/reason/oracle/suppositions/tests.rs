//! Proofs that were worked out by hand are accepted, and refused after each small change that
//! makes them wrong.

use crate::oracle::proof::{Checker, Step};
use crate::oracle::rules::atoms;
use crate::support::text::Triples;

/// Each line is `name: rule premises / discharged | fact`, and the last is the goal. A fact may
/// start with `NOT`, or be `false`. The data is what the `input` steps say, and the query is
/// `query`.
fn replay(proof: &str, query: &str) -> Result<(), String> {
    let mut names = Vec::new();
    let mut steps = Vec::new();
    for line in proof.trim().lines() {
        let (name, rest) = line.trim().split_once(": ").unwrap();
        let (reason, fact) = rest.split_once('|').unwrap();
        let (reason, discharged) = reason.split_once('/').unwrap_or((reason, ""));
        let (rule, premises) = reason.split_once(' ').unwrap();
        let position = |name| names.iter().position(|known| *known == name).unwrap();
        let text = fact.replace("NOT", "").replace("false", "Thing sc Nothing");
        steps.push(Step {
            triple: atoms(&text)[0],
            is_negated: fact.contains("NOT"),
            rule: rule.into(),
            premises: premises.split_whitespace().map(position).collect(),
            discharges: discharged.split_whitespace().map(position).collect(),
        });
        names.push(name);
    }
    let inputs = steps.iter().filter(|step| step.rule == "input");
    let data = inputs.map(|step| step.triple).collect();
    let goals = Triples::from([steps.last().unwrap().triple]);
    let query = atoms(query).into_iter().collect();
    Checker::new("owl-rl+", &[], &data, &query).check(&steps, &goals)
}

/// Each of the `changes` replaces all uses of a text.
#[track_caller]
fn assert_accepted_but_not_with(proof: &str, changes: &[(&str, &str)]) {
    assert_eq!(replay(proof, ""), Ok(()));
    for (old, new) in changes {
        assert!(proof.contains(old), "the proof lacks {old}");
        let is_refused = replay(&proof.replace(old, new), "").is_err();
        assert!(is_refused, "it is accepted with {new} for {old}");
    }
}

const B_THEN_C: &str = "
    l1: input | :l rdf:first :B
    l2: input | :l rdf:rest :m
    l3: input | :m rdf:first :C
    l4: input | :m rdf:rest rdf:nil";

#[test]
fn a_supposition_is_about_a_fresh_term_and_is_discharged() {
    let proof = "
        ab: input | :A sc :B
        bc: input | :B disjointWith :C
        other: input | _:old a :D
        a: suppose | _:x a :A
        c: suppose | _:x a :C
        b: cax-sco ab a | _:x a :B
        clash: cax-dw bc b c | false
        goal: discharge clash / a c | :A disjointWith :C";
    let changes = [
        ("_:x", "_:old"),
        ("_:x", ":named"),
        ("/ a c", "/ a"),
        ("/ a c", "/ a c ab"),
        (":A disjointWith :C", ":A disjointWith :D"),
        (":A disjointWith :C", ":A sc :C"),
        ("a: suppose", "a: case"),
        ("cax-dw bc b c", "cax-dw bc c"),
        ("cax-dw", "cls-com"),
        ("| _:x a :A", "| NOT _:x a :A"),
        ("| _:x a :B", "| NOT _:x a :B"),
        ("cax-sco ab a", "cax-sco ab a / a"),
    ];
    assert_accepted_but_not_with(proof, &changes);
}

#[test]
fn a_fresh_term_is_in_no_other_open_hypothesis() {
    // If something is an A and something is a C, it does not follow that one thing is both.
    let proof = "
        disjoint: input | :A disjointWith :C
        a: suppose | _:x a :A
        c: suppose | _:x a :C
        clash: cax-dw disjoint a c | false
        empty: discharge clash / a | :A sc Nothing";
    let error = replay(proof, "").unwrap_err();
    assert!(error.starts_with("step 4"), "{error}");
}

#[test]
fn two_fresh_terms_are_not_one() {
    let proof = "
        sub: input | :p sp :q
        p: suppose | _:x :p _:y
        q: prp-spo1 sub p | _:x :q _:y
        goal: discharge q / p | :p sp :q";
    let changes = [("_:y", "_:x"), ("/ p | :p sp :q", "/ p | :q sp :p")];
    assert_accepted_but_not_with(proof, &changes);
}

#[test]
fn an_inverse_needs_both_ways_each_from_its_own_supposition() {
    let proof = "
        symmetric: input | :p a SymmetricProperty
        same: input | :p equivalentProperty :q
        p: suppose | _:x :p _:y
        p2: prp-symp symmetric p | _:y :p _:x
        there: prp-eqp1 same p2 | _:y :q _:x
        q: suppose | _:u :q _:v
        p3: prp-eqp2 same q | _:u :p _:v
        back: prp-symp symmetric p3 | _:v :p _:u
        goal: discharge there back / p q | :p inverseOf :q";
    let changes = [("there back /", "there /"), ("there back /", "there p3 /")];
    assert_accepted_but_not_with(proof, &changes);
}

#[test]
fn a_chain_is_supposed_link_by_link() {
    let proof = "
        transitive: input | :p a TransitiveProperty
        l1: exists | _:l rdf:first :p
        l2: exists | _:l rdf:rest _:m
        l3: exists | _:m rdf:first :p
        l4: exists | _:m rdf:rest rdf:nil
        one: suppose | _:x :p _:y
        two: suppose | _:y :p _:z
        both: prp-trp transitive one two | _:x :p _:z
        goal: discharge both l1 l2 l3 l4 / one two | :p propertyChainAxiom _:l";
    let changes = [
        ("_:m rdf:first :p", "_:m rdf:first :q"),
        ("discharge both", "discharge one"),
        ("propertyChainAxiom", "hasKey"),
    ];
    assert_accepted_but_not_with(proof, &changes);
}

#[test]
fn a_key_binds_fresh_terms_only_to_prove_a_key() {
    let proof = "
        key: input | Thing hasKey :l
        l1: input | :l rdf:first :p
        l2: input | :l rdf:rest rdf:nil
        x: suppose | _:x a Thing
        y: suppose | _:y a Thing
        xv: suppose | _:x :p _:v
        yv: suppose | _:y :p _:v
        same: prp-key key l1 l2 x y xv yv | _:x = _:y
        goal: discharge same l1 l2 / x y xv yv | :A hasKey :l";
    let changes = [(":A hasKey :l", ":p a InverseFunctionalProperty")];
    assert_accepted_but_not_with(proof, &changes);
}

#[test]
fn a_fresh_term_is_a_literal_only_as_a_value_of_a_data_property() {
    let proof = "
        declared: input | :p a DatatypeProperty
        value: suppose | _:y a rdfs:Literal
        goal: discharge value / value | :p range rdfs:Literal";
    let changes = [("rdfs:Literal", "Thing"), ("range", "dom")];
    assert_accepted_but_not_with(proof, &changes);
}

#[test]
fn every_case_closes_by_its_own_hypothesis() {
    let proof = B_THEN_C.to_owned()
        + "
        union: input | :U unionOf :l
        u: input | :x a :U
        bd: input | :B sc :D
        cd: input | :C sc :D
        not: suppose | NOT :x a :D
        b: case | :x a :B
        d: cax-sco bd b | :x a :D
        one: contradiction d not | false
        c: case | :x a :C
        notc: not-below cd not | NOT :x a :C
        two: contradiction c notc | false
        both: cases u union l1 l2 l3 l4 one two / b c | false
        goal: discharge both / not | :x a :D";
    let changes = [
        ("one two / b c", "one / b"),
        ("one two / b c", "one two / b"),
        ("one two / b c", "one two / b c not"),
        ("cases u union", "cases union"),
        ("l3 l4 one", "one"),
        (":U unionOf", ":U intersectionOf"),
        ("| :x a :U", "| :y a :U"),
        ("contradiction c notc", "contradiction c not"),
        ("contradiction c notc", "contradiction b c notc"),
        (":C sc :D", ":D sc :C"),
        ("/ not | :x a :D", "/ not | :x a :B"),
    ];
    assert_accepted_but_not_with(&proof, &changes);
}

#[test]
fn a_case_cannot_be_its_own_trigger() {
    let proof = "
        union: input | :U unionOf :l
        l1: input | :l rdf:first Nothing
        l2: input | :l rdf:rest rdf:nil
        u: input | :x a :U
        empty: case | :x a Nothing
        clash: cls-nothing2 empty | false
        goal: cases u union l1 l2 clash / empty | false";
    assert_eq!(replay(proof, ""), Ok(()));
    let circular = proof.replace("u: input", "u: case");
    assert!(replay(&circular.replace("/ empty", "/ empty u"), "").is_err());
}

#[test]
fn marks_pass_through_complements_and_unions() {
    let proof = B_THEN_C.to_owned()
        + "
        union: input | :U unionOf :l
        outside: input | :N complementOf :U
        other: input | :B complementOf :D
        n: input | :x a :N
        notu: not outside n | NOT :x a :U
        notb: not-or union l1 l2 l3 l4 notu | NOT :x a :B
        goal: not-not other notb | :x a :D";
    let changes = [
        (":U unionOf", ":U intersectionOf"),
        ("NOT :x a :U", ":x a :U"),
        ("NOT :x a :B", ":x a :B"),
        ("| :x a :D", "| NOT :x a :D"),
        (":l rdf:first :B", ":l rdf:first :E"),
    ];
    assert_accepted_but_not_with(&proof, &changes);
}

#[test]
fn a_successor_is_new_and_is_one_of_no_more_than_are_demanded() {
    let proof = "
        on: input | :R on :p
        min: input | :R minCardinality 2
        functional: input | :p a FunctionalProperty
        r: input | _:old a :R
        y: some r on min | _:old :p _:y
        z: some r on min | _:old :p _:z
        differ: some r on min | _:y differentFrom _:z
        same: prp-fp functional y z | _:y = _:z
        goal: eq-diff1 same differ | false";
    let changes = [
        ("minCardinality 2", "minCardinality 1"),
        ("minCardinality", "maxCardinality"),
        ("_:z", "_:y"),
        ("_:z", "_:old"),
        ("_:z", ":named"),
        (":R on :p", ":R on :q"),
        ("differ: some", "differ: not-max"),
    ];
    assert_accepted_but_not_with(proof, &changes);
}

#[test]
fn a_successor_serves_one_restriction_of_one_term() {
    let proof = "
        ron: input | :R on :p
        rsome: input | :R someValuesFrom :B
        son: input | :S on :p
        ssome: input | :S someValuesFrom :C
        r: input | :x a :R
        s: input | :x a :S
        other: input | :w a :R
        b: some r ron rsome | _:y a :B
        c: some s son ssome | _:z a :C
        goal: some other ron rsome | :w :p _:v";
    let changes = [("_:z", "_:y"), ("_:v", "_:y"), ("_:z a :C", "_:z a :B")];
    assert_accepted_but_not_with(proof, &changes);
}

#[test]
fn a_successor_is_no_arbitrary_term() {
    let proof = "
        on: input | :R on :p
        some: input | :R someValuesFrom :B
        r: input | :x a :R
        b: some r on some | _:y a :B
        a: suppose | _:y a :A
        goal: discharge b / a | :A sc :B";
    assert!(replay(proof, "").unwrap_err().starts_with("step 5"));
}

#[test]
fn what_is_not_only_has_a_successor_outside() {
    let proof = "
        range: input | :p range :B
        on: exists | _:r on :p
        only: exists | _:r allValuesFrom :B
        not: suppose | NOT :x a _:r
        y: not-only not on only | :x :p _:y
        notb: not-only not on only | NOT _:y a :B
        b: prp-rng range y | _:y a :B
        clash: contradiction b notb | false
        goal: discharge clash / not | :x a _:r";
    let changes = [
        ("allValuesFrom", "someValuesFrom"),
        ("allValuesFrom :B", "allValuesFrom :C"),
        ("_:r", ":R"),
    ];
    assert_accepted_but_not_with(proof, &changes);
}

#[test]
fn no_value_is_in_a_class_that_allows_none() {
    let proof = "
        on: input | :R on :p
        max: input | :R maxQualifiedCardinality 0
        of: input | :R onClass :B
        other: input | :B complementOf :C
        r: input | :x a :R
        y: input | :x :p :y
        notb: none r on max of y | NOT :y a :B
        goal: not-not other notb | :y a :C";
    let changes = [
        ("Cardinality 0", "Cardinality 1"),
        (":x :p :y", ":y :p :x"),
        ("onClass :B", "onClass :C"),
        ("none", "not-some"),
    ];
    assert_accepted_but_not_with(proof, &changes);
}

#[test]
fn a_minimum_exceeds_a_maximum_only_of_the_same_values() {
    let proof = "
        r1: input | :R on :p
        r2: input | :R minQualifiedCardinality 3
        r3: input | :R onClass :B
        s1: input | :S on :q
        s2: input | :S maxQualifiedCardinality 2
        s3: input | :S onClass :C
        pq: input | :p sp :q
        bc: input | :B sc :C
        r: input | :x a :R
        s: input | :x a :S
        goal: min-max r r1 r2 r3 s s1 s2 s3 pq bc | false";
    let changes = [
        ("Cardinality 3", "Cardinality 2"),
        (":p sp :q", ":q sp :p"),
        (":B sc :C", ":C sc :B"),
        (":x a :S", ":y a :S"),
        ("| false", "| :x a :B"),
    ];
    assert_accepted_but_not_with(proof, &changes);
}

#[test]
fn of_too_many_values_each_two_may_be_equal() {
    let proof = "
        on: input | :R on :p
        max: input | :R maxCardinality 2
        r: input | :x a :R
        a: input | :x :p :a
        b: input | :x :p :b
        c: input | :x :p :c
        d1: input | :a differentFrom :b
        d2: input | :a differentFrom :c
        d3: input | :b differentFrom :c
        e1: case | :a = :b
        e2: case | :a = :c
        e3: case | :b = :c
        f1: eq-diff1 d1 e1 | false
        f2: eq-diff1 d2 e2 | false
        f3: eq-diff1 d3 e3 | false
        goal: cases r on max a b c f1 f2 f3 / e1 e2 e3 | false";
    let changes = [
        ("maxCardinality 2", "maxCardinality 3"),
        ("maxCardinality", "minCardinality"),
        ("f2 f3 / e1 e2 e3", "f2 / e1 e2"),
        ("a b c f1", "a b f1"),
    ];
    assert_accepted_but_not_with(proof, &changes);
}

#[test]
fn only_a_minimum_of_zero_holds_of_everything() {
    let proof = "
        on: exists | _:r on :p
        min: exists | _:r minCardinality 0
        not: suppose | NOT :x a _:r
        clash: not-min-zero not on min | false
        goal: discharge clash / not | :x a _:r";
    let changes = [("Cardinality 0", "Cardinality 1"), ("minCard", "maxCard")];
    assert_accepted_but_not_with(proof, &changes);
}

#[test]
fn only_one_definition_of_a_new_node_exists() {
    let proof = "
        old: input | _:old a :A
        one: exists | _:c complementOf _:d
        two: exists | _:d complementOf :A
        goal: exists | _:c a Class";
    let changes = [
        ("_:c", "_:old"),
        ("_:c", ":C"),
        ("_:d complementOf :A", "_:d complementOf _:c"),
        ("_:d complementOf :A", "_:c complementOf :A"),
        ("_:d complementOf :A", "_:c unionOf :l"),
        ("_:d complementOf :A", "_:d sc :A"),
        ("_:c a Class", "_:c a Restriction"),
        ("_:c a Class", "_:c a Nothing"),
    ];
    assert_accepted_but_not_with(proof, &changes);
}

#[test]
fn only_an_individual_of_the_query_is_a_thing() {
    let proof = "goal: individual | :x a Thing";
    assert_eq!(replay(proof, ":y :p :x"), Ok(()));
    for query in [":y :p :z", ":x sc :A", ":y a :x", ":x a Class"] {
        assert!(replay(proof, query).is_err(), "{query}");
    }
}

#[test]
fn an_axiom_about_a_list_needs_each_pair() {
    let proof = B_THEN_C.to_owned()
        + "
        pair: input | :B disjointWith :C
        union: input | _:u unionOf :l
        same: input | :U equivalentClass _:u
        whole: same-members same union pair l1 l2 l3 l4 | :U disjointUnionOf :l
        kind: pairs pair l1 l2 l3 l4 | _:n a AllDisjointClasses
        goal: pairs pair l1 l2 l3 l4 | _:n members :l";
    let changes = [
        ("AllDisjointClasses", "AllDifferent"),
        ("pairs pair", "pairs"),
        ("union pair", "union"),
        ("_:u unionOf", "_:u oneOf"),
        (":U disjointUnionOf", ":U intersectionOf"),
        ("_:n", "_:u"),
    ];
    assert_accepted_but_not_with(&proof, &changes);
}
