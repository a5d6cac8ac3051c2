//! Where results go: standard output, or a file that is replaced whole or not at all.

use crate::args::OutputArgs;
use crate::ending::Status;
use crate::progress;
use crate::replacement::Replacement;
use crate::report::WriteFailed;
use anyhow::{Context, Result};
use rdfs_reason::{Compression, Format, Printable, Writer};
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 39;

/// Prints a result whose `status` stands even if nobody reads it.
pub fn print(text: impl AsRef<[u8]>, status: Status) -> Result<Status> {
    progress::finish();
    let mut out = stdout();
    match out
        .write_all(text.as_ref())
        .and_then(|()| out.flush())
        .map_err(WriteFailed)
    {
        Err(error) if !error.is_closed_pipe() => Err(error.into()),
        _ => Ok(status),
    }
}

/// Standard output without its search for line ends.
pub fn stdout() -> Box<dyn Write> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(File::from(descriptor));
    }
    Box::new(io::stdout())
}

/// Where triples go, and in which form.
pub struct Destination {
    pub format: Format,
    writer: Writer,
    target: OutputFile,
}

enum OutputFile {
    Stdout,
    /// A device, a pipe or an open descriptor, which cannot be replaced.
    Special(File),
    Replacement(Replacement),
}

impl Destination {
    /// Finds what is wrong with the output before any work is done. This waits for the reader of a
    /// FIFO, so the time limit has to be running.
    pub fn open(args: &OutputArgs, inputs: &[PathBuf], default: Format) -> Result<Self> {
        let path = args.output.as_deref().filter(|&path| path != "-");
        let format = args
            .to
            .or(path.and_then(Format::of_path))
            .unwrap_or(default);
        let mut writer = Writer::new(format)
            .with_sorted(args.sorted)
            .with_relative_iris(true);
        let Some(path) = path else {
            return Ok(Self {
                format,
                writer,
                target: OutputFile::Stdout,
            });
        };

        let is_beside_input = inputs
            .first()
            .is_none_or(|input| folder(input) == folder(path));
        writer = writer.with_relative_iris(is_beside_input);
        if let Some(compression) = Compression::of_path(path) {
            writer = writer.with_compression(compression);
        }
        let mut target = OutputFile::at(path).with_context(|| cannot_write(path))?;
        if let OutputFile::Replacement(replacement) = &mut target
            && let Ok(replaced) = replacement.path.canonicalize()
        {
            let is_replaced =
                |input: &PathBuf| input.canonicalize().is_ok_and(|own| own == replaced);
            replacement.is_only_copy = inputs.iter().any(is_replaced);
        }
        Ok(Self {
            format,
            writer,
            target,
        })
    }

    /// Whether the format was chosen for its named graphs. JSON-LD may have them, but mostly has not.
    pub fn is_for_quads(&self) -> bool {
        matches!(self.format, Format::NQuads | Format::TriG)
    }

    /// Lets `write` fill the output. A file takes its place only if that succeeds.
    pub fn write<T>(
        self,
        write: impl FnOnce(&Writer, &mut dyn Write) -> rdfs_reason::Result<T>,
    ) -> Result<T> {
        match self.target {
            OutputFile::Stdout => {
                if io::stdout().is_terminal() {
                    progress::finish();
                }
                Ok(write(&self.writer, &mut stdout())?)
            }
            OutputFile::Special(mut file) => Ok(write(&self.writer, &mut file)?),
            OutputFile::Replacement(mut replacement) => {
                let value = write(&self.writer, &mut replacement)?;
                replacement
                    .commit()
                    .with_context(|| cannot_write(&replacement.path))?;
                Ok(value)
            }
        }
    }
}

fn folder(path: &Path) -> Option<PathBuf> {
    std::path::absolute(path)
        .ok()?
        .parent()?
        .canonicalize()
        .ok()
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", Printable(&path.to_string_lossy()))
}

impl OutputFile {
    fn at(path: &Path) -> io::Result<Self> {
        // A link stays a link, and the file that it points to is replaced.
        let mut path = std::path::absolute(path)?;
        for _ in 0..MOST_LINKS {
            #[cfg(unix)]
            match crate::descriptor::Descriptor::named(&path) {
                Some(descriptor) if descriptor.is_stdout() => return Ok(Self::Stdout),
                Some(descriptor) => return descriptor.open().map(Self::Special),
                None => {}
            }
            match (path.parent(), path.read_link()) {
                (Some(folder), Ok(target)) => path = folder.join(target),
                _ => break,
            }
        }
        let existing = path.metadata().ok();
        if let Some(existing) = &existing {
            // A file that may not be written may not be replaced either.
            let file = File::options().write(true).open(&path)?;
            if !existing.is_file() {
                return Ok(Self::Special(file));
            }
        }
        Replacement::beside(path, existing.as_ref()).map(Self::Replacement)
    }
}
