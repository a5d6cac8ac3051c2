//! A regime's rules for other reasoners, from the data that the engine runs.

use super::{Atom, Head, Regime, Rule, Slot};
use crate::model::terms::{Dictionary, Names, Prefixes, vocab};
use std::fmt::Write;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RuleSyntax {
    N3,
    Jena,
}

pub fn export(regime: &Regime, syntax: RuleSyntax) -> String {
    let mut terms = Dictionary::with_vocabulary();
    let rules = regime.rules(&mut terms);
    let writer = Writer {
        names: Names::new(&terms, &Prefixes::default()),
        syntax,
    };
    let mut out = format!("# The rules of {regime}.\n");
    for (name, namespace) in [
        ("rdf", vocab::RDF),
        ("rdfs", vocab::RDFS),
        ("owl", vocab::OWL),
    ] {
        let _ = writeln!(out, "@prefix {name}: <{namespace}> .");
    }
    for rule in &rules {
        let _ = write!(
            out,
            "\n# {}: {}\n{}",
            rule.name,
            rule.source.unwrap_or_default(),
            writer.rule(rule)
        );
    }
    let facts = regime.facts().map(|(family, rule)| {
        let atoms: Vec<_> = rule
            .conclusions()
            .iter()
            .map(|&atom| writer.atom(atom, &rule))
            .collect();
        format!(
            "{}: for {} ?X, {}",
            rule.name,
            family.description(),
            atoms.join(" . ")
        )
    });
    let services = regime
        .services()
        .filter_map(|service| service.description().map(String::from));
    for (position, part) in facts.chain(services).enumerate() {
        let _ = writeln!(
            out,
            "{}# - {part}",
            if position == 0 {
                "\n# Plain rules cannot say the rest:\n"
            } else {
                ""
            }
        );
    }
    out
}

struct Writer<'a> {
    names: Names<'a>,
    syntax: RuleSyntax,
}

impl Writer<'_> {
    fn rule(&self, rule: &Rule) -> String {
        let atoms = |atoms: &[Atom], between| {
            atoms
                .iter()
                .map(|&atom| self.atom(atom, rule))
                .collect::<Vec<_>>()
                .join(between)
        };
        let (name, body, head) = (&rule.name, &rule.body, rule.conclusions());
        match self.syntax {
            RuleSyntax::N3 if rule.head == Head::Clash => {
                format!("{{ {} }} => false .\n", atoms(body, " . "))
            }
            RuleSyntax::N3 if body.is_empty() => {
                format!("{{ }} => {{\n    {}\n}} .\n", atoms(head, " .\n    "))
            }
            RuleSyntax::N3 => format!(
                "{{ {} }} => {{ {} }} .\n",
                atoms(body, " . "),
                atoms(head, " . ")
            ),
            RuleSyntax::Jena if rule.head == Head::Clash => {
                format!("# A clash, which has no head: ({})\n", atoms(body, ") ("))
            }
            RuleSyntax::Jena if body.is_empty() => {
                format!("[{name}: ->\n    ({})]\n", atoms(head, ")\n    ("))
            }
            RuleSyntax::Jena => format!(
                "[{name}: ({}) -> ({})]\n",
                atoms(body, ") ("),
                atoms(head, ") (")
            ),
        }
    }

    fn atom(&self, atom: Atom, rule: &Rule) -> String {
        let slot = |slot| match slot {
            Slot::Variable(variable) => format!("?{}", rule.variables[variable.0]),
            Slot::Term(term) => self.names.term(term),
        };
        atom.0.map(slot).join(" ")
    }
}
