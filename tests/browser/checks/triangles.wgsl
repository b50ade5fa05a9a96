@group(0) @binding(0) var page: texture_2d<f32>;
@group(0) @binding(1) var linear: sampler;

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
    @location(1) color: vec4f,
}

@vertex
fn place(@location(0) position_and_uv: vec4f, @location(1) color: vec4f) -> Corner {
    return Corner(vec4f(position_and_uv.xy, 0.0, 1.0), position_and_uv.zw, color);
}

@fragment
fn paint(corner: Corner) -> @location(0) vec4f {
    return textureSample(page, linear, corner.uv) * corner.color;
}
