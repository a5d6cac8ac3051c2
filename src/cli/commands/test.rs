//! `reason test`: closes the data once, and runs a folder of checks on it.

use crate::args::TestArgs;
use crate::checks::{self, Runner};
use crate::ending::{Status, say};
use crate::outcome::{CheckRun, Outcome};
use crate::report::ci::Findings;
use crate::report::test::TestReport;
use crate::report::words::counted;
use crate::report::{notes, test_json};
use crate::reports::{Reportable, Reports, Unfinished};
use crate::session::Session;
use anyhow::Result;
use rdfs_reason::{Error, Regime};
use std::collections::HashSet;
use std::path::Path;

pub fn run(args: &TestArgs) -> Result<Status> {
    let regime = &args.common.regime_or_default();
    let unknown = Unfinished {
        text: "unknown\n".into(),
        json: test_json::cut_short(regime),
    };
    let inputs = args.common.inputs(&args.data);
    Reports::run("test", &args.reports, &inputs, &unknown, |reports| {
        test(args, regime, reports)
    })
}

fn test(args: &TestArgs, regime: &Regime, reports: &Reports) -> Result<Status> {
    let mut session = Session::start(&args.common, &args.data, None)?;
    session.reader = session.reader.with_locations(true);
    let data = session.load_data()?;

    let read = data.files().iter().map(Path::new);
    let named = args.common.rules.iter().map(|path| path.as_path());
    let in_use: HashSet<_> = (read.chain(named).chain(args.common.imports.files()))
        .filter_map(|path| path.canonicalize().ok())
        .collect();
    let groups = checks::find(&args.folder, &args.filter, |path| {
        reports.go_to(path) || path.canonicalize().is_ok_and(|own| in_use.contains(&own))
    })?;

    let ignored_owl = notes::ignored_owl(&session.reasoner.ignored_owl_terms(&data));
    let data = args
        .cases
        .apply_to(session.reasoner.clone())
        .prepare(data)?;
    session.end_phase("reason", "", "checking");
    let runner = Runner {
        session: &session,
        data: &data,
        has_owl: regime.has_owl(),
    };
    let runs = runner.run(&groups);
    for run in &runs {
        session.warn(&run.warnings);
        if let Outcome::Error(error) = &run.outcome {
            say(format_args!("error: {error:#}"));
        }
    }
    session.note(ignored_owl);
    session.end_phase("check", &counted(runs.len(), "check"), "explaining");

    let status = status_of(&runs);
    reports.write(&TestReport::new(&runs, data.clashes(), regime)?, status)?;
    session.finish("explain", "");
    Ok(status)
}

/// A check without a verdict outweighs one that failed.
fn status_of(runs: &[CheckRun]) -> Status {
    let of_run = |run: &CheckRun| match &run.outcome {
        Outcome::DataClashes => Status::Inconsistent,
        Outcome::Error(error) if error.downcast_ref().is_some_and(Error::is_limit) => Status::Limit,
        Outcome::Error(_) => Status::Failed,
        outcome if outcome.is_pass() => Status::Yes,
        _ => Status::No,
    };
    let gravest_first = [
        Status::Inconsistent,
        Status::Failed,
        Status::Limit,
        Status::No,
    ];
    let occurs = |&status: &Status| runs.iter().any(|run| of_run(run) == status);
    let gravest = gravest_first.into_iter().find(occurs);
    gravest.unwrap_or(Status::Yes)
}

impl Reportable for TestReport<'_> {
    fn text(&self) -> Result<String> {
        Ok(self.to_text())
    }

    fn json(&self) -> Result<String> {
        Ok(test_json::report(self)?)
    }

    fn findings(&self) -> Result<Findings> {
        Ok(self.findings.clone())
    }
}
