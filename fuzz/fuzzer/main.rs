//! libFuzzer's program, for the target that `GRIDFIT_TARGET` names. `fuzz/run` starts it.

#![no_main]

mod clock;

use std::{env, fs, panic, path::Path, sync::LazyLock};

use gridfit_fuzz::{TARGETS, Target};

static TARGET: LazyLock<&Target> = LazyLock::new(|| {
    let name = env::var("GRIDFIT_TARGET").expect("GRIDFIT_TARGET names a target");
    let found = TARGETS.iter().find(|target| target.name == name);
    found.unwrap_or_else(|| panic!("there is no target {name:?}"))
});

libfuzzer_sys::fuzz_target!(init: start(), |bytes: &[u8]| {
    (TARGET.exercise)(bytes);
    clock::count_input();
});

fn start() {
    // libFuzzer's hook would also abort at the panics of resvg that gridfit turns into errors.
    drop(panic::take_hook());
    if let Some(folder) = env::var_os("GRIDFIT_SEEDS") {
        write_seeds(Path::new(&folder));
    }
    clock::start();
}

fn write_seeds(folder: &Path) {
    fs::create_dir_all(folder.join("inputs")).unwrap();
    for (index, seed) in (TARGET.seeds)().iter().enumerate() {
        fs::write(folder.join(format!("inputs/seed-{index}")), seed).unwrap();
    }
    let line = |word: &str| {
        let escaped = String::from_iter(word.bytes().map(|byte| format!("\\x{byte:02x}")));
        format!("\"{escaped}\"\n")
    };
    let words = TARGET.words.concat().into_iter().map(line);
    fs::write(folder.join("dictionary"), String::from_iter(words)).unwrap();
}
