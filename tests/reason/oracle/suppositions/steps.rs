//! The rules that neither make nor discharge a hypothesis.

use super::bounds::{Kind, Membership, Values, memberships, solutions};
use super::{BOTTOM, Replay, fact, members, negation, pairs, premises};
use crate::oracle::matching::Index;
use crate::oracle::proof::Step;
use crate::oracle::rules::Rule;
use crate::support::text::{Term, Triple, Triples, is_literal};

const PLAIN: &str = "
    not          | ?c complementOf ?d . ?x a ?c => ?x not-a ?d ;
    not-not      | ?c complementOf ?d . ?x not-a ?c => ?x a ?d ;
    not-or       | ?c unionOf ?list . ?x not-a ?c SOME ?d => ?x not-a ?d ;
    not-or       | ?c disjointUnionOf ?list . ?x not-a ?c SOME ?d => ?x not-a ?d ;
    not-below    | ?d sc ?c . ?x not-a ?c => ?x not-a ?d ;
    not-thing    | ?x not-a Thing => Thing sc Nothing ;
    same-members | ?c equivalentClass ?e . ?e unionOf ?l => ?c unionOf ?l ;
    same-members | ?c equivalentClass ?e . ?e intersectionOf ?l => ?c intersectionOf ?l ;
    same-members | ?c equivalentClass ?e . ?e oneOf ?l => ?c oneOf ?l ;
    same-members | ?c equivalentClass ?e . ?e complementOf ?d => ?c complementOf ?d ;";

thread_local!(static PLAIN_RULES: Vec<Rule> = Rule::parse_table(PLAIN));

impl Replay<'_> {
    pub(super) fn follows(&self, step: &Step) -> bool {
        let (rule, fact) = (step.rule.as_str(), fact(step));
        let premises = premises(self.steps, step);
        let index = Index::new(&premises);
        let gives =
            |known: &Rule| known.names == [rule] && known.conclusions(&index).contains(&fact);
        if PLAIN_RULES.with(|rules| rules.iter().any(gives)) {
            return true;
        }
        let any_membership =
            |test: &dyn Fn(&Membership) -> bool| memberships(&index).iter().any(test);
        let [s, p, o] = fact;
        match rule {
            // These were checked with the names that they bring in.
            "exists" | "some" | "not-max" | "not-only" => true,
            "individual" => [p, o] == ["rdf:type", "owl:Thing"] && self.given.is_individual(s),
            "none" | "not-some" => any_membership(&|membership| {
                membership.is_negated == (rule == "not-some")
                    && membership.at_most().is_some_and(|values| {
                        values.count == 0
                            && premises.contains(&[membership.subject, values.property, s])
                            && fact == negation([s, "rdf:type", values.filler])
                    })
            }),
            "pairs" => self.has_all_pairs(s, &premises),
            "same-members" => p == "owl:disjointUnionOf" && self.is_partition(s, o, &premises),
            _ if fact != BOTTOM => false,
            "contradiction" => contradict(&premises),
            "not-thing" => {
                let marks = solutions(&index, "?x not-a rdfs:Literal");
                marks.iter().any(|mark| self.is_value(mark["?x"]))
            }
            "not-min-zero" => any_membership(&|membership| {
                let restriction = membership.restriction;
                membership.is_negated
                    && restriction.kind == Kind::Min
                    && restriction.values.count == 0
            }),
            "min-max" => any_membership(&|min| any_membership(&|max| exceeds(min, max, &premises))),
            _ => false,
        }
    }

    /// Whether it is a literal, or the proof has it as a value of a data property or data range.
    fn is_value(&self, term: Term) -> bool {
        let shows_it = |[s, p, o]: Triple| {
            (o == term && self.names.is_of_literals(p))
                || ([s, p] == [term, "rdf:type"] && self.names.is_of_literals(o))
        };
        is_literal(term) || self.steps.iter().map(fact).any(shows_it)
    }

    /// Whether the `premises` show the axiom that the `pairs` steps make of `node`.
    fn has_all_pairs(&self, node: Term, premises: &Triples) -> bool {
        let axioms = Index::new(&self.names.axioms);
        let one_of = |predicates: &[Term]| {
            let mut objects = predicates.iter().flat_map(|p| axioms.objects(node, p));
            objects.next()
        };
        let relation = match one_of(&["rdf:type"]) {
            Some("owl:AllDifferent") => "owl:differentFrom",
            Some("owl:AllDisjointClasses") => "owl:disjointWith",
            Some("owl:AllDisjointProperties") => "owl:propertyDisjointWith",
            _ => {
                let parts = [
                    one_of(&["owl:sourceIndividual"]),
                    one_of(&["owl:assertionProperty"]),
                    one_of(&["owl:targetIndividual", "owl:targetValue"]),
                ];
                return matches!(parts, [Some(s), Some(p), Some(o)]
                    if premises.contains(&negation([s, p, o])));
            }
        };
        one_of(&["owl:members", "owl:distinctMembers"]).is_some_and(|list| {
            self.relates_each_two(list, relation, premises)
                || self.is_within_axiom(list, one_of(&["rdf:type"]), premises)
        })
    }

    /// Whether the `premises` have an axiom of this `kind` that lists each member of `list`.
    fn is_within_axiom(&self, list: Term, kind: Option<Term>, premises: &Triples) -> bool {
        let facts = Index::new(premises.iter().chain(&self.names.definitions));
        let Some(wanted) = members(&facts, list) else {
            return false;
        };
        let lists_all = |&[axiom, p, head]: &Triple| {
            ["owl:members", "owl:distinctMembers"].contains(&p)
                && kind.is_some_and(|kind| premises.contains(&[axiom, "rdf:type", kind]))
                && members(&facts, head)
                    .is_some_and(|listed| wanted.iter().all(|member| listed.contains(member)))
        };
        pairs(&wanted).iter().all(|[a, b]| a != b) && premises.iter().any(lists_all)
    }

    fn is_partition(&self, class: Term, list: Term, premises: &Triples) -> bool {
        let mut equivalents = Index::new(premises).objects(class, "owl:equivalentClass");
        equivalents.retain(|union| premises.contains(&[union, "owl:unionOf", list]));
        !equivalents.is_empty() && self.relates_each_two(list, "owl:disjointWith", premises)
    }

    fn relates_each_two(&self, list: Term, relation: Term, premises: &Triples) -> bool {
        let is_related = |&[a, b]: &[Term; 2]| {
            premises.contains(&[a, relation, b]) || premises.contains(&[b, relation, a])
        };
        let cells = Index::new(premises.iter().chain(&self.names.definitions));
        members(&cells, list).is_some_and(|members| pairs(&members).iter().all(is_related))
    }
}

fn are_equal(a: Term, b: Term, premises: &Triples) -> bool {
    a == b || premises.contains(&[a, "owl:sameAs", b]) || premises.contains(&[b, "owl:sameAs", a])
}

/// Whether they have a triple and its negation, whose terms they may show to be equal.
fn contradict(premises: &Triples) -> bool {
    let denies = |mark: &Triple, triple: &Triple| {
        let [s, p, o] = negation(*triple);
        mark[1] == p && are_equal(mark[0], s, premises) && are_equal(mark[2], o, premises)
    };
    let is_denied = |triple| premises.iter().any(|mark| denies(mark, triple));
    premises.iter().any(is_denied)
}

/// Whether the values that `min` demands are more than `max` allows.
fn exceeds(min: &Membership, max: &Membership, premises: &Triples) -> bool {
    let (Some(needed), Some(allowed)) = (min.at_least(), max.at_most()) else {
        return false;
    };
    let is_within = |part: fn(Values) -> Term, inclusion| {
        let (below, above) = (part(needed), part(allowed));
        below == above || premises.contains(&[below, inclusion, above])
    };
    are_equal(min.subject, max.subject, premises)
        && needed.count > allowed.count
        && is_within(|values| values.property, "rdfs:subPropertyOf")
        && (allowed.is_unqualified() || is_within(|values| values.filler, "rdfs:subClassOf"))
}
