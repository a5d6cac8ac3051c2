//! Graph patterns of every kind. They share a few variables, also where that is bad style.

use super::{one_in, pick};
use crate::oracle::sparql::{Path, Pattern, Test};
use crate::support::text::{Term, Triples};
use fastrand::Rng;

const NODES: &str = ":a :b :c :g";
const PREDICATES: &str = ":p :q";
const VARIABLES: &str = "?x ?y ?z ?w";

pub fn small_graph(random: &mut Rng) -> Triples {
    let pools: [&[Term]; 3] = [&[NODES], &[PREDICATES], &[NODES, NODES, "\"l\""]];
    let size = random.usize(1..12);
    (0..size)
        .map(|_| pools.map(|pool| pick(random, pool)))
        .collect()
}

fn node(random: &mut Rng) -> Term {
    pick(random, &[VARIABLES, VARIABLES, VARIABLES, NODES])
}

/// Two variables that differ.
fn two_variables(random: &mut Rng) -> [Term; 2] {
    let mut all: Vec<_> = VARIABLES.split(' ').collect();
    random.shuffle(&mut all);
    [all[0], all[1]]
}

pub fn pattern(random: &mut Rng, depth: usize) -> Pattern {
    let inner = |random: &mut Rng| Box::new(pattern(random, depth - 1));
    let pair = |random: &mut Rng| Box::new([(); 2].map(|()| pattern(random, depth - 1)));
    match random.u8(..if depth == 0 { 8 } else { 26 }) {
        0..5 => {
            let predicate = pick(random, &[PREDICATES, PREDICATES, PREDICATES, "?p"]);
            Pattern::Triple([node(random), predicate, node(random)])
        }
        5 => Pattern::Path(node(random), path(random, 2), node(random)),
        6 => {
            let size = random.usize(..4);
            let rows =
                (0..size).map(|_| [(); 2].map(|()| pick(random, &[NODES, NODES, "UNDEF :new"])));
            let rows = rows.collect();
            Pattern::Values(two_variables(random), rows)
        }
        7 => Pattern::Empty,
        8..13 => Pattern::Join(pair(random)),
        13..16 if random.bool() => Pattern::Optional(pair(random), Test::True),
        13..16 => Pattern::Optional(pair(random), test(random, depth - 1)),
        16..18 => Pattern::Union(pair(random)),
        18 => Pattern::Minus(pair(random)),
        19..22 => Pattern::Filter(inner(random), test(random, depth - 1)),
        22 => {
            // BIND may not bind a variable that is in scope.
            let inner = inner(random);
            let [target, _] = two_variables(random);
            if inner.to_string().contains(target) {
                return *inner;
            }
            Pattern::Coalesce(inner, [node(random), node(random), target])
        }
        23 if one_in(random, 3) => Pattern::Count(inner(random), [two_variables(random)[0], "?n"]),
        23 => Pattern::Distinct(inner(random), two_variables(random).into()),
        _ => Pattern::Graph(node(random), inner(random)),
    }
}

fn path(random: &mut Rng, depth: usize) -> Path {
    let pair = |random: &mut Rng| Box::new([(); 2].map(|()| path(random, depth - 1)));
    match random.u8(..if depth == 0 { 3 } else { 9 }) {
        0 | 1 => Path::Step(pick(random, &[PREDICATES])),
        2 => Path::Except(pick(random, &[PREDICATES])),
        3 => Path::Inverse(Box::new(path(random, depth - 1))),
        4 => Path::Sequence(pair(random)),
        5 => Path::Alternative(pair(random)),
        _ => Path::Repeat(
            Box::new(path(random, depth - 1)),
            random.choice(['?', '*', '+']).unwrap(),
        ),
    }
}

fn test(random: &mut Rng, depth: usize) -> Test {
    let pair = |random: &mut Rng| Box::new([(); 2].map(|()| test(random, depth.saturating_sub(1))));
    match random.u8(..if depth == 0 { 7 } else { 9 }) {
        0 => Test::Bound(pick(random, &[VARIABLES])),
        1 | 2 => Test::Same(node(random), node(random)),
        3 | 4 => Test::Not(Box::new(test(random, depth))),
        5 | 6 => Test::Exists(Box::new(pattern(random, depth))),
        7 => Test::And(pair(random)),
        _ => Test::Or(pair(random)),
    }
}
