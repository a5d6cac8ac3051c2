//! Rules of a user's own: shapes that an engine treats apart, those shapes slightly off, and any.

use super::graphs::RHO;
use super::{one_in, pick};
use crate::oracle::matching::{is_variable, variables};
use crate::oracle::rules::Rule;
use crate::support::case::Case;
use crate::support::text::{Term, Triple};
use fastrand::Rng;

const SHAPES: &str = "
    ?x :p ?y . ?y :p ?z => ?x :p ?z ;
    ?y :q ?z . ?x :q ?y => ?x :q ?z ;
    ?x :p ?y . ?y :q ?z => ?x :q ?z ;
    ?x :q ?y . ?y :p ?z => ?x :q ?z ;
    ?x :p ?y . ?y :p ?z . ?z :p ?w => ?x :p ?w ;
    ?w a :c . ?x ?w ?y . ?y ?w ?z => ?x ?w ?z ;
    ?x :p ?y => ?y :p ?x ;
    ?x :q ?y => ?y :q ?x . ?x :p ?y ;
    ?w a :b . ?x ?w ?y => ?y ?w ?x ;
    ?w :q ?z . ?x ?w ?y => ?y ?z ?x ;
    ?x :q ?y . ?x :q ?z => ?y = ?z ;
    ?x :p ?z . ?y :p ?z => ?x = ?y ;
    ?w a :a . ?x ?w ?y . ?x ?w ?z => ?y = ?z ;
    ?x a ?w . ?y a ?w . ?x :p ?z . ?y :p ?z . ?w :q :a => ?x = ?y ;
    ?x :p ?y . ?x :p ?z => ?y :q ?z ;
    ?x :p ?y . ?y :p ?z . ?z :p ?x => ?x a :c ;
    ?x a :a . ?x a :b => ?x a :c ;
    ?x a :a . ?y a :b => ?x :q ?y ;
    ?x :p ?y . ?y a :a => ?x a :a ;
    ?y sc ?z . ?x :p ?z => ?x :p ?y ;
    ?x a ?y . ?y :p ?z => ?x :q ?z . ?z a :b ;
    ?x :p ?y => ?x sc ?y ;
    ?x :q ?y => ?x sp ?y . ?y range :a ;
    ?x sp ?y . ?y dom ?z => ?x dom ?z ;
    ?x :p ?x => false ;
    ?x :q ?y . ?y :q ?x => false ;
    ?y :p ?z . ?x a ?y . ?x a ?z => false ;";

const VARIABLES: &str = "?x ?y ?z ?x ?y ?w";
const CONSTANTS: &str = ":a :b :c :a :b :c :p \"l\"";
const NODES: &[Term] = &[VARIABLES, VARIABLES, VARIABLES, CONSTANTS];
const BODY_PREDICATES: &[Term] = &[":p :q", ":p :q", ":p :q rdf:type", RHO, VARIABLES];
const HEAD_PREDICATES: &[Term] = &[":p :q", "rdf:type :q", RHO, "owl:sameAs :p ?x ?y ?w"];

/// Adds one to three safe rules.
pub fn with_rules(random: &mut Rng, mut case: Case) -> Case {
    let shapes = Rule::parse_table(SHAPES);
    for _ in 0..random.u8(1..=3) {
        let mut rule = random.choice(&shapes).unwrap().clone();
        match random.u8(..4) {
            0 => change_slightly(random, &mut rule),
            1 | 2 => replace_atoms(random, &mut rule),
            _ => {}
        }
        make_safe(random, &mut rule);
        case.rules.push(rule);
    }
    // Most rules are about these two, so the data has some of each.
    for _ in 0..random.u8(..6) {
        case.data
            .insert([":a :b :c _:x", ":p :q", ":a :b :c _:x"].map(|pool| pick(random, &[pool])));
    }
    for literal in case.literals_of_rules_alone() {
        case.data.insert([":c", ":q", literal]);
    }
    case
}

fn atom(random: &mut Rng, predicates: &[Term]) -> Triple {
    [NODES, predicates, NODES].map(|pools| pick(random, pools))
}

/// An engine must not take the result for the shape that it nearly has.
fn change_slightly(random: &mut Rng, rule: &mut Rule) {
    if rule.body.len() < 5 && one_in(random, 3) {
        rule.body.push(atom(random, BODY_PREDICATES));
        return;
    }
    let atoms = rule.body.iter_mut().chain(&mut rule.head);
    let chosen = random.choice(Vec::from_iter(atoms)).unwrap();
    let position = random.usize(..3);
    chosen[position] = atom(random, BODY_PREDICATES)[position];
}

fn replace_atoms(random: &mut Rng, rule: &mut Rule) {
    let body_len = random.choice([1, 1, 2, 2, 2, 3, 3, 4, 5]).unwrap();
    let head_len = random.choice([0, 1, 1, 1, 1, 2, 3]).unwrap();
    rule.body = (0..body_len)
        .map(|_| atom(random, BODY_PREDICATES))
        .collect();
    rule.head = (0..head_len)
        .map(|_| atom(random, HEAD_PREDICATES))
        .collect();
}

/// Replaces each variable of the head that the body does not bind.
fn make_safe(random: &mut Rng, rule: &mut Rule) {
    let bound = variables(&rule.body);
    for slot in rule.head.iter_mut().flatten() {
        if is_variable(slot) && !bound.contains(slot) {
            *slot = random.choice(&bound).copied().unwrap_or(":q");
        }
    }
}
