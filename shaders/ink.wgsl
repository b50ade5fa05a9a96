// What every drawing shader starts with: the bindings, and the way from coverage to colour.
// Colours leave the shaders premultiplied, in the space that the target blends in.

struct Pose {
    matrix: mat4x4f,
    clip: vec4i,
    tint: vec4f,
    origin: vec2i,
    magnification: i32,
    depth: f32,
}

// The weight curves of black and of white text.
struct Curves {
    dark: vec4f,
    light: vec4f,
}

struct Uniforms {
    pose: Pose,
    gray: Curves,
    lcd: Curves,
    target_size: vec2f,
    // Not zero if the target blends in linear light.
    is_linear: u32,
    // One over the side of a page.
    texel_size: f32,
}

@group(0) @binding(0) var<uniform> uniforms: Uniforms;
@group(1) @binding(0) var gray_pages: texture_2d_array<f32>;
@group(1) @binding(1) var color_pages: texture_2d_array<f32>;
@group(1) @binding(2) var nearest: sampler;

const GRAY = 0u;
const BILEVEL = 1u;
const SOLID = 2u;
const BAR = 3u;
const COLOR = 4u;
const LCD = 5u;

// Which corner of its quad a vertex of the strip is.
fn corner_of(vertex: u32) -> vec2<bool> {
    return vec2((vertex & 1u) != 0u, (vertex & 2u) != 0u);
}

fn for_target(srgb: vec3f) -> vec3f {
    if uniforms.is_linear == 0u {
        return srgb;
    }
    return select(pow((srgb + 0.055) / 1.055, vec3(2.4)), srgb / 12.92, srgb <= vec3(0.04045));
}

fn curve_for(srgb: vec3f, kind: u32) -> vec4f {
    let dark = select(uniforms.gray.dark, uniforms.lcd.dark, kind == LCD);
    let light = select(uniforms.gray.light, uniforms.lcd.light, kind == LCD);
    let lightness = sqrt(dot(srgb * srgb, vec3(0.2126, 0.7152, 0.0722)));
    return mix(dark, light, smoothstep(0.25, 0.75, lightness));
}

// Gamma and contrast, as src/draw/gamma.rs derives them.
fn weigh(coverage: f32, curve: vec4f) -> f32 {
    let cubic = curve.x + coverage * (curve.y + coverage * (curve.z + coverage * curve.w));
    return saturate(coverage + coverage * (1.0 - coverage) * cubic);
}

// Sampling the nearest texel spares the bounds checks that come with loading it.
fn gray_texel(centre: vec2f, page: u32, kind: u32) -> f32 {
    let stored = textureSampleLevel(gray_pages, nearest, centre * uniforms.texel_size, page, 0.0).r;
    return select(stored, step(0.5, stored), kind == BILEVEL);
}

fn text_color(ink: vec4f, coverage: f32, curve: vec4f) -> vec4f {
    return vec4(ink.rgb, 1.0) * (ink.a * weigh(coverage, curve));
}

// Pictures are stored as premultiplied sRGB, which must be undone before it can be decoded.
fn picture_color(texel: vec4f, opacity: f32) -> vec4f {
    let straight = texel.rgb / max(texel.a, 1e-6);
    return vec4(for_target(straight), 1.0) * (texel.a * opacity);
}
