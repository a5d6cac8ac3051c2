//! Reads class expressions and lists off the triples that define them, one level at a time.

use super::vocabulary::Owl;
use crate::model::datatypes::{self, Datatype};
use crate::model::store::Store;
use crate::model::terms::literal::Literal;
use crate::model::terms::{Dictionary, TermId, Triple, vocab};
use foldhash::HashSet;

/// What some triples say that a node is. In data that is not well formed, a node may have several.
#[derive(Clone)]
pub struct Definition {
    pub node: TermId,
    pub form: Form,
    /// Those triples, with the cells of its list.
    pub triples: Vec<Triple>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    Intersection(Vec<TermId>),
    Union(Vec<TermId>),
    DisjointUnion(Vec<TermId>),
    OneOf(Vec<TermId>),
    Complement(TermId),
    /// A property, and what its values have to be.
    Restriction(TermId, Constraint),
    /// Not a class, but the inverse of this property.
    Inverse(TermId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constraint {
    SomeIn(TermId),
    OnlyIn(TermId),
    Value(TermId),
    Itself,
    /// A number of values, of which only those in the class count if there is one.
    Count(Bound, u64, Option<TermId>),
}

/// How a cardinality bounds the number of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    AtLeast,
    AtMost,
    Exactly,
}

impl Form {
    /// The classes that it is built from.
    pub fn classes(&self) -> &[TermId] {
        match self {
            Self::Intersection(members) | Self::Union(members) | Self::DisjointUnion(members) => {
                members
            }
            Self::Complement(class)
            | Self::Restriction(
                _,
                Constraint::SomeIn(class)
                | Constraint::OnlyIn(class)
                | Constraint::Count(_, _, Some(class)),
            ) => std::slice::from_ref(class),
            _ => &[],
        }
    }
}

/// The members of a list, and the triples of its cells.
#[derive(Default)]
pub struct Members {
    pub terms: Vec<TermId>,
    pub cells: Vec<Triple>,
}

/// Some triples, read as OWL.
#[derive(Clone, Copy)]
pub struct Expressions<'a> {
    pub triples: &'a Store,
    pub owl: &'a Owl,
    pub terms: &'a Dictionary,
}

impl Expressions<'_> {
    fn about(&self, node: TermId) -> impl Iterator<Item = Triple> {
        self.triples.matching([Some(node), None, None])
    }

    pub fn with(&self, node: TermId, predicate: TermId) -> impl Iterator<Item = Triple> {
        self.triples.matching([Some(node), Some(predicate), None])
    }

    /// The list that starts at `head`, if it reaches `rdf:nil`. Where it forks, this is one reading.
    pub fn list(&self, head: TermId) -> Option<Members> {
        let mut members = Members::default();
        let mut passed = HashSet::default();
        let mut cell = head;
        while cell != vocab::NIL {
            if !passed.insert(cell) {
                return None;
            }
            let first = self.with(cell, vocab::FIRST).next()?;
            let rest = self.with(cell, vocab::REST).next()?;
            members.terms.push(first.o);
            members.cells.extend([first, rest]);
            cell = rest.o;
        }
        Some(members)
    }

    pub fn of(&self, node: TermId) -> Vec<Definition> {
        let mut definitions = Vec::new();
        for triple in self.about(node) {
            let mut define = |form, triples| {
                definitions.push(Definition {
                    node,
                    form,
                    triples,
                })
            };
            if let Some((form, cells)) = self.without_property(triple) {
                define(form, [vec![triple], cells].concat());
            }
            for (constraint, qualifier) in self.constraints(triple) {
                for on in self.with(node, self.owl.on_property) {
                    let triples = [on, triple].into_iter().chain(qualifier).collect();
                    define(Form::Restriction(on.o, constraint), triples);
                }
            }
        }
        definitions
    }

    /// The form that `triple` gives its subject, unless that is a restriction, with its list.
    fn without_property(&self, triple: Triple) -> Option<(Form, Vec<Triple>)> {
        let owl = self.owl;
        let of_members: fn(Vec<TermId>) -> Form = match triple.p {
            p if p == owl.complement_of => return Some((Form::Complement(triple.o), Vec::new())),
            p if p == owl.inverse_of => return Some((Form::Inverse(triple.o), Vec::new())),
            p if p == owl.intersection_of => Form::Intersection,
            p if p == owl.union_of => Form::Union,
            p if p == owl.disjoint_union_of => Form::DisjointUnion,
            p if p == owl.one_of => Form::OneOf,
            _ => return None,
        };
        // An empty list gives nothing, as in the rules.
        let list = self.list(triple.o).filter(|list| !list.terms.is_empty())?;
        Some((of_members(list.terms), list.cells))
    }

    /// What `triple` asks of a property's values, each with the triple that names a count's class.
    fn constraints(&self, triple: Triple) -> Vec<(Constraint, Option<Triple>)> {
        let owl = self.owl;
        let plain = |constraint| vec![(constraint, None)];
        let (bound, is_qualified) = match triple.p {
            p if p == owl.some_values_from => return plain(Constraint::SomeIn(triple.o)),
            p if p == owl.all_values_from => return plain(Constraint::OnlyIn(triple.o)),
            p if p == owl.has_value => return plain(Constraint::Value(triple.o)),
            p if p == owl.has_self && self.is_true(triple.o) => return plain(Constraint::Itself),
            p if p == owl.min_cardinality => (Bound::AtLeast, false),
            p if p == owl.max_cardinality => (Bound::AtMost, false),
            p if p == owl.cardinality => (Bound::Exactly, false),
            p if p == owl.min_qualified_cardinality => (Bound::AtLeast, true),
            p if p == owl.max_qualified_cardinality => (Bound::AtMost, true),
            p if p == owl.qualified_cardinality => (Bound::Exactly, true),
            _ => return Vec::new(),
        };
        let Some(count) = self.count(triple.o) else {
            return Vec::new();
        };
        if !is_qualified {
            return plain(Constraint::Count(bound, count, None));
        }
        let qualifiers = self
            .with(triple.s, owl.on_class)
            .chain(self.with(triple.s, owl.on_data_range));
        qualifiers
            .map(|qualifier| {
                (
                    Constraint::Count(bound, count, Some(qualifier.o)),
                    Some(qualifier),
                )
            })
            .collect()
    }

    /// The key of the value of `term`, if that is a literal with a value in `wanted`.
    fn key_in(&self, term: TermId, wanted: Datatype) -> Option<String> {
        let literal = Literal::parse(self.terms.text(term))?;
        let mut key = String::new();
        let types = datatypes::value(&literal, Datatype::from_iri(literal.datatype)?, &mut key)?;
        types.contains(wanted).then_some(key)
    }

    fn is_true(&self, term: TermId) -> bool {
        let mut of_true = String::new();
        datatypes::parse(Datatype::Boolean, "true", &mut of_true);
        self.key_in(term, Datatype::Boolean) == Some(of_true)
    }

    /// The number that a cardinality's literal denotes. One more than it still fits.
    fn count(&self, term: TermId) -> Option<u64> {
        let key = self.key_in(term, Datatype::NonNegativeInteger)?;
        // The key has no leading zero, and so no digit at all for the number 0.
        let count = format!("0{}", key.trim_end_matches('.')).parse().ok()?;
        (count < u64::MAX).then_some(count)
    }
}
