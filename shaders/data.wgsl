// The draw list as a shader reads it. src/gpu/records.rs writes it.
//
// WebGL2 has no storage buffers, so it comes in two textures of records, four words each: the
// batch's own sheet, and the shelf that keeps long-lived quads.

// The weight curves of black and of white text, as in src/draw/gamma.rs.
struct Curves {
    dark: vec4f,
    light: vec4f,
}

struct Uniforms {
    gray: Curves,
    lcd: Curves,
    before_filter: Curves,
    after_filter: Curves,
    // From linear sRGB to the target's primaries, with white at its reference level.
    to_target: mat3x3f,
    target_size: vec2f,
    // One over the side of a page.
    texel_size: f32,
    mid_gray: f32,
}

@group(0) @binding(0) var<uniform> uniforms: Uniforms;
@group(0) @binding(1) var sheet: texture_2d<u32>;
// Rows of a table of all shifts, which the draw picks by dynamic offsets.
@group(0) @binding(2) var<uniform> shift_x: vec4f;
@group(0) @binding(3) var<uniform> shift_y: vec4f;
@group(1) @binding(0) var gray_pages: texture_2d_array<f32>;
@group(1) @binding(1) var color_pages: texture_2d_array<f32>;
@group(1) @binding(2) var nearest: sampler;
@group(1) @binding(3) var shelf: texture_2d<u32>;

const ROW_BITS = 11u;
const ON_SHELF = 0x80000000u;
const QUAD_RECORDS = 4u;

const GRAY = 0u;
const BILEVEL = 1u;
const SOLID = 2u;
const BAR = 3u;
const COLOR = 4u;
const LCD = 5u;
const STACK = 6u;

fn place_of(address: u32) -> vec2u {
    return vec2(address & ((1u << ROW_BITS) - 1u), (address & ~ON_SHELF) >> ROW_BITS);
}

fn on_sheet(address: u32) -> vec4u {
    return textureLoad(sheet, place_of(address), 0);
}

fn record(address: u32) -> vec4u {
    if address >= ON_SHELF {
        return textureLoad(shelf, place_of(address), 0);
    }
    return on_sheet(address);
}

fn halves(word: u32) -> vec2f {
    return vec2f(vec2(word & 0xffffu, word >> 16u));
}

fn bytes(word: u32) -> vec4u {
    return (vec4(word) >> vec4(0u, 8u, 16u, 24u)) & vec4(0xffu);
}

// As in src/draw/list.rs.
struct Pose {
    x: vec4f,
    y: vec4f,
    origin: vec4f,
    clip: vec4f,
    tint: vec4f,
    is_steady: bool,
}

fn read_pose(address: u32) -> Pose {
    let rest = on_sheet(address + 1u);
    let magnification = halves(rest.w).x;
    var pose = Pose(
        vec4(magnification, 0.0, 0.0, 0.0),
        vec4(0.0, magnification, 0.0, 0.0),
        bitcast<vec4f>(on_sheet(address)) + vec4(shift_x.x, shift_y.x, 0.0, 0.0) * sign(magnification),
        vec4(halves(rest.x), halves(rest.y)),
        vec4f(bytes(rest.z)) / 255.0,
        rest.w > 0xffffu,
    );
    if HAS_SAMPLING && magnification == 0.0 {
        pose.x = bitcast<vec4f>(on_sheet(address + 2u));
        pose.y = bitcast<vec4f>(on_sheet(address + 3u));
    }
    return pose;
}

// As in src/draw/quad.rs.
struct Quad {
    corner: vec2f,
    extent: vec2f,
    texel: u32,
    size: vec2f,
    page: u32,
    kind: u32,
    gutter: u32,
    color: vec4f,
    skew: vec2f,
    insets: vec4f,
    group: u32,
    presence: f32,
    is_shaded: bool,
}

fn read_quad(address: u32) -> Quad {
    let place = bitcast<vec4f>(record(address));
    let image = record(address + 1u);
    var rest = vec4(0u);
    if HAS_SAMPLING {
        rest = record(address + 2u);
    }
    return Quad(
        place.xy,
        place.zw,
        image.x,
        halves(image.y),
        image.z & 0xffffu,
        (image.z >> 16u) & 0xffu,
        image.z >> 24u,
        vec4f(bytes(image.w)) / 255.0,
        bitcast<vec2f>(rest.xy),
        vec4f(bytes(rest.z ^ 0x80808080u)) - 128.0,
        rest.w & 0xffu,
        f32(bytes(rest.w).y) / 255.0,
        bytes(rest.w).z != 0u,
    );
}
