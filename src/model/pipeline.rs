//! Work on all threads between an ordered source and an ordered sink.

use crate::model::error::{Error, Result};
use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// Gives each item of `source` to `work`, in parallel, and the results to `sink`, in order.
/// The error is the first in that order, so it does not depend on timing.
pub fn run<In, Out: Send>(
    source: impl FnMut() -> Result<Option<In>> + Send,
    work: impl Fn(In) -> Out + Sync,
    sink: impl FnMut(Out) -> Result<()> + Send,
) -> Result<()> {
    let threads = rayon::current_num_threads();
    let pipeline = Pipeline {
        source: Mutex::new((Some(source), 0)),
        sink: Mutex::new(sink),
        queue: Mutex::new(Queue {
            ready: BTreeMap::new(),
            next: 0,
            draining: false,
            failure: None,
        }),
        room: Condvar::new(),
        // Enough for the others to go on while the sink has a slow turn.
        backlog: threads + 6,
    };
    // Plain threads, since workers block and a sink may use the pool. A small input starts none.
    if (0..2).all(|_| pipeline.step(&work)) {
        std::thread::scope(|scope| {
            for _ in 1..threads {
                // A thread that cannot start leaves its share to the others.
                let _ = std::thread::Builder::new()
                    .stack_size(crate::model::limits::STACK_BYTES / 8)
                    .spawn_scoped(scope, || while pipeline.step(&work) {});
            }
            while pipeline.step(&work) {}
        });
    }
    lock(&pipeline.queue).failure.take().map_or(Ok(()), Err)
}

struct Pipeline<Source, Sink, Out> {
    /// The source until it ends, and how many items it gave.
    source: Mutex<(Option<Source>, usize)>,
    sink: Mutex<Sink>,
    queue: Mutex<Queue<Out>>,
    room: Condvar,
    backlog: usize,
}

struct Queue<Out> {
    ready: BTreeMap<usize, Result<Out>>,
    next: usize,
    draining: bool,
    failure: Option<Error>,
}

impl<In, Out, Source, Sink> Pipeline<Source, Sink, Out>
where
    Source: FnMut() -> Result<Option<In>>,
    Sink: FnMut(Out) -> Result<()>,
{
    /// Handles one item. False when there are no more.
    fn step(&self, work: &impl Fn(In) -> Out) -> bool {
        let full =
            |queue: &mut Queue<Out>| queue.failure.is_none() && queue.ready.len() >= self.backlog;
        let queue = self
            .room
            .wait_while(lock(&self.queue), full)
            .unwrap_or_else(PoisonError::into_inner);
        if queue.failure.is_some() {
            return false;
        }
        drop(queue);
        let Some((position, item)) = self.take() else {
            return false;
        };
        self.deliver(position, item.map(work));
        true
    }

    fn take(&self) -> Option<(usize, Result<In>)> {
        let (source, given) = &mut *lock(&self.source);
        let item = source.as_mut()?().transpose();
        if !matches!(item, Some(Ok(_))) {
            *source = None;
        }
        *given += 1;
        Some((*given - 1, item?))
    }

    /// Queues a result, and feeds the sink unless another thread is doing so.
    fn deliver(&self, position: usize, result: Result<Out>) {
        let mut queue = lock(&self.queue);
        queue.ready.insert(position, result);
        if std::mem::replace(&mut queue.draining, true) {
            return;
        }
        while queue.failure.is_none() {
            let next = queue.next;
            let Some(result) = queue.ready.remove(&next) else {
                break;
            };
            drop(queue);
            self.room.notify_all();
            let outcome = result.and_then(|out| lock(&self.sink)(out));
            queue = lock(&self.queue);
            queue.next += 1;
            queue.failure = outcome.err();
        }
        queue.draining = false;
        self.room.notify_all();
    }
}

/// Buffers that go round, so that their pages are faulted in once.
pub struct Pool<T>(Mutex<Vec<T>>);

impl<T: Default> Pool<T> {
    pub const fn empty() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    pub fn take(&self) -> T {
        lock(&self.0).pop().unwrap_or_default()
    }

    pub fn give_back(&self, buffer: T) {
        lock(&self.0).push(buffer);
    }
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
