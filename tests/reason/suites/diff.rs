//! One-line edits of published ontologies.

use super::shared;
use crate::support::program::Folder;

/// The lines of the diff between a published file and the same with its first `old` made `new`.
fn diff_of_edit(file: &str, [old, new]: [&str; 2], options: &str) -> Vec<String> {
    let text = std::fs::read_to_string(shared(file)).unwrap();
    assert!(text.contains(old), "{file} lacks {old}");
    let folder = Folder::empty();
    folder.write("old", &text);
    folder.write("new", text.replacen(old, new, 1));
    let run = folder.run(&format!("diff -q {options} old new"));
    assert_eq!(run.status, 1, "{}", run.stderr);
    run.stdout.lines().map(String::from).collect()
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn a_one_line_edit_gives_only_the_lines_that_it_causes() {
    let edits = [
        (
            "owl/pizza.owl",
            ["resource=\"#America\"", "resource=\"#England\""],
        ),
        ("real/Brick-1.4.ttl", ["sh:maxCount 1", "sh:maxCount 2"]),
    ];
    for (file, edit) in edits {
        assert_eq!(diff_of_edit(file, edit, "-r rdfs").len(), 2, "{file}");
        // Every line is under the one edit, as it was or as it is.
        let why = diff_of_edit(file, edit, "-r owl-rl --why");
        let headings = why
            .iter()
            .filter(|line| line.starts_with(char::is_alphabetic));
        let words: Vec<_> = headings.filter_map(|line| line.split(' ').next()).collect();
        assert_eq!(words, ["removed", "added"], "{why:#?}");
    }
}
