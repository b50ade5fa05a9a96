//! Packing, lookup, eviction and export of glyph images.
