//! Runs the program on each `fixtures/cases/**/*.toml`. `fixtures/README.md` gives the format.

use crate::support::program::{Folder, Run, fixture_files, words};
use crate::support::text::short;
use serde::Deserialize;
use serde_json::{Map, Value};
use std::collections::BTreeMap;
use std::path::Path;

/// Unknown keys are refused, so that a misspelled expectation cannot pass unchecked.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    why: String,
    #[serde(default)]
    files: BTreeMap<String, String>,
    #[serde(rename = "run")]
    runs: Vec<CaseRun>,
}

/// One command, and what is expected of it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CaseRun {
    args: Arguments,
    stdin: Option<String>,
    stdin_file: Option<String>,
    #[serde(default)]
    full_iris: bool,

    status: i32,
    stdout: Option<String>,
    stdout_lines: Option<Vec<String>>,
    stdout_starts: Option<String>,
    #[serde(default)]
    stdout_has: Vec<String>,
    #[serde(default)]
    stdout_lacks: Vec<String>,
    stderr: Option<String>,
    stderr_starts: Option<String>,
    #[serde(default)]
    stderr_has: Vec<String>,
    #[serde(default)]
    stderr_lacks: Vec<String>,
    #[serde(default)]
    json: Map<String, Value>,
    json_fields: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Arguments {
    Line(String),
    List(Vec<String>),
}

impl Arguments {
    fn words(&self) -> Vec<&str> {
        match self {
            Self::Line(line) => words(line),
            Self::List(list) => list.iter().map(String::as_str).collect(),
        }
    }
}

/// What is expected of either output stream.
struct ExpectedText<'a> {
    stream: &'a str,
    exact: Option<&'a str>,
    starts: Option<&'a str>,
    has: &'a [String],
    lacks: &'a [String],
}

impl ExpectedText<'_> {
    fn check(&self, text: &str, unmet: &mut Vec<String>) {
        let stream = self.stream;
        if let Some(exact) = self.exact
            && text != exact
        {
            unmet.push(format!("{stream} should be {exact:?}"));
        }
        if let Some(start) = self.starts
            && !text.starts_with(start)
        {
            unmet.push(format!("{stream} should start with {start:?}"));
        }
        for part in self.has {
            if !text.contains(part) {
                unmet.push(format!("{stream} should have {part:?}"));
            }
        }
        for part in self.lacks {
            if text.contains(part) {
                unmet.push(format!("{stream} should lack {part:?}"));
            }
        }
    }
}

impl CaseRun {
    fn run(&self, folder: &Folder) -> Result<Run, String> {
        let stdin = match (&self.stdin, &self.stdin_file) {
            (None, None) => Vec::new(),
            (Some(text), None) => text.clone().into_bytes(),
            (None, Some(name)) => std::fs::read(folder.path(name))
                .map_err(|error| format!("stdin_file {name}: {error}"))?,
            (Some(_), Some(_)) => return Err("a run has both stdin and stdin_file".into()),
        };
        let mut run = Run::of(folder.command("").args(self.args.words()), stdin);
        if !self.full_iris {
            run.stdout = shorten_iris(&run.stdout);
            run.stderr = shorten_iris(&run.stderr);
        }
        Ok(run)
    }

    /// A line for each expectation that `run` does not meet.
    fn unmet_by(&self, run: &Run) -> Vec<String> {
        let mut unmet = Vec::new();
        if run.status != self.status {
            unmet.push(format!("the status should be {}", self.status));
        }
        let stdout = ExpectedText {
            stream: "stdout",
            exact: self.stdout.as_deref(),
            starts: self.stdout_starts.as_deref(),
            has: &self.stdout_has,
            lacks: &self.stdout_lacks,
        };
        let stderr = ExpectedText {
            stream: "stderr",
            exact: self.stderr.as_deref(),
            starts: self.stderr_starts.as_deref(),
            has: &self.stderr_has,
            lacks: &self.stderr_lacks,
        };
        stdout.check(&run.stdout, &mut unmet);
        stderr.check(&run.stderr, &mut unmet);
        self.check_lines(&run.stdout, &mut unmet);
        self.check_json(&run.stdout, &mut unmet);
        unmet
    }

    fn check_lines(&self, stdout: &str, unmet: &mut Vec<String>) {
        let Some(expected) = &self.stdout_lines else {
            return;
        };
        let mut unclaimed: Vec<_> = stdout.lines().collect();
        for line in expected {
            match unclaimed.iter().position(|actual| actual == line) {
                Some(position) => _ = unclaimed.remove(position),
                None => unmet.push(format!("stdout should have the line {line:?}")),
            }
        }
        for line in unclaimed {
            unmet.push(format!("stdout should lack the line {line:?}"));
        }
    }

    fn check_json(&self, stdout: &str, unmet: &mut Vec<String>) {
        if self.json.is_empty() && self.json_fields.is_none() {
            return;
        }
        let Ok(object) = serde_json::from_str::<Map<String, Value>>(stdout) else {
            unmet.push("stdout should be a JSON object".into());
            return;
        };
        for (field, value) in &self.json {
            if object.get(field) != Some(value) {
                unmet.push(format!("the field {field} should be {value}"));
            }
        }
        if let Some(fields) = &self.json_fields
            && !object.keys().eq(fields)
        {
            unmet.push(format!("the fields should be {fields:?}"));
        }
    }
}

/// Writes each `<IRI>` with one of the usual prefixes, if one fits. A bare namespace stays, so that
/// a prefix declaration can still be read.
fn shorten_iris(text: &str) -> String {
    let mut shortened = String::new();
    for piece in text.split_inclusive('>') {
        let (before, iri) = piece.split_at(piece.rfind('<').unwrap_or(piece.len()));
        let name = short(iri);
        shortened += before;
        shortened += if name.ends_with(':') { iri } else { name };
    }
    shortened
}

/// Runs the case in `text`. The error says all that went wrong.
fn check_case(text: &str) -> Result<(), String> {
    let case: Case = toml::from_str(text).map_err(|error| error.to_string())?;
    if case.runs.is_empty() {
        return Err("the case has no run".into());
    }
    let folder = Folder::empty();
    for (name, text) in &case.files {
        folder.write_fixture(name, text);
    }
    let mut report = String::new();
    for expected in &case.runs {
        let run = expected.run(&folder)?;
        let unmet = expected.unmet_by(&run);
        if !unmet.is_empty() {
            let line = expected.args.words().join(" ");
            report += &format!("$ reason {line}\n{}\n{}\n", run.screen(), unmet.join("\n"));
        }
    }
    if report.is_empty() {
        Ok(())
    } else {
        Err(format!("{}\n{report}", case.why.trim_end()))
    }
}

fn is_toml(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == "toml")
}

#[test]
fn every_case_passes() {
    let mut failures = Vec::new();
    for path in fixture_files("cases").iter().filter(|path| is_toml(path)) {
        if let Err(report) = check_case(&std::fs::read_to_string(path).unwrap()) {
            failures.push(format!("FAILED {}\n{report}", path.display()));
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

#[test]
fn a_wrong_or_misspelled_expectation_fails_its_case() {
    let check = |expectation: &str| {
        check_case(&format!(
            "why = 'The runner checks what it is given.'
             [[run]]
             args = 'closure -r simple'
             stdin = '<http://example.org/a> <urn:p> <urn:b> .'
             {expectation}"
        ))
    };
    let right = "status = 0\nstdout_lines = [':a <urn:p> <urn:b> .']";
    assert_eq!(check(right), Ok(()));
    assert!(check("status = 1").is_err());
    for wrong in [
        "stdout = ''",
        "stdout_lines = []",
        "stdout_lines = [':a <urn:p> <urn:b> .', 'more']",
        "stdout_starts = '<urn:p>'",
        "stdout_has = [':c']",
        "stdout_lacks = [':a']",
        "stderr = 'warning'",
        "stderr_starts = 'warning'",
        "stderr_has = ['warning']",
        "stderr_lacks = ['']",
        "json.verdict = 'entailed'",
        "json_fields = []",
        "stdout_hass = [':a']",
    ] {
        assert!(check(&format!("status = 0\n{wrong}")).is_err(), "{wrong}");
    }
}
