//! What the process has allocated, and the time that it has taken.

use std::{
    alloc::System,
    fs,
    sync::{Mutex, MutexGuard, PoisonError},
    thread,
};

use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

#[global_allocator]
pub static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// The counts are those of all threads, so tests take turns.
pub fn turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The bytes that some work allocates, whether or not it frees them again.
pub fn bytes(work: impl FnOnce()) -> f64 {
    let before = ALLOCATOR.stats().bytes_allocated;
    work();
    (ALLOCATOR.stats().bytes_allocated - before) as f64
}

pub fn live_bytes() -> usize {
    let stats = ALLOCATOR.stats();
    stats.bytes_allocated - stats.bytes_deallocated
}

/// A number from one of Linux's files about the process.
fn field(file: &str, index: usize) -> f64 {
    let text = fs::read_to_string(file).expect("measuring needs Linux");
    text.split(' ').nth(index).unwrap().parse().unwrap()
}

pub fn resident_bytes() -> f64 {
    4096.0 * field("/proc/self/statm", 1)
}

/// The processor time of some work in milliseconds, on this thread and in programs that it runs.
/// Unlike a clock's, it hardly changes on a busy machine.
pub fn milliseconds(work: impl FnOnce()) -> f64 {
    let now = || {
        // This brings the count up to date.
        thread::yield_now();
        let programs = field("/proc/self/stat", 15) + field("/proc/self/stat", 16);
        field("/proc/thread-self/schedstat", 0) / 1e6 + 10.0 * programs
    };
    let start = now();
    work();
    now() - start
}

/// The same on all threads, which include those of a software GPU, in steps of 10.
#[cfg(feature = "gpu")]
pub fn all_milliseconds(work: impl FnOnce()) -> f64 {
    let now = || 10.0 * (field("/proc/self/stat", 13) + field("/proc/self/stat", 14));
    let start = now();
    work();
    now() - start
}

/// Whether a row's name has the text in the variable `ONLY`, if that is set.
pub fn is_wanted(name: &str) -> bool {
    name.contains(&std::env::var("ONLY").unwrap_or_default())
}
