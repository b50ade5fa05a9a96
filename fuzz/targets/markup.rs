#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    gridfit_fuzz::markup::exercise(bytes);
});
