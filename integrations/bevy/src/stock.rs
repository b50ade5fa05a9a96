//! Draws Bevy's own `Text` and `Text2d`.
//!
//! Bevy lays the text out as ever. Its glyphs are copied into a layout of gridfit's, and are then kept
//! out of `TextLayoutInfo` from the end of one frame to the start of the next. Bevy's renderer so finds
//! nothing to draw, and every other system finds all as it was.

use std::mem::swap;

use bevy::{
    camera::CompositingSpace,
    ecs::query::QueryData,
    platform::collections::{HashMap, HashSet},
    prelude::*,
    text::{
        ComputedTextBlock, FontAtlasSet, PositionedGlyph, RunGeometry, TextBackgroundColor,
        TextBounds, TextBrush, TextLayoutInfo,
    },
};
use gridfit::{Glyph, GlyphId, GlyphRun, Hinting, Layout};
use parley::PositionedLayoutItem;

use crate::{
    components::{StockGlyphs, TextFit, TextReveal, TextSetup, TextValues},
    drawing::{Brightness, Drawing},
    fonts::{Gridfit, glyph_options, lock, variations, varied},
    placement::{Shadows, has_turned_clip},
};

/// An animated weight makes a new face in each frame.
const MAX_FACES: usize = 256;
/// How much Bevy's atlases may grow before those that no text uses are dropped.
const ATLAS_GROWTH: u64 = 8 << 20;

#[derive(Component, Default)]
#[require(Drawing)]
pub(crate) struct Adopted {
    /// With the section of each. Missing if gridfit cannot open one of the fonts.
    runs: Option<Vec<(u32, GlyphRun)>>,
    /// What the drawing was made with.
    paints: Vec<Paint>,
    shadow: Option<(Vec2, Color)>,
    /// Bevy's own, while they are kept from it.
    is_hiding: bool,
    glyphs: Vec<PositionedGlyph>,
    geometry: Vec<RunGeometry>,
}

impl Adopted {
    fn exchange(&mut self, info: &mut Mut<TextLayoutInfo>) {
        let info = info.bypass_change_detection();
        swap(&mut self.glyphs, &mut info.glyphs);
        swap(&mut self.geometry, &mut info.run_geometry);
        self.is_hiding = !self.is_hiding;
    }
}

/// The colours of one section.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Paint {
    text: Color,
    background: Option<Color>,
    underline: Option<Color>,
    strikethrough: Option<Color>,
}

#[derive(QueryData)]
pub(crate) struct Section {
    color: &'static TextColor,
    background: Option<&'static TextBackgroundColor>,
    underline: Option<(&'static Underline, Option<&'static UnderlineColor>)>,
    strikethrough: Option<(&'static Strikethrough, Option<&'static StrikethroughColor>)>,
}

impl SectionItem<'_, '_> {
    fn paint(self) -> Paint {
        let text = self.color.0;
        Paint {
            text,
            background: self.background.map(|color| color.0),
            underline: (self.underline).map(|(_, color)| color.map_or(text, |color| color.0)),
            strikethrough: (self.strikethrough)
                .map(|(_, color)| color.map_or(text, |color| color.0)),
        }
    }
}

/// The faces that Parley has chosen: by file and index, and then by place in the design space.
#[derive(Default)]
pub(crate) struct Faces {
    known: HashMap<(u64, u32), (Option<gridfit::Font>, HashMap<Vec<i16>, gridfit::Font>)>,
    count: usize,
    generation: u32,
}

impl Faces {
    fn get(
        &mut self,
        run: &parley::Run<TextBrush>,
        font: Option<&TextFont>,
    ) -> Option<gridfit::Font> {
        let (file, place) = (run.font(), run.normalized_coords());
        let (face, instances) =
            (self.known.entry((file.data.id(), file.index))).or_insert_with(|| {
                self.count += 1;
                let face = gridfit::Font::from_bytes_at(file.data.clone(), file.index);
                (face.ok(), default())
            });
        let face = face.as_ref()?;
        if place.iter().all(|&coordinate| coordinate == 0) {
            return Some(face.clone());
        }
        if !instances.contains_key(place) {
            // What Parley made its normalized coordinates from.
            let synthesis = run.synthesis();
            let chosen = synthesis.variation_settings().iter();
            let chosen = chosen.map(|(axis, value)| (axis.to_string(), *value));
            let settings = chosen.chain(font.into_iter().flat_map(variations));
            instances.insert(place.to_vec(), varied(face, settings));
            self.count += 1;
        }
        instances.get(place).cloned()
    }
}

fn copy_runs(
    block: &ComputedTextBlock,
    hinting: Hinting,
    fonts: &Query<&TextFont>,
    faces: &mut Faces,
) -> Option<Vec<(u32, GlyphRun)>> {
    let (scale, mut runs) = (block.buffer().scale(), Vec::new());
    for line in block.buffer().lines() {
        for item in line.items() {
            let PositionedLayoutItem::GlyphRun(run) = item else {
                continue;
            };
            let brush = run.style().brush;
            let section = block.entities().get(brush.section_index as usize);
            let font = section.and_then(|section| fonts.get(section.entity).ok());
            let glyphs = (run.positioned_glyphs())
                .map(|glyph| Glyph::new(GlyphId(glyph.id), glyph.x / scale, glyph.y / scale));
            let size = run.run().font_size() / scale;
            let run = GlyphRun::new(&faces.get(run.run(), font)?, size, glyphs.collect());
            let options = glyph_options(brush.font_smoothing).with_hinting(hinting);
            runs.push((brush.section_index, run.with_options(options)));
        }
    }
    Some(runs)
}

impl Adopted {
    fn draw(&self, runs: &[(u32, GlyphRun)], info: &TextLayoutInfo) -> gridfit::Result<Drawing> {
        let scale = info.scale_factor;
        let paint = |section: u32| {
            self.paints
                .get(section as usize)
                .copied()
                .unwrap_or_default()
        };
        let colors = self.paints.iter().flat_map(|paint| {
            [
                Some(paint.text),
                paint.background,
                paint.underline,
                paint.strikethrough,
            ]
        });
        let brightness = colors
            .flatten()
            .map(Brightness::of)
            .max()
            .unwrap_or_default();
        let colored = runs
            .iter()
            .map(|(section, run)| (run.clone()).with_color(brightness.color(paint(*section).text)));
        let rectangle = |center: Vec2, size: Vec2, color| {
            let (corner, size) = ((center - size / 2.0) / scale, size / scale);
            let rect = gridfit::Rect::new(corner.x, corner.y, size.x, size.y);
            Layout::from_rects([rect], brightness.color(color), scale)
        };
        let (mut under, mut shadows, mut over) = (Vec::new(), Vec::new(), Vec::new());
        for run in &info.run_geometry {
            let paint = paint(run.section_index);
            if let Some(color) = paint.background.filter(|_| !run.bounds.is_empty()) {
                under.push(rectangle(run.bounds.center(), run.bounds.size(), color)?);
            }
            let strokes = [
                (
                    paint.strikethrough,
                    run.strikethrough_position(),
                    run.strikethrough_size(),
                ),
                (
                    paint.underline,
                    run.underline_position(),
                    run.underline_size(),
                ),
            ];
            for (color, center, size) in strokes {
                let Some(color) = color.filter(|_| size.min_element() > 0.0) else {
                    continue;
                };
                over.push(rectangle(center, size, color)?);
                if let Some((offset, color)) = self.shadow {
                    shadows.push(rectangle(center + (offset * scale).round(), size, color)?);
                }
            }
        }
        under.append(&mut shadows);
        let is_mono = |(_, run): &(u32, GlyphRun)| run.options().target() == gridfit::Target::Mono;
        Ok(Drawing {
            text: Some(Layout::from_runs(colored, scale)?),
            under,
            over,
            brightness,
            color: paint(runs.first().map_or(0, |run| run.0)).text.into(),
            is_mono: runs.iter().all(is_mono),
            ..default()
        })
    }
}

#[derive(QueryData)]
pub(crate) struct StockText {
    block: &'static ComputedTextBlock,
    hinting: &'static FontHinting,
    shadows: Shadows,
    bounds: Option<&'static TextBounds>,
    clip: Option<&'static CalculatedClip>,
    is_node: Has<Node>,
    has_opted_out: Has<StockGlyphs>,
}

pub(crate) fn adopt(
    mut texts: Query<(StockText, &mut TextLayoutInfo, &mut Adopted, &mut Drawing)>,
    sections: Query<Section>,
    fonts: Query<&TextFont>,
    spaces: Query<&CompositingSpace>,
    mut gridfit: ResMut<Gridfit>,
    mut faces: Local<Faces>,
    mut paints: Local<Vec<Paint>>,
) {
    if faces.count > MAX_FACES || faces.generation != gridfit.generation {
        *faces = Faces {
            generation: gridfit.generation,
            ..default()
        };
    }
    let has_oklab = spaces.iter().any(|space| *space == CompositingSpace::Oklab);
    for (text, mut info, mut adopted, mut drawing) in &mut texts {
        if info.is_changed() {
            // `Text2d` disables hinting for want of a pixel grid, and here it has one.
            let hinting = match text.hinting {
                FontHinting::Disabled if text.is_node => Hinting::None,
                _ => Hinting::Auto,
            };
            // Only now is Parley's layout sure to be the one that is shown: measuring wraps it too.
            adopted.runs = copy_runs(text.block, hinting, &fonts, &mut faces);
        }
        let was_ours = drawing.text.is_some();
        let is_left = text.has_opted_out
            || text.clip.is_some_and(has_turned_clip)
            || has_oklab && !text.is_node;
        if is_left || adopted.runs.is_none() {
            *drawing = default();
        } else {
            paints.clear();
            paints.extend(text.block.entities().iter().map(|section| {
                (sections.get(section.entity)).map_or_else(|_| default(), SectionItem::paint)
            }));
            let shadow = text.shadows.get();
            if info.is_changed()
                || !was_ours
                || *paints != adopted.paints
                || shadow != adopted.shadow
            {
                adopted.paints.clone_from(&paints);
                adopted.shadow = shadow;
                lock(&gridfit.typesetter).layouts += 1;
                let runs = adopted.runs.as_deref().unwrap_or_default();
                *drawing = adopted.draw(runs, &info).unwrap_or_else(|error| {
                    gridfit.warn(format_args!("a text keeps Bevy's glyphs: {error}"));
                    adopted.runs = None;
                    default()
                });
            }
            let (size, bounds) = (
                info.size / info.scale_factor,
                text.bounds.copied().unwrap_or_default(),
            );
            drawing.size = Vec2::new(
                bounds.width.unwrap_or(size.x),
                bounds.height.unwrap_or(size.y),
            );
        }
        if drawing.text.is_some() != was_ours {
            // Bevy's UI keeps what it has extracted until something changes.
            info.set_changed();
        }
        if drawing.text.is_some() && !adopted.is_hiding {
            adopted.exchange(&mut info);
        }
    }
}

type NewForRichText = Or<(
    Added<TextFit>,
    Added<TextReveal>,
    Added<TextSetup>,
    Added<TextValues>,
)>;

pub(crate) fn warn_of_misuse(
    texts: Query<(), (With<ComputedTextBlock>, NewForRichText)>,
    mut gridfit: ResMut<Gridfit>,
) {
    if !texts.is_empty() {
        gridfit.warn(
            "TextFit, TextReveal, TextSetup and TextValues do nothing on Text and Text2d: \
             use RichText or RichText2d",
        );
    }
}

pub(crate) fn give_back(mut texts: Query<(&mut TextLayoutInfo, &mut Adopted)>) {
    for (mut info, mut adopted) in &mut texts {
        if adopted.is_hiding {
            adopted.exchange(&mut info);
        }
    }
}

/// Bevy still makes an atlas for each size that it lays out, and would keep them all.
pub(crate) fn drop_unused_atlases(
    mut atlases: ResMut<FontAtlasSet>,
    images: Res<Assets<Image>>,
    texts: Query<&TextLayoutInfo>,
    mut kept: Local<u64>,
) {
    if atlases.total_bytes(&images) < *kept + ATLAS_GROWTH {
        return;
    }
    let glyphs = texts.iter().flat_map(|info| &info.glyphs);
    let used: HashSet<_> = glyphs.map(|glyph| glyph.atlas_info.texture).collect();
    atlases.retain(|_, pages| pages.iter().any(|page| used.contains(&page.texture.id())));
    *kept = atlases.total_bytes(&images);
}
