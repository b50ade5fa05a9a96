// LCD text in one draw, on devices that blend each channel by its own alpha.
// Goes before ink.wgsl and quads.wgsl, since a directive must come first.

enable dual_source_blending;

struct DualSource {
    @location(0) @blend_src(0) color: vec4f,
    @location(0) @blend_src(1) alphas: vec4f,
}

@fragment
fn all_stripes(in: Fragment) -> DualSource {
    let ink = stripes(in);
    return DualSource(ink.color, ink.alphas);
}
