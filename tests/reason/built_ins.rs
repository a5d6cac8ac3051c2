//! Built-ins in random rules, against the same rules with a table of facts for each built-in.

use crate::support::library::{as_text, graph, reasoner, rules, written};
use crate::support::random::pick;
use crate::support::seeds;
use crate::support::text::{Triples, assert_same};
use fastrand::Rng;
use rdfs_reason::{Closure, Proof};

const NAMES: [&str; 3] = [":a", ":b", ":c"];
const LISTS: [&str; 2] = [":l", ":m"];
const BUILT_INS: &str = "math:lessThan math:notLessThan math:notEqualTo log:equalTo";

/// TEST is any test, on the variables that stand beside it.
const SHAPES: [&str; 16] = [
    "?x :p ?y . ?y TEST 2 } => { ?x :q ?y",
    "?y TEST ?z . ?x :p ?y . ?x :q ?z } => { ?x :r ?z",
    "?x :p ?y . ?y :p ?z . ?x TEST ?z } => { ?x :p ?z",
    "?x :p ?y . ?z :q ?w . ?y TEST ?w } => { ?x :r ?z",
    "?x :p ?y . ?x :q ?z . ?x :p ?w . ?y TEST ?z . ?z TEST ?w } => { ?y :r :a",
    "?x :p ?y . ?x :p ?z . ?y TEST ?z } => { ?y owl:sameAs ?z",
    "?p :limit ?n . ?x ?p ?y . ?y TEST ?n } => { ?x :r ?y",
    "?p :limit ?n . ?n TEST 1 . ?x ?p ?y } => { ?y :r ?x",
    "?p :limit ?n . ?x :q ?y . ?n TEST ?y . ?x ?p ?z } => { ?x :r ?z",
    "?x :has ?l . ?l list:member ?y } => { ?x :q ?y",
    "?y list:in ?l . ?x :has ?l . ?x :p ?z . ?y TEST ?z } => { ?x :r ?y",
    "?k list:member ?y . ?l list:member ?k . ?x :has ?l } => { ?x :p ?y",
    "?x :p ?y . ?y list:in :l } => { ?x :has :m",
    "?x :q ?y } => { :l rdf:first ?y",
    "?x :q ?y } => { ?x owl:sameAs ?y",
    "1 TEST 2 } => { :a :p 1",
];
const CLASH: &str = "{ ?x :r ?y . ?x :q ?z . ?y TEST ?z } => false .\n";

/// The rules with a plain predicate in place of each built-in, and what defines those.
fn with_tables(n3: &str, largest: usize) -> String {
    let mut plain = n3.to_owned();
    for prefix in ["math:", "log:", "list:"] {
        plain = plain.replace(prefix, ":table-");
    }
    plain += "
        { ?l rdf:first ?x . ?l rdf:rest rdf:nil } => { ?l :table-member ?x } .
        { ?l rdf:first ?x . ?l rdf:rest ?r . ?r :table-member ?y } => { ?l :table-member ?x, ?y } .
        { ?l :table-member ?x } => { ?x :table-in ?l } .\n";
    let numbers = (0..=largest).map(|number| number.to_string());
    let terms: Vec<_> = numbers
        .chain(NAMES.into_iter().chain(LISTS).map(String::from))
        .collect();
    for a in &terms {
        for b in &terms {
            let numbers = a.parse::<usize>().ok().zip(b.parse::<usize>().ok());
            for (name, holds) in [
                ("lessThan", numbers.is_some_and(|(a, b)| a < b)),
                ("notLessThan", numbers.is_some_and(|(a, b)| a >= b)),
                ("notEqualTo", numbers.is_some_and(|(a, b)| a != b)),
                ("equalTo", a == b),
            ] {
                plain.extend(holds.then(|| format!("{a} :table-{name} {b} .\n")));
            }
        }
    }
    plain
}

/// With many numbers, searches fork widely enough to be remembered.
fn random_data(random: &mut Rng, largest: usize) -> Vec<String> {
    let value = |random: &mut Rng| match random.u8(..4) {
        0 => pick(random, &NAMES).to_owned(),
        _ => random.usize(..=largest).to_string(),
    };
    let mut data = vec![format!(":p :limit {} .", value(random))];
    for _ in 0..random.usize(largest..6 * largest) {
        let (subject, predicate) = (pick(random, &NAMES), pick(random, &[":p :q"]));
        data.push(format!("{subject} {predicate} {} .", value(random)));
    }
    for list in LISTS {
        let rest = pick(random, &["rdf:nil rdf:nil :l :m"]);
        let first = pick(random, &["0 1 2 :a :m"]);
        data.push(format!("{list} rdf:first {first} ."));
        data.push(format!("{list} rdf:rest {rest} ."));
        data.push(format!("{} :has {list} .", pick(random, &NAMES)));
    }
    random.shuffle(&mut data);
    data
}

fn own_triples(closure: &Closure) -> Triples {
    let is_own = |predicate| [":p", ":q", ":r", ":has"].contains(&predicate);
    let all = written(closure).into_iter();
    all.filter(|triple| is_own(triple[1])).collect()
}

/// Each built-in that `proof` cites has to be in its table.
fn count_built_ins(proof: &Proof, tables: &Triples) -> usize {
    let cited = proof
        .steps()
        .iter()
        .filter(|step| step.rule() == Some("built-in"));
    let check = |step: &&rdfs_reason::Step| {
        let [subject, predicate, object] = as_text(step.triple().clone());
        let (_, name) = predicate.trim_end_matches('>').split_once('#').unwrap();
        let fact = [subject, &format!(":table-{name}"), object];
        assert!(tables.iter().any(|known| *known == fact), "{fact:?}");
    };
    cited.inspect(check).count()
}

#[test]
fn they_are_their_tables() {
    let mut cited = 0;
    for seed in seeds(150) {
        let random = &mut Rng::with_seed(seed);
        let (regime, largest) = random
            .choice([("simple", 3), ("simple", 20), ("rdfr", 3)])
            .unwrap();
        let mut n3 = String::from(CLASH);
        for _ in 0..random.u8(1..=4) {
            n3 += &format!("{{ {} }} .\n", random.choice(SHAPES).unwrap());
        }
        while n3.contains("TEST") {
            n3 = n3.replacen("TEST", pick(random, &[BUILT_INS]), 1);
        }
        let data = random_data(random, largest);
        let case = format!("seed {seed}, {regime}\n{n3}{}", data.join("\n"));

        let base = reasoner(regime).with_generalized(true);
        let by_tables = base.clone().with_rules(rules(&with_tables(&n3, largest)));
        let expected = by_tables.close(graph(&data.concat())).unwrap();
        let declare = |name| format!("@prefix {name}: <http://www.w3.org/2000/10/swap/{name}#> .");
        let prefixes = ["math", "log", "list"].map(declare).concat();
        let by_built_ins = base.with_rules(rules(&(prefixes + &n3)));
        let (first, later) = data.split_at(random.usize(..=data.len()));
        let first = by_built_ins.close(graph(&first.concat())).unwrap();
        let closure = first.with(&graph(&later.concat())).unwrap();

        assert_same(&own_triples(&closure), &own_triples(&expected), &case);
        assert_eq!(closure.is_consistent(), expected.is_consistent(), "{case}");
        let tables = written(&expected);
        for triple in closure.inferred().iter().take(30) {
            cited += count_built_ins(&closure.proof(&triple).unwrap().unwrap(), &tables);
        }
        for clash in closure.clashes().iter().take(5) {
            cited += count_built_ins(&clash.proof().unwrap(), &tables);
        }
    }
    assert!(cited > 100);
}
