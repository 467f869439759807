//! Work that runs on the calling thread, or on a pool if there is one.

use rayon::ThreadPool;
use rayon::prelude::*;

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

    /// Does `work` on each item.
    pub fn map<T: Send, U: Send>(
        self,
        items: Vec<T>,
        work: impl Fn(T) -> U + Sync + Send,
    ) -> Vec<U> {
        if self.count > 1 && items.len() > 1 {
            items.into_par_iter().map(work).collect()
        } else {
            items.into_iter().map(work).collect()
        }
    }

    /// An unstable sort.
    pub fn sort_by_key<T: Send, K: Ord>(self, items: &mut [T], key: impl Fn(&T) -> K + Sync) {
        if self.count > 1 {
            items.par_sort_unstable_by_key(key);
        } else {
            items.sort_unstable_by_key(key);
        }
    }
}
