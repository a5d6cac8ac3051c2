//! The rule `cases`: one of some facts must hold, and each leads to a contradiction.

use super::bounds::{Kind, Membership, memberships, restrictions, solutions};
use super::{BOTTOM, Replay, fact, members, negation, pairs};
use crate::oracle::matching::Index;
use crate::oracle::proof::Step;
use crate::support::text::{Term, Triples};

/// The facts that hold in one case. There are several where it can be said in several ways.
type Case = Triples;

impl Replay<'_> {
    pub(super) fn closes_every_case(&self, step: &Step) -> bool {
        let is_closed = |case: &Case| {
            step.premises.iter().any(|&premise| {
                fact(&self.steps[premise]) == BOTTOM
                    && self.discharged_in(premise, step).is_subset(case)
            })
        };
        let choices = choices(&self.outer_facts(step));
        fact(step) == BOTTOM && choices.iter().any(|cases| cases.iter().all(is_closed))
    }
}

/// Each list of cases of which the `facts` show that one holds.
fn choices(facts: &Index) -> Vec<Vec<Case>> {
    let mut choices = Vec::new();
    let mut add_for_members = |trigger: &str, case: fn(Term, Term) -> Case| {
        for found in solutions(facts, trigger) {
            if let Some(members) = members(facts, found["?list"]) {
                let cases = members.iter().map(|member| case(found["?x"], member));
                choices.push(cases.collect());
            }
        }
    };
    let is_in = |x, class| [[x, "rdf:type", class]].into();
    let is_not_in = |x, class| [negation([x, "rdf:type", class])].into();
    add_for_members("?x a ?c . ?c unionOf ?list", is_in);
    add_for_members("?x a ?c . ?c disjointUnionOf ?list", is_in);
    add_for_members("?x not-a ?c . ?c intersectionOf ?list", is_not_in);
    add_for_members("?x a ?c . ?c oneOf ?list", are_equal);

    for membership in memberships(facts) {
        choices.extend(too_few_or_too_many(&membership, facts));
        choices.extend(two_values_are_equal(&membership, facts));
    }
    choices
}

fn are_equal(a: Term, b: Term) -> Case {
    [[a, "owl:sameAs", b], [b, "owl:sameAs", a]].into()
}

/// The cases of a term that does not have exactly so many values.
fn too_few_or_too_many(membership: &Membership, facts: &Index) -> Option<Vec<Case>> {
    let exact = membership.restriction;
    if !membership.is_negated || exact.kind != Kind::Exactly {
        return None;
    }
    let is_not = |kind| {
        let mut halves = restrictions(facts);
        halves.retain(|half| half.kind == kind && half.values == exact.values);
        let marks = halves.iter();
        marks
            .map(|half| negation([membership.subject, "rdf:type", half.node]))
            .collect()
    };
    Some(vec![is_not(Kind::Min), is_not(Kind::Max)])
}

/// The cases of a term with more values than it may have.
fn two_values_are_equal(membership: &Membership, facts: &Index) -> Option<Vec<Case>> {
    let allowed = membership.at_most()?;
    let mut values = facts.objects(membership.subject, allowed.property);
    if !allowed.is_unqualified() {
        values.retain(|value| facts.objects(value, "rdf:type").contains(&allowed.filler));
    }
    let cases = pairs(&values).into_iter().map(|[a, b]| are_equal(a, b));
    (values.len() as u64 > allowed.count).then(|| cases.collect())
}
