//! Timing of contenders that take turns, so that a busy moment falls on all alike.

use std::time::{Duration, Instant};

/// The processor time that this thread has used, in seconds.
#[cfg(unix)]
pub fn thread_time() -> f64 {
    let mut time = libc::timespec {
        tv_sec: 0,
        tv_nsec: 0,
    };
    // SAFETY: the pointer is to a live timespec.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

/// Windows counts a thread's time in ticks that are longer than a frame, so this is the clock's.
#[cfg(not(unix))]
pub fn thread_time() -> f64 {
    static START: std::sync::LazyLock<Instant> = std::sync::LazyLock::new(Instant::now);
    START.elapsed().as_secs_f64()
}

#[cfg(not(unix))]
use self::thread_time as total_time;

/// The same, with all that finished child processes have used.
#[cfg(unix)]
fn total_time() -> f64 {
    // SAFETY: zeros are a valid rusage, and the pointer is to a live one.
    let usage = unsafe {
        let mut usage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 * 1e-6;
    thread_time() + seconds(usage.ru_utime) + seconds(usage.ru_stime)
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// Each contender's median processor time for one round, in seconds. Rounds go on for `span`, and
/// there are at least five.
pub fn race(span: Duration, contenders: &mut [&mut dyn FnMut()]) -> Vec<f64> {
    let mut times = vec![Vec::new(); contenders.len()];
    let start = Instant::now();
    while times[0].len() < 5 || start.elapsed() < span {
        for (contender, times) in contenders.iter_mut().zip(&mut times) {
            let before = total_time();
            contender();
            times.push(total_time() - before);
        }
    }
    times.into_iter().map(median).collect()
}
