//! The README shows what the program prints today.
//!
//! Its `console` blocks are one shell session, which starts in the project's root.

#![cfg(unix)]

use std::path::Path;
use std::process::Command;

const README: &str = include_str!("../README.md");

/// The text of all code blocks in `language`, one after the other.
fn blocks(language: &str) -> String {
    let pieces = README.split("```");
    let texts = pieces.filter_map(|piece| piece.strip_prefix(language)?.strip_prefix('\n'));
    texts.collect()
}

fn without_empty_lines(text: &str) -> Vec<&str> {
    text.lines().filter(|line| !line.is_empty()).collect()
}

#[test]
fn each_command_prints_what_is_shown() {
    let session = blocks("console");
    let mut script = String::from("reason() { \"$REASON\" \"$@\"; }\n");
    let mut shown = Vec::new();
    for line in without_empty_lines(&session) {
        match line.strip_prefix("$ ") {
            Some(command) => script += &format!("{command} 2>&1\n"),
            None => shown.push(line),
        }
    }
    assert!(!shown.is_empty());

    let output = Command::new("sh")
        .args(["-c", &script])
        .env("REASON", env!("CARGO_BIN_EXE_reason"))
        .output()
        .unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    assert_eq!(without_empty_lines(&printed), shown);
}

#[test]
fn the_turtle_that_is_shown_is_that_of_the_files() {
    let mut expected = String::new();
    for name in ["ontology.ttl", "menu.ttl"] {
        let text = std::fs::read_to_string(Path::new("examples/pizza").join(name)).unwrap();
        let (_prefixes, triples) = text.split_once("\n\n").unwrap();
        expected += &format!("# {name}\n{triples}");
    }
    assert_eq!(
        without_empty_lines(&blocks("turtle")),
        without_empty_lines(&expected)
    );
}
