//! Records as one hash.

use std::io::{self, Write};

use gridfit::{GlyphId, GlyphImage, Outline};

use super::Sink;

const SCRAMBLERS: [u64; 2] = [0x9E37_79B9_7F4A_7C15, 0xD6E8_FEB8_6659_FD93];

/// A multiply-and-fold hash that takes sixteen bytes a step. It is not cryptographic.
#[derive(Default)]
pub struct Digest(u64);

impl Digest {
    #[inline]
    fn add(&mut self, a: u64, b: u64) {
        // The multiply does not wait for the state, so steps overlap.
        let product = u128::from(a ^ SCRAMBLERS[0]) * u128::from(b ^ SCRAMBLERS[1]);
        self.0 = (self.0.rotate_left(23) ^ product as u64).wrapping_add((product >> 64) as u64);
    }
}

fn pair(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

impl Sink for Digest {
    fn begin(&mut self, glyph: GlyphId, size: f32, advance: f32, outline: &Outline) {
        self.add(pair(glyph.0, size.to_bits()), advance.to_bits().into());
        for point in outline.points() {
            let position = pair(point.y.to_bits(), point.x.to_bits());
            let product = (position ^ SCRAMBLERS[1]).wrapping_mul(SCRAMBLERS[0]);
            self.0 = self
                .0
                .rotate_left(23)
                .wrapping_add(product ^ point.kind as u64);
        }
        for &last in outline.contours() {
            self.add(last.into(), 0);
        }
    }

    fn image(&mut self, image: &GlyphImage) {
        self.add(
            pair(image.left() as u32, image.top() as u32),
            pair(image.width(), image.height()),
        );
        let (blocks, rest) = image.pixels().as_chunks();
        let mut add = |block: [u8; 16]| {
            let block = u128::from_le_bytes(block);
            self.add(block as u64, (block >> 64) as u64);
        };
        blocks.iter().for_each(|&block| add(block));
        add(match image.pixels().last_chunk() {
            Some(&last) => last,
            None => std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0)),
        });
    }

    fn end(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn finish(&mut self) -> io::Result<()> {
        writeln!(io::stdout(), "{:016x}", self.0)
    }
}
