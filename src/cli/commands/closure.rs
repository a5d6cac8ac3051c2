//! `reason closure`: writes everything that follows.

use crate::args::ClosureArgs;
use crate::destination::Destination;
use crate::ending::Status;
use crate::report::words::counted;
use crate::report::{clashes, classes, notes};
use crate::session::Session;
use anyhow::{Result, bail};
use rdfs_reason::{Format, Reasoner};

pub fn run(args: &ClosureArgs) -> Result<Status> {
    let mut session = Session::start(&args.common, &args.data, None)?;
    let destination = Destination::open(&args.output, &args.data)?;
    if destination.format != Format::NTriples && (args.stream || args.generalized) {
        let option = if args.stream {
            "--stream"
        } else {
            "--generalized"
        };
        bail!("{option} writes only N-Triples");
    }
    let reasoner = args
        .cases
        .apply_to(session.reasoner.clone())
        .with_trivial(!args.no_trivial)
        .with_tautologies(args.axioms)
        .with_generalized(args.generalized);
    if args.stream {
        return stream(args, &reasoner, destination, session);
    }

    let data = session.load_data()?;
    if args.common.regime.is_none() {
        session.note(notes::ignored_owl(&reasoner.ignored_owl_terms(&data)));
    }
    let closure = if args.classify {
        reasoner.classify(data)?
    } else {
        reasoner.close(data)?
    };
    session.warn(classes::warnings(&closure));
    let triples = if args.inferred {
        closure.inferred()
    } else {
        closure.triples()
    };
    session.write(triples, closure.clashes(), destination)?;
    // The system frees it faster.
    std::mem::forget(closure);
    Ok(Status::Yes)
}

fn stream(
    args: &ClosureArgs,
    reasoner: &Reasoner,
    destination: Destination,
    session: Session<'_>,
) -> Result<Status> {
    let inputs = session.data.iter().chain(&session.schema).cloned();
    let streamed =
        destination.write(|writer, out| reasoner.stream(inputs, &session.reader, writer, out))?;
    session.warn(streamed.warnings());
    session.note(notes::imports(streamed.unmet_imports()));
    if args.common.regime.is_none() {
        session.note(notes::ignored_owl(streamed.ignored_owl_terms()));
    }
    session.warn(streamed.clashes().and_then(clashes::first_as_warning));
    let counts = format!(
        "{} read, {} written, {}",
        counted(streamed.triples_read(), "triple"),
        counted(streamed.triples_written(), "triple"),
        counted(streamed.passes(), "reading"),
    );
    session.finish("stream", &counts);
    Ok(Status::Yes)
}
