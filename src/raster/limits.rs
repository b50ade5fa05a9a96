//! What a colour glyph of any kind may cost.

/// The longest side of a picture in a font, in pixels.
pub(super) const MAX_PICTURE_SIDE: u32 = 2048;
/// The most bytes of layers and clips at one time.
pub(super) const MAX_LAYER_BYTES: usize = 512 << 20;
/// What a curve counts as, in pixels touched.
pub(super) const CURVE_WORK: usize = 32;

/// How many pixels may be touched in painting an image of this area.
pub(super) fn allowed_work(area: usize) -> usize {
    (1 << 24) + area.saturating_mul(256).min(1 << 29)
}
