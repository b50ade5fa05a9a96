//! Bevy's font assets as a collection of gridfit's.

use std::{
    borrow::Cow,
    collections::HashSet,
    fmt::Display,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use bevy::prelude::*;
use gridfit::{Fonts, GlyphOptions, Markup, Stats, Style, Target};
use parley::{FontFamilyName, FontFeatures, FontVariations, GenericFamily};

/// Text that changes in each frame could have a new mistake in each.
const MAX_WARNINGS: usize = 100;

/// The fonts and markup that rich text is laid out with, and counts of the work done.
#[derive(Resource)]
pub struct Gridfit {
    pub(crate) markup: Markup,
    /// The same but never lenient, so that a mistake can be logged.
    pub(crate) strict_markup: Markup,
    pub(crate) typesetter: Arc<Mutex<Typesetter>>,
    pub(crate) stats: Arc<Mutex<Stats>>,
    /// Changes when all rich text must be laid out again.
    pub(crate) generation: u32,
    assets: Vec<Opened>,
    uses_system_fonts: bool,
    warnings: HashSet<String>,
}

/// What a node's measure shares with the systems.
pub(crate) struct Typesetter {
    pub fonts: Fonts,
    pub layouts: u64,
}

struct Opened {
    asset: AssetId<Font>,
    /// A reloaded asset has a new one.
    blob: u64,
    /// Empty if the file is no font.
    faces: Vec<gridfit::Font>,
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Gridfit {
    pub(crate) fn new(markup: Markup, uses_system_fonts: bool) -> Self {
        let fonts = collection(&[], uses_system_fonts);
        Self {
            strict_markup: markup.clone().with_lenient(false),
            markup,
            typesetter: Arc::new(Mutex::new(Typesetter { fonts, layouts: 0 })),
            stats: default(),
            generation: 0,
            assets: Vec::new(),
            uses_system_fonts,
            warnings: default(),
        }
    }

    /// The named styles, icons and tags that rich text may use.
    pub fn markup(&self) -> &Markup {
        &self.markup
    }

    /// Replaces them, and has all rich text laid out again.
    pub fn set_markup(&mut self, markup: Markup) {
        self.strict_markup = markup.clone().with_lenient(false);
        self.markup = markup;
        self.generation += 1;
    }

    /// How many layouts have been made so far, of rich and of stock text.
    pub fn layout_count(&self) -> u64 {
        lock(&self.typesetter).layouts
    }

    /// The renderer's memory and counts, as of the last frame that it drew.
    pub fn stats(&self) -> Stats {
        *lock(&self.stats)
    }

    pub(crate) fn warn(&mut self, message: impl Display) {
        if self.warnings.len() < MAX_WARNINGS && self.warnings.insert(message.to_string()) {
            warn!("{message}");
        }
    }

    /// All of a `TextFont` but its size. Nothing, while its asset is loading.
    pub(crate) fn style(&mut self, font: &TextFont) -> Option<Style> {
        let mut style = Style::new().with_options(glyph_options(font.font_smoothing));
        // A handle to a bold face stays bold, as in stock text.
        if font.weight != FontWeight::NORMAL {
            style = style.with_weight(font.weight.clamp().0.into());
        }
        if font.width != FontWidth::NORMAL {
            style = style.with_stretch(100.0 * font.width.0);
        }
        if font.style != FontStyle::Normal {
            style = style.with_italic(true);
        }
        if let FontFeatures::List(features) = (&font.font_features).into() {
            for feature in features.iter() {
                style = style.with_feature(&feature.tag.to_string(), feature.value.into());
            }
        }
        let face = self.face(&font.font)?;
        Some(style.with_font(&varied(&face, variations(font))))
    }

    /// The first face that a source names and that is there, or else the embedded one.
    fn face(&mut self, source: &FontSource) -> Option<gridfit::Font> {
        let family = |name: &str| {
            let style = Style::new().with_family(name);
            lock(&self.typesetter).fonts.find(&style).ok()
        };
        for source in source.flatten() {
            let face = match source {
                FontSource::Handle(handle) => {
                    match self.assets.iter().find(|font| font.asset == handle.id()) {
                        Some(font) => font.faces.first().cloned(),
                        // Bevy was built with no default font.
                        None if handle.id() == AssetId::default() => {
                            Some(gridfit::Font::embedded())
                        }
                        None => return None,
                    }
                }
                FontSource::Family(name) => family(name),
                FontSource::Families(list) => FontFamilyName::parse_css_list(list)
                    .map_while(Result::ok)
                    .find_map(|name| match name {
                        FontFamilyName::Named(name) => family(&name),
                        FontFamilyName::Generic(kind) => family(&kind.to_string()),
                    }),
                FontSource::Generic(kind) => family(&GenericFamily::from(*kind).to_string()),
                FontSource::List(_) => None,
            };
            if face.is_some() {
                return face;
            }
        }
        self.warn(format_args!(
            "no font answers to {source:?}, so DejaVu Sans stands in"
        ));
        Some(gridfit::Font::embedded())
    }
}

pub(crate) fn glyph_options(smoothing: FontSmoothing) -> GlyphOptions {
    GlyphOptions::new().with_target(match smoothing {
        FontSmoothing::None => Target::Mono,
        FontSmoothing::AntiAliased => Target::Gray,
    })
}

pub(crate) fn variations(font: &TextFont) -> impl Iterator<Item = (String, f32)> + use<> {
    let list = match (&font.font_variations).into() {
        FontVariations::List(list) => Cow::into_owned(list),
        FontVariations::Source(_) => Vec::new(),
    };
    (list.into_iter()).map(|setting| (setting.tag.to_string(), setting.value))
}

/// As in stock text, an axis that the font lacks is ignored.
pub(crate) fn varied(
    font: &gridfit::Font,
    settings: impl Iterator<Item = (String, f32)>,
) -> gridfit::Font {
    settings.fold(font.clone(), |font, (axis, value)| {
        font.with_variations(&[(&axis, value)]).unwrap_or(font)
    })
}

fn collection(assets: &[Opened], uses_system_fonts: bool) -> Fonts {
    let faces = assets.iter().flat_map(|font| font.faces.iter().cloned());
    let fonts = Fonts::from_iter(faces.chain([gridfit::Font::embedded()]));
    #[cfg(feature = "system-fonts")]
    let fonts = fonts.with_system_fonts(uses_system_fonts);
    #[cfg(not(feature = "system-fonts"))]
    let _ = uses_system_fonts;
    fonts
}

/// Follows fonts as they are loaded, reloaded and dropped. Any of them may be a text's fallback.
pub(crate) fn follow_assets(
    assets: Res<Assets<Font>>,
    server: Res<AssetServer>,
    mut gridfit: ResMut<Gridfit>,
) {
    let known = gridfit.assets.iter().map(|font| (font.asset, font.blob));
    if known.eq(assets.iter().map(|(id, font)| (id, font.data.id()))) {
        return;
    }
    let old = std::mem::take(&mut gridfit.assets);
    for (asset, font) in assets.iter() {
        let blob = font.data.id();
        let open = |face| gridfit::Font::from_bytes_at(font.data.clone(), face);
        let faces = match old.iter().find(|font| font.blob == blob) {
            Some(font) => font.faces.clone(),
            None => match open(0) {
                Ok(first) => {
                    let others = (1..first.faces_in_file()).map_while(|face| open(face).ok());
                    [first].into_iter().chain(others).collect()
                }
                Err(error) => {
                    let name =
                        (server.get_path(asset)).map_or(asset.to_string(), |path| path.to_string());
                    gridfit.warn(format_args!("cannot open the font {name}: {error}"));
                    Vec::new()
                }
            },
        };
        gridfit.assets.push(Opened { asset, blob, faces });
    }
    lock(&gridfit.typesetter).fonts = collection(&gridfit.assets, gridfit.uses_system_fonts);
    gridfit.generation += 1;
}
