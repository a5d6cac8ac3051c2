//! Where results go: standard output, or a file that is replaced whole or not at all.

use crate::args::OutputArgs;
use crate::ending::{self, Status};
use crate::progress;
use crate::replacement::Replacement;
use crate::report::WriteFailed;
use anyhow::{Context, Result};
use rdfs_reason::{Compression, Format, Graph, Printable, Writer};
use std::cell::Cell;
use std::fs::{File, Metadata};
use std::io::{self, IsTerminal, Write};
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::thread;

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 39;

/// Writing fewer triples than this takes less time than a thread saves.
const LEAST_TRIPLES_AHEAD: usize = 10_000;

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
    /// Whether it gets N-Triples, neither sorted nor compressed.
    is_plain_lines: bool,
    target: OutputFile,
}

/// Whether [`Destination::start_with`] has written its graph.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Started {
    Yes,
    No,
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
        let compression = path.and_then(Compression::of_path);
        let is_plain_lines = format == Format::NTriples && !args.sorted && compression.is_none();
        let Some(path) = path else {
            return Ok(Self {
                format,
                writer,
                is_plain_lines,
                target: OutputFile::Stdout,
            });
        };

        let is_beside_input = inputs
            .first()
            .is_none_or(|input| folder(input) == folder(path));
        writer = writer.with_relative_iris(is_beside_input);
        if let Some(compression) = compression {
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
            is_plain_lines,
            target,
        })
    }

    /// Whether the format was chosen for its named graphs. JSON-LD may have them, but mostly has not.
    pub fn is_for_quads(&self) -> bool {
        matches!(self.format, Format::NQuads | Format::TriG)
    }

    /// Starts the output with the triples of `graph` while `work` is done on that graph, and says
    /// whether it has.
    ///
    /// It does so only for a file that is not seen until it is whole, since `work` may fail.
    pub fn start_with<T>(
        &mut self,
        graph: Graph,
        work: impl FnOnce(Graph) -> rdfs_reason::Result<T>,
    ) -> Result<(T, Started)> {
        let pays = graph.len() >= LEAST_TRIPLES_AHEAD && rayon::current_num_threads() > 1;
        let file = match &mut self.target {
            OutputFile::Replacement(file) if self.is_plain_lines && pays => file,
            _ => return Ok((work(graph)?, Started::No)),
        };
        let copy = graph.clone();
        let write = || self.writer.write(&copy, file);
        thread::scope(|scope| {
            let writing = thread::Builder::new().spawn_scoped(scope, write);
            let result = work(graph)?;
            let Ok(writing) = writing else {
                return Ok((result, Started::No));
            };
            writing
                .join()
                .unwrap_or_else(|panic| resume_unwind(panic))?;
            Ok((result, Started::Yes))
        })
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
                    .commit(Status::Yes)
                    .with_context(|| cannot_write(&replacement.path))?;
                Ok(value)
            }
        }
    }
}

/// The file of a report. Each write replaces the last, but a device or a pipe takes only one.
pub struct ReportFile {
    path: PathBuf,
    is_stream: bool,
    is_written: Cell<bool>,
}

impl ReportFile {
    /// Nothing is opened yet, since that may wait for the reader of a FIFO.
    pub fn at(path: &Path) -> Self {
        let is_special = |file: Metadata| !file.is_file() && !file.is_dir();
        Self {
            path: path.into(),
            is_stream: path.metadata().is_ok_and(is_special)
                || behind_links(path).is_ok_and(|target| names_a_descriptor(&target)),
            is_written: Cell::new(false),
        }
    }

    pub fn can_be_replaced(&self) -> bool {
        !self.is_stream
    }

    /// Whether it takes the place of the file at `other`. Neither has to exist yet.
    pub fn replaces(&self, other: &Path) -> bool {
        let resolved = |path: &Path| {
            let in_its_folder = || Some(folder(path)?.join(path.file_name()?));
            path.canonicalize().ok().or_else(in_its_folder)
        };
        self.can_be_replaced() && resolved(other).is_some_and(|o| Some(o) == resolved(&self.path))
    }

    pub fn write(&self, report: &str) -> Result<()> {
        self.write_bytes(report.as_bytes())
            .with_context(|| cannot_write(&self.path))
    }

    fn write_bytes(&self, bytes: &[u8]) -> io::Result<()> {
        if self.is_written.replace(true) && self.is_stream {
            return Ok(());
        }
        match OutputFile::at(&self.path)? {
            OutputFile::Stdout => stdout().write_all(bytes),
            OutputFile::Special(mut file) => file.write_all(bytes),
            OutputFile::Replacement(mut replacement) => {
                replacement.write_all(bytes)?;
                let unchanged = ending::fallback().status;
                replacement.commit(unchanged)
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

fn names_a_descriptor(path: &Path) -> bool {
    #[cfg(unix)]
    return crate::descriptor::Descriptor::named(path).is_some();
    #[cfg(not(unix))]
    false
}

/// A link stays a link, and the file that it points to is replaced.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        match (path.parent(), path.read_link()) {
            (Some(folder), Ok(target)) if !names_a_descriptor(&path) => path = folder.join(target),
            _ => break,
        }
    }
    Ok(path)
}

impl OutputFile {
    fn at(path: &Path) -> io::Result<Self> {
        let path = behind_links(path)?;
        #[cfg(unix)]
        match crate::descriptor::Descriptor::named(&path) {
            Some(descriptor) if descriptor.is_stdout() => return Ok(Self::Stdout),
            Some(descriptor) => return descriptor.open().map(Self::Special),
            None => {}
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
