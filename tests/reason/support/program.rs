//! The `reason` program, run in a folder of its own.

use super::text::with_prefixes;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command, stdin: impl AsRef<[u8]>) -> Self {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut pipe, stdin) = (child.stdin.take().unwrap(), stdin.as_ref().to_vec());
        // The program may end without reading it all.
        std::thread::spawn(move || _ = pipe.write_all(&stdin));
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self {
            status: output.status.code().expect(&stderr),
            stdout,
            stderr,
        }
    }

    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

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

pub fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_reason"));
    command.current_dir(folder).args(arguments);
    command
}

pub fn run_in(folder: &Path, arguments: &[&str]) -> Run {
    Run::of(&mut command(folder, arguments), "")
}

pub fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

/// Runs in the project's root, where the fixtures and examples are.
pub fn run_in_project(line: &str) -> Run {
    run_in(Path::new(env!("CARGO_MANIFEST_DIR")), &words(line))
}

impl Folder {
    /// Each file gets the usual prefixes, on its first line.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files
            .iter()
            .for_each(|(name, text)| folder.write(name, with_prefixes(text)));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn command(&self, line: &str) -> Command {
        command(self.0.path(), &words(line))
    }

    pub fn run(&self, line: &str) -> Run {
        self.pipe("", line)
    }

    pub fn pipe(&self, stdin: impl AsRef<[u8]>, line: &str) -> Run {
        Run::of(&mut self.command(line), stdin)
    }
}
