//! Which glyphs of which fonts an export holds.

use std::collections::{BTreeMap, BTreeSet};

use icu_properties::{CodePointSetData, props::DefaultIgnorableCodePoint};

use super::AtlasExport;
use crate::{
    error::{Error, Result},
    font::{EmbeddingRights, Font, GlyphId, printable},
};

pub(super) struct Entry {
    /// An index into [`Contents::fonts`].
    pub font: usize,
    pub id: GlyphId,
    /// The characters that map to the glyph, in order.
    pub characters: Vec<char>,
}

pub(super) struct Contents {
    /// The first font, and the fallbacks that were needed.
    pub fonts: Vec<Font>,
    /// Sorted by font and id.
    pub glyphs: Vec<Entry>,
}

impl Contents {
    pub fn gather(export: &AtlasExport, warnings: &mut Vec<String>) -> Result<Self> {
        let all = || (export.fonts[0].0.characters().into_iter()).map(|(character, _)| character);
        let mut missing = export.characters.clone().unwrap_or_else(|| all().collect());
        missing.retain(|character| !character.is_control());
        let mut contents = Self {
            fonts: Vec::new(),
            glyphs: Vec::new(),
        };
        for (font, ids) in &export.fonts {
            if let Some(GlyphId(id)) = ids.last().filter(|id| id.0 >= font.glyph_count()) {
                let message = format!("{} has no glyph {id}", quoted(font));
                return Err(Error::invalid_argument(message));
            }
            let mut glyphs: BTreeMap<_, _> = ids.iter().map(|&id| (id, Vec::new())).collect();
            missing.retain(|&character| {
                let id = font.glyph(character).filter(|&id| font.can_draw(id));
                let add = |id| glyphs.entry(id).or_default().push(character);
                id.map(add).is_none()
            });
            if glyphs.is_empty() && !contents.fonts.is_empty() {
                continue;
            }
            warnings.extend(licence_warning(font).filter(|_| !glyphs.is_empty()));
            contents
                .glyphs
                .extend(glyphs.into_iter().map(|(id, characters)| Entry {
                    font: contents.fonts.len(),
                    id,
                    characters,
                }));
            contents.fonts.push(font.clone());
        }
        let invisible = CodePointSetData::new::<DefaultIgnorableCodePoint>();
        missing.retain(|&character| {
            !invisible.contains(character) && !matches!(character, '\u{2028}' | '\u{2029}')
        });
        let missing = (!missing.is_empty()).then(|| format!("no font has {}", list(&missing)));
        if contents.glyphs.is_empty() {
            let cause = missing.unwrap_or_else(|| "there are no characters".into());
            return Err(Error::invalid_argument(format!(
                "nothing to export: {cause}"
            )));
        }
        warnings.extend(missing);
        Ok(contents)
    }
}

pub(super) fn quoted(font: &Font) -> String {
    format!("\"{}\"", printable(font.family_name()))
}

fn list(characters: &BTreeSet<char>) -> String {
    const SHOWN: usize = 8;
    let code = |&character: &char| format!("U+{:04X}", u32::from(character));
    let shown = Vec::from_iter(characters.iter().take(SHOWN).map(code)).join(", ");
    match characters.len().saturating_sub(SHOWN) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

fn licence_warning(font: &Font) -> Option<String> {
    let embedding = font.embedding();
    let rights = match embedding.rights {
        EmbeddingRights::Installable => None,
        EmbeddingRights::Editable => Some("allows embedding only in documents"),
        EmbeddingRights::PreviewAndPrint => Some("allows embedding only for preview and print"),
        EmbeddingRights::Restricted => Some("forbids embedding"),
    };
    let limits = [
        rights,
        embedding.no_subsetting.then_some("forbids subsetting"),
        embedding
            .bitmaps_only
            .then_some("allows embedding only its own bitmaps"),
    ];
    let limits = Vec::from_iter(limits.into_iter().flatten()).join(" and ");
    let font = quoted(font);
    (!limits.is_empty())
        .then(|| format!("{font} {limits} (fsType): check its licence before shipping the atlas"))
}
