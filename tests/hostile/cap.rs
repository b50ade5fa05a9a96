//! A cap on a test's memory and time.

use std::{env, process::Command, thread};

/// Address space, which includes the program itself and what the allocator only reserves.
const MEMORY_KIB: u32 = 512 << 10;
/// Processor time, so that a busy machine fails nothing. This catches hangs, not slowness.
const SECONDS: u32 = 20;
const IS_CAPPED: &str = "GRIDFIT_TEST_IS_CAPPED";

/// Runs the calling test again in a process with limits, and `body` there. Only Linux enforces
/// both limits, so elsewhere `body` just runs.
pub fn capped(body: impl FnOnce()) {
    if !cfg!(target_os = "linux") || env::var_os(IS_CAPPED).is_some() {
        return body();
    }
    let script = format!("ulimit -v {MEMORY_KIB} && ulimit -t {SECONDS} && exec \"$@\"");
    let output = Command::new("sh")
        .args(["-c", &script, "sh"])
        .arg(env::current_exe().unwrap())
        .args(["--exact", thread::current().name().unwrap()])
        .env(IS_CAPPED, "1")
        .output()
        .unwrap();
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|out| String::from_utf8_lossy(out));
    assert!(
        output.status.success() && stdout.contains(" 1 passed"),
        "under the cap: {}\n{stdout}{stderr}",
        output.status
    );
}

#[test]
#[cfg(target_os = "linux")]
fn the_cap_on_memory_is_in_force() {
    capped(|| {
        let mut memory = Vec::<u8>::new();
        assert!(memory.try_reserve(1 << 30).is_err());
        std::hint::black_box(memory);
    });
}
