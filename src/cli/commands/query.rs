//! `reason query`: answers SPARQL over the closure.

use crate::args::QueryArgs;
use crate::destination::{print, stdout};
use crate::ending::Status;
use crate::progress;
use crate::report::solutions::{self, ResultsFormat};
use crate::report::words::counted;
use crate::report::{clashes, notes};
use crate::session::Session;
use anyhow::{Result, bail};
use rdfs_reason::{Query, QueryResults, Writer};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

pub fn run(args: &QueryArgs) -> Result<Status> {
    let (data, query_file) = data_and_query_file(args)?;
    let mut session = Session::start(&args.common, data, query_file)?;
    let text = match query_file {
        Some(path) => session.reader.read_text(&session.side_input(path))?,
        None => args.sparql.clone().unwrap_or_default(),
    };
    session.set_graphs(args.graphs.mode);
    let data = session.load_data()?;
    let prefixes = data.prefixes();
    let query = Query::parse(&text, &session.base(), &prefixes)?;

    let mut default_format = ResultsFormat::Tsv;
    if std::io::stdout().is_terminal() {
        default_format = ResultsFormat::Table;
        progress::finish();
    }
    let format = args.results.unwrap_or(default_format);

    if args.common.regime.is_none() {
        session.note(notes::ignored_owl(
            &session.reasoner.ignored_owl_terms(&data),
        ));
    }
    let answer = session.reasoner.query(data, &query)?;
    let mut warnings = Vec::from_iter(clashes::warning(answer.clashes()));
    if answer.ignores_named_graphs() {
        warnings.push(
            "GRAPH matches nothing, because the named graphs are read as their union; \
             --graphs apart keeps them"
                .into(),
        );
    }
    for name in answer.missing_graphs() {
        let name = prefixes.abbreviate(name.into());
        warnings.push(format!(
            "the data has no graph {name}, and FROM fetches nothing"
        ));
    }
    let mut status = Status::Yes;
    match answer.into_results()? {
        QueryResults::Boolean(holds) => {
            status = if holds { Status::Yes } else { Status::No };
            print(solutions::boolean(holds, format)?, status)?;
        }
        QueryResults::Graph(graph) => Writer::default().write(&*graph, stdout())?,
        QueryResults::Solutions(rows) if format == ResultsFormat::Table => {
            print(solutions::table(rows, &prefixes)?, status)?;
        }
        QueryResults::Solutions(rows) => {
            let defused = solutions::serialize(rows, format, stdout())?;
            if defused > 0 {
                warnings.push(format!(
                    "{} that a spreadsheet would take for a formula got a leading '; \
                     --results csv-exact changes nothing",
                    counted(defused, "string")
                ));
            }
        }
        _ => bail!("this kind of result cannot be written"),
    }
    session.warn(warnings);
    session.finish("answer", "");
    Ok(status)
}

/// The last file is the query if its name says so. There is no file if `--sparql` has the query.
fn data_and_query_file(args: &QueryArgs) -> Result<(&[PathBuf], Option<&Path>)> {
    let has_option = args.sparql.is_some() || args.sparql_file.is_some();
    let is_query = |path: &Path| {
        let extension = path.extension().unwrap_or_default();
        extension.eq_ignore_ascii_case("rq") || extension.eq_ignore_ascii_case("sparql")
    };
    match args.data.split_last() {
        Some((last, data)) if is_query(last) => {
            if has_option {
                bail!("there are two queries: the last file, and --sparql or --sparql-file");
            }
            if data.is_empty() {
                bail!("name the data before the query; `-` is standard input");
            }
            Ok((data, Some(last)))
        }
        _ if has_option => Ok((&args.data, args.sparql_file.as_deref())),
        _ => bail!("there is no query: end with a .rq file, or use --sparql or --sparql-file"),
    }
}
