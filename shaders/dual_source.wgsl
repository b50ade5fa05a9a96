// LCD text in one draw, on devices that blend each channel by its own alpha.
// Goes before the other files, since a directive must come first.

enable dual_source_blending;

struct DualSource {
    @location(0) @blend_src(0) color: vec4f,
    @location(0) @blend_src(1) alphas: vec4f,
}

@fragment
fn all_stripes(in: Fragment) -> DualSource {
    let ink = shown(stripes(in));
    return DualSource(ink.color, ink.alphas);
}
