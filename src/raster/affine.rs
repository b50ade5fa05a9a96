//! Affine maps, for placing bitmaps and the parts of colour glyphs.

/// Takes (x, y) to (ax + cy + e, bx + dy + f), in pixels with y up.
pub(super) type Affine = [f64; 6];

pub(super) const IDENTITY: Affine = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];

pub(super) fn apply([a, b, c, d, e, f]: Affine, [x, y]: [f64; 2]) -> [f64; 2] {
    [a * x + c * y + e, b * x + d * y + f]
}

/// The inverse, unless the map is singular.
pub(super) fn invert([a, b, c, d, e, f]: Affine) -> Option<Affine> {
    let determinant = a * d - b * c;
    let inverse = [d, -b, -c, a, c * f - d * e, b * e - a * f].map(|value| value / determinant);
    inverse
        .iter()
        .all(|value| value.is_finite())
        .then_some(inverse)
}

/// `inner`, and then `outer`.
pub(super) fn compose(outer: Affine, inner: Affine) -> Affine {
    let linear = [outer[0], outer[1], outer[2], outer[3], 0.0, 0.0];
    let [a, b] = apply(linear, [inner[0], inner[1]]);
    let [c, d] = apply(linear, [inner[2], inner[3]]);
    let [e, f] = apply(outer, [inner[4], inner[5]]);
    [a, b, c, d, e, f]
}
