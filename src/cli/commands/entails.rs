//! `reason entails`: tells whether a query graph follows, and why or why not.

use crate::args::EntailsArgs;
use crate::destination::print;
use crate::ending::{self, Status};
use crate::report::words::counted;
use crate::report::{Detail, clashes, json, notes, text};
use crate::session::Session;
use anyhow::{Result, bail};
use rdfs_reason::{Graph, Printable, Strategy, Verdict};
use std::path::Path;

pub fn run(args: &EntailsArgs) -> Result<Status> {
    let Some((query_path, data_paths @ [_, ..])) = args.files.split_last() else {
        bail!("name the data and then the query: reason entails DATA... QUERY");
    };
    let regime = &args.common.regime_or_default();
    let unknown = if args.json {
        json::answer_cut_short(None, regime)
    } else {
        "unknown\n".into()
    };
    ending::if_cut_short(unknown, Status::Limit);

    let mut session = Session::start(&args.common, data_paths, Some(query_path))?;
    let query = read_query(query_path, args, &session)?;
    // In OWL, a "no" names the lines that are outside the profile.
    session.reader = session
        .reader
        .with_locations(args.proof || regime.has_owl());
    let data = session.load_data()?;
    let detail = Detail {
        proofs: args.proof,
        origins: args.proof && !data.is_empty(),
    };
    let ignored_owl = notes::ignored_owl(&session.reasoner.ignored_owl_terms(&data));
    let reasoner = args.cases.apply_to(session.reasoner.clone());
    let answer = reasoner
        .with_strategy(args.strategy)
        .entails(data, &query)?;

    let verdict = answer.verdict();
    let mut status = status_of(verdict, args);
    if verdict == Verdict::Entailed {
        session.warn(clashes::warning(answer.clashes()));
    } else if verdict == Verdict::NotEntailed {
        session.note(ignored_owl);
    }
    let how = if answer.strategy() == Strategy::Direct {
        "directly"
    } else {
        "by closure"
    };
    let held = counted(answer.triples_held(), "triple");
    session.end_phase("decide", &format!("{held} held, {how}"), "explaining");

    // The verdict stands even if the time runs out while it is explained.
    let report = if args.json {
        ending::if_cut_short(json::answer_cut_short(Some(verdict), regime), status);
        json::answer(&answer, regime, detail)?
    } else {
        let mut fallback = ending::fallback();
        status = print(format!("{verdict}\n"), status)?;
        fallback.stdout.clear();
        fallback.status = status;
        drop(fallback);
        text::after_verdict(&answer, regime, detail)?
    };
    session.finish("explain", "");
    ending::if_cut_short(String::new(), status);
    print(report, status)
}

fn read_query(path: &Path, args: &EntailsArgs, session: &Session<'_>) -> Result<Graph> {
    let input = session.side_input(path).with_base(session.base());
    let query = session
        .reader
        .clone()
        .with_skip_errors(false)
        .with_imports(false)
        .read([input.clone()])?;
    session.warn(query.diagnostics());
    if query.is_empty() && !args.allow_empty {
        bail!(
            "the query {} has no triples, so it would follow from anything; \
             --allow-empty accepts that",
            Printable(&input.name())
        );
    }
    Ok(query)
}

fn status_of(verdict: Verdict, args: &EntailsArgs) -> Status {
    let hoped_for = if args.not {
        Verdict::NotEntailed
    } else {
        Verdict::Entailed
    };
    if verdict == Verdict::Inconsistent {
        Status::Inconsistent
    } else if verdict == hoped_for {
        Status::Yes
    } else {
        Status::No
    }
}
