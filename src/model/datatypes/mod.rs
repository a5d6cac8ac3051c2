//! Datatypes: which lexical forms they have, which values those name, and how they overlap.

mod numbers;
mod strings;
mod structured;
mod table;
#[cfg(test)]
mod tests;
mod time;

pub use table::{Datatype, DatatypeSet, Region, regions};

use crate::model::terms::literal::Literal;

/// Every datatype that holds the value of `literal`, whose own type is `datatype`. `None` if it is
/// ill-typed. Two values are identical exactly when these sets and their `key`s are.
pub fn value(literal: &Literal<'_>, datatype: Datatype, key: &mut String) -> Option<DatatypeSet> {
    key.clear();
    let types = datatype.parse(&literal.lexical_form(), key)?;
    key.extend(
        [literal.language, literal.direction]
            .into_iter()
            .flatten()
            .flat_map(|part| ["@", part]),
    );
    types.contains(datatype).then_some(types)
}
