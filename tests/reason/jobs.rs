//! What `reduce`, `diff`, `--schema` and `--stream` promise, on random graphs.

use crate::support::library::{close, entails, graph, input, plain_regime, with_rules, written};
use crate::support::program::Folder;
use crate::support::random::{self, Flavour, pick};
use crate::support::seeds;
use crate::support::text::{Triple, Triples, assert_same, is_blank, triples, turtle};
use fastrand::Rng;
use rdfs_reason::Regime;
use rdfs_reason::unstable::{Cause, Check, Diff, ReadOptions, TripleFilter, reduce, stream};

/// Often a closure or most of one, so that there is much to drop.
fn redundant_case(seed: u64) -> (Regime, Triples, String) {
    let (mut random, name, mut data) = random::case(seed);
    let (mut regime, mut n3) = (plain_regime(name), String::new());
    match seed % 7 {
        0 if !name.contains("rdfcc") && !name.contains("rdfr") => {
            (regime, data) = (
                name.parse().unwrap(),
                random::graph(&mut random, Flavour::Values),
            );
        }
        1 => {
            n3 = crate::inference::random_rules(&mut random, name).0;
            regime = with_rules(regime, &n3);
        }
        _ => {}
    }
    if random.bool() {
        let closure = close(&turtle(&data), &regime, TripleFilter::default());
        data = closure
            .into_iter()
            .filter(|triple| !triple.join("").contains("_:w") && random.u8(..8) > 0)
            .take(60)
            .collect();
    }
    let case = format!("seed {seed}, {name}:\n{n3}{}", turtle(&data));
    (regime, data, case)
}

/// Its blank nodes become names, so that they stand for themselves in a query.
fn grounded(triples: &Triples) -> String {
    turtle(triples).replace("_:", ":blank-")
}

#[test]
fn a_reduction_is_a_minimal_subset_that_gives_the_rest() {
    for seed in seeds(300) {
        let (regime, data, case) = redundant_case(seed);
        // A list with a name has a first member, and a blank one need not.
        let can_ground = !regime.to_string().contains("rdfcc") || !turtle(&data).contains("_:");
        for lean in [true, false].into_iter().filter(|&lean| lean || can_ground) {
            let kept =
                written(&reduce(graph(&turtle(&data)), &regime, lean, Default::default()).unwrap());
            let show = |triples: &Triples| {
                if lean {
                    turtle(triples)
                } else {
                    grounded(triples)
                }
            };
            let case = format!("lean: {lean}, {case}kept:\n{}", turtle(&kept));
            assert!(
                kept.is_subset(&data) && entails(&show(&kept), &show(&data), &regime),
                "{case}"
            );
            // Without --lean, the last mention of a blank node stays, even in a tautology.
            let only_mentions = |&&[s, p, o]: &&Triple| {
                is_blank(s) && (o == "rdfs:Resource" || (p == "owl:sameAs" && s == o))
            };
            for &triple in kept.iter().filter(|triple| lean || !only_mentions(triple)) {
                assert!(
                    !entails(&show(&(&kept - &[triple].into())), &show(&data), &regime),
                    "{triple:?} can go, {case}"
                );
            }
        }
    }
}

#[test]
fn a_cycle_survives_reduction() {
    let cycle: String = (0..200)
        .map(|n| format!(":C{n} rdfs:subClassOf :C{} .", (n + 1) % 200))
        .collect();
    let regime = plain_regime("rdfs");
    let closure = close(&cycle, &regime, TripleFilter::default());
    let kept =
        written(&reduce(graph(&turtle(&closure)), &regime, false, Default::default()).unwrap());
    assert!(kept.len() < 400);
    assert!(close(&turtle(&kept), &regime, TripleFilter::default()) == closure);
}

#[test]
fn a_diff_is_empty_exactly_when_each_side_entails_the_other() {
    let mut counts = [0; 2];
    for seed in seeds(500) {
        let (regime, data, case) = redundant_case(seed);
        let mut random = Rng::with_seed(seed);
        let dropped = random.choice(&data).into_iter().copied().collect();
        let mut edited = [
            turtle(&data),
            turtle(&(&data - &dropped)).replace("_:x", "_:other"),
        ];
        random.shuffle(&mut edited);
        let [old, new] = &edited;
        if edited.iter().all(|side| {
            Check::new(graph(side), &regime, Default::default())
                .unwrap()
                .is_consistent()
        }) {
            let is_empty = Diff::new(graph(old), &graph(new), &regime, Default::default())
                .unwrap()
                .is_empty();
            assert_eq!(
                is_empty,
                entails(old, new, &regime) && entails(new, old, &regime),
                "{case}without {dropped:?}"
            );
            counts[usize::from(is_empty)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 80), "{counts:?}");
}

/// Filler puts each part of the data in a batch of its own.
#[test]
fn a_stream_gives_the_plain_closure() {
    // More than one batch, so that the second part is closed apart from the first.
    let filler: String = (0..150_000)
        .map(|n| format!("<urn:f{}> <urn:filler> <urn:f{}> .\n", n / 300, n % 300))
        .collect();
    for seed in seeds(300) {
        let mut random = Rng::with_seed(seed);
        let name = pick(&mut random, &["mrdf rhodf rhodf+ rdf rdfs rdfs+"]);
        let flavour = random
            .choice([
                Flavour::Ordinary,
                Flavour::Reflective,
                Flavour::Values,
                Flavour::TripleTerms,
            ])
            .unwrap();
        let parts = [(); 2].map(|()| turtle(&random::graph(&mut random, flavour)));
        let data = parts.join(if seed % 20 == 0 { &filler } else { "" });
        let (regime, mut out) = (name.parse().unwrap(), Vec::new());
        match stream(
            &[input("data.ttl", &data)],
            &[],
            &ReadOptions::default(),
            &regime,
            TripleFilter::default(),
            &mut out,
        ) {
            Ok(_) => {
                let case = format!("seed {seed}, {name}:\n{}", parts.join("\n"));
                assert_same(
                    &triples(str::from_utf8(&out).unwrap()),
                    &close(&data, &regime, TripleFilter::default()),
                    &case,
                );
            }
            Err(error) => {
                assert!(
                    flavour == Flavour::Values
                        && matches!(error.cause_of(), Cause::StreamInexact(_)),
                    "{error}"
                )
            }
        }
    }
}

#[test]
fn a_schema_is_used_and_left_out() {
    let folder = Folder::with(&[
        (
            "schema.ttl",
            ":A rdfs:subClassOf :B . :B rdfs:subClassOf :C . :broader rdfs:subPropertyOf rdfs:subClassOf .",
        ),
        ("data.ttl", "_:x a :A ."),
        ("derives.ttl", ":C :broader :D ."),
    ]);
    let expected = triples("_:x rdf:type :A\n_:x rdf:type :B\n_:x rdf:type :C");
    for options in ["data.ttl", "--stream data.ttl", "--stream"] {
        assert_eq!(
            triples(
                &folder
                    .pipe(
                        folder.read("data.ttl"),
                        &format!("closure --schema schema.ttl {options}")
                    )
                    .ok()
            ),
            expected
        );
    }
    folder
        .pipe(
            folder.read("derives.ttl"),
            "closure --stream --schema schema.ttl",
        )
        .fails(2, "that --schema lacks");
    folder
        .pipe(folder.read("data.ttl"), "closure --stream")
        .fails(2, "--schema FILE");
    folder
        .run("closure --stream -r rdfcc data.ttl")
        .fails(2, "needs equality");
    let places = Folder::with(&[
        ("schema.ttl", "rdfs:member rdfs:domain :C ."),
        ("data.ttl", ":a rdf:_2 :b ."),
    ]);
    let [plain, streamed] = ["", "--stream"].map(|options| {
        triples(
            &places
                .run(&format!(
                    "closure -r rdfs+ --schema schema.ttl data.ttl {options}"
                ))
                .ok(),
        )
    });
    assert_same(&plain, &streamed, "the data's own places");
    let from_two = triples(
        &folder
            .run("closure -r mrdf --stream --schema schema.ttl data.ttl derives.ttl")
            .ok(),
    );
    assert!(
        from_two.contains(&["_:f1_x", "rdf:type", ":D"]),
        "{from_two:?}"
    );
}
