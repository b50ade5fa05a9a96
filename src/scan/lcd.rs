//! Coverage for each colour stripe of a panel, filtered against colour fringes.

use fearless_simd::dispatch;

use super::{Converter, Path, Window, ceil, floor, mono};
use crate::{error::Result, outline::Dropout};

/// Weights over 256 for five neighbouring stripes. Each colour gets a third of any stripe's ink.
const FILTER: [u16; 5] = [8, 77, 86, 77, 8];
/// How many stripes the filter reaches to each side.
const REACH: usize = FILTER.len() / 2;
/// Paths are moved toward the origin by a multiple of this many pixels, so that single precision
/// can still count their stripes.
const RECENTRING: i32 = 1 << 16;

/// How a panel's stripes lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stripes {
    /// The axis along which the colours change: 0 from left to right, 1 from top to bottom.
    pub axis: usize,
    pub blue_first: bool,
}

impl Converter {
    /// Red, green and blue coverage for each pixel.
    ///
    /// With no `bi_level`, each stripe has its exact area: the limit of the symmetric 6×5
    /// sampling. With one, a pixel has 6×1 samples under that dropout control, so nothing is
    /// smoothed along the stripes.
    pub fn lcd(
        &mut self,
        path: &Path,
        stripes: Stripes,
        bi_level: Option<Dropout>,
        pixels: &mut Vec<u8>,
    ) -> Result<Window> {
        pixels.clear();
        let Some(mut bounds) = path.bounds()? else {
            return Ok(Window::default());
        };
        let axis = stripes.axis;
        let origin = bounds.min[axis] as i32 / RECENTRING * RECENTRING;
        bounds.min[axis] -= origin as f32;
        bounds.max[axis] -= origin as f32;
        let (mut low, mut high) = (bounds.min.map(floor), bounds.max.map(ceil));
        if bi_level.is_some() {
            let Window {
                left,
                top,
                width,
                height,
            } = mono::window(bounds);
            (low, high) = ([left, top - height as i32], [left + width as i32, top]);
        }
        low[axis] = (floor(bounds.min[axis] * 3.0) - REACH as i32).div_euclid(3);
        high[axis] = (ceil(bounds.max[axis] * 3.0) + REACH as i32 + 2).div_euclid(3);
        let mut window = Window::from_edges(low, high).within_limit()?;
        *[&mut window.left, &mut window.top][axis] += origin;

        let samples_per_pixel = if bi_level.is_some() { 6 } else { 3 };
        let stretch = samples_per_pixel as f32;
        bounds.min[axis] *= stretch;
        bounds.max[axis] *= stretch;
        low[axis] *= samples_per_pixel;
        high[axis] *= samples_per_pixel;
        let fine = Window::from_edges(low, high);
        // The distance between neighbouring stripes in the samples.
        let step = if axis == 0 { 1 } else { window.width as usize };

        let mut stretched = std::mem::take(&mut self.stretched);
        stretched.set_stretched(path, axis, origin as f32, stretch);
        let filled = match bi_level {
            Some(dropout) => self
                .mono
                .fill(self.level, &stretched, dropout, fine, pixels),
            None => self.fill(&stretched, bounds, fine, pixels),
        };
        self.stretched = stretched;
        filled?;
        if window.area() > 0 {
            self.pad_stripes(pixels, step, bi_level.is_some());
            self.filter(step, pixels);
            self.gather_colors(stripes, step, pixels);
        }
        Ok(window)
    }

    /// Copies one value for each stripe into `samples`, between margins for the filter.
    fn pad_stripes(&mut self, source: &[u8], step: usize, in_pairs: bool) {
        self.samples.clear();
        self.samples.resize(REACH * step, 0);
        let mean = |a: u8, b: u8| (u16::from(a) + u16::from(b)).div_ceil(2) as u8;
        if in_pairs && step == 1 {
            self.samples
                .extend(source.as_chunks().0.iter().map(|&[a, b]| mean(a, b)));
        } else if in_pairs {
            for pair in source.chunks_exact(2 * step) {
                let halves = pair[..step].iter().zip(&pair[step..]);
                self.samples.extend(halves.map(|(&a, &b)| mean(a, b)));
            }
        } else {
            self.samples.extend_from_slice(source);
        }
        self.samples.resize(self.samples.len() + REACH * step, 0);
    }

    /// Rows end in blank stripes, so the whole image is filtered as one line.
    fn filter(&self, step: usize, filtered: &mut Vec<u8>) {
        let count = self.samples.len() - 2 * REACH * step;
        filtered.truncate(count);
        let filtered = &mut filtered[..count];
        let taps: [&[u8]; 5] = std::array::from_fn(|tap| &self.samples[tap * step..][..count]);
        dispatch!(self.level, _ => weigh(taps, filtered));
    }

    /// Puts each pixel's three stripes side by side, red first.
    fn gather_colors(&mut self, stripes: Stripes, step: usize, pixels: &mut [u8]) {
        if step > 1 {
            self.samples.clear();
            self.samples.extend_from_slice(pixels);
            for (row, source) in pixels
                .chunks_exact_mut(3 * step)
                .zip(self.samples.chunks_exact(3 * step))
            {
                for (x, pixel) in row.as_chunks_mut::<3>().0.iter_mut().enumerate() {
                    *pixel = [0, 1, 2].map(|stripe| source[stripe * step + x]);
                }
            }
        }
        if stripes.blue_first {
            pixels
                .as_chunks_mut::<3>()
                .0
                .iter_mut()
                .for_each(|pixel| pixel.reverse());
        }
    }
}

#[inline(always)]
fn weigh(taps: [&[u8]; 5], filtered: &mut [u8]) {
    let len = filtered.len();
    let (a, b, c, d, e) = (
        &taps[0][..len],
        &taps[1][..len],
        &taps[2][..len],
        &taps[3][..len],
        &taps[4][..len],
    );
    for (index, stripe) in filtered.iter_mut().enumerate() {
        let at = |tap: &[u8]| u16::from(tap[index]);
        *stripe =
            (((at(a) + at(e)) * FILTER[0] + (at(b) + at(d)) * FILTER[1] + at(c) * FILTER[2] + 128)
                >> 8) as u8;
    }
}
