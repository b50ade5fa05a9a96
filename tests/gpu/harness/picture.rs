//! Pixels that were drawn, and ways to measure and compare them.

use std::path::PathBuf;

use gridfit::GlyphImage;

#[derive(Clone)]
pub struct Picture {
    pub width: usize,
    pub pixels: Vec<[u8; 4]>,
}

impl Picture {
    pub fn new(width: u32, bytes: &[u8]) -> Self {
        Self {
            width: width as usize,
            pixels: bytes.as_chunks().0.to_vec(),
        }
    }

    pub fn from_fn([width, height]: [u32; 2], pixel: impl Fn(usize, usize) -> [u8; 4]) -> Self {
        let (width, height) = (width as usize, height as usize);
        Self {
            width,
            pixels: (0..width * height)
                .map(|index| pixel(index % width, index / width))
                .collect(),
        }
    }

    /// A gray image in white on black, with its origin at a pixel.
    pub fn of_glyph(image: &GlyphImage, size: [u32; 2], [left, top]: [i32; 2]) -> Self {
        Self::from_fn(size, |x, y| {
            let column = (x as i32 - left - image.left()) as u32;
            let row = (y as i32 - top + image.top()) as u32;
            let level = match column < image.width() && row < image.height() {
                true => image.pixels()[(row * image.width() + column) as usize],
                false => 0,
            };
            [level, level, level, 255]
        })
    }

    pub fn at(&self, x: usize, y: usize) -> [u8; 4] {
        self.pixels[y * self.width + x]
    }

    pub fn count(&self, pixel: [u8; 4]) -> usize {
        self.pixels.iter().filter(|&&other| other == pixel).count()
    }

    /// Each pixel's place and green, from 0 to 1.
    pub fn greens(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let places = self.pixels.iter().enumerate();
        places.map(|(index, pixel)| {
            (
                index % self.width,
                index / self.width,
                f64::from(pixel[1]) / 255.0,
            )
        })
    }

    /// The pixels' worth of white.
    pub fn ink(&self) -> f64 {
        self.greens().map(|(_, _, green)| green).sum()
    }

    pub fn centre_of_ink(&self) -> [f64; 2] {
        let moments = self
            .greens()
            .map(|(x, y, green)| [x, y].map(|at| (at as f64 + 0.5) * green));
        let sum = moments.fold([0.0; 2], |sum, moment| {
            [sum[0] + moment[0], sum[1] + moment[1]]
        });
        sum.map(|moment| moment / self.ink())
    }

    /// Fails, and writes both pictures and their difference, if a channel differs by more.
    #[track_caller]
    pub fn assert_near(&self, expected: &Self, levels: u8) {
        assert_eq!(
            (self.width, self.pixels.len()),
            (expected.width, expected.pixels.len())
        );
        let pairs = self.pixels.iter().zip(&expected.pixels);
        let errors = pairs.map(|(a, b)| {
            (0..4)
                .map(|channel| a[channel].abs_diff(b[channel]))
                .fold(0, u8::max)
        });
        let Some((index, worst)) = errors.clone().enumerate().max_by_key(|&(_, error)| error)
        else {
            return;
        };
        if worst > levels {
            let pixels = errors.map(|error| {
                if error > levels {
                    [255, 0, 0, 255]
                } else {
                    [0, 0, 0, 255]
                }
            });
            self.save("actual");
            expected.save("expected");
            let path = Self {
                width: self.width,
                pixels: pixels.collect(),
            }
            .save("difference");
            let (x, y) = (index % self.width, index / self.width);
            panic!(
                "({x}, {y}) is {:?}, not {:?}: see {}",
                self.at(x, y),
                expected.at(x, y),
                path.display()
            );
        }
    }

    fn save(&self, role: &str) -> PathBuf {
        let test = std::thread::current()
            .name()
            .unwrap_or("test")
            .replace("::", "-");
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("{test}-{role}.png"));
        let height = self.pixels.len() / self.width;
        let mut encoder = png::Encoder::new(
            std::fs::File::create(&path).unwrap(),
            self.width as u32,
            height as u32,
        );
        encoder.set_color(png::ColorType::Rgba);
        encoder
            .write_header()
            .unwrap()
            .write_image_data(self.pixels.as_flattened())
            .unwrap();
        path
    }
}
