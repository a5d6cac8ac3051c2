//! The reasoning commands: read, call the library, write.

use crate::args;
use crate::destination::{Destination, print, stdout};
use crate::ending::{self, Status};
use crate::progress;
use crate::session::{Session, input};
use anyhow::{Result, bail};
use rdfs_reason::unstable::{
    self as lib, Check, Decision, Diff, EntailOptions, Printable, ReadOptions, Report, Results,
    Sparql, Syntax, TripleFilter, counted,
};
use rdfs_reason::{Closure, Graph, Verdict};
use std::io::IsTerminal;

pub fn closure(args: &args::Closure) -> Result<Status> {
    let destination = Destination::open(&args.output, &args.data)?;
    if (args.stream || args.generalized) && destination.options.syntax != Syntax::NTriples {
        bail!(
            "{} writes only N-Triples",
            if args.stream {
                "--stream"
            } else {
                "--generalized"
            }
        );
    }
    let mut session = Session::start(&args.common, &args.data, None)?;
    let wanted = TripleFilter {
        only_inferred: args.inferred,
        no_trivial: args.no_trivial,
        tautologies: args.axioms,
        generalized: args.generalized,
    };
    if args.stream {
        let streamed = destination.write(|out| {
            lib::stream(
                &session.data,
                &session.schema_inputs(),
                &session.options,
                &session.regime,
                wanted,
                out,
            )
        })?;
        session.warn(&streamed.warnings);
        let [read, written] =
            [streamed.triples_read, streamed.triples_written].map(|count| counted(count, "triple"));
        session.finish(
            "stream",
            &format!(
                "{read} read, {written} written, {}",
                counted(streamed.passes, "reading")
            ),
        );
        return Ok(Status::Yes);
    }
    let closure = lib::close(
        session.load_data()?,
        &session.regime,
        wanted,
        session.options.limit,
    )?;
    write(closure, destination, session)
}

pub fn reduce(args: &args::Reduce) -> Result<Status> {
    let destination = Destination::open(&args.output, &args.data)?;
    let mut session = Session::start(&args.common, &args.data, None)?;
    let reduction = lib::reduce(
        session.load_data()?,
        &session.regime,
        args.lean,
        session.options.limit,
    )?;
    write(reduction, destination, session)
}

fn write(result: Closure, destination: Destination, mut session: Session<'_>) -> Result<Status> {
    session.warn(result.clash_warning());
    session.phase("reason", &counted(result.len(), "triple"), "writing");
    let options = destination.options;
    destination.write(|out| result.write(options, out))?;
    session.finish("write", "");
    // The system frees it faster.
    std::mem::forget(result);
    Ok(Status::Yes)
}

/// From now on the time limit prints `stdout` and ends with `status`.
fn if_cut_short(stdout: String, status: Status) {
    let mut fallback = ending::fallback();
    (fallback.stdout, fallback.status) = (stdout, status);
}

pub fn entails(args: &args::Entails) -> Result<Status> {
    let Some((query_path, data)) = args.files.split_last().filter(|(_, data)| !data.is_empty())
    else {
        bail!("name the data and then the query: reason entails DATA... QUERY");
    };
    let regime = &args.common.regime;
    if_cut_short(
        if args.json {
            Report::cut_short_json(None, regime)
        } else {
            "unknown\n".into()
        },
        Status::Limit,
    );
    let mut session = Session::start(&args.common, data, Some(query_path))?;
    let query_input = input(query_path);
    let query_options = ReadOptions {
        base: Some(session.base()),
        ..session.options_for_other(&query_input)
    };
    let query = Graph::load(std::slice::from_ref(&query_input), &query_options)?;
    session.warn(query.warnings());
    if query.is_empty() && !args.allow_empty {
        bail!(
            "the query {} has no triples, so it would follow from anything; --allow-empty accepts that",
            Printable(&query_input.name())
        );
    }
    session.options.keep_origins = args.proof;
    let options = EntailOptions {
        strategy: args.strategy,
        with_proof: args.proof,
        limit: session.options.limit,
    };
    let decision = Decision::new(session.load_data()?, &query, &session.regime, options)?;
    let status = match (decision.verdict, args.not) {
        (Verdict::Entailed, false) | (Verdict::NotEntailed, true) => Status::Yes,
        (Verdict::Entailed, true) | (Verdict::NotEntailed, false) => Status::No,
        _ => Status::Inconsistent,
    };
    session.warn(decision.clash_warning());
    let (held, is_closure) = decision.held();
    session.phase(
        "decide",
        &format!(
            "{} held, {}",
            counted(held, "triple"),
            if is_closure { "by closure" } else { "directly" }
        ),
        "explaining",
    );
    let text = if args.json {
        if_cut_short(
            Report::cut_short_json(Some(decision.verdict), regime),
            status,
        );
        Report::new(decision).json()
    } else {
        let mut fallback = ending::fallback();
        (fallback.stdout, fallback.status) = (
            String::new(),
            print(format!("{}\n", decision.verdict), status)?,
        );
        drop(fallback);
        Report::new(decision).text()
    };
    session.finish("explain", "");
    if_cut_short(String::new(), status);
    print(text, status)
}

pub fn check(args: &args::Check) -> Result<Status> {
    if_cut_short(
        if args.json {
            Check::unknown_json(&args.common.regime)
        } else {
            "unknown\n".into()
        },
        Status::Limit,
    );
    let mut session = Session::start(&args.common, &args.data, None)?;
    session.options.keep_origins = true;
    let check = Check::new(session.load_data()?, &session.regime, session.options.limit)?;
    let text = if args.json {
        check.json(args.proof)
    } else {
        check.text(args.proof)
    };
    let status = if check.is_consistent() {
        Status::Yes
    } else {
        Status::Inconsistent
    };
    session.finish("check", "");
    if_cut_short(String::new(), status);
    print(text, status)
}

pub fn diff(args: &args::Diff) -> Result<Status> {
    let mut session = Session::start(
        &args.common,
        std::slice::from_ref(&args.old),
        Some(&args.new),
    )?;
    if !session.schema.iter().all(lib::Input::can_be_read_again) {
        bail!("diff reads --schema for both sides, so it must be a file and not a pipe");
    }
    let new = session.load(
        &[input(&args.new)],
        &ReadOptions {
            base: Some(session.base()),
            ..session.options.clone()
        },
    )?;
    let diff = Diff::new(
        session.load_data()?,
        &new,
        &session.regime,
        session.options.limit,
    )?;
    session.warn(&diff.clash_warnings);
    session.finish("compare", "");
    print(
        if args.json {
            diff.json().into()
        } else {
            diff.text()
        },
        if diff.is_empty() {
            Status::Yes
        } else {
            Status::No
        },
    )
}

pub fn query(args: &args::Query) -> Result<Status> {
    let mut session = Session::start(&args.common, &args.data, args.sparql_file.as_ref())?;
    let text = match args.sparql_file.as_deref().map(input) {
        Some(file) => lib::read_text(&file, &session.options_for_other(&file))?,
        None => args.sparql.clone().unwrap_or_default(),
    };
    let graph = session.load_data()?;
    let query = Sparql::parse(&text, &session.base(), &graph)?;
    let is_terminal = std::io::stdout().is_terminal();
    if is_terminal {
        progress::finish();
    }
    let results = args.results.unwrap_or(if is_terminal {
        Results::Table
    } else {
        Results::Tsv
    });
    let answered = lib::compressed(None, &mut *stdout(), |out| {
        query.answer(graph, &session.regime, session.options.limit, results, out)
    })?;
    session.warn(&answered.warnings);
    session.finish("answer", "");
    Ok(if answered.is_positive {
        Status::Yes
    } else {
        Status::No
    })
}
