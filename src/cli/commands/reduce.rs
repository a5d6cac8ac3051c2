//! `reason reduce`: writes a minimal part of the data from which the rest follows.

use crate::args::ReduceArgs;
use crate::destination::Destination;
use crate::ending::Status;
use crate::session::Session;
use anyhow::Result;
use rdfs_reason::{Format, Redundancy};

pub fn run(args: &ReduceArgs) -> Result<Status> {
    let mut session = Session::start(&args.common, &args.data, None)?;
    let destination = Destination::open(&args.output, &args.data, Format::NTriples)?;
    if destination.is_for_quads() {
        session.keep_graph_names();
    }
    let redundancy = if args.lean {
        Redundancy::Entailed
    } else {
        Redundancy::Derivable
    };
    let data = session.load_data()?;
    let reduction = session.reasoner.reduce(data, redundancy)?;
    session.write(&reduction.quads(), reduction.clashes(), destination)?;
    // The system frees it faster.
    std::mem::forget(reduction);
    Ok(Status::Yes)
}
