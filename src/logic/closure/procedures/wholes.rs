//! Lists and statements have all their parts.

use super::is_typing;
use crate::logic::engine::{Conclusion, Equality, Facts, Inferences, Procedure, Stage};
use crate::model::error::Result;
use crate::model::terms::{TermId, TermKind, Triple, vocab};

pub struct WholeLists;

impl Procedure for WholeLists {
    fn stage(&self) -> Stage {
        Stage::Witness
    }

    fn wakes_on(&self, triple: Triple, equality: &Equality) -> bool {
        is_typing(triple, vocab::LIST, equality)
            || [vocab::FIRST, vocab::REST]
                .iter()
                .any(|&p| equality.representative(p) == triple.p)
    }

    fn visit(&self, subject: TermId, facts: &Facts<'_>, out: &mut Inferences) -> Result<()> {
        let typing = Triple::new(subject, vocab::TYPE, vocab::LIST);
        if subject == facts.equality.representative(vocab::NIL) || !facts.holds(typing) {
            return Ok(());
        }
        let parts = [vocab::FIRST, vocab::REST].map(|p| {
            (
                p,
                facts
                    .about(subject, Some(p))
                    .next()
                    .map(|part| Triple { p, ..part }),
            )
        });
        // A blank node with neither part may be nil.
        let premises: Vec<_> = [typing]
            .into_iter()
            .chain(parts.iter().filter_map(|(_, part)| *part))
            .collect();
        if premises.len() == 1 && facts.terms.kind(subject) != TermKind::Iri {
            return Ok(());
        }
        let mut missing = parts.iter().filter(|(_, part)| part.is_none());
        missing.try_for_each(|&(predicate, _)| {
            out.push(
                "whole-list",
                Conclusion::Witness { subject, predicate },
                &premises,
            )
        })
    }
}

pub struct WholeStatements;

impl Procedure for WholeStatements {
    fn stage(&self) -> Stage {
        Stage::Witness
    }

    fn wakes_on(&self, triple: Triple, equality: &Equality) -> bool {
        is_typing(triple, vocab::STATEMENT, equality)
    }

    fn visit(&self, subject: TermId, facts: &Facts<'_>, out: &mut Inferences) -> Result<()> {
        let typing = Triple::new(subject, vocab::TYPE, vocab::STATEMENT);
        let parts = [vocab::SUBJECT, vocab::PREDICATE, vocab::OBJECT].into_iter();
        let mut missing = parts.filter(|&part| facts.about(subject, Some(part)).next().is_none());
        missing.try_for_each(|predicate| {
            out.push(
                "whole-statement",
                Conclusion::Witness { subject, predicate },
                &[typing],
            )
        })
    }
}
