//! Patterns matched by trying every triple.

use crate::support::text::{Term, Triple, Triples, is_blank, parts, replaced, term};
use std::collections::BTreeMap;

pub type Binding = Vec<(Term, Term)>;

/// Extends `binding` so that `pattern` becomes `value`.
fn unify(pattern: Term, value: Term, binding: &mut Binding) -> bool {
    if let Some((patterns, values)) =
        parts(pattern).and_then(|patterns| Some((patterns, parts(value)?)))
    {
        return fits(&patterns, &values, binding);
    }
    if !pattern.starts_with('?') {
        return pattern == value;
    }
    match binding.iter().find(|(variable, _)| *variable == pattern) {
        Some(&(_, bound)) => bound == value,
        None => {
            binding.push((pattern, value));
            true
        }
    }
}

pub fn fits(atom: &Triple, triple: &Triple, binding: &mut Binding) -> bool {
    atom.iter()
        .zip(triple)
        .all(|(pattern, value)| unify(pattern, value, binding))
}

pub fn instance(atom: &Triple, binding: &Binding) -> Triple {
    atom.map(|slot| {
        binding
            .iter()
            .find(|(variable, _)| *variable == slot)
            .map_or(slot, |&(_, value)| value)
    })
}

/// Triples by predicate, which only spares the tests time.
pub struct Index(BTreeMap<Term, Vec<Triple>>);

impl Index {
    pub fn new(triples: &Triples) -> Self {
        let mut index = BTreeMap::<_, Vec<_>>::new();
        triples
            .iter()
            .for_each(|triple| index.entry(triple[1]).or_default().push(*triple));
        Self(index)
    }

    /// Shows `found` each binding that makes all `atoms` hold, until it returns true.
    pub fn any(
        &self,
        atoms: &[Triple],
        binding: &mut Binding,
        found: &mut impl FnMut(&Binding) -> bool,
    ) -> bool {
        let Some((atom, rest)) = atoms.split_first() else {
            return found(binding);
        };
        let (predicate, known) = (instance(atom, binding)[1], binding.len());
        let groups = self
            .0
            .iter()
            .filter(|(other, _)| predicate.starts_with('?') || **other == predicate);
        groups.flat_map(|(_, triples)| triples).any(|triple| {
            let is_found = fits(atom, triple, binding) && self.any(rest, binding, found);
            binding.truncate(known);
            is_found
        })
    }

    pub fn has(&self, atoms: &[Triple]) -> bool {
        self.any(atoms, &mut Binding::new(), &mut |_| true)
    }
}

/// Whether some mapping of the blank nodes of `query` puts it into `graph`.
pub fn matches(query: &Triples, graph: &Triples) -> bool {
    let variable = |old: Term| {
        if is_blank(old) {
            term(&format!("?{old}"))
        } else {
            old
        }
    };
    let (atoms, index): (Vec<_>, _) = (
        query
            .iter()
            .map(|triple| triple.map(|old| replaced(old, &variable)))
            .collect(),
        Index::new(graph),
    );
    atoms.iter().all(|&atom| index.has(&[atom])) && index.has(&atoms)
}
