//! What every engine can do: triangles with a bilinear texture, a vertex colour and a scissor.

pub struct Texture {
    pub width: usize,
    pub texels: Vec<[u8; 4]>,
}

impl Texture {
    /// Replaces a rectangle.
    pub fn write(&mut self, [left, top]: [usize; 2], width: usize, texels: &[[u8; 4]]) {
        assert!(left + width <= self.width);
        for (y, row) in (top..).zip(texels.chunks(width)) {
            self.texels[y * self.width + left..][..width].copy_from_slice(row);
        }
    }

    fn sample(&self, [u, v]: [f64; 2], blend: Blend) -> [f64; 4] {
        let taps = |at: f64, side: usize| {
            let at = at * side as f64 - 0.5;
            let (texel, share) = (at.floor(), at - at.floor());
            [(texel, 1.0 - share), (texel + 1.0, share)]
                .map(|(texel, weight)| ((texel as usize).min(side - 1), weight))
        };
        let mut sum = [0.0; 4];
        for (y, down) in taps(v, self.texels.len() / self.width) {
            for (x, across) in taps(u, self.width) {
                let texel = blend.decode(self.texels[y * self.width + x]);
                sum = std::array::from_fn(|index| sum[index] + across * down * texel[index]);
            }
        }
        sum
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Blend {
    pub is_premultiplied: bool,
    pub is_linear: bool,
}

impl Blend {
    fn decode(self, color: [u8; 4]) -> [f64; 4] {
        std::array::from_fn(|index| match f64::from(color[index]) / 255.0 {
            value if index == 3 || !self.is_linear => value,
            value @ ..=0.04045 => value / 12.92,
            value => ((value + 0.055) / 1.055).powf(2.4),
        })
    }

    fn over(self, source: [f64; 4], below: [u8; 4]) -> [u8; 4] {
        let below = self.decode(below);
        std::array::from_fn(|index| {
            let is_scaled = self.is_premultiplied || index == 3;
            let own = source[index] * if is_scaled { 1.0 } else { source[3] };
            let stored = match own + below[index] * (1.0 - source[3]) {
                value if index == 3 || !self.is_linear => value,
                value @ ..=0.003_130_8 => value * 12.92,
                value => 1.055 * value.powf(1.0 / 2.4) - 0.055,
            };
            (255.0 * stored).round() as u8
        })
    }
}

/// A position in pixels, a texture coordinate and a colour.
pub type Corner = ([f32; 2], [f32; 2], [u8; 4]);

/// Rows of `width` pixels.
pub struct Surface<'a> {
    pub pixels: &'a mut [[u8; 4]],
    pub width: usize,
    pub blend: Blend,
}

impl Surface<'_> {
    /// As on a GPU, corners are snapped to 256ths of a pixel, and a pixel on an edge belongs to
    /// one side of it. The clip is x, y, width and height.
    pub fn triangle(&mut self, corners: [Corner; 3], texture: &Texture, clip: [u32; 4]) {
        let snapped = |at: f32| (f64::from(at) * 256.0).round() as i128;
        let points = corners.map(|corner| corner.0.map(snapped));
        let side = |index: usize, [x, y]: [i128; 2]| {
            let (from, to) = (points[(index + 1) % 3], points[(index + 2) % 3]);
            (to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0])
        };
        let area = side(0, points[0]);
        let [columns, rows] = [0, 1].map(|axis| {
            let [a, b, c] = points.map(|point| point[axis] >> 8);
            let end = i128::from(clip[axis] + clip[axis + 2]);
            a.min(b).min(c).max(clip[axis].into())..(a.max(b).max(c) + 1).min(end)
        });
        let colors = corners.map(|corner| self.blend.decode(corner.2));
        for (x, y) in rows.flat_map(|y| columns.clone().map(move |x| (x, y))) {
            let [cx, cy] = [256 * x + 128, 256 * y + 128];
            let is_inside = |index| {
                let nudged = [[cx, cy], [cx + 1, cy], [cx, cy + 1]];
                nudged.map(|at| side(index, at) * area.signum()) > [0; 3]
            };
            if !(0..3).all(is_inside) {
                continue;
            }
            let shares = [0, 1, 2].map(|index| side(index, [cx, cy]) as f64 / area as f64);
            let mixed = |[a, b, c]: [f64; 3]| a * shares[0] + b * shares[1] + c * shares[2];
            let uv = [0, 1].map(|axis| mixed(corners.map(|corner| corner.1[axis].into())));
            let texel = texture.sample(uv, self.blend);
            let source = std::array::from_fn(|at| texel[at] * mixed(colors.map(|color| color[at])));
            let pixel = &mut self.pixels[y as usize * self.width + x as usize];
            *pixel = self.blend.over(source, *pixel);
        }
    }
}
