//! Finds finite models. Over a domain of a given size each axiom is a Boolean formula, which says
//! what W3C's *OWL 2 Direct Semantics* says, and a SAT solver does the search.

use super::{Axiom, Bound, Characteristic, Class, INDIVIDUALS, LITERALS, Property};
use crate::oracle::values::is_of_type;
use crate::support::text::{Term, is_literal};
use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use std::collections::HashMap;

/// The data values that a model may use, besides [`LITERALS`].
const UNNAMED_VALUES: [Term; 7] = [
    "\"false\"^^xsd:boolean",
    "\"3\"^^xsd:integer",
    "\"4\"^^xsd:integer",
    "\"t\"",
    "\"u\"",
    "\"0.5\"^^xsd:decimal",
    "\"1.5\"^^xsd:decimal",
];

/// What a model is to refute.
#[derive(Clone, Copy)]
pub enum Claim<'a> {
    Inconsistent,
    Entails(&'a [Axiom]),
}

/// Whether the `ontology` has a model of at most `max_size` individuals in which `claim` is false.
pub fn has_model(ontology: &[Axiom], claim: Claim<'_>, max_size: usize) -> bool {
    (1..=max_size).any(|size| {
        let mut world = World::new(size);
        let all = world.all_hold(ontology);
        world.require(&[all]);
        if let Claim::Entails(query) = claim {
            let all = world.all_hold(query);
            world.require(&[!all]);
        }
        world.solver.solve_limited(&[]) == lbool::TRUE
    })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Element {
    Individual(usize),
    Value(Term),
}

/// What a model has to decide.
#[derive(PartialEq, Eq, Hash)]
enum Atom {
    Denotes(Term, Element),
    /// Keys bind such elements alone.
    IsNamed(Element),
    Member(Term, Element),
    Related(Term, Element, Element),
}

struct World {
    solver: BasicSolver,
    truth: Lit,
    individuals: Vec<Element>,
    atoms: HashMap<Atom, Lit>,
}

/// Formulas. Each is a literal of the solver, which is true exactly when the formula is.
impl World {
    fn new(size: usize) -> Self {
        let mut solver = BasicSolver::default();
        let mut world = Self {
            truth: Lit::new(solver.new_var_default(), true),
            solver,
            individuals: (0..size).map(Element::Individual).collect(),
            atoms: HashMap::new(),
        };
        world.require(&[world.truth]);
        for (position, name) in INDIVIDUALS.into_iter().enumerate() {
            let mut places = Vec::new();
            for x in world.individuals.clone() {
                let (is_here, is_named) = (world.denotes(name, x), world.atom(Atom::IsNamed(x)));
                world.require(&[!is_here, is_named]);
                places.push(is_here);
            }
            // The order of the elements does not matter, so the names can have the first ones.
            world.require(&places[..size.min(position + 1)]);
            let is_ambiguous = world.at_least(2, &places);
            world.require(&[!is_ambiguous]);
        }
        world
    }

    fn require(&mut self, one_of: &[Lit]) {
        self.solver.add_clause_reuse(&mut one_of.to_vec());
    }

    fn constant(&self, is_true: bool) -> Lit {
        if is_true { self.truth } else { !self.truth }
    }

    fn atom(&mut self, atom: Atom) -> Lit {
        let new = || Lit::new(self.solver.new_var_default(), true);
        *self.atoms.entry(atom).or_insert_with(new)
    }

    fn and(&mut self, parts: &[Lit]) -> Lit {
        let whole = Lit::new(self.solver.new_var_default(), true);
        for &part in parts {
            self.require(&[!whole, part]);
        }
        self.require(&Vec::from_iter(
            parts.iter().map(|&part| !part).chain([whole]),
        ));
        whole
    }

    fn or(&mut self, parts: &[Lit]) -> Lit {
        !self.every(parts, |_, &part| !part)
    }

    fn implies(&mut self, condition: Lit, consequence: Lit) -> Lit {
        self.or(&[!condition, consequence])
    }

    fn iff(&mut self, one: Lit, other: Lit) -> Lit {
        let both_ways = [self.implies(one, other), self.implies(other, one)];
        self.and(&both_ways)
    }

    fn each<T>(&mut self, items: &[T], formula: impl Fn(&mut Self, &T) -> Lit) -> Vec<Lit> {
        items.iter().map(|item| formula(self, item)).collect()
    }

    fn every<T>(&mut self, items: &[T], formula: impl Fn(&mut Self, &T) -> Lit) -> Lit {
        let parts = self.each(items, formula);
        self.and(&parts)
    }

    fn some<T>(&mut self, items: &[T], formula: impl Fn(&mut Self, &T) -> Lit) -> Lit {
        !self.every(items, |world, item| !formula(world, item))
    }

    fn at_least(&mut self, count: usize, parts: &[Lit]) -> Lit {
        // At position n is the formula that n of the parts so far are true.
        let mut reached = Vec::from_iter((0..=count).map(|n| self.constant(n == 0)));
        for &part in parts {
            for n in (1..=count).rev() {
                let with_this = self.and(&[reached[n - 1], part]);
                reached[n] = self.or(&[reached[n], with_this]);
            }
        }
        reached[count]
    }

    fn at_most_one<T>(&mut self, items: &[T], formula: impl Fn(&mut Self, &T) -> Lit) -> Lit {
        let parts = self.each(items, formula);
        !self.at_least(2, &parts)
    }
}

/// The semantics.
impl World {
    fn denotes(&mut self, name: Term, x: Element) -> Lit {
        match is_literal(name) {
            true => self.constant(x == Element::Value(name)),
            false => self.atom(Atom::Denotes(name, x)),
        }
    }

    fn related(&mut self, property: Property, x: Element, y: Element) -> Lit {
        match property {
            Property::Named(name) => self.atom(Atom::Related(name, x, y)),
            Property::Inverse(name) => self.atom(Atom::Related(name, y, x)),
        }
    }

    /// The elements that can be values of `property`.
    fn targets(&self, property: Property) -> Vec<Element> {
        let values = LITERALS.into_iter().chain(UNNAMED_VALUES);
        match property.is_data() {
            true => values.map(Element::Value).collect(),
            false => self.individuals.clone(),
        }
    }

    /// For each element, that it is a value of `x` and meets the `condition`.
    fn values(
        &mut self,
        x: Element,
        property: Property,
        condition: impl Fn(&mut Self, Element) -> Lit,
    ) -> Vec<Lit> {
        self.each(&self.targets(property), |world, &y| {
            let parts = [world.related(property, x, y), condition(world, y)];
            world.and(&parts)
        })
    }

    fn has_value(
        &mut self,
        x: Element,
        property: Property,
        condition: impl Fn(&mut Self, Element) -> Lit,
    ) -> Lit {
        let values = self.values(x, property, condition);
        self.or(&values)
    }

    fn is_in(&mut self, x: Element, class: &Class) -> Lit {
        match class {
            Class::Named("owl:Thing" | "rdfs:Literal") => self.truth,
            Class::Named("owl:Nothing") => !self.truth,
            Class::Named(name) => match x {
                Element::Individual(_) => self.atom(Atom::Member(name, x)),
                Element::Value(value) => self.constant(is_of_type(value, name)),
            },
            Class::And(members) => self.every(members, |world, member| world.is_in(x, member)),
            Class::Or(members) => self.some(members, |world, member| world.is_in(x, member)),
            Class::Not(other) => !self.is_in(x, other),
            Class::OneOf(names) => self.some(names, |world, name| world.denotes(name, x)),
            Class::Some(p, filler) => self.has_value(x, *p, |world, y| world.is_in(y, filler)),
            Class::Only(p, filler) => !self.has_value(x, *p, |world, y| !world.is_in(y, filler)),
            Class::Value(p, name) => self.has_value(x, *p, |world, y| world.denotes(name, y)),
            Class::HasSelf(p) => self.related(*p, x, x),
            Class::Count(bound, count, p, filler) => {
                let values = self.values(x, *p, |world, y| match filler {
                    Some(filler) => world.is_in(y, filler),
                    None => world.truth,
                });
                let is_enough = self.at_least(*count, &values);
                let is_too_many = self.at_least(count + 1, &values);
                match bound {
                    Bound::Min => is_enough,
                    Bound::Max => !is_too_many,
                    Bound::Exactly => self.and(&[is_enough, !is_too_many]),
                }
            }
        }
    }

    fn for_all(&mut self, formula: impl Fn(&mut Self, Element) -> Lit) -> Lit {
        self.every(&self.individuals.clone(), |world, &x| formula(world, x))
    }

    /// That `formula` holds of each individual and each of its values of `property`.
    fn for_related(
        &mut self,
        property: Property,
        formula: impl Fn(&mut Self, Element, Element) -> Lit,
    ) -> Lit {
        self.for_all(|world, x| !world.has_value(x, property, |world, y| !formula(world, x, y)))
    }

    fn has_path(&mut self, x: Element, links: &[Property], y: Element) -> Lit {
        match links.split_first() {
            Some((first, rest)) => self.has_value(x, *first, |world, z| world.has_path(z, rest, y)),
            None => self.constant(x == y),
        }
    }

    fn all_hold(&mut self, axioms: &[Axiom]) -> Lit {
        self.every(axioms, Self::holds)
    }

    fn holds(&mut self, axiom: &Axiom) -> Lit {
        match axiom.clone() {
            Axiom::SubClass(c, d) => self.for_all(|world, x| {
                let (is_c, is_d) = (world.is_in(x, &c), world.is_in(x, &d));
                world.implies(is_c, is_d)
            }),
            Axiom::Equivalent(c, d) => self.for_all(|world, x| {
                let (is_c, is_d) = (world.is_in(x, &c), world.is_in(x, &d));
                world.iff(is_c, is_d)
            }),
            Axiom::Definition(name, c) => self.holds(&Axiom::Equivalent(Class::Named(name), c)),
            Axiom::Disjoint(classes) => {
                self.for_all(|world, x| world.at_most_one(&classes, |world, c| world.is_in(x, c)))
            }
            Axiom::DisjointUnion(name, classes) => self.all_hold(&[
                Axiom::Definition(name, Class::Or(classes.clone())),
                Axiom::Disjoint(classes),
            ]),
            Axiom::SubProperty(p, q) => self.for_related(p, |world, x, y| world.related(q, x, y)),
            Axiom::EquivalentProperties(p, q) => {
                self.all_hold(&[Axiom::SubProperty(p, q), Axiom::SubProperty(q, p)])
            }
            Axiom::InverseProperties(p, q) => self.holds(&Axiom::EquivalentProperties(
                Property::Named(p),
                Property::Inverse(q),
            )),
            Axiom::DisjointProperties(properties) => self.for_all(|world, x| {
                world.every(&world.targets(properties[0]), |world, &y| {
                    world.at_most_one(&properties, |world, &p| world.related(p, x, y))
                })
            }),
            Axiom::Domain(p, c) => self.for_related(p, |world, x, _| world.is_in(x, &c)),
            Axiom::Range(p, c) => self.for_related(p, |world, _, y| world.is_in(y, &c)),
            Axiom::Chain(p, links) => self.for_all(|world, x| {
                world.for_all(|world, y| {
                    let (has_path, is_related) =
                        (world.has_path(x, &links, y), world.related(p, x, y));
                    world.implies(has_path, is_related)
                })
            }),
            Axiom::Key(c, properties) => self.for_all(|world, x| {
                world.for_all(|world, y| match x == y {
                    true => world.truth,
                    false => !world.share_key([x, y], &c, &properties),
                })
            }),
            Axiom::Is(p, characteristic) => self.has_characteristic(p, characteristic),
            Axiom::Member(name, c) => self.holds(&Axiom::SubClass(Class::OneOf(vec![name]), c)),
            Axiom::Related(s, p, o) => {
                self.holds(&Axiom::Member(s, Class::Value(Property::Named(p), o)))
            }
            Axiom::Unrelated(s, p, o) => !self.holds(&Axiom::Related(s, p, o)),
            Axiom::Same(a, b) => self.holds(&Axiom::Member(a, Class::OneOf(vec![b]))),
            Axiom::Different(names) => self.for_all(|world, x| {
                world.at_most_one(&names, |world, name| world.denotes(name, x))
            }),
        }
    }

    fn share_key(&mut self, [x, y]: [Element; 2], class: &Class, properties: &[Property]) -> Lit {
        let mut conditions = self.each(properties, |world, &p| {
            world.has_value(x, p, |world, z| {
                let is_named = if p.is_data() {
                    world.truth
                } else {
                    world.atom(Atom::IsNamed(z))
                };
                let is_shared = world.related(p, y, z);
                world.and(&[is_named, is_shared])
            })
        });
        for owner in [x, y] {
            conditions.extend([self.atom(Atom::IsNamed(owner)), self.is_in(owner, class)]);
        }
        self.and(&conditions)
    }

    fn has_characteristic(&mut self, p: Property, characteristic: Characteristic) -> Lit {
        let everything = self.targets(p);
        match characteristic {
            Characteristic::Functional => self.for_all(|world, x| {
                world.at_most_one(&everything, |world, &y| world.related(p, x, y))
            }),
            Characteristic::InverseFunctional => self.for_all(|world, y| {
                world.at_most_one(&everything, |world, &x| world.related(p, x, y))
            }),
            Characteristic::Symmetric => self.for_related(p, |world, x, y| world.related(p, y, x)),
            Characteristic::Asymmetric => {
                self.for_related(p, |world, x, y| !world.related(p, y, x))
            }
            Characteristic::Transitive => self.holds(&Axiom::Chain(p, vec![p, p])),
            Characteristic::Reflexive => self.for_all(|world, x| world.related(p, x, x)),
            Characteristic::Irreflexive => self.for_all(|world, x| !world.related(p, x, x)),
        }
    }
}

#[test]
fn a_model_needs_as_many_elements_as_must_differ() {
    let three = Class::Count(Bound::Min, 3, Property::Named(":p"), None);
    let ontology = [
        Axiom::Member(":a", three),
        Axiom::Is(Property::Named(":p"), Characteristic::Irreflexive),
    ];
    assert!(!has_model(&ontology, Claim::Inconsistent, 3));
    assert!(has_model(&ontology, Claim::Inconsistent, 4));
}

#[test]
fn a_key_equates_named_individuals_alone() {
    let p = Property::Named(":p");
    let ontology = [
        Axiom::Key(Class::Named("owl:Thing"), vec![p]),
        Axiom::Related(":a", ":p", ":c"),
        Axiom::Related(":b", ":p", ":c"),
    ];
    let is_refuted = |query| has_model(&ontology, Claim::Entails(&[query]), 3);
    assert!(!is_refuted(Axiom::Same(":a", ":b")));
    assert!(is_refuted(Axiom::Same(":a", ":c")));
    assert!(is_refuted(Axiom::Is(p, Characteristic::InverseFunctional)));
}
