//! Work that runs on the calling thread, or on a pool if there is one.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};
use std::{hint, iter};

use rayon::prelude::*;
use rayon::{ThreadPool, Yield};

const LONGEST_WATCH: Duration = Duration::from_millis(10);
const PAUSES: usize = 32;

/// The threads of a search. Results come back in the order of the work, so they do not depend on
/// which thread did what.
#[derive(Clone, Copy, Debug)]
pub struct Threads {
    count: usize,
}

impl Threads {
    /// The calling thread alone.
    pub const ONE: Self = Self { count: 1 };

    /// Runs `work` with `count` threads, or with one if the system gives no more.
    pub fn with<T: Send>(count: usize, work: impl FnOnce(Self) -> T + Send) -> T {
        let pool: Option<ThreadPool> = (count > 1)
            .then(|| rayon::ThreadPoolBuilder::new().num_threads(count).build().ok())
            .flatten();
        let span = tracing::Span::current();
        match pool {
            Some(pool) => pool.install(|| span.in_scope(|| work(Self { count }))),
            None => work(Self::ONE),
        }
    }

    /// How many there are.
    #[inline]
    pub fn count(self) -> usize {
        self.count
    }

    /// How many parts to cut `items` into, if a part is worth a thread from `least` items on.
    #[inline]
    pub fn parts(self, items: usize, least: usize) -> usize {
        (items / least).clamp(1, self.count)
    }

    /// Does `work` on each item. The threads take them in order, so put the longest first.
    pub fn map<T: Send, U: Send>(
        self,
        items: Vec<T>,
        work: impl Fn(T) -> U + Sync + Send,
    ) -> Vec<U> {
        if self.count > 1 && items.len() > 1 {
            let (workers, queue) =
                (self.count.min(items.len()), Mutex::new(items.into_iter().enumerate()));
            let next = || queue.lock().expect("no work is done under the lock").next();
            let share =
                |_| Vec::from_iter(iter::from_fn(next).map(|(place, item)| (place, work(item))));
            let mut done: Vec<_> =
                (0..workers).into_par_iter().with_max_len(1).flat_map_iter(share).collect();
            done.sort_by_key(|&(place, _)| place);
            done.into_iter().map(|(_, result)| result).collect()
        } else {
            items.into_iter().map(work).collect()
        }
    }

    /// Does `work`, which shares out parts so short that waking a thread for each would take as long.
    /// Meanwhile a second thread, if it is free, looks out for them instead of sleeping.
    pub fn awake<T: Send>(self, work: impl FnOnce() -> T + Send) -> T {
        let is_done = AtomicBool::new(false);
        // It gives up after a while, since the work may be waiting for this very thread.
        let watch = || {
            let mut last = Instant::now();
            while !is_done.load(Relaxed) && last.elapsed() < LONGEST_WATCH {
                match rayon::yield_now() {
                    Some(Yield::Executed) => last = Instant::now(),
                    // This leaves the core to the other thread, if they share one.
                    _ => (0..PAUSES).for_each(|_| hint::spin_loop()),
                }
            }
        };
        let work = || {
            let result = work();
            is_done.store(true, Relaxed);
            result
        };
        self.join(work, watch).0
    }

    /// Does both, in that order if there is one thread.
    pub fn join<A: Send, B: Send>(
        self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if self.count > 1 { rayon::join(first, second) } else { (first(), second()) }
    }
}
