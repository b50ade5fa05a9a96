// Filtered quads, gradients and stacks, as src/draw/shade.rs has them. Follows ink.wgsl.
//
// A filtered pixel is the exact mean of the texels under it, so ink is neither lost nor counted
// twice as it moves, and distant text does not shimmer. Texels are read one by one from inside the
// image, so no neighbour in the atlas can bleed in.

// As in src/draw/stack.rs and src/draw/quad.rs.
const MAX_MEMBERS = 256u;
const BAR_TEXELS = 65535.0;
// Gives a pixel on the border between two tiles to exactly one of them, in texels.
const NUDGE = 1.0 / 1024.0;

// A pixel in mesh space: its centre, and the steps to its neighbours on the right and below.
struct Footprint {
    centre: vec2f,
    steps: mat2x2f,
}

fn cross2(a: vec2f, b: vec2f) -> f32 {
    return a.x * b.y - a.y * b.x;
}

// Worked out from the pixel and not interpolated, so that neighbouring cells agree to the last bit.
// The hardware's derivatives are shared by blocks of four pixels, and go wrong near the horizon.
fn footprint(pose: Pose, pixel: vec2f) -> Footprint {
    let x = pose.x.xy - pixel * pose.x.w;
    let y = pose.y.xy - pixel * pose.y.w;
    let rest = pixel * pose.origin.w - pose.origin.xy;
    let area = cross2(x, y);
    let centre = vec2(cross2(rest, y), cross2(x, rest)) / area;
    let distance = pose.x.w * centre.x + pose.y.w * centre.y + pose.origin.w;
    return Footprint(centre, mat2x2(y.y, -x.y, -y.x, x.x) * (distance / area));
}

fn ends(middle: f32, length: f32, size: f32) -> vec2f {
    return clamp(middle + vec2(-0.5, 0.5) * length, vec2(0.0), vec2(size));
}

// The mean over a square pixel that is turned to lie along the image's rows. In the image that is
// a box, which leans if the pixel sees the axes askew.
fn mean(quad: Quad, centre: vec2f, across: vec2f, down: vec2f, texel_curve: vec4f) -> vec4f {
    // A box one texel wide is linear interpolation, which suits magnified images.
    let least = select(1.0, 1e-6, quad.kind == BAR);
    let most = select(2.0 * f32(quad.gutter), 1e30, quad.kind == BAR);
    let tall = max(length(down), 1e-12);
    let height = clamp(tall, least, most);
    let width = clamp(abs(cross2(across, down)) / tall, least, most);
    let lean = clamp(dot(across, down) / tall, width - most, most - width) / height;
    let rows = ends(centre.y, height, quad.size.y);
    if quad.kind == SOLID || quad.kind == BAR {
        let middles = centre.x + lean * (mix(rows.xxxx, rows.yyyy, vec4(0.125, 0.375, 0.625, 0.875)) - centre.y);
        let left = clamp(middles - 0.5 * width, vec4(0.0), quad.size.xxxx);
        let right = clamp(middles + 0.5 * width, vec4(0.0), quad.size.xxxx);
        return vec4(dot(right - left, vec4(0.25)) / width * (rows.y - rows.x) / height);
    }
    let first = halves(quad.texel) + 0.5;
    // An edge is one texel wide and not one pixel, so it needs that much more to gain as much.
    let curve = texel_curve * min(width, height);
    var sum = vec4(0.0);
    for (var y = floor(rows.x); y < rows.y; y += 1.0) {
        let row = clamp(vec2(y, y + 1.0), rows.xx, rows.yy);
        let columns = ends(centre.x + lean * (0.5 * (row.x + row.y) - centre.y), width, quad.size.x);
        for (var x = floor(columns.x); x < columns.y; x += 1.0) {
            let area = (row.y - row.x) * (min(columns.y, x + 1.0) - max(columns.x, x));
            let texel = texel_at(first + vec2(x, y), quad.page, quad.kind);
            sum += area * vec4(texel.r, weigh(texel.g, curve), texel.ba);
        }
    }
    return sum / (width * height);
}

// The texel at a pixel, or the mean under it. A quad that stands alone takes every pixel that the
// hardware gives it.
fn sample_quad(quad: Quad, pixel: Footprint, is_alone: bool, texel_curve: vec4f) -> vec4f {
    let offset = pixel.centre - quad.corner;
    if quad.gutter == 0u {
        if any(offset < vec2(0.0)) || any(offset >= quad.extent) {
            return vec4(0.0);
        }
        return texel_at(halves(quad.texel) + floor(offset) + 0.5, quad.page, quad.kind);
    }
    let insets = select(quad.insets, 0.5 * (quad.size.xyxy - BAR_TEXELS), quad.kind == BAR);
    let span = quad.size - insets.xy - insets.zw;
    let scale = span / (quad.extent.x * quad.extent.y - quad.skew.x * quad.skew.y);
    let to_x = vec2(quad.extent.y, -quad.skew.y) * scale.x;
    let to_y = vec2(-quad.skew.x, quad.extent.x) * scale.y;
    let at = vec2(dot(to_x, offset), dot(to_y, offset));
    if !(is_alone || (all(at + NUDGE >= vec2(0.0)) && all(at + NUDGE < span))) {
        return vec4(0.0);
    }
    return mean(quad, insets.xy + at, to_x * pixel.steps, to_y * pixel.steps, texel_curve);
}

fn color_at(quad: Quad, address: u32, point: vec2f) -> vec4f {
    if !quad.is_shaded {
        return quad.color;
    }
    let gradient = record(address + 3u);
    let ramp = bitcast<vec3f>(gradient.yzw);
    let across = vec2(quad.extent.x, quad.skew.x);
    let down = vec2(quad.skew.y, quad.extent.y);
    let offset = point - quad.corner;
    let shares = vec2(cross2(offset, down), cross2(across, offset)) / cross2(across, down);
    return mix(quad.color, vec4f(bytes(gradient.x)) / 255.0, saturate(ramp.x + dot(shares, ramp.yz)));
}

// On top of `below`, of which it takes away `cover`.
fn replacing(above: Stripes, below: Stripes, cover: vec4f) -> Stripes {
    return Stripes(above.color + below.color * (1.0 - cover), above.alphas + below.alphas * (1.0 - cover));
}

// One quad, or the members of a stack as one picture. Within a group, each takes the place
// of what it covers, unless that has appeared further than it has itself.
fn sampled(quad_address: u32, pose_address: u32, at: vec2f) -> Stripes {
    let pose = read_pose(pose_address);
    let pixel = footprint(pose, at);
    let drawn = read_quad(quad_address);
    let is_alone = drawn.kind != STACK;
    let is_own = is_alone || (all(pixel.centre >= drawn.corner) && all(pixel.centre < drawn.corner + drawn.extent));
    let is_seen = is_own && all(at >= pose.clip.xy) && all(at <= pose.clip.zw);
    let first = quad_address + select(drawn.texel * QUAD_RECORDS, 0u, is_alone);
    let count = select(0u, select(min(u32(drawn.size.x), MAX_MEMBERS), 1u, is_alone), is_seen);

    var below = Stripes();
    var current = Stripes();
    var group = 0u;
    var present = 0.0;
    for (var index = 0u; index < count; index++) {
        let address = first + index * QUAD_RECORDS;
        let quad = read_quad(address);
        let own = color_at(quad, address, pixel.centre);
        let color = own.rgb * pose.tint.rgb;
        let is_steady = pose.is_steady && quad.kind != COLOR;
        let texel = sample_quad(quad, pixel, is_alone, select(vec4(0.0), mixed(uniforms.before_filter, color), is_steady));
        if texel.g > 0.0 || (HAS_COLOR && any(texel > vec4(0.0))) {
            if quad.group != group {
                below = replacing(current, below, current.alphas);
                current = Stripes();
                group = quad.group;
                present = 0.0;
            }
            let curve = select(curve_for(color, quad.kind), mixed(uniforms.after_filter, color), is_steady);
            let opaque = inked(texel, quad.kind, for_target(color), curve);
            let taken = quad.presence / max(present, quad.presence);
            current = replacing(faded(opaque, own.a), current, opaque.alphas * taken);
            present += opaque.alphas.a * max(quad.presence - present, 0.0);
        }
    }
    return faded(replacing(current, below, current.alphas), pose.tint.a);
}
