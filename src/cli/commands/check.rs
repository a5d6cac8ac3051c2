//! `reason check`: tells whether the data is consistent, and shows each clash and empty class.

use crate::args::CheckArgs;
use crate::destination::print;
use crate::ending::{self, Status};
use crate::report::{Detail, json, notes, text};
use crate::session::Session;
use anyhow::Result;

pub fn run(args: &CheckArgs) -> Result<Status> {
    let regime = &args.common.regime_or_default();
    let unknown = if args.json {
        json::consistency_cut_short(regime, args.classes)
    } else {
        "unknown\n".into()
    };
    ending::if_cut_short(unknown, Status::Limit);

    let mut session = Session::start(&args.common, &args.data, None)?;
    session.reader = session.reader.with_locations(true);
    session.set_graphs(args.graphs.mode);
    let data = session.load_data()?;
    let detail = Detail {
        proofs: args.proof,
        origins: !data.is_empty(),
    };
    let ignored_owl = notes::ignored_owl(&session.reasoner.ignored_owl_terms(&data));
    let reasoner = args.cases.apply_to(session.reasoner.clone());
    let consistency = if args.classes {
        reasoner.check_classes(data)?
    } else {
        reasoner.check(data)?
    };

    let report = if args.json {
        json::consistency(&consistency, regime, args.classes, detail)?
    } else {
        text::consistency(&consistency, regime, detail)?
    };
    let status = if consistency.is_coherent() {
        session.note(ignored_owl);
        Status::Yes
    } else if consistency.is_consistent() {
        Status::No
    } else {
        Status::Inconsistent
    };
    session.finish("check", "");
    ending::if_cut_short(String::new(), status);
    print(report, status)
}
