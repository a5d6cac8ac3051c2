//! The rules of the built-in regimes that are no plain patterns.

mod containers;
mod datatypes;
mod wholes;

use super::places::Places;
use super::values::Values;
use crate::engine::{Equality, Procedure};
use crate::rules::Service;
use crate::terms::{TermId, Triple, vocab};
use std::sync::Arc;

pub fn for_service(service: Service, values: &Arc<Values>, places: &Arc<Places>) -> Option<Box<dyn Procedure>> {
    Some(match service {
        Service::Denotation => Box::new(datatypes::CommonTypes::new(values.clone())),
        Service::SeqPlaces => Box::new(containers::SeqPlaces(places.clone())),
        Service::AltPlaces => Box::new(containers::AltPlaces(places.clone())),
        Service::NoGaps => Box::new(containers::NoGaps(places.clone())),
        Service::WholeLists => Box::new(wholes::WholeLists),
        Service::WholeStatements => Box::new(wholes::WholeStatements),
        Service::Extensional | Service::Equality | Service::BagCounts => return None,
    })
}

fn is_typing(triple: Triple, class: TermId, equality: &Equality) -> bool {
    triple.p == equality.representative(vocab::TYPE) && triple.o == equality.representative(class)
}
