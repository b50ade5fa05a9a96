// Quads whose texels fall exactly on pixels. Follows ink.wgsl.

const SHIFT_BITS = 10u;

struct Quad {
    @location(0) corner: vec2i,
    @location(1) size_and_texel: vec4u,
    @location(2) page_and_kind: vec2u,
    @location(3) color: vec4f,
}

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) texel: vec2f,
    @location(1) @interpolate(flat, either) ink: vec4f,
    @location(2) @interpolate(flat, either) curve: vec4f,
    @location(3) @interpolate(flat, either) page_and_kind: vec2u,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32, quad: Quad) -> Fragment {
    let pose = uniforms.pose;
    // Above the corner, the index holds the low bits of the origin: see `split_origin`.
    let shift = vec2i((vec2(vertex) >> vec2(2u, 2u + SHIFT_BITS)) & vec2((1u << SHIFT_BITS) - 1u));
    let start = quad.corner * pose.magnification + pose.origin + shift;
    let end = start + vec2i(quad.size_and_texel.xy) * pose.magnification;
    // Cutting the quad clips it without touching the caller's scissor rectangle.
    let pixel = clamp(select(start, end, corner_of(vertex)), pose.clip.xy, pose.clip.zw);
    let color = quad.color * pose.tint;
    return Fragment(
        vec4(vec2f(pixel) / uniforms.target_size * vec2(2.0, -2.0) + vec2(-1.0, 1.0), pose.depth, 1.0),
        vec2f(quad.size_and_texel.zw) + vec2f(pixel - start) / f32(pose.magnification),
        vec4(for_target(color.rgb), color.a),
        curve_for(color.rgb, quad.page_and_kind.y),
        quad.page_and_kind,
    );
}

fn gray_color(in: Fragment) -> vec4f {
    let kind = in.page_and_kind.y;
    let coverage = select(gray_texel(in.texel, in.page_and_kind.x, kind), 1.0, kind == SOLID);
    return text_color(in.ink, coverage, in.curve);
}

// A premultiplied colour, and how much of what is behind it each channel hides.
struct Stripes {
    color: vec4f,
    alphas: vec4f,
}

fn stripes(in: Fragment) -> Stripes {
    let kind = in.page_and_kind.y;
    if kind < COLOR {
        let color = gray_color(in);
        return Stripes(color, color.aaaa);
    }
    let texel = textureLoad(color_pages, vec2i(in.texel), in.page_and_kind.x, 0);
    if kind == COLOR {
        let color = picture_color(texel, in.ink.a);
        return Stripes(color, color.aaaa);
    }
    let alphas = vec3(weigh(texel.r, in.curve), weigh(texel.g, in.curve), weigh(texel.b, in.curve)).rgbg * in.ink.a;
    return Stripes(vec4(in.ink.rgb, 1.0) * alphas, alphas);
}

// For batches with no pictures and no LCD text, which are most.
@fragment
fn gray(in: Fragment) -> @location(0) vec4f {
    return gray_color(in);
}

// Right for pictures and gray text. For LCD text it is right for green and alpha.
@fragment
fn any_kind(in: Fragment) -> @location(0) vec4f {
    return stripes(in).color;
}

// Without dual-source blending, LCD text is drawn three times under write masks.
@fragment
fn red_stripe(in: Fragment) -> @location(0) vec4f {
    let ink = stripes(in);
    return vec4(ink.color.rgb, ink.alphas.r);
}

@fragment
fn blue_stripe(in: Fragment) -> @location(0) vec4f {
    let ink = stripes(in);
    return vec4(ink.color.rgb, ink.alphas.b);
}
