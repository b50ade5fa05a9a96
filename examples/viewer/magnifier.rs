//! One glyph's pixels, enlarged, under the pixel grid and the outline that made them.

use gridfit::{
    Color, Glyph, GlyphId, GlyphRun, Hinting, Icon, Item, Layout, Rasterizer, Rect, ScaledFont,
};
use lyon::{
    math::{Point, point, vector},
    path::{Event, Path, iterator::PathIterator, path::Builder},
};

use crate::common::Result;

const GRID: Color = Color::rgba(0x80, 0x80, 0x80, 0x60);
const AXES: Color = Color::rgb(0x30, 0xa0, 0x60);
const UNHINTED: Color = Color::rgb(0x40, 0x90, 0xff);
const HINTED: Color = Color::rgb(0xff, 0x50, 0x30);

pub struct Magnifier {
    pixels: Layout,
    /// Physical pixels of the window to each pixel of the glyph.
    factor: u32,
    /// The glyph's origin, in physical pixels from the panel's corner.
    origin: Point,
    overlays: Vec<Layout>,
}

impl Magnifier {
    /// Shows a glyph in the style of a run, in a square of `side` logical pixels.
    pub fn new(run: &GlyphRun, glyph: GlyphId, side: f32, scale_factor: f32) -> Result<Self> {
        let (size, side) = (run.size() * scale_factor, (side * scale_factor).round());
        let factor = (side / (1.3 * size + 2.0)).floor().clamp(1.0, 256.0);
        let mut rasterizer = Rasterizer::default();
        let hinted = ScaledFont::new(run.font(), size, run.options())?;
        let unhinted =
            ScaledFont::new(run.font(), size, run.options().with_hinting(Hinting::None))?;
        let advance = rasterizer.advance(&hinted, glyph).unwrap_or(0.0);
        let cells = side / factor;
        let origin = point(((cells - advance) / 2.0).round(), (cells * 0.75).round()) * factor;

        let line = scale_factor.round().max(1.0);
        let (mut grid, mut axes) = (Path::builder(), Path::builder());
        if factor >= 4.0 {
            for at in (0..=cells as u32).map(|cell| cell as f32 * factor + line / 2.0) {
                stroke(&mut grid, point(at, 0.0), point(at, side), line);
                stroke(&mut grid, point(0.0, at), point(side, at), line);
            }
        }
        let centre = origin + vector(line, line) / 2.0;
        stroke(&mut axes, point(0.0, centre.y), point(side, centre.y), line);
        for x in [centre.x, centre.x + (advance * factor).round()] {
            stroke(&mut axes, point(x, 0.0), point(x, side), line);
        }
        let mut trace = |font: &ScaledFont, width: f32| {
            let mut strokes = Path::builder();
            // A bitmap or a damaged glyph has no outline to show.
            if let Ok(outline) = rasterizer.outline(font, glyph) {
                let place = |at: Point| origin + vector(at.x, -at.y) * factor;
                for event in outline.to_path().iter().flattened(0.1 / factor) {
                    if let Event::Line { from, to }
                    | Event::End {
                        last: from,
                        first: to,
                        ..
                    } = event
                    {
                        stroke(&mut strokes, place(from), place(to), width);
                    }
                }
            }
            strokes
        };
        let paths = [
            (grid, GRID),
            (axes, AXES),
            (trace(&unhinted, line), UNHINTED),
            (trace(&hinted, 2.0 * line), HINTED),
        ];
        let overlays = paths.into_iter().map(|(path, color)| {
            let icon = Icon::from_path(path.build(), side, side)?;
            Layout::from_icon(&icon, side / scale_factor, color, scale_factor)
        });

        let alone = GlyphRun::new(run.font(), run.size(), vec![Glyph::new(glyph, 0.0, 0.0)]);
        let alone = alone.with_options(run.options()).with_color(run.color());
        Ok(Self {
            pixels: Layout::from_runs([alone], scale_factor)?,
            factor: factor as u32,
            origin,
            overlays: overlays.collect::<gridfit::Result<_>>()?,
        })
    }

    /// The panel's corner must be on a physical pixel, or the grid would miss the glyph's pixels.
    pub fn items(&self, panel: Rect) -> impl Iterator<Item = Item<'_>> {
        let origin = self.origin / self.pixels.scale_factor();
        let pixels = Item::new(&self.pixels).at(panel.x + origin.x, panel.y + origin.y);
        let overlays = self
            .overlays
            .iter()
            .map(move |overlay| Item::new(overlay).at(panel.x, panel.y));
        let items = [pixels.with_magnification(self.factor)]
            .into_iter()
            .chain(overlays);
        items.map(move |item| item.with_clip(panel))
    }
}

/// Adds a straight stroke. All strokes wind the same way, so they fill where they overlap.
fn stroke(path: &mut Builder, from: Point, to: Point, width: f32) {
    let Some(direction) = (to - from).try_normalize() else {
        return;
    };
    let side = vector(-direction.y, direction.x) * width / 2.0;
    path.begin(from + side);
    for corner in [to + side, to - side, from - side] {
        path.line_to(corner);
    }
    path.close();
}
