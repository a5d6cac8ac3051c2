//! The bounds that keep any input from exhausting memory or the stack.

use crate::model::error::{Cause, Result};

/// The longest term, in bytes.
pub const TERM_BYTES: usize = 256 << 20;

/// The deepest nesting of brackets, elements, objects or triple terms.
pub const NESTING: usize = 10_000;

/// A stack on which our dependencies can recurse [`NESTING`] deep.
pub const STACK_BYTES: usize = 64 << 20;

/// How many bytes of text the entities of an XML file of `size` bytes may produce.
pub fn entity_bytes(size: usize) -> usize {
    size.saturating_mul(100).max(1 << 20)
}

/// How many triples a job may hold in memory, and until when it may run.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub max_triples: usize,
    pub deadline: Option<std::time::Instant>,
}

impl Budget {
    /// A triple with its share of terms, indexes and working copies.
    const BYTES_PER_TRIPLE: u64 = 64;

    pub fn with_max_triples(self, max_triples: usize) -> Self {
        Self {
            max_triples,
            ..self
        }
    }

    /// Fails if `count` triples are too many, or if the time is up.
    #[inline]
    pub fn check(self, count: usize) -> Result<()> {
        if count > self.max_triples {
            return Err(Cause::TooManyTriples {
                limit: self.max_triples,
                cause: None,
            }
            .into());
        }
        self.check_time()
    }

    #[inline]
    pub fn check_time(self) -> Result<()> {
        match self.deadline {
            Some(deadline) if std::time::Instant::now() >= deadline => Err(Cause::Deadline.into()),
            _ => Ok(()),
        }
    }
}

impl Default for Budget {
    /// What fits the memory that this process may use.
    fn default() -> Self {
        let bytes = [machine_memory(), cgroup_memory(), ulimit_memory()]
            .into_iter()
            .flatten()
            .min();
        let max_triples = usize::try_from(bytes.unwrap_or(16 << 30) / Self::BYTES_PER_TRIPLE)
            .unwrap_or(usize::MAX);
        Self {
            max_triples,
            deadline: None,
        }
    }
}

/// A thread takes address space for its stack and its allocator, and more than 256 only cost memory.
pub fn most_threads() -> usize {
    ulimit_memory().map_or(256, |bytes| (bytes >> 28).clamp(1, 256) as usize)
}

/// The size in bytes on the line of a `/proc` file that starts with `field`.
pub fn proc_bytes(path: &str, field: &str) -> Option<u64> {
    let text = std::fs::read_to_string(path).ok()?;
    let value = text.lines().find_map(|line| line.strip_prefix(field))?;
    Some(
        value
            .trim()
            .strip_suffix("kB")?
            .trim()
            .parse::<u64>()
            .ok()?
            * 1024,
    )
}

fn machine_memory() -> Option<u64> {
    proc_bytes("/proc/meminfo", "MemTotal:")
}

fn cgroup_memory() -> Option<u64> {
    let groups = std::fs::read_to_string("/proc/self/cgroup").ok()?;
    let own = groups
        .lines()
        .find_map(|line| line.strip_prefix("0::"))
        .unwrap_or("/");
    std::path::Path::new(own)
        .ancestors()
        .map(|group| format!("/sys/fs/cgroup{}/memory.max", group.display()))
        .chain(["/sys/fs/cgroup/memory/memory.limit_in_bytes".to_owned()])
        .filter_map(|path| std::fs::read_to_string(path).ok()?.trim().parse().ok())
        .min()
}

#[cfg(unix)]
fn ulimit_memory() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data]
        .into_iter()
        .filter_map(|resource| getrlimit(resource).current)
        .min()
}

#[cfg(not(unix))]
fn ulimit_memory() -> Option<u64> {
    None
}
