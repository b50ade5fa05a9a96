//! A binary of its own, because it counts every allocation in the process.
//! The ignored tests are measurements, which `docs/limits.md` has the commands for.

#[path = "../hostile/chat_lines.rs"]
mod chat_lines;
#[cfg(feature = "gpu")]
#[path = "../hostile/device.rs"]
mod device;
#[path = "../support/mod.rs"]
mod support;

#[cfg(all(feature = "cli", target_os = "linux"))]
mod commands;
#[cfg(feature = "gpu")]
mod frames;
mod inputs;
mod long_run;
mod meter;
mod scaling;

use gridfit::{Font, GlyphId, GlyphOptions, Rasterizer, ScaledFont, Target};
use stats_alloc::Region;

#[test]
fn a_warm_rasterizer_allocates_nothing() {
    let _turn = meter::turn();
    let font = Font::from_bytes(dejavu::sans::regular()).unwrap();
    let options = [Target::Gray, Target::Mono, Target::Lcd]
        .map(|target| GlyphOptions::new().with_target(target));
    let sizes = options.map(|options| ScaledFont::new(&font, 14.0, options).unwrap());
    let mut rasterizer = Rasterizer::new();
    let mut count_allocations = || {
        let region = Region::new(meter::ALLOCATOR);
        for size in &sizes {
            for glyph in (0..400).map(GlyphId) {
                rasterizer.image(size, glyph).unwrap();
            }
        }
        region.change().allocations + region.change().reallocations
    };
    assert!(count_allocations() > 0);
    // Warm includes that each function has been called often enough to be translated.
    (0..50).for_each(|_| _ = count_allocations());
    assert_eq!(count_allocations(), 0);
}
