use super::builtin::{self, Builtin, Family, LAYERS, Layer, REGIMES, SemanticCondition};
use super::{Rule, n3};
use crate::model::datatypes::DatatypeSet;
use crate::model::error::{Cause, Error, Result};
use crate::model::terms::Dictionary;
use crate::syntax::{Input, ReadOptions};
use std::fmt;
use std::str::FromStr;

/// What follows from what: built-in regimes, combined. Parse one from its name, such as
/// `"rhodf+"` or `"rdfcc,rdfr"`. The default is `rdfs`.
#[derive(Clone)]
pub struct Regime {
    chosen: Vec<&'static Builtin>,
    datatypes: Option<DatatypeSet>,
    own_rules: Vec<Rule>,
    /// The terms that `own_rules` name.
    own_terms: Option<Dictionary>,
}

impl Regime {
    pub(crate) fn of(builtin: &'static Builtin) -> Self {
        Self {
            chosen: vec![builtin],
            datatypes: None,
            own_rules: Vec::new(),
            own_terms: None,
        }
    }

    /// The same datatypes and user's rules under another built-in regime.
    pub(crate) fn replaced_by(&self, builtin: &'static Builtin) -> Self {
        Self {
            chosen: vec![builtin],
            ..self.clone()
        }
    }

    #[doc(hidden)]
    pub fn recognize(&mut self, datatypes: DatatypeSet) {
        self.datatypes = Some(datatypes);
    }

    /// Adds the rules of an N3 file.
    #[doc(hidden)]
    pub fn add_rules(&mut self, input: &Input, options: &ReadOptions) -> Result<()> {
        let terms = self
            .own_terms
            .get_or_insert_with(Dictionary::with_vocabulary);
        self.own_rules.extend(n3::read(input, options, terms)?);
        Ok(())
    }

    pub(crate) fn has_own_rules(&self) -> bool {
        !self.own_rules.is_empty()
    }

    fn has_layer(&self, layer: &Layer) -> bool {
        self.chosen
            .iter()
            .flat_map(|builtin| builtin.layers)
            .any(|&own| std::ptr::eq(own, layer))
    }

    fn layers(&self) -> impl Iterator<Item = &'static Layer> {
        LAYERS.into_iter().filter(|layer| self.has_layer(layer))
    }

    /// Whether nothing follows under `builtin` that does not follow here.
    pub(crate) fn includes(&self, builtin: &'static Builtin) -> bool {
        let texts = |regime: &Self| {
            regime
                .layers()
                .flat_map(|layer| layer.rules)
                .map(|[_, _, text]| *text)
                .collect::<Vec<_>>()
        };
        let (other, own_texts) = (Self::of(builtin), texts(self));
        texts(&other).iter().all(|text| own_texts.contains(text))
            && other.services().all(|service| self.has(service))
    }

    pub(crate) fn services(&self) -> impl Iterator<Item = SemanticCondition> {
        self.layers().flat_map(|layer| layer.services).copied()
    }

    pub(crate) fn has(&self, service: SemanticCondition) -> bool {
        self.services().any(|own| own == service)
    }

    pub(crate) fn datatypes(&self) -> DatatypeSet {
        match (self.datatypes, self.has(SemanticCondition::Denotation)) {
            (Some(chosen), true) => chosen | DatatypeSet::STRINGS,
            (None, true) => DatatypeSet::ALL,
            (chosen, false) => chosen.unwrap_or_default(),
        }
    }

    /// Every rule and axiom, with its constants in `terms`.
    pub(crate) fn rules(&self, terms: &mut Dictionary) -> Vec<Rule> {
        let (mut rules, mut texts) = (Vec::new(), Vec::new());
        for [name, source, text] in self.layers().flat_map(|layer| layer.rules) {
            if let Some((body, head)) = text.split_once("=>").filter(|_| !texts.contains(&text)) {
                texts.push(text);
                rules.push(builtin::build(name, source, body, head));
            }
        }
        if let Some(own_terms) = &self.own_terms {
            let mut map = Vec::new();
            terms.import(own_terms, &mut map, |terms, id| {
                terms.intern_from(own_terms, id)
            });
            rules.extend(
                self.own_rules
                    .iter()
                    .map(|rule| rule.map_terms(&|term| map[term.index()])),
            );
        }
        rules
    }

    /// Rules without a body, whose one variable stands for each member of a family.
    pub(crate) fn facts(&self) -> impl Iterator<Item = (Family, Rule)> {
        self.layers()
            .flat_map(|layer| layer.facts)
            .map(|&(family, name, head)| (family, builtin::build(name, "", "", head)))
    }
}

impl Default for Regime {
    fn default() -> Self {
        Self::of(
            REGIMES
                .iter()
                .find(|builtin| builtin.name == "rdfs")
                .unwrap_or(&REGIMES[0]),
        )
    }
}

impl FromStr for Regime {
    type Err = Error;

    fn from_str(names: &str) -> Result<Self> {
        let mut chosen = Vec::<&Builtin>::new();
        for name in names.split(',') {
            let plain = name.trim().to_lowercase().replace('ρ', "rho");
            let builtin = REGIMES
                .iter()
                .find(|builtin| builtin.name == plain)
                .ok_or_else(|| {
                    let choices = format!(
                        "choose from {}",
                        REGIMES.each_ref().map(|builtin| builtin.name).join(", ")
                    );
                    Cause::UnknownName {
                        what: "regime",
                        name: name.into(),
                        choices,
                    }
                })?;
            if !chosen.iter().any(|known| known.name == builtin.name) {
                chosen.push(builtin);
            }
        }
        Ok(Self {
            chosen,
            ..Self::default()
        })
    }
}

impl fmt::Display for Regime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self
                .chosen
                .iter()
                .map(|builtin| builtin.name)
                .collect::<Vec<_>>()
                .join(","),
        )
    }
}

impl fmt::Debug for Regime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Regime({self})")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_rule_binds_its_head() {
        for builtin in &REGIMES {
            let regime = Regime::of(builtin);
            for rule in regime.rules(&mut Dictionary::with_vocabulary()) {
                let mut used = rule.conclusions().iter().flat_map(|atom| atom.variables());
                assert!(
                    used.all(|variable| rule.body.iter().any(|atom| atom.mentions(variable))),
                    "{}",
                    rule.name
                );
            }
            assert!(regime.facts().all(|(_, rule)| rule.variables.len() == 1));
        }
    }

    #[test]
    fn names_take_any_case_and_greek() {
        assert_eq!(
            "RDFS, ρdf+,rdfs".parse::<Regime>().unwrap().to_string(),
            "rdfs,rhodf+"
        );
        assert!("owl".parse::<Regime>().is_err());
    }
}
