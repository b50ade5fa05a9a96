#![no_main]

use std::{env, fs, path::Path};

libfuzzer_sys::fuzz_target!(init: write_seeds(), |bytes: &[u8]| {
    gridfit_fuzz::font::exercise(bytes);
});

/// Puts the sample fonts in the folder that `GRIDFIT_SEEDS` names, if it is set.
fn write_seeds() {
    let Some(folder) = env::var_os("GRIDFIT_SEEDS") else {
        return;
    };
    for (index, font) in gridfit_fuzz::samples::fonts().iter().enumerate() {
        fs::write(Path::new(&folder).join(format!("sample-{index}")), font).unwrap();
    }
}
