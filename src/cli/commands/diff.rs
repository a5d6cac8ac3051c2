//! `reason diff`: shows what follows from one graph and not from the other.

use crate::args::DiffArgs;
use crate::destination::print;
use crate::ending::Status;
use crate::report::{clashes, json, text};
use crate::session::Session;
use anyhow::{Result, bail};
use rdfs_reason::Input;

pub fn run(args: &DiffArgs) -> Result<Status> {
    let mut session = Session::start(
        &args.common,
        std::slice::from_ref(&args.old),
        Some(&args.new),
    )?;
    if !session.schema.iter().all(Input::can_be_read_again) {
        bail!("diff reads --schema for both sides, so it must be a file and not a pipe");
    }
    // With one base, a relative IRI means the same on both sides.
    let new = session.load(&[session.data_input(&args.new).with_base(session.base())])?;
    let old = session.load_data()?;
    let diff = session.reasoner.diff(old, &new)?;

    for (side, clashes) in [("OLD", diff.old_clashes()), ("NEW", diff.new_clashes())] {
        session.warn(clashes::warning(clashes).map(|warning| format!("in {side}, {warning}")));
    }
    session.finish("compare", "");
    let report = if args.json {
        json::diff(&diff)
    } else {
        text::diff(&diff)
    };
    print(
        report,
        if diff.is_empty() {
            Status::Yes
        } else {
            Status::No
        },
    )
}
