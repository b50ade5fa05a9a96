// The stages that draw a whole batch at once. Follows sampling.wgsl.
//
// There are no vertex buffers. Each instance is a chunk of one span's quads, and each six vertices
// are one quad of it.

struct Fragment {
    @builtin(position) position: vec4f,
    // For a plain quad, a texel of its page. Otherwise, the pixel times its distance, and that.
    @location(0) at: vec3f,
    @location(1) @interpolate(flat, either) ink: vec4f,
    @location(2) @interpolate(flat, either) curve: vec4f,
    // The page, the kind (`STACK` if it is not plain), and where the quad and its pose are.
    @location(3) @interpolate(flat, either) source: vec4u,
}

// Whether it is a rectangle along the target's rows, at one depth in front of the eye.
fn is_upright(quad: Quad, pose: Pose) -> bool {
    let is_level = all(pose.x.yzw == vec3(0.0)) && all(pose.y.xzw == vec3(0.0)) && pose.origin.w > 0.0;
    return is_level && (quad.kind == STACK || all(quad.skew == vec2(0.0)));
}

@vertex
fn place(@builtin(vertex_index) vertex: u32, @builtin(instance_index) instance: u32) -> Fragment {
    // Where its first quad is, how many it has, and where their pose is.
    let chunk = on_sheet(instance);
    let index = vertex / 6u;
    if index >= chunk.y {
        return Fragment(vec4(2.0, 2.0, 0.0, 1.0), vec3(0.0), vec4(0.0), vec4(0.0), vec4(0u));
    }
    let address = chunk.x + index * QUAD_RECORDS;
    let quad = read_quad(address);
    let pose = read_pose(chunk.z);
    // A bit for each vertex of the two triangles that is on the right, and at the bottom.
    let is_far = ((vec2(0x32u, 0x2cu) >> vec2(vertex % 6u)) & vec2(1u)) == vec2(1u);

    var position: vec4f;
    var at: vec3f;
    if HAS_SAMPLING && quad.gutter != 0u {
        let far = vec2f(is_far);
        let sideways = select(far.yx * quad.skew.yx, (2.0 * far - 1.0) * quad.skew, quad.kind == STACK);
        let corner = quad.corner + far * quad.extent + sideways;
        position = pose.x * corner.x + pose.y * corner.y + pose.origin;
        // Or a huge letter in a small clip would be shaded all over the target.
        if is_upright(quad, pose) {
            position = vec4(clamp(position.xy, pose.clip.xy * position.w, pose.clip.zw * position.w), position.zw);
        }
    } else {
        let start = quad.corner * pose.x.x + pose.origin.xy;
        // Cutting the quad clips it without touching the caller's scissor rectangle.
        let pixel = clamp(select(start, start + quad.extent * pose.x.x, is_far), pose.clip.xy, pose.clip.zw);
        position = vec4(pixel, pose.origin.z, 1.0);
        at = vec3(halves(quad.texel) + (pixel - start) / pose.x.x, 0.0);
    }
    let is_sampled = HAS_SAMPLING && (quad.gutter != 0u || quad.kind == STACK || quad.is_shaded);
    let color = quad.color * pose.tint;
    return Fragment(
        vec4((2.0 * position.xy / uniforms.target_size - position.w) * vec2(1.0, -1.0), position.zw),
        select(at, position.xyw, is_sampled),
        vec4(for_target(color.rgb), color.a),
        curve_for(color.rgb, quad.kind),
        vec4(quad.page, select(quad.kind, STACK, is_sampled), address, chunk.z),
    );
}

fn stripes(in: Fragment) -> Stripes {
    let kind = in.source.y;
    var stripes: Stripes;
    if HAS_SAMPLING && kind == STACK {
        // The built-in position would count from outside the caller's viewport.
        stripes = sampled(in.source.z, in.source.w, floor(in.at.xy / in.at.z) + 0.5);
    } else {
        stripes = faded(inked(texel_at(in.at.xy, in.source.x, kind), kind, in.ink.rgb, in.curve), in.ink.a);
    }
    return stripes;
}

// Right for pictures and gray text. For LCD text it is right for green and alpha.
@fragment
fn any_kind(in: Fragment) -> @location(0) vec4f {
    return shown(stripes(in)).color;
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
