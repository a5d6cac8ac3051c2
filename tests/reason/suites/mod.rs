//! Suites that are not part of the project. `REASON_SHARED` names the folder that holds them.

mod cases;
mod manifest;
mod real;
mod w3c;

use crate::oracle::proof;
use crate::support::program::run_in;
use crate::support::text::triples;
use std::path::{Path, PathBuf};

fn shared(name: &str) -> PathBuf {
    let folder = std::env::var_os("REASON_SHARED")
        .expect("set REASON_SHARED to the folder with cases, real and w3c");
    Path::new(&folder)
        .join(name)
        .canonicalize()
        .unwrap_or_else(|error| panic!("REASON_SHARED lacks {name}: {error}"))
}

/// The fields of each line after the header.
fn rows(path: &Path) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(path).unwrap();
    text.lines()
        .skip(1)
        .map(|line| line.split('\t').map(String::from).collect())
        .collect()
}

/// The verdict of `reason entails`, which both strategies must give and prove.
fn proved_verdict(
    folder: &Path,
    [data, query]: [&str; 2],
    options: &[&str],
) -> Result<String, String> {
    let stated = |file| triples(&run_in(folder, &["closure", "-r", "simple", file]).ok());
    let run = |more: &[&str]| {
        run_in(
            folder,
            &[&["entails", "--allow-empty", data, query], options, more].concat(),
        )
    };
    let plain = run(&[]);
    let verdict = plain.stdout.lines().next().ok_or(plain.stderr)?;
    for strategy in ["auto", "closure"] {
        let report = run(&["--json", "--proof", "--strategy", strategy]).json();
        if report["verdict"] != verdict {
            return Err(format!(
                "{verdict}, but with a proof and {strategy}: {}",
                report["verdict"]
            ));
        }
        proof::check(&report, &stated(data), &stated(query), &[])?;
    }
    Ok(verdict.into())
}
