//! What a style comes to in the fonts: its instances, features and shifts.

use harfrust::{Feature, Language, Script, Tag};

use super::resources::Resources;
use crate::{
    error::{Error, Result},
    font::Font,
    raster::{GlyphOptions, Icon},
    text::{
        Baseline, Style,
        fonts::matching::Request,
        limits::{SIZES, checked},
        line::Flow,
        style::DEFAULT_SIZE,
    },
};

const OPTIONAL_LIGATURES: [&str; 2] = ["liga", "clig"];

/// What a setting takes from its text, and not from its style.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Medium {
    pub scale: f32,
    pub is_vertical: bool,
    /// The width of a grid's cells.
    pub cell: Option<f32>,
}

/// The part of a style that decides glyphs and their places. Lengths are physical pixels.
#[derive(Clone)]
pub(super) struct Setting {
    pub source: Style,
    pub medium: Medium,
    pub chain: usize,
    /// The instance of the style's own font before it shrinks for a subscript or superscript. It
    /// gives the line its least height.
    pub strut: usize,
    /// The instance of the style's own font.
    pub own: usize,
    pub logical_size: f32,
    pub size: f32,
    pub options: GlyphOptions,
    pub letter_spacing: f32,
    /// With letter spacing, the first ones turn off optional ligatures.
    features: Vec<Feature>,
    pub language: Option<Language>,
    /// How far a subscript or superscript moves along the line, and up.
    pub shift: [f32; 2],
}

impl Setting {
    pub fn new(fonts: &mut Resources, source: Style, medium: Medium) -> Result<Self> {
        let (scale, sideways) = (medium.scale, medium.is_vertical);
        let options = source.options.unwrap_or_default();
        let mut logical_size = source.size.unwrap_or(DEFAULT_SIZE);
        checked("size in physical pixels", logical_size * scale, SIZES)?;
        let spacing = source.letter_spacing.unwrap_or(0.0);
        checked("letter spacing", spacing, -SIZES.end()..=*SIZES.end())?;
        let spacing = if medium.cell.is_some() { 0.0 } else { spacing };

        let own_font = |fonts: &mut Resources, size: f32| -> Result<_> {
            let chain = fonts.chain(Request::new(&source, size, scale)?)?;
            let choice = &fonts.chains[chain].choices[0];
            let instance = (fonts.instances).find(choice, size * scale, options, sideways)?;
            Ok((chain, instance))
        };
        let (mut chain, strut) = own_font(fonts, logical_size)?;
        let (full, mut own) = (&fonts.instances.list[strut], strut);
        let script = match source.baseline.unwrap_or_default() {
            Baseline::Normal => None,
            Baseline::Subscript => Some(full.metrics.subscript),
            Baseline::Superscript => Some(full.metrics.superscript),
        };
        let mut shift = [0.0; 2];
        if let Some(script) = script {
            shift = [script.x_offset, script.y_offset].map(|units| full.pixels(units).round());
            logical_size *= (script.size / f32::from(full.scaled.font().units_per_em())).min(1.0);
            logical_size = logical_size.max(2.0 * SIZES.start() / scale);
            (chain, own) = own_font(fonts, logical_size)?;
        }
        Ok(Self {
            chain,
            strut,
            own,
            medium,
            logical_size,
            size: logical_size * scale,
            options,
            letter_spacing: spacing * scale,
            features: features(&source, spacing * scale != 0.0, medium.cell.is_some())?,
            language: source
                .language
                .as_deref()
                .map(language)
                .transpose()?
                .flatten(),
            shift,
            source,
        })
    }

    /// The features for text in a font. Spacing parts only ligatures that are mere ornament: not
    /// those that make conjuncts or emoji.
    pub fn features(&self, script: Script, font: &Font) -> &[Feature] {
        let keeps_ligatures = || !stands_apart(script) || is_emoji_font(font);
        match self.letter_spacing != 0.0 && keeps_ligatures() {
            true => &self.features[OPTIONAL_LIGATURES.len()..],
            false => &self.features,
        }
    }

    pub fn icon(&self) -> Option<&Icon> {
        self.source.icon.as_ref()
    }

    /// The whole pixels that the icon takes along and across the line.
    pub fn icon_size(&self, flow: Flow) -> [f32; 2] {
        let [width, height] = self.icon().map_or([0.0; 2], |icon| icon.size(self.size));
        match flow {
            Flow::Rows => [width, height],
            Flow::Columns => [height, width],
        }
    }
}

/// Whether a script's letters are whole without joins, conjuncts or reordering.
pub(super) fn stands_apart(script: Script) -> bool {
    use Script as S;
    matches!(
        script,
        S::LATIN
            | S::GREEK
            | S::CYRILLIC
            | S::ARMENIAN
            | S::GEORGIAN
            | S::COPTIC
            | S::HEBREW
            | S::HAN
            | S::HIRAGANA
    )
}

fn is_emoji_font(font: &Font) -> bool {
    font.has_color_glyphs() && font.glyph('f').is_none()
}

fn features(style: &Style, is_spaced: bool, is_on_grid: bool) -> Result<Vec<Feature>> {
    let ligatures: &[&str] = if is_spaced { &OPTIONAL_LIGATURES } else { &[] };
    let stated = style.features.iter().map(|(tag, value)| (&**tag, *value));
    let feature = |(name, value): (&str, u32)| match <[u8; 4]>::try_from(name.as_bytes()) {
        Ok(tag) if tag.iter().all(|byte| (b' '..=b'~').contains(byte)) => {
            Ok(Feature::new(Tag::new(&tag), value, ..))
        }
        _ => Err(Error::invalid_argument(format!(
            "{name:?} is not a feature tag: write four characters, such as \"tnum\""
        ))),
    };
    ligatures
        .iter()
        .chain(is_on_grid.then_some(&"kern"))
        .map(|&tag| (tag, 0))
        .chain(stated)
        .map(feature)
        .collect()
}

fn language(tag: &str) -> Result<Option<Language>> {
    if !tag
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
    {
        return Err(Error::invalid_argument(format!(
            "{tag:?} is not a language tag: write one such as \"sr\" or \"zh-Hant\""
        )));
    }
    Ok(Language::new(tag))
}
