// Flat-shaded blocks, with no vertex buffer: each instance is a cube of 36 vertices.

struct Block {
    centre: vec4f,
    half_size: vec4f,
    color: vec4f,
}

struct Scene {
    camera: mat4x4f,
    // x is the power that takes sRGB values to what the target stores.
    encoding: vec4f,
    blocks: array<Block, 8>,
}

@group(0) @binding(0) var<uniform> scene: Scene;

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) color: vec3f,
}

@vertex
fn corner(@builtin(vertex_index) vertex: u32, @builtin(instance_index) instance: u32) -> Corner {
    let face = vertex / 6u;
    let bit = 1u << (vertex % 6u);
    // The masks list which of a face's six vertices are at its far edges.
    let flat = select(vec3f(-1.0), vec3f(1.0), vec3((bit & 0x1au) != 0u, (bit & 0x34u) != 0u, face >= 3u));
    var turned = array(flat.zxy, flat.xzy, flat.xyz);
    var light = array(0.7, 1.0, 0.82);
    let block = scene.blocks[instance];
    let point = block.centre.xyz + block.half_size.xyz * turned[face % 3u];
    return Corner(scene.camera * vec4(point, 1.0), block.color.rgb * light[face % 3u]);
}

@fragment
fn shade(corner: Corner) -> @location(0) vec4f {
    return vec4(pow(corner.color, vec3(scene.encoding.x)), 1.0);
}
