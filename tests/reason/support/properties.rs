//! What must hold of every case, whatever its regime and rules.

use super::case::{Case, Failure, Outcome};
use super::library::{as_text, graph, input, mapped, steps, supposes, viewing, written};
use super::text::{Triples, difference, short, turtle};
use crate::oracle::closure::View;
use crate::oracle::matching::matches;
use crate::oracle::proof::Checker;
use crate::oracle::suppositions::BOTTOM;
use crate::oracle::values::by_value;
use crate::oracle::witnesses::{is_witness, relabelled};
use rdfs_reason::{
    Answer, ClashKind, Clashes, Closure, Consistency, Graph, Reader, Strategy, Verdict,
};
use std::fmt::Debug;

fn expect_equal<T: PartialEq + Debug>(what: &str, actual: T, expected: T) -> Outcome {
    if actual == expected {
        return Ok(());
    }
    Err(format!("{what}: expected {expected:?}, got {actual:?}").into())
}

fn expect_same(what: &str, actual: &Triples, expected: &Triples) -> Outcome {
    match difference(&relabelled(actual), &relabelled(expected)) {
        Some(difference) => Err(format!("{what}\n{difference}").into()),
        None => Ok(()),
    }
}

/// The closure, in each view, and the consistency are those of the naive evaluator.
pub fn closure_is_naive(case: &Case) -> Outcome {
    let naive = case.naive_closure()?;
    let reasoner = case.reasoner();
    let is_consistent = !naive.has_clash();
    let check = reasoner.check(case.data_graph())?;
    expect_equal("check is consistent", check.is_consistent(), is_consistent)?;
    for view in [
        View::DEFAULT,
        View::NO_TRIVIAL,
        View::GENERALIZED,
        View::EVERYTHING,
    ] {
        let closure = viewing(&reasoner, view).close(case.data_graph())?;
        expect_equal(
            "closure is consistent",
            closure.is_consistent(),
            is_consistent,
        )?;
        if !naive.has_impossible_integer() {
            let actual = by_value(&written(&closure));
            expect_same(&format!("{view:?}"), &actual, &by_value(&naive.shown(view)))?;
        }
    }
    Ok(())
}

/// Each strategy gives the naive verdict, with a proof for a yes and minimal reasons for a no.
pub fn verdict_is_naive_and_explained(case: &Case) -> Outcome {
    let naive = case.naive_closure()?;
    for strategy in [Strategy::Auto, Strategy::Closure] {
        let reasoner = case.reasoner().with_strategy(strategy);
        let answer = reasoner.entails(case.data_graph(), &case.query_graph())?;
        answer_is_proved(case, &answer)?;
        // The naive closure makes no suppositions. The checker has just replayed those.
        let goes_beyond_rules = case.regime.contains("owl-rl")
            && naive.verdict() == "not entailed"
            && rests_on_supposition(&answer)?;
        if !naive.has_impossible_integer() && !goes_beyond_rules {
            let verdict = answer.verdict().to_string();
            expect_equal(&format!("{strategy:?}"), verdict.as_str(), naive.verdict())?;
            reasons_are_minimal(&answer, &by_value(&naive.triples))?;
        }
    }
    Ok(())
}

fn rests_on_supposition(answer: &Answer) -> Result<bool, Failure> {
    let mut proofs = Vec::from_iter(answer.proof()?);
    for clash in answer.clashes().iter() {
        proofs.push(clash.proof()?);
    }
    Ok(proofs.iter().any(supposes))
}

pub fn answer_is_proved(case: &Case, answer: &Answer) -> Outcome {
    let mut checker = Checker::new(case.regime, &case.named_rules(), &case.data, &case.query);
    if answer.verdict() == Verdict::Entailed {
        let proof = answer.proof()?.ok_or("the query has no proof".to_owned())?;
        checker.check(&steps(&proof), &mapped(&case.query, answer))?;
    } else {
        let is_inconsistent = answer.verdict() == Verdict::Inconsistent;
        expect_equal(
            "there are clashes",
            !answer.clashes().is_empty(),
            is_inconsistent,
        )?;
    }
    clashes_are_proved(answer.clashes(), &mut checker)
}

fn reasons_are_minimal(answer: &Answer, closure: &Triples) -> Outcome {
    let as_values =
        |triples: Vec<_>| by_value(&Triples::from_iter(triples.into_iter().map(as_text)));
    let missing = as_values(answer.missing());
    let unmatched = answer.unmatched().parts;
    let has_reason = !missing.is_empty() || !unmatched.is_empty();
    expect_equal(
        "there is a reason",
        has_reason,
        answer.verdict() != Verdict::Entailed,
    )?;
    expect_equal("missing, and yet there", &missing & closure, Triples::new())?;
    for part in unmatched {
        let part = as_values(part.triples);
        let matches_without = |&dropped| matches(&(&part - &[dropped].into()), closure);
        if matches(&part, closure) || !part.iter().all(matches_without) {
            return Err(format!("this is no minimal unmatched part:\n{}", turtle(&part)).into());
        }
    }
    Ok(())
}

pub fn clashes_are_proved(clashes: Clashes<'_>, checker: &mut Checker<'_>) -> Outcome {
    let mut all = Triples::new();
    for clash in clashes.iter() {
        let triples = clash.triples().into_iter().map(as_text).collect();
        if clash.kind() == ClashKind::ByCases {
            checker.check(&steps(&clash.proof()?), &[BOTTOM].into())?;
            all.insert(BOTTOM);
            continue;
        }
        checker.check_clash(clash.rule(), &triples)?;
        checker.check(&steps(&clash.proof()?), &triples)?;
        all.extend(triples);
    }
    Ok(checker.check(&steps(&clashes.proof()?), &all)?)
}

/// Each clash, unsatisfiable class and unsatisfiable property has a proof that the checker accepts.
pub fn classes_are_proved(check: &Consistency, regime: &str, data: &Triples) -> Outcome {
    let mut checker = Checker::new(regime, &[], data, &Triples::new());
    for (found, predicate) in [
        (check.unsatisfiable_classes(), "rdfs:subClassOf"),
        (check.unsatisfiable_properties(), "rdfs:domain"),
    ] {
        for one in found {
            let goal = [short(&one.name().to_string()), predicate, "owl:Nothing"];
            checker.check(&steps(&one.proof()?), &[goal].into())?;
        }
    }
    clashes_are_proved(check.clashes(), &mut checker)
}

/// Each derived triple and each clash has a proof that the checker accepts.
pub fn closure_is_proved(case: &Case) -> Outcome {
    case.naive_closure()?;
    all_is_proved(case, &case.reasoner().close(case.data_graph())?)
}

fn all_is_proved(case: &Case, closure: &Closure) -> Outcome {
    let data = case.all_data();
    let mut checker = Checker::new(case.regime, &case.named_rules(), &data, &Triples::new());
    for triple in closure.inferred() {
        let proof = closure
            .proof(&triple)?
            .ok_or_else(|| format!("{triple} has no proof"))?;
        checker.check(&steps(&proof), &[as_text(triple)].into())?;
    }
    clashes_are_proved(closure.clashes(), &mut checker)
}

/// With the case's data as the schema and its additions as the data, just what the schema does not
/// give alone is shown.
pub fn schema_is_left_out(case: &Case) -> Outcome {
    let whole = case.naive_closure()?;
    let schema = Case {
        additions: Vec::new(),
        ..case.clone()
    };
    let of_schema = schema.naive_closure()?;
    let has_witness = whole.triples.iter().any(|[_, _, o]| is_witness(o));
    // Which witnesses belong to the schema is left open, and so is which literals of the rules do.
    if has_witness || whole.has_impossible_integer() || !schema.literals_of_rules_alone().is_empty()
    {
        return Ok(());
    }
    for view in [View::DEFAULT, View::GENERALIZED] {
        let inputs = [
            input("schema.ttl", &turtle(&case.data)).into_schema(),
            input("data.ttl", &turtle(case.additions.iter().flatten())),
        ];
        let data = Reader::new().with_shared_blank_nodes(true).read(inputs)?;
        let closure = viewing(&case.reasoner(), view).close(data)?;
        let expected = &by_value(&whole.shown(view)) - &by_value(&of_schema.shown(view));
        expect_same(
            &format!("{view:?}"),
            &by_value(&written(&closure)),
            &expected,
        )?;
    }
    Ok(())
}

/// All that a caller can see of a closure.
struct Observed {
    triples: Triples,
    inferred: Triples,
    clashes: Vec<String>,
    verdict: Verdict,
}

impl Observed {
    fn of(closure: &Closure, query: &Graph) -> Result<Self, Failure> {
        let triples = written(closure);
        // A clash may call a term by any of its names.
        let has_equals = triples.iter().any(|[s, p, o]| *p == "owl:sameAs" && s != o);
        let mut clashes = Vec::new();
        for clash in closure.clashes().iter() {
            let mut terms = Vec::from_iter(clash.terms().iter().map(ToString::to_string));
            terms.retain(|term| !has_equals && !term.starts_with("_:w"));
            terms.sort();
            clashes.push(format!("{:?} {:?} {terms:?}", clash.kind(), clash.rule()));
        }
        clashes.sort();
        Ok(Self {
            triples,
            inferred: written(closure.inferred()),
            clashes,
            verdict: closure.entails(query)?.verdict(),
        })
    }

    fn expect(&self, expected: &Self, what: &str) -> Outcome {
        expect_same(
            &format!("{what}, triples"),
            &self.triples,
            &expected.triples,
        )?;
        expect_same(
            &format!("{what}, inferred"),
            &self.inferred,
            &expected.inferred,
        )?;
        expect_equal(
            &format!("{what}, clashes"),
            &self.clashes,
            &expected.clashes,
        )?;
        expect_equal(&format!("{what}, verdict"), self.verdict, expected.verdict)
    }
}

/// After all additions, which may be many, the closure is the naive one.
pub fn adding_ends_in_the_naive_closure(case: &Case) -> Outcome {
    let naive = case.naive_closure()?;
    let reasoner = viewing(&case.reasoner(), View::GENERALIZED);
    let mut closure = reasoner.close(case.data_graph())?;
    for more in &case.additions {
        closure = closure.with(&graph(&turtle(more)))?;
    }
    expect_equal(
        "it is consistent",
        closure.is_consistent(),
        !naive.has_clash(),
    )?;
    if naive.has_impossible_integer() {
        return Ok(());
    }
    let expected = by_value(&naive.shown(View::GENERALIZED));
    expect_same("at the end", &by_value(&written(&closure)), &expected)
}

/// `Closure::with` gives the closure of the union, and changes no closure that came before.
pub fn adding_is_closing_the_union(case: &Case) -> Outcome {
    case.naive_closure()?;
    let query = case.query_graph();
    let additions: Vec<_> = case
        .additions
        .iter()
        .map(|more| graph(&turtle(more)))
        .collect();
    for view in [View::DEFAULT, View::EVERYTHING] {
        let reasoner = viewing(&case.reasoner(), view);
        let expect_union = |closure: &Closure, added: &[Graph], what: &str| {
            let mut union = case.data_graph();
            union.extend(added.iter().flatten());
            let expected = Observed::of(&reasoner.close(union)?, &query)?;
            Observed::of(closure, &query)?.expect(&expected, &format!("{what}, {view:?}"))
        };
        let mut closures = vec![reasoner.close(case.data_graph())?];
        for (count, more) in additions.iter().enumerate() {
            closures.push(closures[count].with(more)?);
        }
        if let [_, .., last] = &additions[..] {
            let branch = closures[0].with(last)?;
            expect_union(
                &branch,
                std::slice::from_ref(last),
                "with the last addition alone",
            )?;
        }
        // They are looked at only now, so that any harm by a later addition shows.
        for (count, closure) in closures.iter().enumerate() {
            expect_union(
                closure,
                &additions[..count],
                &format!("after {count} additions"),
            )?;
        }
        if !view.tautologies {
            all_is_proved(case, &closures[additions.len()])?;
        }
    }
    Ok(())
}
