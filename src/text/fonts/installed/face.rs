//! One installed face. Its file stays open only once it is chosen.

use std::{
    path::{Path, PathBuf},
    sync::OnceLock,
};

use read_fonts::{TableProvider, tables::cmap::CmapSubtable};

use crate::{
    font::Font,
    text::fonts::matching::{Traits, family_keys},
};

/// The most faces that are listed from one collection.
const MAX_FACES: u32 = 256;

pub(super) struct InstalledFace {
    pub path: PathBuf,
    pub index: u32,
    /// The keys of all its family names, that of `Font::family_name` first.
    pub names: Vec<String>,
    pub traits: Traits,
    pub has_color: bool,
    pub is_monospaced: bool,
    /// Those that its `OS/2` table claims.
    pub code_pages: u64,
    font: OnceLock<Font>,
    coverage: OnceLock<Coverage>,
}

impl InstalledFace {
    /// The faces of a file that open and have a name.
    pub fn all_in(path: &Path) -> Vec<Self> {
        let Ok(first) = Font::open(path) else {
            return Vec::new();
        };
        let others = 1..first.faces_in_file().min(MAX_FACES);
        let others = others.filter_map(|index| Some((index, Font::open_at(path, index).ok()?)));
        let describe = |(index, font): (u32, Font)| Self {
            path: path.into(),
            index,
            names: family_keys(&font),
            traits: Traits::of(&font),
            has_color: font.has_color_glyphs(),
            is_monospaced: font.is_monospaced(),
            code_pages: font.classification().map_or(0, |class| class.code_pages),
            font: OnceLock::new(),
            coverage: OnceLock::new(),
        };
        let faces = [(0, first)].into_iter().chain(others).map(describe);
        faces.filter(|face| !face.names.is_empty()).collect()
    }

    pub fn open(&self) -> Option<Font> {
        let kept = self.font.get().cloned();
        kept.or_else(|| Font::open_at(&self.path, self.index).ok())
    }

    /// The one `Font` for this face, so that every collection shares its cached glyphs.
    pub fn keep(&self, font: Font) -> Font {
        self.font.get_or_init(|| font).clone()
    }

    pub fn coverage(&self) -> &Coverage {
        let read = || self.open().as_ref().map(Coverage::of).unwrap_or_default();
        self.coverage.get_or_init(read)
    }
}

/// What a face may have, so that most faces can be passed over with their files closed.
#[derive(Default)]
pub(super) struct Coverage {
    /// First and last codes, rising and apart.
    ranges: Vec<[u32; 2]>,
    pub has_variation_sequences: bool,
}

impl Coverage {
    /// Takes the character map's own ranges, holes and all: a look at each character is far slower.
    fn of(font: &Font) -> Self {
        let charmap = font.model().charmap();
        let is_plain = !charmap.unicode_is_symbol()
            && !charmap.unicode_is_mac_roman()
            && font.table_len(b"DMAP").is_none();
        let cmap = font.model().tables().cmap().ok().filter(|_| is_plain);
        let mut ranges: Vec<[u32; 2]> = match cmap.as_ref().and_then(|cmap| cmap.best_subtable()) {
            Some((.., CmapSubtable::Format4(table))) => {
                let ends = table.start_code().iter().zip(table.end_code());
                ends.map(|(first, last)| [first.get().into(), last.get().into()])
                    // Every such map ends with a range for U+FFFF that maps nothing.
                    .filter(|&range| range != [0xffff; 2])
                    .collect()
            }
            Some((.., CmapSubtable::Format12(table))) => (table.groups().iter())
                .map(|group| [group.start_char_code(), group.end_char_code()])
                .collect(),
            _ => (font.characters().into_iter())
                .map(|(character, _)| [character.into(); 2])
                .collect(),
        };
        ranges.retain(|[first, last]| first <= last);
        ranges.sort_unstable();
        ranges.dedup_by(|[first, last], [_, end]| {
            let touches = *first <= end.saturating_add(1);
            if touches {
                *end = (*end).max(*last);
            }
            touches
        });
        ranges.shrink_to_fit();
        Self {
            ranges,
            has_variation_sequences: charmap.has_unicode_variants(),
        }
    }

    pub fn may_have(&self, character: char) -> bool {
        let code = u32::from(character);
        let after = self.ranges.partition_point(|&[_, last]| last < code);
        (self.ranges.get(after)).is_some_and(|&[first, _]| first <= code)
    }
}
