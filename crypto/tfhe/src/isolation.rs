//! TFHE-rs keeps generators in each thread and works on a global pool of threads. A forked child would repeat its
//! parent's keys and noise, and wait for threads that it does not have. So no call relies on either.

use rayon::{ThreadBuilder, ThreadPoolBuilder};
use tfhe::shortint::engine::ShortintEngine;

fn seed_generators() {
    ShortintEngine::with_thread_local_mut(|engine| *engine = ShortintEngine::new());
}

/// Seeds this thread's generators before `work`, and again after it, since their state would give its draws away.
pub fn with_fresh_generators<T>(work: impl FnOnce() -> T) -> T {
    seed_generators();
    let result = work();
    seed_generators();
    result
}

/// Runs `work` on a pool whose threads end with it.
pub fn on_own_threads<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, String> {
    ThreadPoolBuilder::new()
        .build_scoped(ThreadBuilder::run, |pool| pool.install(work))
        .map_err(|error| error.to_string())
}
