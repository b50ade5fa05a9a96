//! Box-drawing, block and Powerline characters, as paths made for the whole pixels of one cell.
//! A font's own are made for one line height and advance, and leave seams at any other.

mod lines;
mod sketch;

use lyon::path::Path;
use rustc_hash::FxHashMap;

use crate::raster::Icon;
use sketch::Sketch;

/// Several sizes of every character.
const MAX_ICONS: usize = 4096;

/// Whether a grapheme is one of these characters.
pub(super) fn draws(grapheme: &str) -> bool {
    let mut characters = grapheme.chars();
    matches!(
        (characters.next(), characters.next()),
        (Some('\u{2500}'..='\u{259f}' | '\u{e0b0}'..='\u{e0bf}'), None)
    )
}

/// Shades are even tints, as any pattern would break at the edges of some cell.
pub(super) fn opacity(character: char) -> f32 {
    match character {
        '░' => 0.25,
        '▒' => 0.5,
        '▓' => 0.75,
        _ => 1.0,
    }
}

/// Icons are known to renderers by identity, so each is made once.
#[derive(Default)]
pub(super) struct CellArt(FxHashMap<Cell, Option<(Icon, f32)>>);

/// A character, and the pixels that it is made for.
type Cell = (char, [u32; 3]);

impl CellArt {
    /// The icon for a cell of whole pixels in a grid of a `pitch`, and how far it sticks out on
    /// each side. A cell that is too thin for an icon has none.
    pub fn get(
        &mut self,
        character: char,
        [width, height]: [f32; 2],
        pitch: f32,
    ) -> Option<(Icon, f32)> {
        if self.0.len() == MAX_ICONS {
            self.0.clear();
        }
        let stroke = (pitch / 8.0).round().max(1.0);
        let key = (character, [width, height, stroke].map(f32::to_bits));
        let draw = || {
            let mut sketch = Sketch {
                path: Path::builder(),
                size: [width, height],
                stroke,
                margin: 0.0,
            };
            sketch.character(character);
            let icon = Icon::from_path(sketch.path.build(), width + 2.0 * sketch.margin, height);
            Some((icon.ok()?, sketch.margin))
        };
        self.0.entry(key).or_insert_with(draw).clone()
    }
}
