//! Runs the `reason` program, usually in a temporary folder with the files that a test gives it.

use super::text::with_prefixes;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// What a finished run of the program left.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Runs `command` to its end.
    pub fn of(command: &mut Command, stdin: impl AsRef<[u8]>) -> Self {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut pipe = child.stdin.take().unwrap();
        let stdin = stdin.as_ref().to_vec();
        // Another thread writes, as the program may fill its output before it has read everything.
        // It may also end without reading everything, which is no failure.
        std::thread::spawn(move || _ = pipe.write_all(&stdin));
        let output = child.wait_with_output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        let Some(status) = output.status.code() else {
            panic!("{command:?} ended with {}: {stderr}", output.status);
        };
        Self {
            status,
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr,
        }
    }

    /// Asserts that the status is 0, and returns the standard output.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

    /// Asserts the `status`, and that the standard error has `message`.
    #[track_caller]
    pub fn fails(&self, status: i32, message: &str) {
        assert!(
            self.status == status && self.stderr.contains(message),
            "expected {status} and `{message}`: {self:#?}"
        );
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }

    /// All that a person at a terminal would see.
    pub fn screen(&self) -> String {
        format!("{}{}[status {}]", self.stderr, self.stdout, self.status)
    }
}

/// The program, ready to start in `folder`.
pub fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_reason"));
    command.current_dir(folder).args(arguments);
    command
}

pub fn run_in(folder: &Path, arguments: &[&str]) -> Run {
    Run::of(&mut command(folder, arguments), "")
}

/// The arguments of a command line. There is no quoting.
pub fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

/// Runs in the project's root, where the fixtures and examples are.
pub fn run_in_project(line: &str) -> Run {
    run_in(Path::new(PROJECT), &words(line))
}

/// The files at any depth in a `folder` of `fixtures/`, sorted. There must be some.
pub fn fixture_files(folder: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut unvisited = vec![Path::new(PROJECT).join("fixtures").join(folder)];
    while let Some(path) = unvisited.pop() {
        if path.is_dir() {
            let entries = std::fs::read_dir(path).unwrap();
            unvisited.extend(entries.map(|entry| entry.unwrap().path()));
        } else {
            files.push(path);
        }
    }
    assert!(!files.is_empty(), "fixtures/{folder} is empty");
    files.sort();
    files
}

pub fn file_name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

/// A temporary folder in which the program runs. It is deleted when dropped.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// Each file gets the usual prefixes, on its first line.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self::empty();
        for (name, text) in files {
            folder.write(name, with_prefixes(text));
        }
        folder
    }

    /// Holds the files of a folder of `fixtures/`, as [`Self::write_fixture`] writes them.
    pub fn with_fixtures(fixtures: &str) -> Self {
        let folder = Self::empty();
        for path in fixture_files(fixtures) {
            folder.write_fixture(file_name(&path), &std::fs::read_to_string(&path).unwrap());
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    /// A Turtle, TriG or N3 file without `@prefix` gets the usual prefixes, on its first line.
    pub fn write_fixture(&self, name: &str, text: &str) {
        let can_have_prefixes = matches!(name.rsplit_once('.'), Some((_, "ttl" | "trig" | "n3")));
        if can_have_prefixes && !text.contains("@prefix") {
            self.write(name, with_prefixes(text));
        } else {
            self.write(name, text);
        }
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// For a test that connects the program's streams itself.
    pub fn command(&self, line: &str) -> Command {
        command(self.0.path(), &words(line))
    }

    pub fn run(&self, line: &str) -> Run {
        self.pipe("", line)
    }

    /// Runs with `stdin` as the standard input.
    pub fn pipe(&self, stdin: impl AsRef<[u8]>, line: &str) -> Run {
        Run::of(&mut self.command(line), stdin)
    }
}
