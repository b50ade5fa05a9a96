// The way from coverage to colour. Follows data.wgsl.
// Colours leave the shaders premultiplied, in the space that the target blends in.

// As in src/draw/color_space.rs.
const UNCHANGED = 0u;
const LINEAR = 1u;
const SRGB = 2u;
const PQ = 3u;

fn for_target(srgb: vec3f) -> vec3f {
    if TRANSFER == UNCHANGED {
        return srgb;
    }
    let decoded = select(pow((srgb + 0.055) / 1.055, vec3(2.4)), srgb / 12.92, srgb <= vec3(0.04045));
    let light = uniforms.to_target * decoded;
    if TRANSFER == LINEAR {
        return light;
    }
    // Some GPUs have no power of zero.
    let lit = max(light, vec3(1e-20));
    if TRANSFER == SRGB {
        return select(1.055 * pow(lit, vec3(1.0 / 2.4)) - 0.055, light * 12.92, light <= vec3(0.0031308));
    }
    if TRANSFER == PQ {
        let raised = pow(lit, vec3(0.15930176));
        return pow((0.8359375 + 18.851563 * raised) / (1.0 + 18.6875 * raised), vec3(78.84375));
    }
    let scene = lit * pow(dot(lit, vec3(0.2627, 0.678, 0.0593)), -1.0 / 6.0);
    let bright = 0.17883277 * log(max(12.0 * scene - 0.28466892, vec3(1e-20))) + 0.5599107;
    return select(bright, sqrt(3.0 * scene), scene <= vec3(1.0 / 12.0));
}

fn mixed(curves: Curves, srgb: vec3f) -> vec4f {
    let lightness = sqrt(dot(srgb * srgb, vec3(0.2126, 0.7152, 0.0722)));
    let reach = min(uniforms.mid_gray, 1.0 - uniforms.mid_gray) / 2.0;
    return mix(curves.dark, curves.light, smoothstep(uniforms.mid_gray - reach, uniforms.mid_gray + reach, lightness));
}

fn curve_for(srgb: vec3f, kind: u32) -> vec4f {
    return select(mixed(uniforms.gray, srgb), mixed(uniforms.lcd, srgb), HAS_COLOR && kind == LCD);
}

// Gamma and contrast, as src/draw/gamma.rs derives them.
fn weigh(coverage: f32, curve: vec4f) -> f32 {
    let cubic = curve.x + coverage * (curve.y + coverage * (curve.z + coverage * curve.w));
    return saturate(coverage + coverage * (1.0 - coverage) * cubic);
}

// A picture's premultiplied colour, or each channel's coverage.
fn texel_at(at: vec2f, page: u32, kind: u32) -> vec4f {
    // Sampling the nearest texel spares the bounds checks that come with loading it.
    let place = at * uniforms.texel_size;
    if HAS_COLOR && kind >= COLOR {
        return textureSampleLevel(color_pages, nearest, place, page, 0.0);
    }
    let stored = textureSampleLevel(gray_pages, nearest, place, page, 0.0).r;
    return vec4(select(select(stored, step(0.5, stored), kind == BILEVEL), 1.0, kind == SOLID));
}

// A premultiplied colour, and how much of what is behind it each channel hides.
struct Stripes {
    color: vec4f,
    alphas: vec4f,
}

fn faded(stripes: Stripes, opacity: f32) -> Stripes {
    return Stripes(stripes.color * opacity, stripes.alphas * opacity);
}

// A texel at full opacity. `ink` is already in the target's space.
fn inked(texel: vec4f, kind: u32, ink: vec3f, curve: vec4f) -> Stripes {
    if HAS_COLOR && kind == COLOR {
        // Pictures are stored as premultiplied sRGB, which must be undone before it can be decoded.
        let straight = for_target(texel.rgb / max(texel.a, 1e-6));
        return Stripes(vec4(straight, 1.0) * texel.a, texel.aaaa);
    }
    var alphas = vec4(weigh(texel.g, curve));
    if HAS_COLOR && kind == LCD {
        alphas.r = weigh(texel.r, curve);
        alphas.b = weigh(texel.b, curve);
    }
    return Stripes(vec4(ink, 1.0) * alphas, alphas);
}
