//! The rules that a walk can stand in for, known by their shape.

use crate::logic::rules::notation::rule;
use crate::logic::rules::{Label, Rule};
use crate::model::terms::vocab::{DOMAIN, RANGE, SC, SP};
use crate::model::terms::{Dictionary, TermId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Walk {
    /// This relation is transitive.
    Transitive(TermId),
    /// A triple goes up to superproperties.
    Property,
    /// A type goes up to superclasses.
    Type,
    /// A domain, or a range, gives a type.
    Typing(TermId),
    /// A domain, or a range, goes down to subproperties.
    Inherited(TermId),
    /// A domain, or a range, goes up to superclasses.
    Widened(TermId),
}

const SHAPES: [(Walk, &str); 10] = [
    (Walk::Transitive(SC), "A sc B . B sc C => A sc C"),
    (Walk::Transitive(SP), "A sp B . B sp C => A sp C"),
    (Walk::Property, "A sp B . X A Y => X B Y"),
    (Walk::Type, "A sc B . X a A => X a B"),
    (Walk::Typing(DOMAIN), "A dom B . X A Y => X a B"),
    (Walk::Typing(RANGE), "A range B . X A Y => Y a B"),
    (Walk::Inherited(DOMAIN), "A sp B . B dom C => A dom C"),
    (Walk::Inherited(RANGE), "A sp B . B range C => A range C"),
    (Walk::Widened(DOMAIN), "A dom B . B sc C => A dom C"),
    (Walk::Widened(RANGE), "A range B . B sc C => A range C"),
];

/// Those of a regime's rules that are walked.
pub struct WalkedRules {
    walks: Vec<Walk>,
    /// The rule for each of the `walks`.
    pub rules: Vec<Rule>,
}

impl WalkedRules {
    pub fn among(rules: &[Rule], terms: &mut Dictionary) -> Self {
        let mut walked = Self {
            walks: Vec::new(),
            rules: Vec::new(),
        };
        for (walk, text) in SHAPES {
            let shape = rule("", "", text).parse(terms);
            if let Some(own) = rules.iter().find(|own| own.has_shape_of(&shape)) {
                walked.walks.push(walk);
                walked.rules.push(own.clone());
            }
        }
        walked
    }

    /// What the regime calls the rule of `walk`, if it has that rule.
    pub fn label(&self, walk: Walk) -> Option<&Label> {
        let position = self.walks.iter().position(|&own| own == walk)?;
        Some(&self.rules[position].label)
    }
}
