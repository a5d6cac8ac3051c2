//! A random case, and the loop that tries many and shrinks one that fails.

use super::library::{self, graph};
use super::seeds;
use super::text::{Triples, is_literal, term, terms_of, turtle};
use crate::oracle::closure::Closure;
use crate::oracle::regimes::Regime;
use crate::oracle::rules::Rule;
use fastrand::Rng;
use rdfs_reason::{Graph, Reasoner};
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Random rules and equations can make nearly every triple true. Such a case is left out.
const MAX_TRIPLES: usize = 2500;

#[derive(Clone, Default)]
pub struct Case {
    pub regime: &'static str,
    /// Otherwise the datatypes are those that the naive evaluator knows.
    pub has_default_datatypes: bool,
    pub rules: Vec<Rule>,
    pub data: Triples,
    /// What is added to the data, one after the other, as `Closure::with` does.
    pub additions: Vec<Triples>,
    pub query: Triples,
}

impl Case {
    pub fn new(regime: &'static str, data: Triples) -> Self {
        Self {
            regime,
            data,
            ..Self::default()
        }
    }

    pub fn with_default_datatypes(self) -> Self {
        Self {
            has_default_datatypes: true,
            ..self
        }
    }

    pub fn reasoner(&self) -> Reasoner {
        let mut reasoner = library::reasoner(self.regime);
        if !self.has_default_datatypes {
            let mut names = Regime::named(self.regime).datatypes();
            names.push("none");
            reasoner = reasoner.with_datatypes(names.join(",").parse().unwrap());
        }
        if !self.rules.is_empty() {
            reasoner = reasoner.with_rules(library::rules(&self.n3()));
        }
        reasoner.with_max_triples(100 * MAX_TRIPLES)
    }

    fn n3(&self) -> String {
        self.rules.iter().map(Rule::n3).collect()
    }

    /// The rules under the names that proofs give them.
    pub fn named_rules(&self) -> Vec<Rule> {
        let mut rules = self.rules.clone();
        for (line, rule) in (2..).zip(&mut rules) {
            rule.names = vec![term(&format!("rules.n3:{line}"))];
        }
        rules
    }

    pub fn data_graph(&self) -> Graph {
        graph(&turtle(&self.data))
    }

    pub fn query_graph(&self) -> Graph {
        graph(&turtle(&self.query))
    }

    /// The data with all additions.
    pub fn all_data(&self) -> Triples {
        self.additions
            .iter()
            .flatten()
            .chain(&self.data)
            .copied()
            .collect()
    }

    pub fn naive_closure(&self) -> Result<Closure, Failure> {
        let data = self.all_data();
        match Closure::new(self.regime, &self.rules, &data, &self.query, MAX_TRIPLES) {
            Some(closure) if !closure.has_axiomatic_witness() => Ok(closure),
            _ => Err(Failure::Unjudged),
        }
    }

    /// The literals of the rules that the data lacks. Whether they are among "the terms at hand",
    /// of which tautologies hold, is left open, so a case has none.
    pub fn literals_of_rules_alone(&self) -> Vec<&'static str> {
        let atoms = self
            .rules
            .iter()
            .flat_map(|rule| rule.body.iter().chain(&rule.head));
        let known = terms_of(&self.all_data());
        let terms = atoms.flatten().copied();
        terms
            .filter(|term| is_literal(term) && !known.contains(term))
            .collect()
    }

    /// Each case that has one rule, atom, addition or triple less.
    fn smaller(&self) -> Vec<Self> {
        let mut cases = Vec::new();
        let mut add = |edit: &dyn Fn(&mut Self)| {
            let mut case = self.clone();
            edit(&mut case);
            if case.rules.iter().all(Rule::is_safe) && case.literals_of_rules_alone().is_empty() {
                cases.push(case);
            }
        };
        for (at, rule) in self.rules.iter().enumerate() {
            add(&|case| _ = case.rules.remove(at));
            if rule.body.len() > 1 {
                for atom in 0..rule.body.len() {
                    add(&|case| _ = case.rules[at].body.remove(atom));
                }
            }
            if rule.head.len() > 1 {
                for atom in 0..rule.head.len() {
                    add(&|case| _ = case.rules[at].head.remove(atom));
                }
            }
        }
        for (at, addition) in self.additions.iter().enumerate() {
            add(&|case| _ = case.additions.remove(at));
            for triple in addition {
                add(&|case| _ = case.additions[at].remove(triple));
            }
        }
        for triple in &self.data {
            add(&|case| _ = case.data.remove(triple));
        }
        for triple in &self.query {
            add(&|case| _ = case.query.remove(triple));
        }
        cases
    }
}

/// As the options and files that repeat it, without the usual prefixes.
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "# --regime {}", self.regime)?;
        let datatypes = Regime::named(self.regime).datatypes();
        if !self.has_default_datatypes && !datatypes.is_empty() {
            write!(f, " --datatypes {}", datatypes.join(","))?;
        }
        if !self.rules.is_empty() {
            write!(f, "\n# rules.n3\n{}", self.n3().trim_end())?;
        }
        write!(f, "\n# data.ttl\n{}", turtle(&self.data))?;
        for addition in &self.additions {
            write!(f, "# added\n{}", turtle(addition))?;
        }
        if !self.query.is_empty() {
            write!(f, "# query.ttl\n{}", turtle(&self.query))?;
        }
        Ok(())
    }
}

/// Why a property does not hold of a case.
#[derive(Debug)]
pub enum Failure {
    /// The case is too large to be judged quickly, or has no one right answer.
    Unjudged,
    Wrong(String),
}

impl From<String> for Failure {
    fn from(why: String) -> Self {
        Self::Wrong(why)
    }
}

impl From<rdfs_reason::Error> for Failure {
    fn from(error: rdfs_reason::Error) -> Self {
        Self::Wrong(error.to_string())
    }
}

pub type Outcome = Result<(), Failure>;

/// Asserts that `property` holds of `count` random cases. A failure shows a case from which
/// nothing more can be left out.
#[track_caller]
pub fn check_cases(
    count: u64,
    generate: impl Fn(&mut Rng) -> Case,
    property: impl Fn(&Case) -> Outcome,
) {
    let mut unjudged = 0;
    for seed in seeds(count) {
        let case = generate(&mut Rng::with_seed(seed));
        match outcome(&case, &property) {
            Ok(()) => {}
            Err(Failure::Unjudged) => unjudged += 1,
            Err(Failure::Wrong(why)) => {
                let (case, why) = shrink(case, why, Case::smaller, &property);
                panic!("seed {seed}, shrunk to:\n{case}\n{why}");
            }
        }
    }
    let tried = seeds(count).end;
    assert!(
        unjudged * 5 <= tried,
        "{unjudged} of {tried} cases were not judged"
    );
}

/// A panic is a failure like any other, so that its case is shrunk too.
pub fn outcome<T>(case: &T, property: &impl Fn(&T) -> Outcome) -> Outcome {
    catch_unwind(AssertUnwindSafe(|| property(case)))
        .unwrap_or_else(|_| Err(Failure::Wrong("It panics, as shown above.".into())))
}

/// From a `case` that fails, and `why`, to one of which no `smaller` one fails.
pub fn shrink<T>(
    mut case: T,
    mut why: String,
    smaller: impl Fn(&T) -> Vec<T>,
    property: &impl Fn(&T) -> Outcome,
) -> (T, String) {
    'smaller: loop {
        for candidate in smaller(&case) {
            if let Err(Failure::Wrong(reason)) = outcome(&candidate, property) {
                (case, why) = (candidate, reason);
                continue 'smaller;
            }
        }
        return (case, why);
    }
}

#[test]
#[should_panic(expected = "# data.ttl\n:a :p :b .\n\nit has :b")]
fn a_failure_shows_only_what_it_needs() {
    let data = super::text::triples(":a :p :a\n:a :p :b\n:c :p :c");
    let lacks_b = |case: &Case| match terms_of(&case.data).contains(&":b") {
        true => Err(Failure::Wrong("it has :b".into())),
        false => Ok(()),
    };
    check_cases(1, |_| Case::new("simple", data.clone()), lacks_b);
}
