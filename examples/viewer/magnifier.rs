//! One glyph's pixels, enlarged, under the pixel grid and the outline that made them.

use gridfit::{
    Canvas, Color, Compositor, Glyph, GlyphId, GlyphRun, Hinting, Icon, Item, Layout, Rasterizer,
    Rect, RenderOptions, ScaledFont,
    path::{
        Event, Path,
        iterator::PathIterator,
        math::{Point, point, vector},
        path::Builder,
    },
};

use crate::common::Result;

const GRID: Color = Color::rgba(0x80, 0x80, 0x80, 0x60);
const AXES: Color = Color::rgb(0x30, 0xa0, 0x60);
const UNHINTED: Color = Color::rgb(0x40, 0x90, 0xff);
const HINTED: Color = Color::rgb(0xff, 0x50, 0x30);

/// Layers from the bottom up, each as large as the panel.
pub struct Magnifier(Vec<Layout>);

/// How the window draws its text.
#[derive(Clone, Copy)]
pub struct Screen {
    pub scale_factor: f32,
    pub background: Color,
    pub options: RenderOptions,
}

impl Magnifier {
    /// Shows a glyph in the style of a run, in a square of `side` logical pixels.
    pub fn new(run: &GlyphRun, glyph: GlyphId, side: f32, screen: Screen) -> Result<Self> {
        let scale_factor = screen.scale_factor;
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

        let alone = Glyph::new(
            glyph,
            origin.x / factor / scale_factor,
            origin.y / factor / scale_factor,
        );
        let alone = GlyphRun::new(run.font(), run.size(), vec![alone]);
        let alone = alone.with_options(run.options()).with_color(run.color());
        let mut icons = vec![(
            enlarged(alone, side as u32, factor as u32, screen)?,
            Color::WHITE,
        )];
        for (path, color) in paths {
            icons.push((Icon::from_path(path.build(), side, side)?, color));
        }
        let layer =
            |(icon, color)| Layout::from_icon(&icon, side / scale_factor, color, scale_factor);
        Ok(Self(
            icons
                .into_iter()
                .map(layer)
                .collect::<gridfit::Result<_>>()?,
        ))
    }

    pub fn items(&self, panel: Rect) -> impl Iterator<Item = Item<'_>> {
        self.0
            .iter()
            .map(move |layer| Item::new(layer).at(panel.x, panel.y))
    }
}

/// The very pixels that the window shows, LCD colours included, each as a square of `factor`.
fn enlarged(run: GlyphRun, side: u32, factor: u32, screen: Screen) -> gridfit::Result<Icon> {
    let cells = side.div_ceil(factor);
    let mut canvas = Canvas::new(cells, cells, screen.background)?;
    let layout = Layout::from_runs([run], screen.scale_factor)?;
    Compositor::with_options(screen.options).draw(&mut canvas, [&layout])?;
    let (small, _) = canvas.pixels().as_chunks::<4>();
    let pixel = |at: u32| small[(at / side / factor * cells + at % side / factor) as usize];
    let pixels: Vec<u8> = (0..side * side).flat_map(pixel).collect();
    Icon::from_rgba(&pixels, side, side)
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
