//! Checks that run inside a browser. `examples/web` builds them, and `renderer.test.js` calls each.

#![cfg(target_arch = "wasm32")]

mod drawing;
mod gpu;
#[allow(dead_code, reason = "the test reads the pinned hashes itself")]
#[path = "../../fingerprint/hashes.rs"]
mod hashes;
mod lifetimes;
mod passes;
mod picture;
mod platform;
mod samples;
#[path = "../../support/mod.rs"]
mod support;
mod triangles;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

macro_rules! checks {
    ($($module:ident: [$($check:ident),* $(,)?],)*) => {
        /// The names of the checks.
        #[wasm_bindgen]
        pub fn names() -> Vec<String> {
            vec![$($(stringify!($check).into()),*),*]
        }

        /// Runs one check on a new device. A failure is a panic.
        #[wasm_bindgen]
        pub async fn run(name: String, on_webgl: bool) {
            let gpu = gpu::Gpu::new(on_webgl).await;
            match &name[..] {
                $($(stringify!($check) => $module::$check(&gpu).await,)*)*
                _ => panic!("there is no check named {name}"),
            }
        }
    };
}

checks! {
    drawing: [
        fitted_text_in_every_mode,
        lcd_text,
        colour_glyphs_and_icons,
        effects_and_fades,
        smooth_and_turned_text,
        large_glyphs_by_compute_and_without,
        clips,
        letters_that_move,
        an_editor,
    ],
    passes: [
        text_in_3d,
        text_tests_and_writes_depth,
        other_formats_and_a_transparent_target,
        multisampling_bundles_and_parts,
        a_pass_that_the_device_lacks_is_an_error,
    ],
    lifetimes: [
        a_retained_page_scrolls,
        the_atlas_grows_under_a_kept_batch,
        a_full_atlas_evicts,
        warming_trimming_and_the_live_page,
        a_lost_device_is_no_panic,
    ],
    triangles: [triangles_in_a_pipeline_of_our_own],
    platform: [
        many_new_glyphs_need_no_threads,
        a_time_budget_needs_no_threads,
        coverage_is_refused_and_does_not_wait,
        there_are_no_files_and_no_installed_fonts,
        web_fonts_hyphenation_and_exports,
    ],
}

/// A name and a hash on each line, as in `tests/fingerprint/hashes.txt`.
#[wasm_bindgen]
pub fn fingerprint() -> String {
    hashes::listing(&hashes::hashes())
}
