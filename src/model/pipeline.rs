//! Work on all threads between an ordered source and an ordered sink, as in parsing the blocks of a
//! file, or in turning triples into text.
//!
//! No thread has a fixed role. Each takes the next item from the source, works on it, and leaves
//! the result in a reorder buffer under the item's number. Then it feeds the sink with all results
//! that are next in order, unless another thread is already doing so. If items 1 and 2 are finished
//! before item 0, they wait, and the thread that finishes item 0 passes on all three.
//!
//! So the sink sees what it would see with one thread. Memory is bounded, because no item is taken
//! while the buffer is full.

use super::error::{Error, Result};
use super::limits;
use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// So many items are handled before any thread is started, so that a small input starts none.
const ITEMS_BEFORE_THREADS: usize = 2;

/// The buffer holds this many results more than there are threads, so that the others can go on
/// while the sink has a slow turn.
const SPARE_RESULTS: usize = 6;

const WORKER_STACK_BYTES: usize = limits::STACK_BYTES / 8;

/// Gives each item of `source` to `work`, in parallel, and the results to `sink`, in order.
///
/// The source ends by giving `None`. If the source or the sink fails, the error is the first in the
/// order of the items, so it does not depend on timing.
pub fn run<In, Out: Send>(
    source: impl FnMut() -> Result<Option<In>> + Send,
    work: impl Fn(In) -> Out + Sync,
    sink: impl FnMut(Out) -> Result<()> + Send,
) -> Result<()> {
    let threads = rayon::current_num_threads();
    let pipeline = Pipeline::new(source, sink, threads + SPARE_RESULTS);
    for _ in 0..ITEMS_BEFORE_THREADS {
        if !pipeline.handle_next(&work) {
            return pipeline.outcome();
        }
    }
    let handle_all = || while pipeline.handle_next(&work) {};
    // These are not rayon's threads, because they block, and the sink may need the pool.
    std::thread::scope(|scope| {
        for _ in 1..threads {
            let worker = std::thread::Builder::new().stack_size(WORKER_STACK_BYTES);
            // A thread that cannot start leaves its share to the others.
            let _ = worker.spawn_scoped(scope, handle_all);
        }
        handle_all();
    });
    pipeline.outcome()
}

/// What the threads share. No thread holds two of the locks at once.
struct Pipeline<Source, Sink, Out> {
    source: Mutex<NumberedSource<Source>>,
    sink: Mutex<Sink>,
    buffer: Mutex<ReorderBuffer<Out>>,
    /// Wakes the threads that wait for room in the buffer.
    has_room: Condvar,
    /// How many results make the buffer full.
    capacity: usize,
}

struct NumberedSource<Source> {
    /// It is dropped when it ends or fails, so that it is not asked again.
    source: Option<Source>,
    next_number: usize,
}

struct ReorderBuffer<Out> {
    /// The results that wait for their turn, by the number of their item.
    waiting: BTreeMap<usize, Result<Out>>,
    /// The number of the result that the sink needs next.
    next_number: usize,
    /// Whether some thread is feeding the sink.
    is_draining: bool,
    failure: Option<Error>,
}

impl<In, Out, Source, Sink> Pipeline<Source, Sink, Out>
where
    Source: FnMut() -> Result<Option<In>>,
    Sink: FnMut(Out) -> Result<()>,
{
    fn new(source: Source, sink: Sink, capacity: usize) -> Self {
        Self {
            source: Mutex::new(NumberedSource {
                source: Some(source),
                next_number: 0,
            }),
            sink: Mutex::new(sink),
            buffer: Mutex::new(ReorderBuffer {
                waiting: BTreeMap::new(),
                next_number: 0,
                is_draining: false,
                failure: None,
            }),
            has_room: Condvar::new(),
            capacity,
        }
    }

    /// Handles one item. It gives false if there is none left, or if the pipeline has failed.
    fn handle_next(&self, work: &impl Fn(In) -> Out) -> bool {
        let has_failed = self.wait_for_room().failure.is_some();
        if has_failed {
            return false;
        }
        let Some((number, item)) = self.take_item() else {
            return false;
        };
        self.deliver(number, item.map(work));
        true
    }

    /// Waits until the buffer has room or the pipeline has failed.
    fn wait_for_room(&self) -> MutexGuard<'_, ReorderBuffer<Out>> {
        let must_wait = |buffer: &mut ReorderBuffer<Out>| {
            buffer.failure.is_none() && buffer.waiting.len() >= self.capacity
        };
        let woken = self.has_room.wait_while(lock(&self.buffer), must_wait);
        woken.unwrap_or_else(PoisonError::into_inner)
    }

    /// The next item with its number. A failure of the source counts as its last item.
    fn take_item(&self) -> Option<(usize, Result<In>)> {
        let mut numbered = lock(&self.source);
        let source = numbered.source.as_mut()?;
        let item = source().transpose();
        if !matches!(item, Some(Ok(_))) {
            numbered.source = None;
        }
        let number = numbered.next_number;
        numbered.next_number += 1;
        Some((number, item?))
    }

    /// Puts a result into the buffer, and feeds the sink unless another thread is doing so.
    fn deliver(&self, number: usize, result: Result<Out>) {
        let mut buffer = lock(&self.buffer);
        buffer.waiting.insert(number, result);
        if buffer.is_draining {
            return;
        }
        buffer.is_draining = true;
        while buffer.failure.is_none() {
            let next_number = buffer.next_number;
            let Some(result) = buffer.waiting.remove(&next_number) else {
                break;
            };
            // Other threads must be able to deliver while the sink works.
            drop(buffer);
            self.has_room.notify_all();
            let outcome = result.and_then(|out| lock(&self.sink)(out));
            buffer = lock(&self.buffer);
            buffer.next_number += 1;
            buffer.failure = outcome.err();
        }
        buffer.is_draining = false;
        self.has_room.notify_all();
    }

    fn outcome(&self) -> Result<()> {
        match lock(&self.buffer).failure.take() {
            Some(error) => Err(error),
            None => Ok(()),
        }
    }
}

/// Buffers that are used again and again, so that the system has to map their pages only once.
pub struct Pool<T>(Mutex<Vec<T>>);

impl<T: Default> Pool<T> {
    /// A pool that has no buffer yet.
    pub const fn empty() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// A buffer that was given back, with whatever it then held, or else a new one.
    pub fn take(&self) -> T {
        lock(&self.0).pop().unwrap_or_default()
    }

    /// Keeps `buffer` for the next [`Self::take`].
    pub fn give_back(&self, buffer: T) {
        lock(&self.0).push(buffer);
    }
}

/// Locks `mutex` even if a thread panicked while holding it, so that one panic causes no others.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::error::Cause;

    #[test]
    fn the_sink_gets_the_results_in_order() {
        let mut items = 0..1000;
        let mut results = Vec::new();
        let sink = |result| {
            results.push(result);
            Ok(())
        };
        run(|| Ok(items.next()), |item| 2 * item, sink).unwrap();
        assert!(results.into_iter().eq((0..2000).step_by(2)));
    }

    #[test]
    fn the_error_of_the_earliest_item_wins() {
        let mut items = 0..=100;
        let source = || match items.next() {
            Some(item) => Ok(Some(item)),
            None => Err(Cause::TooManyTerms.into()),
        };
        let sink = |item| match item {
            100 => Err(Cause::Deadline.into()),
            _ => Ok(()),
        };
        let error = run(source, |item| item, sink).unwrap_err();
        assert_eq!(error.to_string(), Cause::Deadline.to_string());
    }
}
