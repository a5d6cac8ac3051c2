//! From rules as people write them to rules as the engine runs them.

use super::input::Input;
use super::reader::Reader;
use crate::logic::regimes::UserRules;
use crate::logic::rules::{self as logic, Atom, ClashKind, Head, Label, Slot, VariableNames};
use crate::model::error::{Cause, Result};
use crate::model::terms::{Dictionary, TermId};
use crate::syntax::rule::{TermPattern, TriplePattern, WrittenHead, WrittenRule};
use crate::syntax::{self, Document};
use foldhash::HashMap;
use oxrdf::Term;
use std::fmt;
use std::hash::BuildHasher;
use std::sync::Arc;

/// A rule that is built in code. [`Rules::new`] checks it.
///
/// ```
/// use rdfs_reason::oxrdf::{NamedNode, Variable};
/// use rdfs_reason::{Graph, Reasoner, Rule, Rules};
///
/// let [x, y] = ["x", "y"].map(Variable::new_unchecked);
/// let [parent, child] = ["urn:parent", "urn:child"].map(NamedNode::new_unchecked);
/// let rules = Rules::new([
///     Rule::new("inverse").when(&x, &parent, &y).then(&y, &child, &x),
///     Rule::new("no-own-parent").when(&x, &parent, &x).then_false(),
/// ])?;
/// let data = Graph::parse("<urn:ann> <urn:parent> <urn:bob> .")?;
/// let closure = Reasoner::new("simple".parse()?).with_rules(rules).close(data)?;
/// assert_eq!(closure.inferred().len(), 1);
/// # Ok::<(), rdfs_reason::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Rule(WrittenRule);

impl Rule {
    /// A rule with no condition and no conclusion yet. Proofs and clashes call it `name`.
    pub fn new(name: &str) -> Self {
        Self(WrittenRule {
            name: name.into(),
            body: Vec::new(),
            head: WrittenHead::Triples(Vec::new()),
        })
    }

    /// Adds a triple that has to match. A rule without any states axioms.
    pub fn when(
        mut self,
        subject: impl Into<TermPattern>,
        predicate: impl Into<TermPattern>,
        object: impl Into<TermPattern>,
    ) -> Self {
        self.0
            .body
            .push([subject.into(), predicate.into(), object.into()]);
        self
    }

    /// Adds a triple that follows. Each of its variables has to stand in a condition too.
    pub fn then(
        mut self,
        subject: impl Into<TermPattern>,
        predicate: impl Into<TermPattern>,
        object: impl Into<TermPattern>,
    ) -> Self {
        if let WrittenHead::Triples(triples) = &mut self.0.head {
            triples.push([subject.into(), predicate.into(), object.into()]);
        }
        self
    }

    /// Makes each match of the conditions a clash, in place of any conclusion.
    pub fn then_false(mut self) -> Self {
        self.0.head = WrittenHead::False;
        self
    }
}

/// Rules of your own, which run beside those of a regime. A clone is cheap.
///
/// ```
/// use rdfs_reason::{Graph, Reasoner, Rules};
///
/// let rules = Rules::parse("{ ?x <urn:spouse> ?y } => { ?y <urn:spouse> ?x } .")?;
/// let data = Graph::parse("<urn:ann> <urn:spouse> <urn:bob> .")?;
/// assert_eq!(Reasoner::new("mrdf".parse()?).with_rules(rules).close(data)?.len(), 2);
/// # Ok::<(), rdfs_reason::Error>(())
/// ```
#[derive(Clone)]
pub struct Rules(pub(super) Arc<UserRules>);

impl Rules {
    /// Rules that were built in code. It is an error if one concludes nothing, has a blank node or
    /// an unbound variable in a conclusion, or has a triple term or an N3 built-in.
    pub fn new(rules: impl IntoIterator<Item = Rule>) -> Result<Self> {
        let written: Vec<_> = rules.into_iter().map(|rule| rule.0).collect();
        for rule in &written {
            rule.check()
                .map_err(|reason| Cause::InvalidRule(format!("{}: {reason}", rule.name)))?;
        }
        Ok(Self::intern(&written, ""))
    }

    /// The rules of an N3 text. Proofs name each by its line.
    pub fn parse(n3: &str) -> Result<Self> {
        Self::read(&Input::bytes("<text>", n3), &Reader::new())
    }

    /// The rules of an N3 document. Proofs name each by its file and line.
    pub fn read(input: &Input, reader: &Reader) -> Result<Self> {
        let options = reader.options_for(input);
        let document = Document::new(&input.source, &options)?;
        let text = reader.read_text(input)?;
        Ok(Self::intern(&syntax::n3::read(&text, &document)?, &text))
    }

    fn intern(written: &[WrittenRule], text: &str) -> Self {
        let mut interner = Interner {
            terms: Dictionary::with_vocabulary(),
            label_stem: foldhash::quality::FixedState::default().hash_one(text) >> 16,
            blank_nodes: HashMap::default(),
        };
        let rules = written.iter().map(|rule| interner.rule(rule)).collect();
        Self(Arc::new(UserRules {
            terms: interner.terms,
            rules,
        }))
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(self.0.rules.iter().map(|rule| &rule.label.name))
            .finish()
    }
}

struct Interner {
    terms: Dictionary,
    /// A hash of the document. The labels of its axioms' blank nodes start with it, so that they
    /// are the same in every graph that the rules are used on, and no other file has them.
    label_stem: u64,
    blank_nodes: HashMap<String, TermId>,
}

impl Interner {
    fn rule(&mut self, rule: &WrittenRule) -> logic::Rule {
        let mut variables = VariableNames::default();
        let is_axiom = matches!(rule.head, WrittenHead::Axioms(_));
        let mut atom = |triple: &TriplePattern| {
            Atom(triple.each_ref().map(|term| match term {
                TermPattern::Variable(variable) => variables.slot(variable.as_str()),
                TermPattern::Term(Term::BlankNode(node)) if !is_axiom => {
                    variables.slot(&node.to_string())
                }
                TermPattern::Term(term) => Slot::Term(self.term(term)),
            }))
        };
        let body = rule.body.iter().map(&mut atom).collect();
        let head = match rule.head {
            WrittenHead::False => Head::Clash {
                kind: ClashKind::Rule,
                culprits: variables.iter().map(Slot::Variable).collect(),
            },
            _ => Head::Atoms(rule.conclusions().iter().map(atom).collect()),
        };
        logic::Rule {
            label: Label::named(&rule.name),
            source: None,
            body,
            list: None,
            head,
            variables,
            binds_named_only: false,
        }
    }

    fn term(&mut self, term: &Term) -> TermId {
        self.terms.intern_term(term.as_ref(), &mut |terms, label| {
            let number = self.blank_nodes.len() + 1;
            let relabel = || terms.intern(&format!("_:r{:x}n{number}", self.label_stem));
            *self.blank_nodes.entry(label.into()).or_insert_with(relabel)
        })
    }
}
