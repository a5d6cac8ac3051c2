//! The options that all reasoning commands share, resolved and put to work.

use crate::args::Common;
use crate::ending::{self, say};
use crate::progress;
use anyhow::{Context, bail};
use rdfs_reason::unstable::{
    Budget, Format, Input, Loader, ReadOptions, Role, counted, imports_note, most_threads,
    proc_bytes,
};
use rdfs_reason::{Graph, Regime};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::Instant;

pub struct Session<'a> {
    args: &'a Common,
    pub regime: Regime,
    pub options: ReadOptions,
    pub data: Vec<Input>,
    pub schema: Vec<Input>,
    started: Instant,
    phase_started: Instant,
}

pub fn input(path: &Path) -> Input {
    if path == "-" {
        Input::Stdin
    } else {
        Input::File(path.into())
    }
}

impl<'a> Session<'a> {
    /// `other` is a file that the command reads besides its `data`.
    pub fn start(
        args: &'a Common,
        data: &[PathBuf],
        other: Option<&PathBuf>,
    ) -> anyhow::Result<Self> {
        let started = Instant::now();
        args.timeout
            .map_or(Ok(()), ending::end_after)
            .context("cannot start a thread")?;
        let capped = || {
            std::thread::available_parallelism()
                .ok()
                .map(usize::from)
                .filter(|&cores| cores > most_threads())
        };
        if let Some(threads) = args.threads.filter(|&threads| threads > 0).or_else(capped) {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads.min(most_threads()))
                .build_global()
                .context("cannot start the threads")?;
        }
        let inputs = |paths: &[PathBuf]| paths.iter().map(|path| input(path)).collect::<Vec<_>>();
        let (schema, rules) = (inputs(&args.schema), inputs(&args.rules));
        let data = if data.is_empty() {
            vec![Input::Stdin]
        } else {
            inputs(data)
        };
        let other = other.map(|path| input(path));
        let all = || data.iter().chain(&schema).chain(&rules).chain(&other);
        let from_stdin = all().filter(|input| matches!(input, Input::Stdin)).count();
        if from_stdin > 1 {
            bail!("standard input can be read only once, and is named for more than one file");
        }
        let bytes_read = std::sync::Arc::<std::sync::atomic::AtomicU64>::default();
        let counter = bytes_read.clone();
        let options = ReadOptions {
            format: args.from,
            base: args.base.clone(),
            encoding: args.encoding,
            strict: args.strict,
            skip_errors: args.skip_errors,
            shared_blank_nodes: args.shared_blank_nodes,
            keep_origins: false,
            limit: args.max_triples.map_or_else(Budget::default, |most| {
                Budget::default().with_max_triples(most)
            }),
            on_bytes_read: Some(std::sync::Arc::new(move |count| {
                _ = counter.fetch_add(count, std::sync::atomic::Ordering::Relaxed)
            })),
        };
        if args.quiet {
        } else if from_stdin > 0 && std::io::stdin().is_terminal() {
            say(format_args!(
                "note: reading standard input; end it with Ctrl-D"
            ));
        } else {
            let size = |input: &Input| {
                if let Input::File(path) = input {
                    path.metadata()
                        .ok()
                        .filter(|file| file.is_file())
                        .map(|file| file.len())
                } else {
                    None
                }
            };
            progress::start(bytes_read, all().map(size).sum());
        }
        let mut session = Self {
            args,
            regime: args.regime.clone(),
            options,
            data,
            schema,
            started,
            phase_started: started,
        };
        args.datatypes
            .into_iter()
            .for_each(|datatypes| session.regime.recognize(datatypes));
        for input in &rules {
            let options = session.options_for_other(input);
            session.regime.add_rules(input, &options)?;
        }
        Ok(session)
    }

    /// For a query, rules or a schema, which need not be in the data's format or encoding.
    pub fn options_for_other(&self, input: &Input) -> ReadOptions {
        let Input::File(path) = input else {
            return ReadOptions {
                skip_errors: false,
                ..self.options.clone()
            };
        };
        let is_utf8 = || {
            input.can_be_read_again()
                && std::fs::read(path).is_ok_and(|bytes| std::str::from_utf8(&bytes).is_ok())
        };
        ReadOptions {
            format: self
                .options
                .format
                .filter(|&format| Format::of_path(path).is_none_or(|own| own == format)),
            encoding: self.options.encoding.filter(|_| !is_utf8()),
            skip_errors: false,
            ..self.options.clone()
        }
    }

    /// The base of the first data file, which a query shares.
    pub fn base(&self) -> String {
        self.options
            .base
            .clone()
            .unwrap_or_else(|| self.data[0].url())
    }

    pub fn schema_inputs(&self) -> Vec<(Input, ReadOptions)> {
        let options = |input| ReadOptions {
            skip_errors: self.options.skip_errors,
            ..self.options_for_other(input)
        };
        self.schema
            .iter()
            .map(|input| (input.clone(), options(input)))
            .collect()
    }

    /// Reads `data` with the schema files.
    pub fn load(&self, data: &[Input], options: &ReadOptions) -> anyhow::Result<Graph> {
        let mut loader = Loader::default();
        data.iter()
            .try_for_each(|input| loader.read(input, Role::Data, options))?;
        self.schema_inputs()
            .iter()
            .try_for_each(|(input, options)| loader.read(input, Role::Schema, options))?;
        let graph = loader.finish();
        self.warn(graph.warnings());
        if let Some(note) = (!self.args.quiet).then(|| imports_note(&graph)).flatten() {
            say(format_args!("note: {note}"));
        }
        Ok(graph)
    }

    pub fn load_data(&mut self) -> anyhow::Result<Graph> {
        let graph = self.load(&self.data, &self.options)?;
        self.phase("read", &counted(graph.len(), "triple"), "reasoning");
        Ok(graph)
    }

    pub fn warn(&self, warnings: impl IntoIterator<Item = impl AsRef<str>>) {
        warnings
            .into_iter()
            .filter(|_| !self.args.quiet)
            .for_each(|warning| say(format_args!("warning: {}", warning.as_ref())));
    }

    /// Ends the phase `name`, and shows what comes next.
    pub fn phase(&mut self, name: &str, result: &str, next: &'static str) {
        let took = std::mem::replace(&mut self.phase_started, Instant::now()).elapsed();
        if self.args.stats {
            say(format_args!(
                "{}",
                format!("{name:<8}{:>9.3} s  {result}", took.as_secs_f64()).trim_end()
            ));
        }
        progress::show(next);
    }

    /// Ends the last phase.
    pub fn finish(mut self, name: &str, result: &str) {
        self.phase(name, result, "");
        if self.args.stats {
            let peak = proc_bytes("/proc/self/status", "VmHWM:")
                .map(|bytes| format!("peak memory {:.1} MiB", bytes as f64 / f64::from(1 << 20)));
            self.phase_started = self.started;
            self.phase("total", &peak.unwrap_or_default(), "");
        }
    }
}
