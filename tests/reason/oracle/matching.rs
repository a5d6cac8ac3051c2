//! Matches patterns one atom at a time. A term that starts with `?` is a variable.

use crate::support::text::{Term, Triple, Triples, is_blank, parts, replaced, term, with_insides};
use std::collections::{BTreeMap, BTreeSet};

/// The value of each variable.
pub type Binding = BTreeMap<Term, Term>;

pub fn is_variable(term: &str) -> bool {
    term.starts_with('?')
}

pub fn variables(atoms: &[Triple]) -> BTreeSet<Term> {
    let terms = atoms.iter().flatten().copied().flat_map(with_insides);
    terms.filter(|term| is_variable(term)).collect()
}

/// Extends `binding` so that `pattern` becomes `value`, if that can be done.
pub fn unify(pattern: Term, value: Term, binding: &mut Binding) -> bool {
    if is_variable(pattern) {
        return *binding.entry(pattern).or_insert(value) == value;
    }
    match (parts(pattern), parts(value)) {
        (Some(atom), Some(triple)) => fits(&atom, &triple, binding),
        _ => pattern == value,
    }
}

/// Extends `binding` so that `atom` becomes `triple`, if that can be done.
pub fn fits(atom: &Triple, triple: &Triple, binding: &mut Binding) -> bool {
    let mut pairs = atom.iter().zip(triple);
    pairs.all(|(pattern, value)| unify(pattern, value, binding))
}

pub fn instance(atom: &Triple, binding: &Binding) -> Triple {
    atom.map(|slot| binding.get(slot).copied().unwrap_or(slot))
}

/// A variable, or a triple term, which may have one inside.
fn is_open(term: &str) -> bool {
    is_variable(term) || term.starts_with("<<(")
}

/// A graph that can be asked by pattern.
pub struct Index {
    all: Vec<Triple>,
    /// The triples by subject, by predicate and by object. This only spares the tests time.
    by_term: [foldhash::HashMap<Term, Vec<Triple>>; 3],
}

impl Index {
    pub fn new<'a>(triples: impl IntoIterator<Item = &'a Triple>) -> Self {
        let all: Vec<_> = triples.into_iter().copied().collect();
        let mut by_term: [foldhash::HashMap<Term, Vec<Triple>>; 3] = Default::default();
        for &triple in &all {
            for (groups, term) in by_term.iter_mut().zip(triple) {
                groups.entry(term).or_default().push(triple);
            }
        }
        Self { all, by_term }
    }

    /// Some triples, among which are all that fit `atom`.
    fn candidates(&self, atom: Triple) -> &[Triple] {
        let mut fewest = &self.all[..];
        for (groups, term) in self.by_term.iter().zip(atom) {
            if !is_open(term) {
                let group = groups.get(term).map_or(&[][..], Vec::as_slice);
                if group.len() < fewest.len() {
                    fewest = group;
                }
            }
        }
        fewest
    }

    pub fn objects(&self, subject: Term, predicate: Term) -> Vec<Term> {
        let candidates = self.candidates([subject, predicate, "?object"]).iter();
        let found = candidates.filter(|triple| triple[..2] == [subject, predicate]);
        found.map(|triple| triple[2]).collect()
    }

    /// Each way to extend `start` so that all `atoms` hold, cut down to the `wanted` variables.
    pub fn solve(
        &self,
        atoms: &[Triple],
        start: &Binding,
        wanted: &BTreeSet<Term>,
    ) -> BTreeSet<Binding> {
        let mut remaining = atoms.to_vec();
        let mut bindings = BTreeSet::from([start.clone()]);
        while let Some(sample) = bindings.first()
            && !remaining.is_empty()
        {
            // Any order of the atoms gives the same result, and the rarest first gives it soonest.
            remaining.sort_by_cached_key(|atom| self.candidates(instance(atom, sample)).len());
            let atom = remaining.remove(0);
            let needed = wanted | &variables(&remaining);
            let mut extended = BTreeSet::new();
            for binding in &bindings {
                let known = instance(&atom, binding);
                for triple in self.candidates(known) {
                    if (0..3).any(|at| !is_open(known[at]) && known[at] != triple[at]) {
                        continue;
                    }
                    let mut binding = binding.clone();
                    if fits(&atom, triple, &mut binding) {
                        binding.retain(|variable, _| needed.contains(variable));
                        extended.insert(binding);
                    }
                }
            }
            bindings = extended;
        }
        bindings
    }
}

/// Whether some mapping of the blank nodes of `query` puts it into `graph`.
pub fn matches(query: &Triples, graph: &Triples) -> bool {
    let opened = |old: Term| match is_blank(old) {
        true => term(&format!("?{old}")),
        false => old,
    };
    let atom = |triple: &Triple| triple.map(|term| replaced(term, &opened));
    let atoms: Vec<_> = query.iter().map(atom).collect();
    let mappings = Index::new(graph).solve(&atoms, &Binding::new(), &BTreeSet::new());
    !mappings.is_empty()
}
