//! GitHub's workflow commands, which put each finding on the lines at fault in a pull request.

use super::findings::{Finding, Findings, Grade, Place};
use super::shorten;
use crate::report::inert;
use crate::report::words::counted;
use rdfs_reason::Printable;
use std::collections::BTreeMap;

/// GitHub shows so many errors of a step, and drops the others without a word.
const MOST_ERRORS: usize = 10;
/// GitHub cuts a message at 4,096 characters. This leaves room to say what was cut.
const LONGEST_MESSAGE: usize = 4000;

/// All that is said of one line.
struct Annotation<'a> {
    place: Option<&'a Place>,
    findings: Vec<Titled<'a>>,
}

/// A finding, and the name of its case if it has one.
type Titled<'a> = (Option<&'a str>, &'a Finding);

pub fn report(findings: &Findings) -> String {
    let annotations = annotations(findings);
    let mut text = String::new();
    for annotation in annotations.iter().take(MOST_ERRORS) {
        text += &error(annotation, findings.command);
    }
    if annotations.len() > MOST_ERRORS {
        text += &format!(
            "::notice title=reason {}::{} at fault, but GitHub shows only {MOST_ERRORS}. \
             The text report has the others.\n",
            findings.command,
            counted(annotations.len(), "line")
        );
    }
    text + &findings.last_lines()
}

/// Each finding gets its first line before any gets its second, so that the limit hides few.
fn annotations(findings: &Findings) -> Vec<Annotation<'_>> {
    let mut all: Vec<Titled<'_>> = findings.general.iter().map(|one| (None, one)).collect();
    for case in &findings.cases {
        if case.grade != Grade::Passed {
            all.extend(case.findings.iter().map(|one| (Some(&*case.name), one)));
        }
    }
    let mut ranked = Vec::new();
    for titled @ (_, finding) in all {
        if finding.places.is_empty() {
            ranked.push((0, None, titled));
        }
        let places = finding.places.iter().enumerate();
        ranked.extend(places.map(|(rank, place)| (rank, Some(place), titled)));
    }
    ranked.sort_by_key(|&(rank, ..)| rank);

    let mut annotations = Vec::new();
    let mut positions = BTreeMap::new();
    for (_, place, titled) in ranked {
        let position = *positions.entry(place).or_insert(annotations.len());
        if position == annotations.len() {
            let findings = Vec::new();
            annotations.push(Annotation { place, findings });
        }
        annotations[position].findings.push(titled);
    }
    annotations
}

fn error(annotation: &Annotation<'_>, command: &str) -> String {
    let mut properties = Vec::new();
    if let Some(Place { file, line }) = annotation.place {
        properties.push(format!("file={}", property(file)));
        properties.extend(line.map(|line| format!("line={line}")));
    }

    let mut title = format!("reason {command}");
    let mut message = String::new();
    if let [(name, finding)] = annotation.findings[..] {
        title.extend(name.map(|name| format!(": {}", Printable(name))));
        message = finding.whole_text();
    } else {
        for (name, finding) in &annotation.findings {
            message.extend(name.map(|name| format!("{}: ", Printable(name))));
            message += &(finding.whole_text() + "\n");
        }
    }
    properties.push(format!("title={}", property(&title)));
    let message = shorten::lines(message.trim_end(), LONGEST_MESSAGE);
    let message = data(&inert::in_log(message.trim_end()));
    format!("::error {}::{message}\n", properties.join(","))
}

fn data(text: &str) -> String {
    text.replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
