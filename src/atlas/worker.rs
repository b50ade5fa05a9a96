//! Draws the images and tiles that a batch is missing, or bins them for the compute shader.

use std::sync::{
    Arc,
    atomic::{AtomicIsize, Ordering::Relaxed},
};

use lyon::{
    geom::{Box2D, Transform, point},
    path::{Path, Winding},
};

use super::{
    area::{Area, window},
    cells::Binned,
    output::{Content, Made, Output},
    recipe::{Artwork, Maker, Shape},
    sprite::{Key, Kind},
};
use crate::{
    error::{Error, Result},
    font::GlyphId,
    raster::{Exact, GlyphImage, PixelFormat, Rasterizer, Target, effects},
    scan::{self, Converter, Curve},
};

/// The largest image of one glyph that is taken whole.
const MAX_IMAGE_TEXELS: usize = 8 << 20;

/// An image or tile to make.
pub(crate) struct ImageJob {
    pub sprite: u32,
    pub maker: Arc<Maker>,
    pub glyph: GlyphId,
    /// The origin's fraction of a pixel, in quarters, with y down.
    pub phase: [u8; 2],
    pub tile: Option<Tile>,
}

impl ImageJob {
    pub(super) fn key(&self) -> Key {
        Key::new(
            &self.maker,
            self.glyph,
            self.phase,
            self.tile.as_ref().map(|tile| &tile.area),
        )
    }

    pub fn is_computed(&self) -> bool {
        self.tile.as_ref().is_some_and(|tile| tile.compute)
    }
}

pub(crate) struct Tile {
    pub shape: Arc<Shape>,
    pub area: Area,
    /// Whether it is its glyph's only one.
    pub is_whole: bool,
    pub compute: bool,
}

/// One thread's scratch memory and results.
#[derive(Default)]
pub(crate) struct Worker {
    rasterizer: Rasterizer,
    converter: Converter,
    curves: Vec<Curve>,
    image: GlyphImage,
    pub output: Output,
}

impl Worker {
    /// Does the jobs in order, on this thread and one for each helper that has enough to do.
    /// The output is the same whatever their number. Past `max_bytes` of it, they give up.
    pub(crate) fn run_with(
        &mut self,
        helpers: &mut [Self],
        jobs: &[ImageJob],
        page_side: u32,
        max_bytes: usize,
    ) {
        /// About as many as it takes to pay for starting a thread.
        const JOBS_PER_THREAD: usize = 96;
        let threads = (jobs.len() / JOBS_PER_THREAD).clamp(1, helpers.len() + 1);
        let room = &AtomicIsize::new(max_bytes as isize - self.output.pixels.len() as isize);
        if threads == 1 {
            return self.run(jobs, page_side, room);
        }
        let (own, rest) = jobs.split_at(jobs.len().div_ceil(threads));
        let started: Vec<bool> = std::thread::scope(|scope| {
            let shares = helpers.iter_mut().zip(rest.chunks(own.len()));
            let start =
                |(helper, share): (&mut Self, &[ImageJob])| helper.run(share, page_side, room);
            let started = shares
                .map(|share| std::thread::Builder::new().spawn_scoped(scope, move || start(share)))
                .map(|thread| thread.is_ok())
                .collect();
            self.run(own, page_side, room);
            started
        });
        for ((helper, share), started) in
            helpers.iter_mut().zip(rest.chunks(own.len())).zip(started)
        {
            if !started {
                helper.run(share, page_side, room);
            }
            self.output.append(&mut helper.output);
        }
    }

    /// Stops once the threads together have overdrawn `room`, which is in bytes.
    fn run(&mut self, jobs: &[ImageJob], page_side: u32, room: &AtomicIsize) {
        for job in jobs {
            if room.load(Relaxed) < 0 {
                break;
            }
            let before = self.output.pixels.len();
            self.make(job, page_side);
            room.fetch_sub((self.output.pixels.len() - before) as isize, Relaxed);
        }
    }

    pub(crate) fn make(&mut self, job: &ImageJob, page_side: u32) {
        let offset = [
            f32::from(job.phase[0]) / 4.0,
            -f32::from(job.phase[1]) / 4.0,
        ];
        match &job.tile {
            Some(tile) => self.draw_tile(job, tile, offset),
            None if self.draw_whole(job, offset, page_side).is_err() => self.output.failed += 1,
            None => {}
        }
    }

    /// The unhinted edge of a glyph, unless it is a picture.
    pub(crate) fn shape(&mut self, maker: &Maker, glyph: GlyphId) -> Option<Result<Shape>> {
        (!maker.is_picture(glyph)).then(|| self.edge(maker, glyph))
    }

    fn edge(&mut self, maker: &Maker, glyph: GlyphId) -> Result<Shape> {
        if let (Some(font), 0.0) = (&maker.font, maker.recipe.spread()) {
            return Ok(Shape::new(self.rasterizer.boundary(font, glyph)?));
        }
        let path = self.trace(maker, glyph, [0.0; 2])?;
        Ok(Shape::new(self.converter.boundary(&path)?))
    }

    fn draw_whole(&mut self, job: &ImageJob, offset: [f32; 2], page_side: u32) -> Result<()> {
        let (maker, recipe) = (&job.maker, &job.maker.recipe);
        let bilevel = recipe.options.target() == Target::Mono;
        let spread = maker.recipe.spread();
        let grows_path = spread > 0.0 && !bilevel && !maker.is_picture(job.glyph);
        let is_upright = recipe.options.transform() == [1.0, 0.0, 0.0, 1.0];
        let image = match (&recipe.artwork, &maker.font) {
            (_, Some(font)) if !grows_path => {
                self.rasterizer.set_foreground(recipe.foreground);
                self.rasterizer.image_at(font, job.glyph, offset)?
            }
            (Artwork::Icon(icon, sides), _) if is_upright && !grows_path => {
                let [width, height] = icon_texels(sides, recipe.size.get());
                icon.draw(width, height, &mut self.image)?;
                &self.image
            }
            _ => {
                let path = self.trace(maker, job.glyph, offset)?;
                let image = &mut self.image;
                let window = self.converter.gray(&path, &mut image.pixels)?;
                image.place(window);
                image.format = PixelFormat::Gray;
                &self.image
            }
        };
        if image.width as usize * image.height as usize > MAX_IMAGE_TEXELS {
            return Err(Error::limit("the glyph's image is too large for the atlas"));
        }
        let gutter = recipe.gutter.into();
        match recipe.effect {
            _ if image.pixels.is_empty() => {}
            None => self.output.add_image(job.sprite, image, gutter, page_side),
            Some(_) => {
                let grown =
                    effects::grow_image(image, if grows_path { 0.0 } else { spread }, bilevel)?;
                let blurred = effects::blur_image(grown, recipe.blur());
                self.output
                    .add_image(job.sprite, &blurred, gutter, page_side);
            }
        }
        Ok(())
    }

    /// The glyph's path with the maker's spread, in texels with y up.
    fn trace(&mut self, maker: &Maker, glyph: GlyphId, [x, y]: [f32; 2]) -> Result<scan::Path> {
        let [a, b, c, d] = maker.recipe.options.transform();
        let size = maker.recipe.size.get() as f32;
        // From a box of the given size with y down, to texels.
        let placed = |[width, height]: [f32; 2], sides: &[Exact; 2]| {
            let [across, up] = sides.map(|ems| ems.get() as f32 * size);
            Transform::new(across / width, 0.0, 0.0, -up / height, 0.0, up)
                .then(&Transform::new(a, b, c, d, x, y))
        };
        let mut grown = |path: &scan::Path| match maker.recipe.spread() {
            0.0 => Ok(path.clone()),
            distance => effects::grow_path(&mut self.converter, path, distance),
        };
        let path = match (&maker.recipe.artwork, &maker.font) {
            (Artwork::Font(_), Some(font)) => {
                return grown(self.rasterizer.trace(font, glyph, [x, y])?);
            }
            (Artwork::Font(_), None) => None,
            (Artwork::Icon(icon, sides), _) => icon
                .path()
                .map(|(path, size)| path.clone().transformed(&placed(size, sides))),
            (Artwork::Bar(sides), _) => {
                let mut square = Path::builder();
                square.add_rectangle(
                    &Box2D::new(point(0.0, 0.0), point(1.0, 1.0)),
                    Winding::Positive,
                );
                Some(square.build().transformed(&placed([1.0; 2], sides)))
            }
        };
        let path = path.ok_or_else(|| Error::invalid_argument("the glyph cannot be scaled so"))?;
        grown(&scan::Path::from_lyon(
            &path,
            Transform::identity().to_array(),
        ))
    }

    fn draw_tile(&mut self, job: &ImageJob, tile: &Tile, offset: [f32; 2]) {
        let recipe = &job.maker.recipe;
        let Some(tiling) = recipe.tiling else { return };
        let scale = tiling.scale.map(Exact::get);
        if tile.compute || !tile.is_whole {
            self.curves.clear();
            self.curves
                .extend(tile.shape.placed(scale, offset.map(f64::from)));
        }
        let stored = tile.area.stored;
        let content = if tile.compute {
            match self.output.bins.add(&self.curves, window(&stored)) {
                Binned::Empty => return,
                Binned::Solid => None,
                Binned::Cells(cells) => Some(Content::Cells(cells)),
            }
        } else {
            let sigma = recipe.blur();
            let [across, down] = sigma.map(|sigma| effects::blur_margin(sigma) as i32);
            let (wider, pixels) = (
                window(&stored.inflate(across, down)),
                &mut self.image.pixels,
            );
            if tile.is_whole {
                let (master, scale) = (
                    tile.shape.master(&mut self.converter),
                    scale.map(|by| by as f32),
                );
                self.converter
                    .cover_master(master, [scale, offset], wider, pixels);
            } else {
                self.converter.cover(&self.curves, wider, pixels);
            }
            let all = |value: u8| pixels.iter().all(|&pixel| pixel == value);
            if all(0) {
                return;
            }
            (!all(255)).then(|| {
                let (start, stride) = (self.output.pixels.len(), stored.width() as usize);
                match sigma {
                    [0.0, 0.0] => self.output.pixels.extend_from_slice(pixels),
                    _ => self.output.pixels.extend(effects::blur(
                        pixels,
                        wider.width as usize,
                        sigma,
                    )),
                }
                Content::Pixels {
                    start,
                    stride,
                    format: PixelFormat::Gray,
                }
            })
        };
        let kind = match content {
            None => Kind::Solid,
            Some(_) if tiling.bilevel => Kind::Bilevel,
            Some(_) => Kind::Gray,
        };
        self.output.made.push(Made {
            sprite: job.sprite,
            kind,
            area: tile.area,
            content,
        });
    }
}

/// The whole texels that an icon is drawn into.
pub(crate) fn icon_texels(sides: &[Exact; 2], size: f64) -> [u32; 2] {
    sides.map(|ems| (ems.get() * size).round().max(1.0) as u32)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::atlas::recipe::{Makers, Recipe, Tiling};

    #[test]
    fn threads_give_the_same_output_as_one() {
        let whole = Recipe::sample();
        let tiling = Some(Tiling {
            scale: [Exact::new(1.0); 2],
            bilevel: false,
        });
        let tiled = Recipe {
            tiling,
            ..whole.clone()
        };
        let mut makers = Makers::default();
        let [master, whole, tiled] =
            [tiled.master(), whole, tiled].map(|recipe| makers.get(recipe, 0));
        let window = Box2D::new(point(-4, -24), point(28, 8));
        let jobs: Vec<ImageJob> = (0..600)
            .map(|sprite| {
                let (glyph, area) = (
                    GlyphId(sprite / 3),
                    Area {
                        stored: window,
                        drawn: window,
                    },
                );
                let shape = Arc::new(Worker::default().edge(&master, glyph).unwrap());
                let tile = (sprite % 3 > 0).then_some(Tile {
                    shape,
                    area,
                    is_whole: false,
                    compute: sprite % 3 == 1,
                });
                let maker = if tile.is_some() {
                    tiled.clone()
                } else {
                    whole.clone()
                };
                ImageJob {
                    sprite,
                    maker,
                    glyph,
                    phase: [sprite as u8 % 4, 0],
                    tile,
                }
            })
            .collect();

        let [alone, together] = [0, 3].map(|helpers| {
            let (mut worker, mut helpers) = (
                Worker::default(),
                Vec::from_iter((0..helpers).map(|_| Worker::default())),
            );
            worker.run_with(&mut helpers, &jobs, 256, 256 << 20);
            assert!(
                helpers
                    .iter()
                    .all(|helper| helper.output.pixels.capacity() > 0)
            );
            let Output {
                pixels, bins, made, ..
            } = worker.output;
            assert!(made.len() > 550);
            let made: Vec<_> = made
                .iter()
                .map(|made| (made.sprite, made.area, &made.content))
                .collect();
            (pixels, bins.pieces, format!("{made:?} {:?}", bins.cells))
        });
        assert!(alone == together);

        // They share the limit, and each may pass it by one image.
        let (mut worker, limit) = (Worker::default(), alone.0.len() / 4);
        worker.run_with(&mut <[Worker; 3]>::default(), &jobs, 256, limit);
        assert!((limit + 1..2 * limit).contains(&worker.output.pixels.len()));
    }
}
