//! The store as an earlier round saw it, and the matches that a rule had there.

use crate::logic::engine::lists::{List, Reading, Stride};
use crate::logic::engine::state::Engine;
use crate::logic::rules::{Atom, Binding, ListCondition, ListUse, Rule};
use crate::model::store::{Pattern, Stamp};
use crate::model::terms::{TermId, Triple, vocab};
use std::ops::ControlFlow;

/// Hears of each match, and may end the search.
pub type Visitor<'a, T> = dyn FnMut(&T) -> ControlFlow<()> + 'a;

/// The triples that a proof shows for `atoms`.
pub fn instances_of(atoms: &[Atom], binding: &Binding) -> Vec<Triple> {
    let shown = atoms.iter().filter(|atom| !atom.is_auxiliary());
    shown.map(|atom| atom.instance(binding)).collect()
}

#[derive(Clone, Copy)]
pub struct Past<'a> {
    engine: &'a Engine,
    /// The round whose representatives are used.
    round: Stamp,
    /// Only triples before this round count.
    end: Stamp,
}

impl<'a> Past<'a> {
    pub fn before(round: Stamp, engine: &'a Engine) -> Self {
        Self {
            engine,
            round,
            end: round,
        }
    }

    /// The same with the triples of `round` itself.
    pub fn up_to(round: Stamp, engine: &'a Engine) -> Self {
        Self {
            engine,
            round,
            end: round.next(),
        }
    }

    fn name(self, term: TermId) -> TermId {
        self.engine.equality.representative_at(term, self.round)
    }

    pub fn named(self, atom: Atom) -> Atom {
        atom.map_terms(&|term| self.name(term))
    }

    /// The form that `triple` had in the store.
    pub fn stored(self, triple: Triple) -> Triple {
        triple.map(|term| self.name(term))
    }

    pub fn is_before(self, triple: Triple, end: Stamp) -> bool {
        self.engine
            .store()
            .stamp_of(triple)
            .is_some_and(|stamp| stamp < end)
    }

    pub fn has(self, triple: Triple) -> bool {
        self.stored(triple) == triple && self.is_before(triple, self.end)
    }

    pub fn matching(self, pattern: Pattern) -> impl Iterator<Item = Triple> + 'a {
        let triples = self.engine.database.holder_of(pattern).matching(pattern);
        triples.filter(move |&triple| {
            if triple.p.is_auxiliary() {
                self.literal_behind(triple).is_some()
            } else {
                self.has(triple)
            }
        })
    }

    /// The only auxiliary triples that rules name say that a term has a value. It has that as a
    /// name of this literal.
    fn literal_behind(self, triple: Triple) -> Option<TermId> {
        let mut asserted = self.engine.values.iter();
        Some(asserted.find(|&&value| self.stored(value) == triple)?.s)
    }

    /// Backtracks over the `atoms`, and takes the one with the fewest triples first.
    pub fn solve(
        self,
        atoms: &mut [Atom],
        binding: &mut Binding,
        visit: &mut Visitor<'_, Binding>,
    ) -> ControlFlow<()> {
        if let Some(narrowest) = self.narrowest(atoms, binding) {
            atoms.swap(0, narrowest);
        }
        let Some((atom, others)) = atoms.split_first_mut() else {
            return visit(binding);
        };
        let atom = self.named(*atom);
        let pattern = atom.pattern(binding);
        for triple in self.matching(pattern) {
            if atom.bind(triple, binding) {
                self.solve(others, binding, visit)?;
            }
            atom.unbind(pattern, binding);
        }
        ControlFlow::Continue(())
    }

    fn narrowest(self, atoms: &[Atom], binding: &Binding) -> Option<usize> {
        /// An atom with a subject and no more triples than this is taken without counting those
        /// that would need another index of the store.
        const FEW: usize = 16;

        let narrowest_with = |has_subject: bool| {
            let patterns = atoms.iter().map(|&atom| self.named(atom).pattern(binding));
            let count = |pattern| self.engine.database.holder_of(pattern).count(pattern);
            (patterns.zip(0..))
                .filter(|(pattern, _)| pattern[0].is_some() == has_subject)
                .map(|(pattern, position)| (count(pattern), position))
                .min()
        };
        let best = match narrowest_with(true) {
            Some(best) if best.0 <= FEW => Some(best),
            with_subject => with_subject.into_iter().chain(narrowest_with(false)).min(),
        };
        best.map(|(_, position)| position)
    }

    pub fn first_match(
        self,
        atoms: &[Atom],
        mut binding: Vec<Option<TermId>>,
    ) -> Option<Vec<Option<TermId>>> {
        let flow = self.solve(&mut atoms.to_vec(), &mut binding, &mut |_| {
            ControlFlow::Break(())
        });
        flow.is_break().then_some(binding)
    }

    /// The premises of `rule` under a `binding` of its head and body, if its list agrees.
    pub fn premises(self, rule: &Rule, binding: &Binding) -> Option<Vec<Triple>> {
        // Where the rule asks for a value, the proof has to show a literal.
        let mut shown = binding.to_vec();
        for atom in rule.body.iter().filter(|atom| atom.is_auxiliary()) {
            shown[atom.subject().variable()?.0] = self.literal_behind(atom.instance(binding));
        }
        let mut premises = instances_of(&rule.body, &shown);
        if let Some(condition) = &rule.list {
            let reading = self.reading(condition, binding)?;
            premises.extend(reading.triples.into_iter().chain(reading.evidence));
        }
        Some(premises)
    }

    fn reading(self, condition: &ListCondition, binding: &Binding) -> Option<Reading> {
        let list = List::read(
            binding[condition.list.0]?,
            self.name(vocab::NIL),
            |node, part| {
                let triples = self.matching([Some(node), Some(self.name(part)), None]);
                triples.map(|triple| triple.o).collect()
            },
        );
        match condition.usage {
            ListUse::Member(wanted) => list.find_reading(false, true, |was_seen, _, member| {
                vec![Stride {
                    state: was_seen || binding[wanted.0] == Some(member),
                    evidence: Vec::new(),
                }]
            }),
            ListUse::Each {
                member: variable,
                ref atoms,
            } => list.find_reading((), (), |(), _, member| {
                let mut own = binding.to_vec();
                own[variable.0] = Some(member);
                let evidence = self
                    .first_match(atoms, own)
                    .map(|own| instances_of(atoms, &own));
                Vec::from_iter(evidence.map(|evidence| Stride {
                    state: (),
                    evidence,
                }))
            }),
            ListUse::Path { from, to } => {
                list.find_reading(binding[from.0]?, binding[to.0]?, |node, _, property| {
                    let onward = self.matching([Some(node), Some(property), None]);
                    let stride = |edge: Triple| Stride {
                        state: edge.o,
                        evidence: vec![edge],
                    };
                    onward.map(stride).collect()
                })
            }
            ListUse::TwoPlaces { .. } => None,
        }
    }
}
