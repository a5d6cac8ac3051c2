use crate::logic::closure::values::Values;
use crate::logic::engine::{Conclusion, Equality, Facts, Inferences, Procedure, Stage};
use crate::model::datatypes::DatatypeSet;
use crate::model::error::Result;
use crate::model::terms::{TermId, TermKind, Triple, vocab};
use foldhash::HashSet;
use std::sync::{Arc, OnceLock};

/// A term of several datatypes is of each that holds all their common values. If there is only
/// one such value, the term is that value.
pub struct CommonTypes {
    values: Arc<Values>,
    /// The literals that spell the only value of a region.
    only_values: OnceLock<Vec<TermId>>,
}

impl CommonTypes {
    pub fn new(values: Arc<Values>) -> Self {
        Self {
            values,
            only_values: OnceLock::new(),
        }
    }

    fn literal_of(&self, types: DatatypeSet, facts: &Facts<'_>) -> Option<TermId> {
        let only_values = self.only_values.get_or_init(|| {
            let single: Vec<_> = self
                .values
                .regions
                .iter()
                .filter(|(region, _)| region.has_one_value)
                .map(|(region, _)| region.types)
                .collect();
            facts
                .terms
                .ids()
                .filter(|&id| {
                    facts.terms.kind(id) == TermKind::Literal
                        && single.contains(&self.values.types_of(id))
                })
                .collect()
        });
        only_values
            .iter()
            .copied()
            .find(|&literal| self.values.types_of(literal) == types)
    }
}

impl Procedure for CommonTypes {
    fn stage(&self) -> Stage {
        Stage::Inference
    }

    fn wakes_on(&self, triple: Triple, equality: &Equality) -> bool {
        triple.p == equality.representative(vocab::TYPE)
            && (self.values.is_datatype(triple.o) || equality.has_other_names(triple.o))
            && self.values.types_of(triple.s).is_empty()
    }

    fn visit(&self, subject: TermId, facts: &Facts<'_>, out: &mut Inferences) -> Result<()> {
        let classes: HashSet<_> = facts
            .about(subject, Some(vocab::TYPE))
            .map(|triple| triple.o)
            .collect();
        let held = self
            .values
            .datatypes
            .iter()
            .filter(|(_, class)| classes.contains(&facts.equality.representative(*class)));
        let types = held.fold(DatatypeSet::NONE, |set, &(datatype, _)| {
            set | datatype.into()
        });
        let regions: Vec<_> = self.values.regions_within(types).collect();
        // With no common value it is a clash, which is found later.
        let Some(common) = regions
            .iter()
            .map(|(region, _)| region.types)
            .reduce(|a, b| a & b)
            .filter(|_| !types.is_empty())
        else {
            return Ok(());
        };
        let premises: Vec<_> = self.values.typings(subject, types).collect();
        // Known types are repeated, so that `reduce` sees that the others may give them.
        for typing in self.values.typings(
            subject,
            if premises.len() > 1 {
                common
            } else {
                common.without(types)
            },
        ) {
            out.push("common-type", Conclusion::Triple(typing), &premises)?;
        }
        if let [(region, member)] = regions[..]
            && region.has_one_value
        {
            let both: Vec<_> = premises
                .iter()
                .copied()
                .chain(self.values.typings(*member, types))
                .collect();
            out.push("same-value", Conclusion::Same(subject, *member), &both)?;
            if let Some(literal) = self.literal_of(region.types, facts) {
                out.push("same-value", Conclusion::Same(subject, literal), &premises)?;
            }
        }
        Ok(())
    }
}
