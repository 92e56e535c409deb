//! Spreads work over threads, with the ambient handle and with reproducible random choices.

use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{RUNNING, random, setting, within};

/// `work(0), …, work(count − 1)`. The first call starts the threads, so keep it for work that
/// takes a millisecond or so.
pub(crate) fn parallel_map<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let seeds: Vec<u64> = (0..count).map(|_| random()).collect();
    let task = |index: usize| random::with_seed(seeds[index], || work(index));
    if count < 2 {
        return (0..count).map(task).collect();
    }
    let running = RUNNING.with_borrow(Clone::clone);
    let spread = || {
        (0..count)
            .into_par_iter()
            .map(|index| within(running.clone(), || task(index)))
            .collect()
    };
    if rayon::current_thread_index().is_some() {
        return spread();
    }
    match pool(setting(|settings| settings.threads)) {
        Some(pool) => pool.install(spread),
        None => (0..count).map(task).collect(),
    }
}

/// Does `work` on each item, over threads if the caller judges that `is_worth_threads`.
pub(crate) fn parallel_each<T: Send>(
    items: Vec<T>,
    is_worth_threads: bool,
    work: impl Fn(T) + Sync,
) {
    if !is_worth_threads {
        return items.into_iter().for_each(work);
    }
    let items: Vec<Mutex<Option<T>>> = items
        .into_iter()
        .map(|item| Mutex::new(Some(item)))
        .collect();
    parallel_map(items.len(), |index| {
        items[index]
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take()
            .map(&work)
    });
}

/// No pool means that this thread works alone: one thread was asked for, or none could be started.
fn pool(threads: Option<usize>) -> Option<Arc<ThreadPool>> {
    static LAST: Mutex<Option<(Option<usize>, Arc<ThreadPool>)>> = Mutex::new(None);
    if threads == Some(1) {
        return None;
    }
    let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
    if last.as_ref().is_none_or(|(size, _)| *size != threads) {
        let builder = ThreadPoolBuilder::new()
            .num_threads(threads.unwrap_or(0))
            .stack_size(16 << 20);
        *last = Some((threads, Arc::new(builder.build().ok()?)));
    }
    last.as_ref().map(|(_, pool)| Arc::clone(pool))
}
