//! Where results go: standard output, or a file that is replaced whole or not at all.

use crate::args;
use crate::ending::Status;
use crate::progress;
use crate::replacement::Replacement;
use anyhow::{Context, anyhow};
use rdfs_reason::unstable::{
    Compression, Format, Out, Printable, Syntax, WriteOptions, compressed, put,
};
use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

/// Prints a result whose `status` stands even if nobody reads it.
pub fn print(text: impl AsRef<[u8]>, status: Status) -> anyhow::Result<Status> {
    progress::finish();
    match compressed(None, &mut *stdout(), |out| put(text, out)) {
        Err(error) if !error.is_closed_pipe() => Err(error.into()),
        _ => Ok(status),
    }
}

/// Standard output without its search for line ends.
pub fn stdout() -> Box<Out<'static>> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(File::from(descriptor));
    }
    Box::new(io::stdout())
}

pub struct Destination {
    pub options: WriteOptions,
    compression: Option<Compression>,
    target: Target,
}

enum Target {
    Stdout,
    /// A device or a pipe, which cannot be replaced.
    Special(File),
    Replacement(Replacement),
}

impl Destination {
    /// Finds what is wrong with the output before any work is done.
    pub fn open(args: &args::Output, inputs: &[PathBuf]) -> anyhow::Result<Self> {
        let path = args.output.as_deref().filter(|&path| path != "-");
        let syntax = match (args.to, path.and_then(Format::of_path)) {
            (Some(syntax), _) => syntax,
            (None, None) => Syntax::NTriples,
            (None, Some(format)) => args::writable(format).ok_or_else(|| {
                anyhow!("TriG and N-Quads cannot be written: the result is one graph. Use .nt, .ttl, .rdf or .jsonld")
            })?,
        };
        let folder = |path: &Path| {
            std::path::absolute(path)
                .ok()?
                .parent()?
                .canonicalize()
                .ok()
        };
        let is_beside_input = path
            .zip(inputs.first())
            .is_none_or(|(output, input)| folder(output) == folder(input));
        let mut target = path.map_or(Ok(Target::Stdout), |path| {
            Target::at(path).with_context(|| cannot_write(path))
        })?;
        if let Target::Replacement(replacement) = &mut target
            && let Ok(replaced) = replacement.path.canonicalize()
        {
            replacement.is_only_copy = inputs
                .iter()
                .any(|input| input.canonicalize().is_ok_and(|input| input == replaced));
        }
        let options = WriteOptions {
            syntax,
            sorted: args.sorted,
            is_beside_input,
        };
        Ok(Self {
            options,
            compression: path.and_then(Compression::of_path),
            target,
        })
    }

    pub fn write<T>(
        self,
        write: impl FnOnce(&mut Out<'_>) -> rdfs_reason::Result<T>,
    ) -> anyhow::Result<T> {
        match self.target {
            Target::Stdout => {
                if io::stdout().is_terminal() {
                    progress::finish();
                }
                Ok(compressed(None, &mut *stdout(), write)?)
            }
            Target::Special(mut file) => Ok(compressed(self.compression, &mut file, write)?),
            Target::Replacement(mut replacement) => {
                let value = compressed(self.compression, &mut replacement, write)?;
                replacement
                    .commit()
                    .with_context(|| cannot_write(&replacement.path))?;
                Ok(value)
            }
        }
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", Printable(&path.to_string_lossy()))
}

impl Target {
    fn at(path: &Path) -> io::Result<Self> {
        if path == "/dev/stdout" {
            return Ok(Self::Stdout);
        }
        let existing = path.metadata().ok();
        if existing.as_ref().is_some_and(|file| !file.is_file()) {
            return File::options().write(true).open(path).map(Self::Special);
        }
        // A link stays a link, and the file that it points to is replaced.
        let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
        let path = std::iter::successors(Some(std::path::absolute(path)?), follow)
            .take(40)
            .last()
            .unwrap_or_default();
        if existing.is_some() {
            File::options().write(true).open(&path)?;
        }
        Replacement::beside(path, existing.map(|file| file.permissions())).map(Self::Replacement)
    }
}
