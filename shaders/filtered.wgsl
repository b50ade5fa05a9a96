// Quads under any matrix: text in a 3D scene, wide shadows, large pictures. Follows ink.wgsl.
//
// Each pixel is the exact mean of the texels in a box as wide as the pixel, so ink is neither lost
// nor counted twice as it moves, and distant text does not shimmer. Texels are read one by one
// from inside the image, so no neighbour in the atlas can bleed in.

// Twice the gutter that tiles share with their neighbours.
const MAX_WIDTH = 8.0;

struct FilteredQuad {
    @location(0) edges: vec4f,
    @location(1) texel_edges: vec4f,
    @location(2) size: vec2f,
    @location(3) texel_page_and_kind: vec4u,
    @location(4) color: vec4f,
}

struct Fragment {
    @builtin(position) position: vec4f,
    // From the image's corner.
    @location(0) texel: vec2f,
    @location(1) @interpolate(flat, either) ink: vec4f,
    @location(2) @interpolate(flat, either) curve: vec4f,
    @location(3) @interpolate(flat, either) size: vec2f,
    @location(4) @interpolate(flat, either) texel_page_and_kind: vec4u,
    @location(5) @interpolate(flat, either) texels_per_unit: vec2f,
    // The position in clip space, without z.
    @location(6) projected: vec3f,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32, quad: FilteredQuad) -> Fragment {
    let corner = corner_of(vertex);
    let color = quad.color * uniforms.pose.tint;
    let position = uniforms.pose.matrix * vec4(select(quad.edges.xy, quad.edges.zw, corner), 0.0, 1.0);
    return Fragment(
        position,
        select(quad.texel_edges.xy, quad.texel_edges.zw, corner),
        vec4(for_target(color.rgb), color.a),
        curve_for(color.rgb, GRAY),
        quad.size,
        quad.texel_page_and_kind,
        (quad.texel_edges.zw - quad.texel_edges.xy) / (quad.edges.zw - quad.edges.xy),
        position.xyw,
    );
}

// How much of each axis of the layout a pixel spans. The hardware's derivatives would do, but they
// are shared by blocks of four pixels, and go wrong near the horizon.
fn units_per_pixel(projected: vec3f) -> vec2f {
    let matrix = uniforms.pose.matrix;
    let point = projected.xy / projected.z;
    let scale = 0.5 * uniforms.target_size / projected.z;
    let along_x = (matrix[0].xy - point * matrix[0].w) * scale;
    let along_y = (matrix[1].xy - point * matrix[1].w) * scale;
    let area = abs(along_x.x * along_y.y - along_x.y * along_y.x);
    return vec2(length(along_y), length(along_x)) / max(area, 1e-30);
}

@fragment
fn filtered(in: Fragment) -> @location(0) vec4f {
    let page = in.texel_page_and_kind.z;
    let kind = in.texel_page_and_kind.w;
    let span = max(in.texels_per_unit * units_per_pixel(in.projected), vec2(1e-12));
    // A box one texel wide is linear interpolation, which suits magnified images.
    let width = select(clamp(span, vec2(1.0), vec2(MAX_WIDTH)), span, kind == BAR);
    let low = clamp(in.texel - 0.5 * width, vec2(0.0), in.size);
    let high = clamp(in.texel + 0.5 * width, vec2(0.0), in.size);

    let clip = vec4f(uniforms.pose.clip);
    if any(in.position.xy < clip.xy) || any(in.position.xy > clip.zw) {
        discard;
    }
    var sum = vec4((high.x - low.x) * (high.y - low.y));
    if kind != SOLID && kind != BAR {
        sum = vec4(0.0);
        let first = vec2i(low);
        let count = min(vec2i(ceil(high)) - first, vec2(i32(MAX_WIDTH) + 1));
        for (var row = 0; row < count.y; row++) {
            for (var column = 0; column < count.x; column++) {
                let at = first + vec2(column, row);
                let overlap = min(high, vec2f(at + 1)) - max(low, vec2f(at));
                let texel = vec2i(in.texel_page_and_kind.xy) + at;
                if kind == COLOR {
                    sum += overlap.x * overlap.y * textureLoad(color_pages, texel, page, 0);
                } else {
                    sum += overlap.x * overlap.y * gray_texel(vec2f(texel) + 0.5, page, kind);
                }
            }
        }
    }
    let mean = sum / (width.x * width.y);
    if kind == COLOR {
        return picture_color(mean, in.ink.a);
    }
    return text_color(in.ink, mean.a, in.curve);
}
