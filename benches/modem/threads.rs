//! Spreads trials over the processor's cores.

use std::{
    sync::atomic::{AtomicUsize, Ordering},
    thread,
};

use anyhow::{Result, anyhow};

/// Runs each job with its place in the list, which makes a good seed. The results are in the same order.
pub fn run_all<J: Sync, T: Send>(jobs: &[J], run: impl Fn(&J, u64) -> Result<T> + Sync) -> Result<Vec<T>> {
    let next = AtomicUsize::new(0);
    let work = || {
        let places = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let mine = places.take_while(|&place| place < jobs.len());
        mine.map(|place| Ok((place, run(&jobs[place], place as u64)?)))
            .collect::<Result<Vec<_>>>()
    };
    let mut results = Vec::new();
    thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        for worker in (0..cores).map(|_| scope.spawn(work)).collect::<Vec<_>>() {
            results.extend(worker.join().map_err(|_| anyhow!("a trial panicked"))??);
        }
        anyhow::Ok(())
    })?;
    results.sort_by_key(|&(place, _)| place);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}
