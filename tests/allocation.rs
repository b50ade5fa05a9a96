//! A binary of its own, because it counts every allocation in the process.

use std::alloc::System;

use gridfit::{Font, GlyphId, GlyphOptions, Rasterizer, ScaledFont, Target};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

#[test]
fn a_warm_rasterizer_allocates_nothing() {
    let font = Font::from_bytes(dejavu::sans::regular()).unwrap();
    let options = [Target::Gray, Target::Mono, Target::Lcd]
        .map(|target| GlyphOptions::new().with_target(target));
    let sizes = options.map(|options| ScaledFont::new(&font, 14.0, options).unwrap());
    let mut rasterizer = Rasterizer::new();
    let mut count_allocations = || {
        let region = Region::new(ALLOCATOR);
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
