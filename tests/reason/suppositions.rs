//! Reasoning by supposition on random ontologies, against their finite models and the proof checker.

use crate::oracle::direct::{
    self, Axiom, CLASSES, Claim, Class, DATA_PROPERTIES, OBJECT_PROPERTIES, Property, has_model,
};
use crate::oracle::proof::Checker;
use crate::oracle::suppositions::RULES;
use crate::support::case::{Failure, Outcome, outcome, shrink};
use crate::support::library::{self, graph, mapped, ntriples, steps, written};
use crate::support::program::Folder;
use crate::support::properties::{clashes_are_proved, classes_are_proved};
use crate::support::random::Axioms;
use crate::support::reports::Question;
use crate::support::seeds;
use crate::support::text::{Term, Triples, short, terms_of, turtle};
use fastrand::Rng;
use rdfs_reason::{Graph, Reasoner, Verdict};
use std::collections::BTreeSet;
use std::fmt;

const ONTOLOGY_COUNT: u64 = 300;
const QUERY_COUNT: usize = 16;
/// A wrong "yes" goes unnoticed if each model that refutes it has more individuals than this.
const SMALL: usize = 4;
/// In the profile, a "no" has a model of the three names and the fresh terms of one goal.
const LARGE_ENOUGH: usize = 7;

#[derive(Clone)]
struct Example {
    regime: &'static str,
    is_declared: bool,
    ontology: Vec<Axiom>,
    queries: Vec<Vec<Axiom>>,
}

impl Example {
    fn new(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let (regime, is_declared) = (
            ["owl-rl+", "owl-rl+", "owl-rl"][random.usize(..3)],
            random.u8(..4) > 0,
        );
        let keeps_to_profile = random.u8(..3) == 0;
        let mut axioms = Axioms::new(random, keeps_to_profile);
        Self {
            regime,
            is_declared,
            ontology: axioms.ontology(),
            queries: (0..QUERY_COUNT).map(|_| axioms.query()).collect(),
        }
    }

    fn reasoner(&self) -> Reasoner {
        library::reasoner(self.regime)
    }

    fn data(&self) -> Triples {
        &direct::triples(&self.ontology, "n") | &direct::declarations(self.is_declared)
    }

    fn graph(&self) -> Graph {
        graph(&turtle(&self.data()))
    }

    /// Those of the `names` that the data has.
    fn used(&self, names: &[Term]) -> Vec<Term> {
        let terms = terms_of(&self.data());
        names
            .iter()
            .copied()
            .filter(|name| terms.contains(name))
            .collect()
    }

    /// A `claim` that is proved must have no model against it, and one that is denied for good must.
    fn judge(&self, claim: Claim<'_>, is_proved: bool, is_complete: bool) -> Result<(), String> {
        let what = match claim {
            Claim::Inconsistent => "inconsistency".into(),
            Claim::Entails(axioms) => format!("{axioms:?}"),
        };
        if is_proved && has_model(&self.ontology, claim, SMALL) {
            Err(format!("{what} is proved, but a model refutes it"))
        } else if !is_proved && is_complete && !has_model(&self.ontology, claim, LARGE_ENOUGH) {
            Err(format!(
                "{what} is denied as complete, but no model refutes it"
            ))
        } else {
            Ok(())
        }
    }

    /// Each example that has one query or axiom less.
    fn smaller(&self) -> Vec<Self> {
        let mut examples = Vec::new();
        for at in 0..self.queries.len() {
            examples.push(self.clone());
            examples.last_mut().unwrap().queries.remove(at);
        }
        for at in 0..self.ontology.len() {
            examples.push(self.clone());
            examples.last_mut().unwrap().ontology.remove(at);
        }
        examples
    }
}

impl fmt::Display for Example {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "# --regime {}\n# {:?}", self.regime, self.ontology)?;
        write!(f, "# data.ttl\n{}", turtle(&self.data()))?;
        for query in &self.queries {
            write!(f, "# query.ttl\n{}", turtle(&direct::triples(query, "q")))?;
        }
        Ok(())
    }
}

#[track_caller]
fn check_examples(count: u64, property: impl Fn(&Example) -> Outcome) {
    for seed in seeds(count) {
        let example = Example::new(seed);
        if let Err(Failure::Wrong(why)) = outcome(&example, &property) {
            let (example, why) = shrink(example, why, Example::smaller, &property);
            panic!("seed {seed}, shrunk to:\n{example}\n{why}");
        }
    }
}

#[test]
fn no_small_model_contradicts_an_answer() {
    check_examples(ONTOLOGY_COUNT, |example| {
        let data = example.data();
        let closure = example.reasoner().close(example.graph())?;
        for (position, axioms) in example.queries.iter().enumerate() {
            let query = direct::triples(axioms, "q");
            let query_graph = graph(&turtle(&query));
            let answer = closure.entails(&query_graph)?;
            let (verdict, is_complete) = (answer.verdict(), answer.is_complete());
            let claim = match verdict {
                Verdict::Inconsistent => Claim::Inconsistent,
                _ => Claim::Entails(axioms),
            };
            example.judge(claim, verdict != Verdict::NotEntailed, is_complete)?;

            let mut checker = Checker::new(example.regime, &[], &data, &query);
            if verdict == Verdict::Entailed {
                let proof = answer.proof()?.ok_or("the query has no proof".to_owned())?;
                checker.check(&steps(&proof), &mapped(&query, &answer))?;
            }
            clashes_are_proved(answer.clashes(), &mut checker)?;

            if position % 4 == 0 {
                let afresh = example.reasoner().entails(example.graph(), &query_graph)?;
                if (afresh.verdict(), afresh.is_complete()) != (verdict, is_complete) {
                    return Err(format!("{answer:?} from the closure, {afresh:?} afresh").into());
                }
            }
        }
        Ok(())
    });
}

#[test]
fn no_small_model_contradicts_a_check_of_the_classes() {
    check_examples(2 * ONTOLOGY_COUNT, |example| {
        let check = example.reasoner().check_classes(example.graph())?;
        let is_complete = check.is_complete();
        example.judge(Claim::Inconsistent, !check.is_consistent(), is_complete)?;
        classes_are_proved(&check, example.regime, &example.data())?;
        if !check.is_consistent() {
            return Ok(());
        }
        let found = [
            check.unsatisfiable_classes(),
            check.unsatisfiable_properties(),
        ];
        let found = Vec::from_iter(
            found
                .iter()
                .flatten()
                .map(|one| short(&one.name().to_string())),
        );
        for name in example.used(&[&CLASSES[..], &OBJECT_PROPERTIES, &DATA_PROPERTIES].concat()) {
            let nothing = Class::Named("owl:Nothing");
            let is_empty = match CLASSES.contains(&name) {
                true => Axiom::SubClass(Class::Named(name), nothing),
                false => Axiom::Domain(Property::Named(name), nothing),
            };
            example.judge(
                Claim::Entails(&[is_empty]),
                found.contains(&name),
                is_complete,
            )?;
        }
        Ok(())
    });
}

#[test]
fn classifying_finds_just_the_subclasses_that_are_entailed() {
    check_examples(ONTOLOGY_COUNT, |example| {
        let reasoner = example.reasoner();
        if !reasoner.check_classes(example.graph())?.is_consistent() {
            return Ok(());
        }
        let closure = reasoner.close(example.graph())?;
        let classified = written(&reasoner.classify(example.graph())?);
        let classes = example.used(&CLASSES);
        for &below in &classes {
            let is_empty = classified.contains(&[below, "rdfs:subClassOf", "owl:Nothing"]);
            for &above in classes
                .iter()
                .chain(&["owl:Nothing"])
                .filter(|&&above| above != below)
            {
                let triple = [below, "rdfs:subClassOf", above];
                let is_found = is_empty || classified.contains(&triple);
                let axiom = Axiom::SubClass(Class::Named(below), Class::Named(above));
                example.judge(Claim::Entails(&[axiom]), is_found, false)?;
                let answer = closure.entails(&graph(&turtle([&triple])))?;
                let (verdict, is_entailed) =
                    (answer.verdict(), answer.verdict() == Verdict::Entailed);
                // Beyond the profile, the rules may find more from several subclasses than one search does.
                if is_found != is_entailed && (is_entailed || answer.is_complete()) {
                    return Err(
                        format!("{triple:?} is {verdict}, and classified: {is_found}").into(),
                    );
                }
            }
        }
        Ok(())
    });
}

/// All that the three jobs give, proofs included.
fn all_results(example: &Example) -> rdfs_reason::Result<String> {
    let reasoner = example.reasoner();
    let mut results = ntriples(&reasoner.classify(example.graph())?);
    let check = reasoner.check_classes(example.graph())?;
    results += &format!("{:?}\n", check.clashes().proof()?);
    for one in [
        check.unsatisfiable_classes(),
        check.unsatisfiable_properties(),
    ]
    .iter()
    .flatten()
    {
        results += &format!("{} {:?}\n", one.name(), one.proof()?);
    }
    // One query has many goals that hold, and the other many that do not.
    for axioms in [example.ontology.clone(), example.queries.concat()] {
        let query = graph(&turtle(&direct::triples(&axioms, "q")));
        let answer = reasoner.entails(example.graph(), &query)?;
        let reasons = (answer.missing(), answer.incomplete_because());
        results += &format!("{answer:?} {reasons:?} {:?}\n", answer.proof()?);
    }
    Ok(results)
}

#[test]
fn the_results_do_not_depend_on_the_threads() {
    let pools = [1, 5].map(|count| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(count)
            .build()
            .unwrap()
    });
    check_examples(ONTOLOGY_COUNT / 5, |example| {
        let [one, many] = pools
            .each_ref()
            .map(|pool| pool.install(|| all_results(example)));
        match (one?, many?) {
            (one, many) if one == many => Ok(()),
            (one, many) => Err(format!("one thread:\n{one}\nmany:\n{many}").into()),
        }
    });
}

/// Otherwise the tests above could pass by trying too little.
#[test]
fn the_examples_need_every_rule_and_get_every_kind_of_answer() {
    let mut unused = BTreeSet::from(RULES);
    let [mut by_supposition, mut denied_for_good, mut inconsistent] = [0; 3];
    for example in (0..ONTOLOGY_COUNT).map(Example::new) {
        let closure = example.reasoner().close(example.graph()).unwrap();
        inconsistent += u64::from(!closure.is_consistent());
        for axioms in &example.queries {
            let answer = closure
                .entails(&graph(&turtle(&direct::triples(axioms, "q"))))
                .unwrap();
            denied_for_good +=
                u64::from(answer.verdict() == Verdict::NotEntailed && answer.is_complete());
            let steps = answer
                .proof()
                .unwrap()
                .map_or(Vec::new(), |proof| steps(&proof));
            by_supposition += u64::from(steps.iter().any(|step| step.rule == "discharge"));
            unused.retain(|rule| steps.iter().all(|step| step.rule != *rule));
        }
    }
    assert!(unused.is_empty(), "{unused:?}");
    assert!(by_supposition > ONTOLOGY_COUNT, "{by_supposition}");
    assert!(denied_for_good > ONTOLOGY_COUNT, "{denied_for_good}");
    assert!(inconsistent < ONTOLOGY_COUNT / 4, "{inconsistent}");
}

#[test]
fn a_json_proof_by_cases_can_be_replayed() {
    let folder = Folder::with_fixtures("messages/axioms");
    let question = Question {
        folder: &folder.path(""),
        data_file: "menu.ttl",
        query_file: "vegetarian.ttl",
        options: &["-r", "owl-rl"],
    };
    assert_eq!(question.proved_verdict().unwrap(), "entailed");
}
