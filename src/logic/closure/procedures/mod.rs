//! The rules of the built-in regimes that are no plain patterns.

mod containers;
mod datatypes;
mod wholes;

use super::places::Places;
use super::values::Values;
use crate::logic::engine::{Equality, Procedure};
use crate::logic::regimes::SemanticCondition;
use crate::model::terms::{TermId, Triple, vocab};
use std::sync::Arc;

pub fn for_service(
    service: SemanticCondition,
    values: &Arc<Values>,
    places: &Arc<Places>,
) -> Option<Box<dyn Procedure>> {
    Some(match service {
        SemanticCondition::Datatypes => Box::new(datatypes::CommonTypes::new(values.clone())),
        SemanticCondition::SeqPlaces => Box::new(containers::SeqPlaces(places.clone())),
        SemanticCondition::AltPlaces => Box::new(containers::AltPlaces(places.clone())),
        SemanticCondition::NoGaps => Box::new(containers::NoGaps(places.clone())),
        SemanticCondition::WholeLists => Box::new(wholes::WholeLists),
        SemanticCondition::WholeStatements => Box::new(wholes::WholeStatements),
        SemanticCondition::Resources
        | SemanticCondition::Extensional
        | SemanticCondition::Equality
        | SemanticCondition::BagCounts => return None,
    })
}

fn is_typing(triple: Triple, class: TermId, equality: &Equality) -> bool {
    triple.p == equality.representative(vocab::TYPE) && triple.o == equality.representative(class)
}
