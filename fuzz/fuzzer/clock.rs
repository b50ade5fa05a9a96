//! Keeps time by the processor. libFuzzer goes by the wall, and sees hangs on a busy machine.

use std::{
    fs,
    io::{self, Write},
    process,
    sync::atomic::{AtomicU64, Ordering},
    thread,
    time::Duration,
};

/// What one input may take.
const MAX_SECONDS: f64 = 10.0;

static INPUTS: AtomicU64 = AtomicU64::new(0);

pub fn count_input() {
    INPUTS.fetch_add(1, Ordering::Relaxed);
}

/// Logs each second's work for `fuzz/table`, and aborts at a hang, so that libFuzzer saves it.
pub fn start() {
    thread::spawn(|| {
        let (mut logged, mut last_progress) = (0.0, 0.0);
        loop {
            thread::sleep(Duration::from_millis(250));
            let now = seconds_used();
            if now < logged + 1.0 {
                continue;
            }
            let inputs = INPUTS.swap(0, Ordering::Relaxed);
            // In one write and on a line of its own, as libFuzzer may be halfway through one.
            let line = format!("\nspent {:.2} s on {inputs} inputs\n", now - logged);
            _ = io::stderr().write_all(line.as_bytes());
            logged = now;
            if inputs > 0 {
                last_progress = now;
            } else if now > last_progress + MAX_SECONDS {
                eprintln!("an input took over {MAX_SECONDS} s");
                process::abort();
            }
        }
    });
}

fn seconds_used() -> f64 {
    const TICKS_PER_SECOND: f64 = 100.0;
    let status = fs::read_to_string("/proc/self/stat").expect("fuzzing needs Linux");
    let after_name = status.rsplit(')').next().unwrap().split_whitespace();
    let user_and_system = after_name.skip(11).take(2);
    let ticks = user_and_system.map(|field| field.parse::<f64>().unwrap());
    ticks.sum::<f64>() / TICKS_PER_SECOND
}
