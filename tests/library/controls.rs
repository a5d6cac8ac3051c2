//! Progress, deadlines, limits and threads: the hold that a caller has on a long job.

use crate::support::{chain, crew, error_kind, graph, reasoner, set};
use rdfs_reason::{
    Answer, Closure, Consistency, Diff, ErrorKind, Graph, Input, Progress, Proof, Reader, Reasoner,
    Reduction, Redundancy, Rules, Strategy, Streamed, Warning, Writer,
};
use std::io;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

const LINKS: usize = 200;
const CLOSURE_SIZE: usize = LINKS * (LINKS + 1) / 2;

const _: () = {
    const fn crosses_threads<T: Send + Sync + 'static>() {}
    crosses_threads::<(Input, Reader, Reasoner, Rules, Writer)>();
    crosses_threads::<(
        Answer,
        Closure,
        Consistency,
        Diff,
        Proof,
        Reduction,
        Streamed,
        Warning,
    )>();
};

fn chain_input() -> [Input; 1] {
    [Input::bytes("chain.ttl", chain(LINKS))]
}

fn chain_graph() -> Graph {
    Reader::new().read(chain_input()).unwrap()
}

#[test]
fn a_reader_reports_each_byte_once() {
    let total = Arc::new(AtomicU64::new(0));
    let counter = total.clone();
    let reader = Reader::new().with_progress(move |progress| {
        if let Progress::BytesRead(count) = progress {
            counter.fetch_add(count, Ordering::Relaxed);
        }
    });
    reader.read(chain_input()).unwrap();
    assert_eq!(total.load(Ordering::Relaxed), chain(LINKS).len() as u64);
}

#[test]
fn a_reasoner_reports_the_triples_that_it_holds() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let log = reports.clone();
    let reasoner = reasoner("mrdf").with_progress(move |progress| {
        if let Progress::TriplesHeld(count) = progress {
            log.lock().unwrap().push(count);
        }
    });
    assert_eq!(reasoner.close(chain_graph()).unwrap().len(), CLOSURE_SIZE);
    assert_eq!(reports.lock().unwrap().iter().max(), Some(&CLOSURE_SIZE));
}

#[test]
fn a_deadline_that_has_passed_stops_every_job() {
    let reader = Reader::new().with_deadline(Instant::now());
    let late = reasoner("mrdf").with_deadline(Instant::now());
    let query = graph(":C0 rdfs:subClassOf :C9 .");
    let streaming = late.stream(
        chain_input(),
        &Reader::new(),
        &Writer::default(),
        io::sink(),
    );
    for kind in [
        error_kind(reader.read(chain_input())),
        error_kind(late.close(chain_graph())),
        error_kind(late.entails(chain_graph(), &query)),
        error_kind(late.check(chain_graph())),
        error_kind(late.reduce(chain_graph(), Redundancy::Derivable)),
        error_kind(late.diff(chain_graph(), &query)),
        error_kind(streaming),
    ] {
        assert_eq!(kind, ErrorKind::Deadline);
    }
}

#[test]
fn a_deadline_that_is_far_away_stops_nothing() {
    let tomorrow = Instant::now() + Duration::from_secs(24 * 60 * 60);
    let data = Reader::new()
        .with_deadline(tomorrow)
        .read(chain_input())
        .unwrap();
    let closure = reasoner("mrdf")
        .with_deadline(tomorrow)
        .close(data)
        .unwrap();
    assert_eq!(closure.len(), CLOSURE_SIZE);
}

#[test]
fn a_reader_keeps_to_its_limit_on_triples() {
    let read = |limit| Reader::new().with_max_triples(limit).read(chain_input());
    assert_eq!(read(LINKS).unwrap().len(), LINKS);
    assert_eq!(error_kind(read(LINKS - 1)), ErrorKind::MemoryLimit);
}

#[test]
fn a_reasoner_keeps_to_its_limit_on_triples() {
    let close = |limit| {
        reasoner("mrdf")
            .with_max_triples(limit)
            .close(chain_graph())
    };
    assert_eq!(close(3 * CLOSURE_SIZE).unwrap().len(), CLOSURE_SIZE);
    let error = close(CLOSURE_SIZE - 1).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MemoryLimit);
    assert!(error.is_limit());
}

#[test]
fn the_direct_strategy_answers_within_a_limit_that_the_closure_passes() {
    let tight = reasoner("mrdf").with_max_triples(CLOSURE_SIZE / 2);
    let query = graph(&format!(":C0 rdfs:subClassOf :C{LINKS} ."));
    let ask = |strategy| {
        tight
            .clone()
            .with_strategy(strategy)
            .entails(chain_graph(), &query)
    };

    let answer = ask(Strategy::Auto).unwrap();
    assert_eq!(answer.strategy(), Strategy::Direct);
    assert!(answer.missing().is_empty());
    assert!((LINKS..CLOSURE_SIZE / 2).contains(&answer.triples_held()));
    assert_eq!(error_kind(ask(Strategy::Closure)), ErrorKind::MemoryLimit);
}

#[test]
fn the_callers_thread_pool_does_not_change_the_output() {
    let output_with = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap().install(|| {
            let mut out = Vec::new();
            let closure = reasoner("rdfs").close(chain_graph()).unwrap();
            closure.write_ntriples(&mut out).unwrap();
            out
        })
    };
    assert!(output_with(1) == output_with(4));
}

#[test]
fn many_threads_use_one_closure_at_once() {
    let closure = reasoner("mrdf").close(crew()).unwrap();
    let before = set(&closure);
    std::thread::scope(|scope| {
        for number in 0..4 {
            let closure = &closure;
            scope.spawn(move || {
                let more = closure.with(&graph(&format!(":p{number} a :Captain .")));
                assert_eq!(more.unwrap().len(), closure.len() + 3);
                for triple in closure.inferred() {
                    assert!(closure.proof(&triple).unwrap().is_some());
                }
            });
        }
    });
    assert_eq!(set(&closure), before);
}
