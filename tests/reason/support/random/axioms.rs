//! Random axioms of OWL 2, in the RL profile or beyond it.

use super::one_in;
use crate::oracle::direct::{
    Axiom, Bound, CLASSES, Characteristic, Class, DATA_PROPERTIES, INDIVIDUALS, LITERALS,
    OBJECT_PROPERTIES, Property,
};
use crate::support::text::Term;
use fastrand::Rng;

const DATATYPES: [Term; 5] = [
    "xsd:integer",
    "xsd:integer",
    "xsd:string",
    "xsd:boolean",
    "rdfs:Literal",
];

/// Where a class expression stands, which in the profile decides what it may be.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Below,
    Above,
    Both,
}

pub struct Axioms<'a> {
    random: &'a mut Rng,
    keeps_to_profile: bool,
    /// The fewer names there are, the more follows.
    property_count: usize,
    /// Expressions come again, so that axioms have to do with each other.
    earlier: Vec<Class>,
}

impl<'a> Axioms<'a> {
    pub fn new(random: &'a mut Rng, keeps_to_profile: bool) -> Self {
        Self {
            property_count: random.usize(1..=OBJECT_PROPERTIES.len()),
            random,
            keeps_to_profile,
            earlier: Vec::new(),
        }
    }

    pub fn ontology(&mut self) -> Vec<Axiom> {
        self.several(3..=9, |this| this.axiom(2))
    }

    /// Half of the queries are between names, where a "no" can be complete.
    pub fn query(&mut self) -> Vec<Axiom> {
        self.keeps_to_profile = false;
        let depth = self.choose(&[0, 0, 1, 2]);
        let count = self.choose(&[1, 1, 1, 1, 1, 2]);
        self.several(count..=count, |this| this.axiom(depth))
    }

    fn choose<T: Clone>(&mut self, choices: &[T]) -> T {
        self.random.choice(choices).unwrap().clone()
    }

    fn several<T>(
        &mut self,
        counts: std::ops::RangeInclusive<usize>,
        make: impl Fn(&mut Self) -> T,
    ) -> Vec<T> {
        (0..self.random.usize(counts)).map(|_| make(self)).collect()
    }

    /// At least two, and no two of them the same.
    fn distinct<T: PartialEq>(&mut self, make: impl Fn(&mut Self) -> T) -> Vec<T> {
        let wanted = self.choose(&[2, 2, 3]);
        let mut items = Vec::new();
        for attempt in 0.. {
            let item = make(self);
            if !items.contains(&item) {
                items.push(item);
            }
            if items.len() == wanted || (items.len() == 2 && attempt > 8) {
                break;
            }
        }
        items
    }

    fn individual(&mut self) -> Term {
        self.choose(&INDIVIDUALS)
    }

    fn property_name(&mut self) -> Term {
        self.choose(&OBJECT_PROPERTIES[..self.property_count])
    }

    fn object_property(&mut self) -> Property {
        match one_in(self.random, 8) {
            true => Property::Inverse(self.property_name()),
            false => Property::Named(self.property_name()),
        }
    }

    fn any_property(&mut self) -> Property {
        match one_in(self.random, 7) {
            true => Property::Named(self.choose(&DATA_PROPERTIES)),
            false => self.object_property(),
        }
    }

    /// Different properties of one sort.
    fn properties(&mut self) -> Vec<Property> {
        let names: &[Term] = if one_in(self.random, 6) {
            &DATA_PROPERTIES
        } else {
            &OBJECT_PROPERTIES
        };
        self.distinct(|this| match this.choose(names) {
            name if names == OBJECT_PROPERTIES && one_in(this.random, 8) => Property::Inverse(name),
            name => Property::Named(name),
        })
    }

    fn value(&mut self, property: Property) -> Term {
        self.choose(if property.is_data() {
            &LITERALS
        } else {
            &INDIVIDUALS
        })
    }

    fn filler(&mut self, property: Property, side: Side, depth: u8) -> Class {
        match property.is_data() {
            true => Class::Named(self.choose(&DATATYPES)),
            false => self.class(side, depth),
        }
    }

    fn class(&mut self, side: Side, depth: u8) -> Class {
        if depth == 0 || self.random.u8(..5) < 2 {
            return Class::Named(match self.random.u8(..24) {
                0 => "owl:Nothing",
                1 | 2 if !self.keeps_to_profile => "owl:Thing",
                _ => self.choose(&CLASSES),
            });
        }
        if !self.keeps_to_profile && !self.earlier.is_empty() && one_in(self.random, 3) {
            return self.earlier[self.random.usize(..self.earlier.len())].clone();
        }
        let class = self.expression(side, depth - 1);
        self.earlier.push(class.clone());
        class
    }

    fn expression(&mut self, side: Side, depth: u8) -> Class {
        let is_free = !self.keeps_to_profile;
        let may = |only_side| is_free || side == only_side;
        loop {
            let p = self.any_property();
            return match self.random.u8(..17) {
                0 | 1 => Class::And(self.distinct(|this| this.class(side, depth))),
                2 | 3 if may(Side::Below) => {
                    Class::Or(self.distinct(|this| this.class(side, depth)))
                }
                4 | 5 if may(Side::Above) => Class::Not(self.class(Side::Below, depth).into()),
                6 if may(Side::Below) => Class::OneOf(self.several(1..=2, Self::individual)),
                7..10 if may(Side::Below) => Class::Some(p, self.filler(p, side, depth).into()),
                10 | 11 if may(Side::Above) => Class::Only(p, self.filler(p, side, depth).into()),
                12 => Class::Value(p, self.value(p)),
                13 if is_free && !p.is_data() => Class::HasSelf(p),
                14.. if may(Side::Above) => {
                    let (bound, count) = match is_free {
                        true => {
                            let bound = self.choose(&[Bound::Min, Bound::Max, Bound::Exactly]);
                            (bound, self.choose(&[0, 1, 1, 2, 2, 3]))
                        }
                        false => (Bound::Max, self.choose(&[0, 1, 1])),
                    };
                    let is_qualified = self.random.bool();
                    let filler = is_qualified.then(|| self.filler(p, Side::Below, depth).into());
                    Class::Count(bound, count, p, filler)
                }
                _ => continue,
            };
        }
    }

    fn axiom(&mut self, depth: u8) -> Axiom {
        let is_free = !self.keeps_to_profile;
        let name = self.choose(&CLASSES);
        match self.random.u8(..32) {
            0..4 => Axiom::SubClass(Class::Named(name), self.class(Side::Above, depth)),
            4..9 => Axiom::SubClass(
                self.class(Side::Below, depth),
                self.class(Side::Above, depth),
            ),
            9..12 => Axiom::Equivalent(Class::Named(name), self.class(Side::Both, depth)),
            12 if is_free => Axiom::Definition(name, self.class(Side::Both, depth)),
            13 if is_free => Axiom::DisjointUnion(
                name,
                self.distinct(|this| this.class(Side::Both, depth.min(1))),
            ),
            12..16 => Axiom::Disjoint(self.distinct(|this| this.class(Side::Below, depth.min(1)))),
            16..25 => self.property_axiom(depth),
            25..28 => Axiom::Member(self.individual(), self.class(Side::Above, depth)),
            _ => self.fact(),
        }
    }

    fn property_axiom(&mut self, depth: u8) -> Axiom {
        use Characteristic::*;
        let (p, others) = (self.any_property(), self.properties());
        match self.random.u8(..18) {
            0 | 1 => Axiom::SubProperty(others[0], others[1]),
            2 => Axiom::EquivalentProperties(others[0], others[1]),
            3 => Axiom::InverseProperties(self.property_name(), self.choose(&OBJECT_PROPERTIES)),
            4 => Axiom::DisjointProperties(others),
            5 | 6 => Axiom::Domain(p, self.class(Side::Above, depth)),
            7 | 8 => Axiom::Range(p, self.filler(p, Side::Above, depth)),
            9 | 10 => Axiom::Chain(
                self.object_property(),
                self.several(2..=3, Self::object_property),
            ),
            11 => Axiom::Key(
                self.class(Side::Below, depth),
                self.several(1..=2, Self::any_property),
            ),
            _ if p.is_data() => Axiom::Is(p, Functional),
            12 if !self.keeps_to_profile => Axiom::Is(p, self.choose(&[Reflexive, Transitive])),
            _ => {
                let all = [
                    Functional,
                    InverseFunctional,
                    Symmetric,
                    Asymmetric,
                    Transitive,
                    Irreflexive,
                ];
                Axiom::Is(p, self.choose(&all))
            }
        }
    }

    fn fact(&mut self) -> Axiom {
        let p @ (Property::Named(name) | Property::Inverse(name)) = self.any_property();
        let (subject, object) = (self.individual(), self.value(p));
        match self.random.u8(..8) {
            0 => Axiom::Same(subject, self.individual()),
            1 | 2 => Axiom::Different(self.distinct(Self::individual)),
            3 => Axiom::Unrelated(subject, name, object),
            _ => Axiom::Related(subject, name, object),
        }
    }
}
