//! Pictures, and the ways in which two must agree.

use std::{fs::File, path::Path};

pub const SIZE: [usize; 2] = [640, 320];

#[derive(Clone, PartialEq)]
pub struct Picture(pub Vec<[u8; 4]>);

impl Picture {
    pub fn at(&self, x: usize, y: usize) -> [u8; 4] {
        self.0[y * SIZE[0] + x]
    }

    pub fn inked(&self) -> usize {
        self.0.iter().filter(|pixel| pixel[..3] != [0; 3]).count()
    }

    /// The least and the most of a channel, within a pixel of a place.
    fn range(&self, index: usize, channel: usize) -> [u8; 2] {
        let mut range = [u8::MAX, 0];
        for middle in [index - SIZE[0], index, index + SIZE[0]] {
            for pixel in &self.0[middle - 1..=middle + 1] {
                range = [range[0].min(pixel[channel]), range[1].max(pixel[channel])];
            }
        }
        range
    }

    /// The places whose colour the other picture has nowhere within a pixel. Edges may differ by
    /// `slack` levels, and places that are flat in both by two.
    pub fn strays(&self, other: &Self, slack: u8) -> Vec<[usize; 2]> {
        let is_stray = |index: usize, channel: usize| {
            let (value, [least, most]) = (self.0[index][channel], other.range(index, channel));
            let is_flat = least == most && self.range(index, channel) == [value; 2];
            value.abs_diff(value.clamp(least, most)) > if is_flat { 2 } else { slack }
        };
        // What is within a pixel of the border may be outside the other picture.
        (1..SIZE[1] - 1)
            .flat_map(|y| (1..SIZE[0] - 1).map(move |x| y * SIZE[0] + x))
            .filter(|&index| {
                self.0[index] != other.0[index] && (0..4).any(|channel| is_stray(index, channel))
            })
            .map(|index| [index % SIZE[0], index / SIZE[0]])
            .collect()
    }

    pub fn largest_difference(&self, other: &Self) -> u8 {
        let pairs = self.0.as_flattened().iter().zip(other.0.as_flattened());
        pairs.map(|(a, b)| a.abs_diff(*b)).max().unwrap()
    }

    /// The centre of the green ink in a square.
    pub fn centre(&self, [left, top]: [usize; 2], side: usize) -> [f32; 2] {
        let mut sums = [0.0; 3];
        for (x, y) in (top..top + side).flat_map(|y| (left..left + side).map(move |x| (x, y))) {
            let ink = f32::from(self.at(x, y)[1]);
            sums = [
                sums[0] + ink * x as f32,
                sums[1] + ink * y as f32,
                sums[2] + ink,
            ];
        }
        [sums[0] / sums[2], sums[1] / sums[2]]
    }

    /// The edges of the ink in a square, and each channel's share of it.
    pub fn ink(&self, [left, top]: [usize; 2], side: usize) -> ([usize; 4], [f32; 3]) {
        let (mut edges, mut sums) = ([usize::MAX, usize::MAX, 0, 0], [0.0; 3]);
        for (x, y) in (top..top + side).flat_map(|y| (left..left + side).map(move |x| (x, y))) {
            let pixel = self.at(x, y);
            if pixel[..3].iter().any(|&level| level > 40) {
                edges = [
                    edges[0].min(x),
                    edges[1].min(y),
                    edges[2].max(x),
                    edges[3].max(y),
                ];
                sums = [0, 1, 2].map(|channel| sums[channel] + f32::from(pixel[channel]));
            }
        }
        (edges, sums.map(|sum| sum / sums.iter().sum::<f32>()))
    }

    /// Writes ours above theirs, and returns the file's path.
    pub fn save_above(&self, other: &Self, name: &str) -> String {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("glyphon-{name}.png"));
        let mut encoder = png::Encoder::new(
            File::create(&path).unwrap(),
            SIZE[0] as u32,
            2 * SIZE[1] as u32,
        );
        encoder.set_color(png::ColorType::Rgba);
        let pixels = [&self.0[..], &other.0[..]].concat();
        encoder
            .write_header()
            .unwrap()
            .write_image_data(pixels.as_flattened())
            .unwrap();
        path.display().to_string()
    }
}
